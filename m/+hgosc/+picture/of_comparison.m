function picture = of_comparison(T, view, ~)
    % OF_COMPARISON  Each method's frequency, or its error, against the swept value.

    [values, order] = sort(T.values);
    picture = struct('x_label', T.parameter, 'x_bounds', values([1, end]));
    if strcmp(view, 'frequency')
        exact = T.omega_exact(order);
        series = hgosc.picture.new_series(values, exact, 'Exact', 0);
        y = T.omega(order, :);
        % A series that diverges would flatten every other curve.
        margin = max(0.5 * (max(exact) - min(exact)), 0.2 * max(exact));
        picture.y_bounds = [min(exact) - margin, max(exact) + margin];
        picture.y_label = 'frequency omega';
    else
        limit = 100 * T.within;
        series = hgosc.picture.new_series(values([1, end]), [limit, limit], ...
                                          sprintf('%g %%', limit), 'switch');
        y = 100 * abs(T.rel_error(order, :));
        y(y < 1e-12) = NaN;
        % A converged method would squeeze the others into a corner.
        picture.y_bounds = [1e-6 * min(max([y(:); 1e-12]), 100), Inf];
        picture.y_scale = 'log';
        picture.y_label = 'error in omega (%)';
    end
    for k = 1:numel(T.methods)
        [words, name] = hgosc.picture.method_words(T.methods{k});
        series(end + 1) = hgosc.picture.new_series(values, y(:, k), words, k); %#ok<AGROW>
        series(end).colour = getfield(hgosc.picture.new_series([], [], '', name), 'colour');
        series(end).any_colour = false;
    end
    picture.series = series;
end
