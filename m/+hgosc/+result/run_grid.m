function grid = run_grid(result)
    % RUN_GRID  The plane that the runs of a result fill, once each; [] if they do not.
    %   GRID has the names and the rising values x and y of its two parameters, and runs, the
    %   number of the run in each row of y and column of x. x is the one that changes more slowly
    %   from run to run, as that of a row beside a column does.

    grid = [];
    [names, values] = hgosc.result.run_parameters(result);
    if numel(names) ~= 2 || size(values, 1) < 4 || ~all(isfinite(values(:)))
        return
    end
    [~, order] = sort(sum(diff(values) ~= 0));
    [x, ~, columns] = unique(values(:, order(1)));
    [y, ~, rows] = unique(values(:, order(2)));
    if min(numel(x), numel(y)) < 2 || numel(x) * numel(y) ~= size(values, 1)
        return
    end
    runs = zeros(numel(y), numel(x));
    runs(sub2ind(size(runs), rows, columns)) = 1:numel(runs);
    if all(runs(:))
        grid = struct('names', {names(order)}, 'x', x, 'y', y, 'runs', runs);
    end
end
