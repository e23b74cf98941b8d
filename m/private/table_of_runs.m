function [names, columns] = table_of_runs(result, part)
    % TABLE_OF_RUNS  What hg_export writes of ensembles, sections, exponents and basins.

    states = strrep(regexprep(result.model.states(:).', '''$', '_dot'), '''', '');
    switch part
        case 'index'
            [x, v] = meshgrid(result.xs, result.vs);
            [names, columns] = deal({'x', 'v', 'attractor'}, {[x(:), v(:), result.index(:)]});
            return
        case 'attractors'
            found = result.attractors;
            names = [{'attractor', 'period', 'share'}, states];
            columns = {(1:numel(found)).', [found.period].', [found.share].', vertcat(found.start)};
            return
    end
    [names, values] = hgosc.result.run_parameters(result);
    count = numel(result.failed);
    [names, values] = deal([{'run'}, names], [(1:count).', values]);
    switch part
        case 'final'
            names = [names, states, strcat('peak_', result.model.coordinates(:).')];
            columns = {values, result.final, result.peak};
        case 'exponents'
            order = arrayfun(@num2str, 1:size(result.exponents, 2), 'UniformOutput', false);
            names = [names, strcat('exponent_', order), strcat('error_', order)];
            columns = {values, result.exponents, result.error};
        otherwise
            if isempty(result.y) && count > 0
                raise('hg:option', 'The part ''waveform'' needs a tspan that lists the times.');
            end
            if isfield(result, 'period')
                [names, values] = deal([names, {'period'}], [values, result.period]);
            end
            times = result.t + zeros(1, count);
            names = [names, {'t'}, states];
            columns = {kron(values, ones(size(times, 1), 1)), times(:), ...
                       reshape(result.y, numel(times), numel(states))};
    end
end
