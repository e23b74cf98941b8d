function picture = of_history(result)
    % OF_HISTORY  The error of restarted HG after each correction.

    history = hgosc.result.convergence_history(result);
    rounds = 1:numel(history.error_estimate);
    series = hgosc.picture.new_series(rounds, max(history.error_estimate, eps / 2), 'estimated', ...
                                      'hg');
    series.style = '--';
    series.marker = 's';
    series.any_colour = ~isfield(history, 'omega') || result.forced; % it has no partner
    if isfield(history, 'omega') && ~result.forced
        errors = max(abs(history.omega / result.omega_exact - 1), eps / 2);
        series(2) = hgosc.picture.new_series(rounds, errors, 'true, in omega', 'hg');
        [series(2).marker, series(2).filled] = deal('o', true);
    end
    picture = struct('series', series, 'x_label', 'corrections', 'y_label', 'relative error', ...
                     'y_scale', 'log');
end
