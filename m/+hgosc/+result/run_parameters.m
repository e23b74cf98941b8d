function [names, values] = run_parameters(result)
    % RUN_PARAMETERS  The parameters that differ between the runs of a result, with a row per run.

    names = setdiff(fieldnames(result.parameters), fieldnames(result.model.tables), 'stable');
    arrays = cellfun(@(name) result.parameters.(name), names, 'UniformOutput', false);
    varied = cellfun(@numel, arrays) ~= 1;
    [names, arrays] = deal(reshape(names(varied), 1, []), arrays(varied));
    grid = 1;
    for k = 1:numel(arrays)
        grid = grid .* ones(size(arrays{k}));
    end
    values = zeros(numel(result.failed), numel(arrays));
    for k = 1:numel(arrays)
        values(:, k) = reshape(grid .* arrays{k}, [], 1);
    end
end
