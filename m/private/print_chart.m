function print_chart(ch)
    % PRINT_CHART  The summary that hg_chart shows when no output is asked for.

    most_listed = 6;
    fprintf('Stability of the zero solution, for %s from %.6g to %.6g\n', ch.names{2}, ch.range);
    print_model(ch.model, ch.parameters);
    count = numel(ch.values);
    for i = unique(round(linspace(1, count, min(count, most_listed))))
        spans = hgosc.result.unstable_spans(ch, i);
        text = ['unstable' sprintf(' [%.10g, %.10g]', spans(:, 1:min(end, most_listed))), ...
                repmat(' ...', 1, size(spans, 2) > most_listed)];
        if any(isnan(ch.edges{i}))
            text = 'failed';
        elseif isempty(spans)
            text = 'stable throughout';
        end
        fprintf('  %s = %-10.6g %s\n', ch.names{1}, ch.values(i), text);
    end
    if count > most_listed
        fprintf('  and %d more values\n', count - most_listed);
    end
end
