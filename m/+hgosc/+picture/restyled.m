function picture = restyled(picture, options)
    % RESTYLED  A picture with the options Label and Color applied to its first lines or clouds.

    [labels, colours] = deal({}, zeros(0, 3));
    if isfield(options, 'Label')
        labels = options.Label;
        if ~iscell(labels)
            labels = {labels};
        end
        if ~all(cellfun(@(text) ischar(text) && size(text, 1) <= 1, labels))
            hgosc.refuse('hg:option', 'Label must be text, or a cell of texts.');
        end
    end
    if isfield(options, 'Color')
        colours = options.Color;
        if ~(isnumeric(colours) && isreal(colours) && ismatrix(colours) && ...
             size(colours, 2) == 3 && all(colours(:) >= 0 & colours(:) <= 1))
            hgosc.refuse('hg:option', ...
                         'Color must have rows [red green blue] of numbers from 0 to 1.');
        end
    end

    if isfield(picture, 'cloud')
        [layer, own] = deal('cloud', 1:numel(picture.cloud));
    elseif isfield(picture, 'series') && ~isempty(picture.series)
        % A reference is broad, and keeps its name and colour.
        layer = 'series';
        own = find([picture.series.width] < 5 & ...
                   arrayfun(@(series) any(isfinite(series.y)), picture.series));
    else
        return
    end
    for k = 1:min(numel(own), numel(labels))
        picture.(layer)(own(k)).label = labels{k};
    end
    before = picture.(layer);
    for k = 1:min(numel(own), size(colours, 1))
        chosen = own(k);
        if size(colours, 1) == 1 && strcmp(layer, 'series')
            % The stable and the unstable part of a curve keep one colour.
            chosen = find(ismember(vertcat(before.colour), before(chosen).colour, 'rows'));
        end
        [picture.(layer)(chosen).colour] = deal(double(colours(k, :)));
        [picture.(layer)(chosen).any_colour] = deal(false);
    end
end
