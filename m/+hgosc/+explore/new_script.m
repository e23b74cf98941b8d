function script = new_script(problem)
    % NEW_SCRIPT  A script that is run as it is written, by CALL, and that TEXT_OF prints.
    %   So what is printed is what was run.
    %     values     its variables
    %     steps      a struct row: the output, the name of the function, and its inputs. Without a
    %                name the step is an assignment. The output of hg_plot is the number of a panel.
    %     pictures   for each panel what hg_plot would draw there, or []
    %     notes      warnings, as a cell of texts

    script = struct('host', problem.host, 'limit', problem.limit, 'clock', tic(), ...
                    'values', struct(), 'steps', struct('output', {}, 'name', {}, 'inputs', {}), ...
                    'pictures', {cell(1, 3)}, 'notes', {{}});
    script = hgosc.explore.call(script, 'model', '', problem.source);
    script = hgosc.explore.call(script, 'p', '', problem.p);
    script = hgosc.explore.call(script, 'start', '', problem.start);
    script.values.options = problem.options;
    if ~isempty(problem.options)
        script = hgosc.explore.call(script, 'options', '', problem.options);
    end
end
