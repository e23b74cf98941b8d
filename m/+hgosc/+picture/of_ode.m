function picture = of_ode(sol, view, options)
    % OF_ODE  The states of a struct of HG_ODE that is a black box or runs backward.

    span = sort(sol.x([1, end]));
    if isfield(options, 'Span')
        given = options.Span;
        if ~(isnumeric(given) && numel(given) == 2 && given(1) < given(2) && ...
             given(1) < span(2) && given(2) > span(1))
            hgosc.refuse('hg:option', 'Span must be two rising times that overlap the solution.');
        end
        span = [max(span(1), given(1)), min(span(2), given(2))];
    end
    t = unique([linspace(span(1), span(2), 1000), sol.x(sol.x > span(1) & sol.x < span(2))]);
    chosen = options.Coordinates;
    y = real(hg_deval(sol, t, chosen));
    names = arrayfun(@(k) {sprintf('y_{%d}', k)}, chosen);
    picture = struct('x_label', 't', 'y_label', 'y', 'series', []);
    if strcmp(view, 'phase')
        if numel(chosen) < 2
            hgosc.refuse('hg:option', 'The phase plane of this struct needs two Coordinates.');
        end
        [picture.x_label, picture.y_label] = names{1:2};
        picture.series = hgosc.picture.new_series(y(1, :), y(2, :), '', 1);
        return
    end
    for k = 1:numel(chosen)
        picture.series = [picture.series, hgosc.picture.new_series(t, y(k, :), names{k}, k)];
    end
end
