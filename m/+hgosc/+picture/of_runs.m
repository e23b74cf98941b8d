function picture = of_runs(result, view, options)
    % OF_RUNS  An ensemble, a section or exponents. The 'natural' view suits the runs.

    grid = hgosc.result.run_grid(result);
    if ~isempty(grid) && any(strcmp(view, {'natural', 'map', 'peak', 'exponents'}))
        picture = hgosc.picture.of_grid(result, grid, options);
        return
    elseif strcmp(view, 'map')
        hgosc.refuse('hg:option', ['The view ''map'' needs runs over a grid of two parameters, ' ...
                                   'such as a row of one and a column of the other.']);
    end
    [names, values] = hgosc.result.run_parameters(result);
    if ~isscalar(names)
        [names, values] = deal({'run'}, (1:numel(result.failed)).');
    end
    swept = ~strcmp(names{1}, 'run');
    if strcmp(view, 'natural')
        views = struct('ensemble', {{'peak', 'waveform'}}, 'section', {{'diagram', 'section'}});
        choices = views.(result.type);
        view = choices{1 + (~swept && ~isempty(result.y))};
    end
    picture = struct('x_label', names{1});
    if strcmp(view, 'exponents')
        picture = with_exponents(picture, values, result.exponents);
        return
    end
    chosen = options.Coordinates;
    labels = reshape(result.model.coordinates(chosen), 1, []);
    picture.y_label = strjoin(labels, ', ');
    if isscalar(chosen)
        labels = {''};
    end
    switch view
        case 'peak'
            picture.series = lines_over(values, result.peak(:, chosen), labels);
            picture.y_label = ['largest size of ' picture.y_label];
        case 'waveform'
            picture.series = histories(result, chosen, labels);
            picture.x_label = 't';
        case 'diagram'
            [heights, shown] = on_section(result, chosen);
            kept = arrayfun(@(k) ~any(strcmp(shown{k}, shown(1:k - 1))), 1:numel(shown));
            [heights, shown] = deal(heights(kept), shown(kept));
            if ~isscalar(chosen)
                labels = shown;
            end
            across = repmat(values.', size(result.t, 1), 1);
            picture.cloud = struct('x', across, 'y', heights, 'label', labels);
            picture.y_label = strjoin(shown, ', ');
        case 'section'
            picture = with_section(picture, result, chosen, labels);
    end
end

function series = lines_over(values, columns, labels)
    [values, order] = sort(values);
    series = [];
    for k = 1:size(columns, 2)
        next = hgosc.picture.new_series(values, columns(order, k), labels{k}, k);
        series = [series, next]; %#ok<AGROW>
    end
    if isscalar(values)
        [series.marker] = deal('o');
    end
end

function picture = with_exponents(picture, values, exponents)
    exponents = exponents(:, 1:min(end, 4));
    exponents(isinf(exponents)) = NaN;
    labels = arrayfun(@(k) sprintf('lambda%d', k), 1:size(exponents, 2), 'UniformOutput', false);
    picture.series = lines_over(values, exponents, labels);
    [picture.series.style] = deal('-');
    [picture.series(2:end).width] = deal(1);
    picture.guides = hgosc.picture.new_series([min(values), max(values)], [0, 0], '', 'switch');
    picture.y_label = 'Lyapunov exponent';
end

function series = histories(e, chosen, labels)
    if isempty(e.y)
        hgosc.refuse('hg:option', ...
                     'The view ''waveform'' needs an ensemble whose tspan lists the times.');
    end
    [~, places] = ismember(e.model.coordinates(chosen), e.model.states);
    gap = NaN(1, size(e.y, 2));
    series = [];
    for k = 1:numel(chosen)
        next = hgosc.picture.new_series([e.t; NaN] + zeros(size(gap)), ...
                                        [e.y(:, :, places(k)); gap], labels{k}, k);
        series = [series, next]; %#ok<AGROW>
    end
    [series.width] = deal(0.8);
end

function [values, names] = on_section(s, chosen)
    [values, names] = arrayfun(@(k) hgosc.result.section_values(s, k), chosen, ...
                               'UniformOutput', false);
end

function picture = with_section(picture, s, chosen, labels)
    [across, names] = on_section(s, chosen);
    [positions, velocities] = hgosc.result.state_names(s.model);
    free = strcmp(names, positions(chosen));
    if isempty(s.model.velocities) && nnz(free) > 1
        pair = find(free, 2);
        [picture.x_label, picture.y_label] = names{pair};
        picture.cloud = struct('x', across(pair(1)), 'y', across(pair(2)), 'label', '');
    elseif ~isempty(s.model.velocities) && any(free) && moves(s, chosen(free))
        picture.x_label = strjoin(names(free), ', ');
        picture.y_label = strjoin(velocities(chosen(free)), ', ');
        picture.cloud = struct('x', across(free), 'label', labels(free), 'y', ...
                               arrayfun(@(k) {s.v(:, :, k)}, chosen(free)));
    else
        % One number is left, so each point is drawn against the one before: a return map.
        [picture.x_label, picture.y_label] = deal(names{1}, ['next ' names{1}]);
        picture.cloud = struct('x', across{1}(1:end - 1, :), 'y', across{1}(2:end, :), 'label', '');
    end
end

function yes = moves(s, chosen)
    speeds = s.v(:, :, chosen);
    yes = ~isfield(s.options, 'Section') || max(abs(speeds(:))) > 1e-12 * max(abs(s.x(:)));
end
