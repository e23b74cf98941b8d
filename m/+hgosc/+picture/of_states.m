function picture = of_states(result, samples, view, options)
    % OF_STATES  Entries of y against time, or in the view 'phase' one against another.
    %   SAMPLES has the columns t and y.

    if ~isfield(samples, 'y')
        samples.y = [samples.x, samples.v];
    end
    model = hg_model(result.model);
    names = model.states(:).';
    chosen = options.Coordinates;
    if strcmp(view, 'phase')
        chosen(end + 1) = 1 + mod(chosen(1), numel(names));
        series = hgosc.picture.new_series(samples.y(:, chosen(1)), samples.y(:, chosen(2)), ...
                                          'motion', 1);
        picture = struct('series', series, 'x_label', names{chosen(1)}, ...
                         'y_label', names{chosen(2)});
        picture.guides_within = ...
            @(x, y) hgosc.picture.surface_guides(options.core, result, chosen(1:2), x, y);
        picture.extent = {series.x, series.y};
        return
    end
    series = [];
    for k = 1:numel(chosen)
        next = hgosc.picture.new_series(samples.t, samples.y(:, chosen(k)), names{chosen(k)}, k);
        series = [series, next]; %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', 't', 'y_label', strjoin(names(chosen), ', '));
end
