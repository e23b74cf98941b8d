function print_run(run)
    % PRINT_RUN  The summary that hg_simulate shows when no output is asked for.

    fprintf('Simulation from t = %.10g to %.10g', run.span(1), run.end_time);
    if ~run.complete
        fprintf(' (stopped short of %.10g)', run.span(2));
    end
    fprintf('\n');
    print_model(run.model, run.parameters);
    fprintf('  samples     %d, from %d steps\n', numel(run.t), run.steps);
    print_errors(run);
    label = 'events';
    if isempty(run.events.t)
        fprintf('  %-11s none\n', label);
    end
    for kind = event_kinds()'
        times = run.events.t(strcmp(run.events.kind, kind{1}));
        if isscalar(times)
            fprintf('  %-11s 1 %s, at t = %.10g\n', label, kind{1}, times);
        elseif ~isempty(times)
            fprintf('  %-11s %d %s, from t = %.10g to %.10g\n', label, numel(times), kind{1}, ...
                    times(1), times(end));
        else
            continue
        end
        label = '';
    end
    shown = 1:min(size(run.x, 2), 8);
    fprintf('  last x     %s\n', sprintf(' %.10g', run.x(end, shown)));
    fprintf('  last v     %s\n', sprintf(' %.10g', run.v(end, shown)));
    [~, ~, others, columns] = hgosc.result.state_names(run.model);
    for k = 1:min(numel(others), 8)
        fprintf('  last %-6s %.10g\n', others{k}, run.y(end, columns(k)));
    end
    print_contacts(run, '  %-11s %s\n');
    print_reduction(run);
end
