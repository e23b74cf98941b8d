function picture = of_orbits(orbits, view, options)
    % OF_ORBITS  Coexisting orbits of one coordinate: stable ones solid, the others dashed.

    chosen = options.Coordinates(1);
    model = orbits(1).model;
    [positions, velocities] = deal(hgosc.result.state_names(model), ...
                                   hgosc.picture.rate_names(model));
    words = {'unstable', 'stable'};
    styles = {'--', '-'};
    series = [];
    for k = 1:numel(orbits)
        sol = orbits(k);
        t = linspace(0, sol.period, 400 * sol.cycles + 1).';
        [x, v] = hg_eval(sol, t);
        points = {x(:, chosen), v(:, chosen)};
        if strcmp(view, 'waveform')
            points = {t, x(:, chosen)};
        end
        label = sprintf('%d: period %d, %s', k, sol.cycles, words{1 + sol.stable});
        if isfield(sol, 'drift') && sol.drift(chosen) ~= 0
            label = sprintf('%s, drift %.3g', label, sol.drift(chosen));
        end
        next = hgosc.picture.new_series(points{:}, label, k);
        [next.style, next.marker] = deal(styles{1 + sol.stable}, 'none');
        if all(x(:, chosen) == x(1, chosen)) && strcmp(view, 'phase')
            [next.x, next.y] = deal(next.x(1), next.y(1));
        end
        series = [series, next]; %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', positions{chosen}, 'y_label', velocities{chosen});
    if strcmp(view, 'waveform')
        [picture.x_label, picture.y_label] = deal('t', positions{chosen});
    else
        picture.guides = hgosc.picture.surface_guides(options.core, orbits(1), ...
                                                      hgosc.picture.phase_planes(model, chosen), ...
                                                      vertcat(series.x), vertcat(series.y));
    end
end
