function picture = of_loop(core, result, t, chosen)
    % OF_LOOP  The restoring force against the displacement, at the times T.

    model = hg_model(result.model);
    if isempty(model.velocities)
        hgosc.refuse('hg:argument', ...
                     'The view ''loop'' needs a mass, but these equations have none.');
    end
    names = model.coordinates(chosen).';
    [x, ~, a, y] = hg_eval(result, t);
    series = [];
    for k = 1:numel(chosen)
        if strcmp(model.type, 'structure')
            [row, p, inertia] = row_of_structure(model, result.parameters, chosen(k), a);
            force = restoring_force(core, row, p, 1, t, zeros(numel(t), 2), inertia);
        else
            force = restoring_force(core, model, result.parameters, chosen(k), t, y, a);
        end
        next = hgosc.picture.coordinate_series(x(:, chosen(k)), force, result, names, k);
        series = [series, next]; %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', strjoin(names, ', '), ...
                     'y_label', 'restoring force');
    if isscalar(series) && strcmp(series.label, names{1})
        picture.series.label = picture.y_label;
    end
end

function force = restoring_force(core, model, p, coordinate, t, y, a)
    force = zeros(size(t));
    for first = 1:10000:numel(t)
        rows = first:min(first + 9999, numel(t));
        force(rows) = core('force', model, t(rows), y(rows, :), p, coordinate - 1, a(rows, :));
    end
end

function [row, p, inertia] = row_of_structure(model, p, i, a)
    % A unit mass under the loads of row i, whose acceleration is that row's inertia force.
    masses = model.M(model.M(:, 1) == i, :);
    inertia = a(:, masses(:, 2)) * masses(:, 3);
    equation = 'x'''' = 0';
    for k = find(model.loads.directions(:, 1) == i).'
        f = model.loads.directions(k, :);
        equation = sprintf('%s + (%.17g)*(%s)', equation, f(3), model.loads.texts{f(2)});
    end
    [row, p] = hgosc.picture.stand_in_model({equation}, {}, p, model.tables);
end
