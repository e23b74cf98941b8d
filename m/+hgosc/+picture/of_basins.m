function picture = of_basins(b, ~, ~)
    % OF_BASINS  The basins as a map, with the attractors' points on it.

    if isempty(b.index)
        hgosc.refuse('hg:argument', 'These basins have no starts to draw.');
    end
    labels = arrayfun(@(k) sprintf('%d: %s', k, hgosc.result.period_words(b.attractors(k))), ...
                      1:numel(b.attractors), 'UniformOutput', false);
    classes = struct('x', b.xs, 'y', b.vs, 'index', b.index, 'labels', {labels}, 'none', 'none');
    chosen = 1;
    if isfield(b.options, 'Coordinate')
        chosen = b.options.Coordinate;
    end
    [positions, velocities] = deal(hgosc.result.state_names(b.model), ...
                                   hgosc.picture.rate_names(b.model));
    if isempty(b.model.velocities)
        [plane, shown] = deal(b.model.states(chosen + [0, 1]));
    else
        plane = [b.model.coordinates(chosen), b.model.velocities(chosen)];
        shown = [positions(chosen), velocities(chosen)];
    end
    [~, places] = ismember(plane, b.model.states);
    picture = struct('classes', classes, 'x_label', shown{1}, 'y_label', shown{2}, ...
                     'x_bounds', [min(b.xs), max(b.xs)], 'y_bounds', [min(b.vs), max(b.vs)]);
    periodic = [b.attractors.period] > 0;
    picture.series = [marks(b.attractors(periodic), places, 'o', 1), ...
                      marks(b.attractors(~periodic), places, '.', 0.4)];
end

function series = marks(attractors, places, marker, scale)
    series = [];
    if ~isempty(attractors)
        points = vertcat(attractors.y);
        series = hgosc.picture.new_series(points(:, places(1)), points(:, places(2)), '', 'impact');
        [series.marker, series.size, series.filled] = deal(marker, scale, true);
    end
end
