function guides = surface_guides(core, result, planes, across, up)
    % SURFACE_GUIDES  The barriers and switches that lie in the plane of a picture, as series.
    %   PLANES has a row for each pair of columns of y that is drawn, with 0 for time, against
    %   which only barriers are drawn. ACROSS and UP hold the points that the picture shows.

    timed = planes(1) == 0;
    [x, y] = deal(spanning(across, 99, 0.06), spanning(up, 99, 0.06));
    if timed
        % A barrier is mostly linear in the position, and may shake fast.
        [x, y] = deal(spanning(across, min(max(500, ceil(numel(across) / 2)), 8000), 0), ...
                      spanning(up, 6, 0.06));
    end
    paths = {zeros(0, 2), zeros(0, 2)};
    for source = sources_of(result, planes)
        values = @(points) surfaces_at(core, source, points);
        [~, is_barrier] = values([x(1), y(1)]);
        wanted = find(is_barrier | ~timed);
        if isempty(wanted)
            continue
        end
        [grid_x, grid_y] = meshgrid(x, y);
        g = values([grid_x(:), grid_y(:)]);
        for k = wanted
            found = zero_level(x, y, reshape(g(:, k), size(grid_x)));
            if ~isempty(found)
                % A jump or a pole changes the sign too, but is no zero.
                there = values(found);
                found(~(abs(there(:, k)) <= 0.05 * median(abs(g(isfinite(g(:, k)), k)))), :) = NaN;
                paths{1 + is_barrier(k)} = [paths{1 + is_barrier(k)}; found];
            end
        end
    end
    guides = [hgosc.picture.new_series(paths{1}(:, 1), paths{1}(:, 2), 'switch', 'switch'), ...
              hgosc.picture.new_series(paths{2}(:, 1), paths{2}(:, 2), 'barrier', 'barrier')];
end

function sources = sources_of(result, planes)
    % Each is a model with its parameters, a plane in it, and the factors from the picture's axes.
    model = result.model;
    if ~strcmp(model.type, 'structure')
        sources = struct('model', hg_model(model), 'p', result.parameters, ...
                         'plane', num2cell(planes, 2).', 'scale', [1, 1]);
        return
    end
    % The elements and stops on one coordinate alone are each taken as a model in their own x.
    sources = struct('model', {}, 'p', {}, 'plane', {}, 'scale', {});
    timed = planes(1) == 0;
    for part = {'elements', 'stops'}
        list = model.(part{1});
        for k = 1:numel(list.texts)
            w = list.directions(list.directions(:, 2) == k, :);
            plain = strcmp(part{1}, 'stops') || ~isfield(model, 'places') || model.places(k) == 0;
            if plain && size(w, 1) == 1 && any(planes(:, 1 + timed) == w(1)) && ...
                    (timed || ismember(w(1) + [0, model.size], planes, 'rows'))
                texts = {{regexprep(list.texts{k}, '([^;\n]+)[;\s]*$', 'x'''' = $1', 'once')}, {}};
                if strcmp(part{1}, 'stops')
                    texts = {{'x'''' = 0'}, list.texts(k)};
                end
                [own, p] = hgosc.picture.stand_in_model(texts{:}, result.parameters, model.tables);
                sources(end + 1) = struct('model', own, 'p', p, 'plane', [1, 2] - timed, ...
                                          'scale', [w(3)^~timed, w(3)]); %#ok<AGROW>
            end
        end
    end
end

function points = spanning(values, count, margin)
    ends = [min(values(:)), max(values(:))];
    width = max(diff(ends), 1e-6 * max(abs(ends)));
    if width == 0
        width = 1;
    end
    points = linspace(ends(1) - margin * width, ends(1) + (1 + margin) * width, count);
end

function [g, is_barrier] = surfaces_at(core, source, points)
    if source.plane(2) == 0
        % A lone state is drawn against its rate, in which no surface lies.
        [source.plane, points] = deal(source.plane([1, 1]), points(:, [1, 1]));
    end
    g = [];
    for first = 1:10000:size(points, 1)
        rows = first:min(first + 9999, size(points, 1));
        state = zeros(numel(rows), 1 + numel(source.model.states));
        state(:, 1 + source.plane) = points(rows, :) .* source.scale;
        state(isnan(state)) = 0;
        [part, is_barrier] = core('surfaces', source.model, state(:, 1), state(:, 2:end), ...
                                  source.p, source.plane);
        g = [g; part]; %#ok<AGROW>
    end
end

function points = zero_level(x, y, g)
    points = zeros(0, 2);
    if ~(any(g(:) < 0) && any(g(:) > 0))
        return
    end
    g(~isfinite(g)) = NaN;
    points = contourc(x, y, g, [0, 0]).';
    % Each line is headed by a row that holds its length.
    head = 1;
    while head <= size(points, 1)
        next = head + points(head, 2) + 1;
        points(head, :) = NaN;
        head = next;
    end
end
