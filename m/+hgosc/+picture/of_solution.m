function picture = of_solution(sol, view, options)
    % OF_SOLUTION  A solution beside the exact one, or the history of its convergence.

    if strcmp(view, 'convergence')
        picture = hgosc.picture.of_history(sol);
        return
    end
    t = plot_times(sol, options);
    if any(strcmp(view, {'force', 'impulse'}))
        picture = hgosc.picture.of_contacts(repeated(sol, t(end)), [0, t(end)], view, options);
        return
    end
    if hgosc.picture.shows_states(sol.model, view)
        [~, ~, ~, y] = hg_eval(sol, t);
        picture = hgosc.picture.of_states(sol, struct('t', t, 'y', y), view, options);
        return
    end
    chosen = options.Coordinates;
    if strcmp(view, 'loop')
        picture = hgosc.picture.of_loop(options.core, sol, linspace(0, t(end), 4 * numel(t)).', ...
                                        chosen);
        return
    end
    reference = reference_for(sol, options);
    if strcmp(view, 'spectrum')
        span = [];
        if isfield(sol.motion, 'decay') && sol.motion.decay > 0 && sol.motion.decay < 1
            span = [0, t(end)];
        end
        picture = hgosc.picture.of_spectrum(sol, span, chosen, reference);
        return
    end
    [positions, velocities] = deal(hgosc.result.state_names(sol.model), ...
                                   hgosc.picture.rate_names(sol.model));
    [x, v] = hg_eval(sol, t);
    [reference_x, reference_v] = deal(NaN(size(x)));
    if ~isempty(reference)
        [reference_x, reference_v] = hg_eval(reference, t);
    end
    errors = x(:, chosen) - reference_x(:, chosen);
    own = @(x, y) own_series(sol, x, y, positions(chosen), ~isempty(reference));
    times = repmat(t, size(chosen));

    picture = struct('x_label', 't', 'y_label', strjoin(positions(chosen), ', '), ...
                     'x_bounds', [0, t(end)]);
    switch view
        case 'waveform'
            picture.series = [beside(reference, times, reference_x(:, chosen)), ...
                              own(times, x(:, chosen)), magnified_error(t, errors, x(:, chosen))];
        case 'phase'
            picture.series = [beside(reference, reference_x(:, chosen), reference_v(:, chosen)), ...
                              own(x(:, chosen), v(:, chosen))];
            planes = hgosc.picture.phase_planes(sol.model, chosen);
            picture.guides = hgosc.picture.surface_guides(options.core, sol, planes, ...
                                                          x(:, chosen), v(:, chosen));
            picture.x_bounds = [];
            picture.x_label = picture.y_label;
            picture.y_label = strjoin(velocities(chosen), ', ');
        case 'error'
            if isempty(reference)
                hgosc.refuse('hg:argument', ...
                             ['There is no exact solution to take the error from, or this is ' ...
                              'the exact one. Give a Reference.']);
            end
            picture.series = own_series(sol, times, errors, positions(chosen), false);
            picture.y_label = sprintf('%s minus %s', picture.y_label, reference.method);
    end
end

function t = plot_times(sol, options)
    span = sol.t(end);
    if isfield(options, 'Periods')
        periods = options.Periods;
        if ~(isnumeric(periods) && isscalar(periods) && isreal(periods) && periods > 0 && ...
             periods <= 1000)
            hgosc.refuse('hg:option', 'Periods must be a positive number, at most 1000.');
        end
        span = double(periods) * sol.period;
    end
    t = linspace(0, span, 800 * ceil(span / sol.period) + 1).';
end

function sol = repeated(sol, last)
    % The contact forces and events of a solution, which cover sol.t, up to a later time.
    if ~isfield(sol, 'contact_force') || isempty(sol.contact_force)
        return
    end
    laps = 0:ceil(last / sol.t(end)) - 1;
    scales = ones(size(laps));
    if isfield(sol.motion, 'decay') && sol.motion.decay > 0
        scales = sol.motion.decay.^(laps * sol.t(end) / diff(sol.motion.breaks([1, end])));
    end
    shifted = @(t) reshape(t + laps * sol.t(end), [], 1);
    sol.events = struct('t', shifted(sol.events.t(:)), ...
                        'surface', repmat(sol.events.surface(:), numel(laps), 1), ...
                        'impulse', kron(scales(:), sol.events.impulse(:)));
    sol.contact_force = kron(scales(:), sol.contact_force);
    sol.t = shifted(sol.t);
end

function reference = reference_for(sol, options)
    reference = [];
    if isfield(options, 'Reference')
        reference = options.Reference;
        if ~strcmp(options.kind_of(reference, 'Reference'), 'solution') || ...
                size(reference.x, 2) ~= size(sol.x, 2)
            hgosc.refuse('hg:option', 'Reference must be a solution with as many coordinates.');
        end
    elseif ~strcmp(sol.method, 'exact') && isfinite(sol.omega_exact) && ...
            ~(isfield(sol, 'estimated') && sol.estimated)
        % A free oscillator starts where it was told to; any other orbit is the one nearest.
        [start, ~] = hgosc.input.take_options({sol.options}, {'Amplitude', 'Guess', 'Mode'});
        if ~isscalar(sol.model.coordinates) || ~isempty(sol.multipliers)
            [~, ~, ~, start.Guess] = hg_eval(sol, 0);
        end
        reference = hg_solve(sol.model, sol.parameters, start, 'Method', 'exact');
    end
end

function series = beside(reference, x, y)
    series = [];
    if ~isempty(reference)
        gap = NaN(1, size(x, 2));
        series = hgosc.picture.reference_series([x; gap], [y; gap], reference);
    end
end

function series = own_series(sol, x, y, names, has_reference)
    % The solid line is the reference's, where there is one.
    styles = {'--', '-.', '-'};
    series = [];
    for k = 1:numel(names)
        next = hgosc.picture.coordinate_series(x(:, k), y(:, k), sol, names, k);
        series = [series, next]; %#ok<AGROW>
        if has_reference && k <= 3
            series(end).style = styles{k};
        end
    end
end

function series = magnified_error(t, errors, x)
    % Of the first coordinate drawn, enlarged by the power of ten that lets it be seen.
    room = max(abs(x(:, 1))) / max(abs(errors(:, 1)));
    power = min(max(floor(log10(0.5 * room)), 0), 13);
    label = 'Error';
    if power > 0
        label = regexprep(sprintf('Error times 10^%d', power), '\^1$', '');
    end
    series = hgosc.picture.new_series(t, 10^power * errors(:, 1), label, 'switch');
end
