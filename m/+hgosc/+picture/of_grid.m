function picture = of_grid(result, grid, options)
    % OF_GRID  The period, the largest exponent or the peak of runs, over the plane of RUN_GRID.

    picture = struct('x_label', grid.names{1}, 'y_label', grid.names{2}, 'either_way', true, ...
                     'x_bounds', grid.x([1, end]), 'y_bounds', grid.y([1, end]));
    map = struct('x', grid.x, 'y', grid.y);
    switch result.type
        case 'section'
            picture.classes = with_periods(map, result.period(grid.runs), result.failed(grid.runs));
            return
        case 'exponents'
            [values, picture.note] = deal(result.exponents(:, 1), 'largest exponent');
        otherwise
            chosen = options.Coordinates(1);
            [values, picture.note] = deal(result.peak(:, chosen), ...
                                          ['largest size of ' result.model.coordinates{chosen}]);
    end
    [map.values, map.signed] = deal(values(grid.runs), strcmp(result.type, 'exponents'));
    picture.levels = map;
end

function map = with_periods(map, periods, failed)
    % The colours are pale, so that lines on top are easy to see.
    colours = [0.74, 0.85, 0.95; 0.98, 0.87, 0.55; 0.55, 0.82, 0.68; 0.95, 0.68, 0.55
               0.8, 0.7, 0.9; 0.5, 0.72, 0.85];
    named = unique(periods(periods > 0 & ~failed)).';
    named = named(1:min(end, size(colours, 1)));
    [~, map.index] = ismember(periods, named);
    map.labels = arrayfun(@(k) sprintf('period %d', k), named, 'UniformOutput', false);
    map.colours = colours(1:numel(named), :);
    for other = {periods > max([0, named]), periods == 0 & ~failed; 'longer', 'no period'
                 [0.85, 0.55, 0.7], [0.68, 0.68, 0.68]}
        if any(other{1}(:))
            [map.labels{end + 1}, map.colours(end + 1, :)] = other{2:3};
            map.index(other{1}) = numel(map.labels);
        end
    end
    map.index(failed) = 0;
    map.none = 'failed';
end
