function [picture, options] = describe(host, inputs)
    % DESCRIBE  The picture for the cell INPUTS of HG_PLOT, without the axes, and their options.
    %   A package cannot see private functions, so HOST has the handles core and kind_of. Its
    %   field titles says whether those are wanted.
    %   Where the guides depend on how much of a plane is shown, the picture has in their place
    %   guides_within, a function of values on the two axes, and extent, a cell of the data's.

    if isempty(inputs)
        inputs = {[]};
    end
    if numel(inputs) > 1 && isnumeric(inputs{1}) && isnumeric(inputs{2})
        inputs = [{struct('x', inputs(1), 'y', inputs(2))}, inputs(3:end)];
        kind = 'data';
    elseif hgosc.ode.is_solution(inputs{1})
        [kind, inputs{1}] = ode_kind(host, inputs{1});
    else
        kind = host.kind_of(inputs{1}, 'hg_plot');
    end
    result = inputs{1};
    [compose, names, views] = hgosc.picture.views_of(kind);

    chosen = views{1};
    pairs = inputs(2:end);
    if mod(numel(pairs), 2) == 1 && ~isstruct(pairs{1})
        chosen = hgosc.input.choose_name(pairs{1}, views, 'view');
        pairs(1) = [];
    end
    options = hgosc.input.take_options(pairs, [names, {'Label', 'Color', 'Parent'}]);
    if any(strcmp(names, 'Coordinates'))
        options.Coordinates = chosen_coordinates(options, result(1), chosen);
    end
    [options.core, options.kind_of] = deal(host.core, host.kind_of);

    picture = hgosc.picture.restyled(compose(result, chosen, options), options);
    if host.titles && ~any(strcmp(kind, {'data', 'ode'}))
        picture.title = hgosc.picture.heading(result(1));
    end
    if strcmp(kind, 'solution') && ~isempty(hgosc.result.drift_words(result, 4))
        picture.note = ['drift of ' hgosc.result.drift_words(result, 4)];
    end
    if host.titles && isfield(picture, 'note')
        picture.title = regexprep([picture.title ',  ' picture.note], '^, *', '');
    end
end

function [kind, result] = ode_kind(host, result)
    % Its run has more to show, unless that goes another way or further.
    hg_deval(result, []);
    [kind, run] = deal('ode', result.idata.run);
    if ~isempty(run) && result.idata.sense > 0 && run.end_time == result.x(end)
        [kind, result] = deal(host.kind_of(run, 'hg_plot'), run);
    end
end

function chosen = chosen_coordinates(options, result, view)
    if isfield(result, 'solver')
        count = size(result.y, 1);
    elseif strcmp(view, 'state') && isfield(result, 'y')
        count = size(result.y, 2);
    else
        count = numel(result.model.coordinates) * (1 + strcmp(view, 'state'));
    end
    chosen = 1:min(count, 4);
    if isfield(options, 'Coordinates')
        chosen = options.Coordinates;
        if ~(isnumeric(chosen) && ~isempty(chosen) && all(ismember(chosen(:), 1:count)))
            hgosc.refuse('hg:option', 'Coordinates must be whole numbers from 1 to %d.', count);
        end
        chosen = double(chosen(:).');
    end
end
