function picture = of_bvp(sol, view, options)
    % OF_BVP  The unknowns of a boundary value problem, with each kind of event marked.

    if strcmp(view, 'convergence')
        picture = hgosc.picture.of_history(sol);
        return
    end
    chosen = options.Coordinates;
    [names, field] = deal(sol.model.coordinates(:).', 'x');
    if strcmp(view, 'slope')
        [names, field] = deal(strcat(names, ''''), 'v');
    elseif strcmp(view, 'state')
        [names, field] = deal(sol.model.states(:).', 'y');
    end
    series = [];
    for k = 1:numel(chosen)
        values = sol.(field)(:, chosen(k));
        series = [series, hgosc.picture.new_series(sol.t, values, names{chosen(k)}, k)]; %#ok<AGROW>
    end
    found = sol.events;
    for kind = unique(found.kind(:)).'
        rows = strcmp(found.kind, kind{1});
        series(end + 1) = hgosc.picture.new_series(repmat(found.t(rows), size(chosen)), ...
                                                   found.(field)(rows, chosen), kind{1}, ...
                                                   kind{1}); %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', sol.model.variable, ...
                     'y_label', strjoin(names(chosen), ', '), 'x_bounds', sol.t([1, end]));
    if strcmp(view, 'waveform') && ~isempty(sol.model.barriers)
        picture.guides = obstacles(options.core, sol, chosen);
    end
end

function guides = obstacles(core, sol, chosen)
    % They are the barriers of free masses with the same names, for which the variable is time.
    barriers = regexprep(sol.model.barriers, ['(?<![a-zA-Z_])' sol.model.variable '(?!\w)'], 't');
    tables = struct();
    if isfield(sol.options, 'Tables')
        tables = sol.options.Tables;
    end
    equations = strcat(sol.model.coordinates, ''''' = 0');
    [masses.model, masses.parameters] = hgosc.picture.stand_in_model(equations, barriers, ...
                                                                     sol.parameters, tables);
    guides = hgosc.picture.surface_guides(core, masses, [0 * chosen(:), chosen(:)], sol.t, ...
                                          sol.x(:, chosen));
end
