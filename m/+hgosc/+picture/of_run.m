function picture = of_run(result, view, options)
    % OF_RUN  A time history or a phase portrait, with each kind of event marked.

    chosen = options.Coordinates;
    [shown, span] = within_span(result, options);
    if strcmp(view, 'convergence')
        picture = hgosc.picture.of_history(result);
        return
    elseif strcmp(view, 'spectrum')
        picture = hgosc.picture.of_spectrum(result, span, chosen, []);
        return
    elseif strcmp(view, 'loop')
        picture = hgosc.picture.of_loop(options.core, result, loop_times(shown, span), chosen);
        return
    elseif any(strcmp(view, {'force', 'impulse'}))
        picture = hgosc.picture.of_contacts(shown, span, view, options);
        return
    elseif hgosc.picture.shows_states(result.model, view)
        picture = hgosc.picture.of_states(result, shown, view, options);
        return
    end
    [positions, velocities] = deal(hgosc.result.state_names(result.model), ...
                                   hgosc.picture.rate_names(result.model));
    names = struct('t', {{'t'}}, 'x', {positions(chosen)}, 'v', {velocities(chosen)});
    axes_of = struct('waveform', 'tx', 'velocity', 'tv', 'phase', 'xv');
    [across, up] = deal(axes_of.(view)(1), axes_of.(view)(2));
    picture = struct('x_label', strjoin(names.(across), ', '), ...
                     'y_label', strjoin(names.(up), ', '));

    labels = names.(up);
    if strcmp(view, 'phase')
        labels = names.x;
    end
    series = [];
    [x, y] = deal(columns_of(shown, across, chosen), columns_of(shown, up, chosen));
    for k = 1:numel(chosen)
        next = hgosc.picture.coordinate_series(x(:, k), y(:, k), result, labels, k);
        series = [series, next]; %#ok<AGROW>
    end
    planes = hgosc.picture.phase_planes(result.model, chosen);
    if strcmp(view, 'phase')
        if isequal({series.label}, names.x(1))
            series.label = 'motion';
        end
        picture.guides_within = ...
            @(x, y) hgosc.picture.surface_guides(options.core, result, planes, x, y);
        picture.extent = {x, y};
    else
        picture.x_bounds = span;
        if strcmp(view, 'waveform') && ~isempty(result.model.barriers)
            picture.guides = hgosc.picture.surface_guides(options.core, result, ...
                                                          [0 * chosen(:), planes(:, 1)], x, y);
        end
    end
    found = shown.events;
    if ~isempty(found.t)
        [x, y] = deal(columns_of(found, across, chosen), columns_of(found, up, chosen));
        for kind = unique(found.kind(:)).'
            rows = strcmp(found.kind, kind{1});
            series(end + 1) = hgosc.picture.new_series(x(rows, :), y(rows, :), kind{1}, ...
                                                       kind{1}); %#ok<AGROW>
        end
    end
    picture.series = series;
end

function [shown, span] = within_span(result, options)
    [shown, span] = deal(result, [result.span(1), result.end_time]);
    if ~isfield(options, 'Span')
        return
    end
    asked = options.Span;
    if ~(isnumeric(asked) && isreal(asked) && numel(asked) == 2 && asked(1) < asked(2) && ...
         any(result.t >= asked(1) & result.t <= asked(2)))
        hgosc.refuse('hg:option', ...
                     'Span must be [t0 t1], with samples of the run (%g to %g) in it.', span);
    end
    span = [max(span(1), double(asked(1))), min(span(2), double(asked(2)))];
    shown = rows_within(result, span);
    shown.events = rows_within(result.events, span);
end

function table = rows_within(table, span)
    rows = table.t >= span(1) & table.t <= span(2);
    for name = {'t', 'x', 'v', 'y', 'contact_force', 'kind', 'surface', 'impulse'}
        if isfield(table, name{1})
            table.(name{1}) = table.(name{1})(rows, :);
        end
    end
end

function t = loop_times(shown, span)
    % The force can jump at an event, so it is taken just before each as well.
    at = shown.events.t(:);
    t = unique([shown.t; at; at - 1e-9 * diff(span); linspace(span(1), span(2), 2000).']);
    t = t(t >= span(1));
end

function values = columns_of(states, field, chosen)
    if strcmp(field, 't')
        values = repmat(states.t, size(chosen));
    else
        values = states.(field)(:, chosen);
    end
end
