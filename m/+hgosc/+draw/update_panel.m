function panel = update_panel(panel, picture, heading)
    % UPDATE_PANEL  Show the lines and clouds of a picture, or nothing for [], in place of the last.
    %   LAYERS takes half a second in Octave, most of it to make objects and the legend. This keeps
    %   its objects, and sets only what has changed. The limits stay while they suit the data, so
    %   that a change shows as a movement. Beyond what LAYERS reads, a picture may have y_frame,
    %   values that alone set the y limits, and guides_within, as from HGOSC.PICTURE.DESCRIBE.

    series = [];
    labels = [panel.labels(1:2), {heading}, panel.labels(4)];
    if ~isempty(picture)
        series = data_of(picture);
        labels = {picture.x_label, picture.y_label, heading, ...
                  field_of(picture, 'y_scale', 'linear')};
        panel = with_limits(panel, picture, series, labels);
        guides = field_of(picture, 'guides', []);
        if isfield(picture, 'guides_within')
            guides = picture.guides_within(panel.limits(1, :), panel.limits(2, :));
        end
        series = [guides, series];
        series = series(arrayfun(@(one) any(isfinite(one.y)), series));
    end
    texts = {get(panel.axes, 'XLabel'), get(panel.axes, 'YLabel'), panel.heading};
    for k = find(~strcmp(labels(1:3), panel.labels(1:3)))
        [words, interpreter] = hgosc.draw.typeset(labels{k}, panel.style);
        set(texts{k}, 'String', words, 'Interpreter', interpreter);
    end
    panel.labels = labels;

    looks = arrayfun(@(one) {look_of(one, panel.style)}, series);
    data = arrayfun(@(one) {{'XData', one.x, 'YData', one.y, 'UserData', one.label}}, series);
    panel.lines = reuse(panel.lines, @line, panel.axes, looks, data);
    panel = with_key(panel, series, looks);
end

function value = field_of(picture, name, value)
    if isfield(picture, name) && ~isempty(picture.(name))
        value = picture.(name);
    end
end

function series = data_of(picture)
    series = [];
    for cloud = field_of(picture, 'cloud', [])
        dots = hgosc.picture.new_series(cloud.x, cloud.y, cloud.label, numel(series) + 1);
        % Many returns to a few places are drawn as large as few.
        places = size(unique(single([dots.x, dots.y]), 'rows'), 1);
        [dots.style, dots.marker, dots.size] = deal('none', '.', max(1, 3.5 * places^-0.2));
        series = [series, dots]; %#ok<AGROW>
    end
    series = [series, field_of(picture, 'series', [])];
end

function panel = with_limits(panel, picture, series, labels)
    same = isequal(labels([1, 2, 4]), panel.labels([1, 2, 4]));
    old = panel.limits;
    old(~same & true(2)) = NaN;
    [x, y] = deal(vertcat(series.x), field_of(picture, 'y_frame', vertcat(series.y)));
    limits = [framed(x, old(1, :)); framed(y, old(2, :))];
    bounds = field_of(picture, 'x_bounds', [0, 0]);
    if bounds(1) < bounds(2)
        limits(1, :) = bounds;
    end
    if strcmp(labels{4}, 'log')
        limits(2, :) = [picture.y_bounds(1), 10^ceil(log10(max([y; 10 * picture.y_bounds(1)])))];
        limits(1, 1) = 0;
    end
    if ~strcmp(labels{4}, panel.labels{4})
        % No scale may meet the data or the limits of the other.
        panel.lines = reuse(panel.lines, @line, panel.axes, {}, {});
        set(panel.axes, 'YLim', [1, 10], 'YScale', labels{4});
    end
    names = {'XLim', 'YLim'};
    for k = find(any(limits ~= panel.limits, 2).' | ~same)
        set(panel.axes, names{k}, limits(k, :));
    end
    panel.limits = limits;
end

function limits = framed(values, limits)
    values = values(abs(values) < 1e300);
    if isempty(values)
        values = 0;
    end
    ends = [min(values), max(values)];
    width = diff(ends);
    if width <= 1e-6 * max(abs(ends))
        % A single point.
        width = max(abs(ends)) + all(ends == 0);
    end
    if ~(ends(1) >= limits(1) && ends(2) <= limits(2) && width > 0.4 * diff(limits))
        limits = mean(ends) + 0.68 * [-width, width];
    end
end

function look = look_of(series, style)
    faces = {'none', series.colour};
    look = {'Color', series.colour, 'LineStyle', series.style, 'Marker', series.marker, ...
            'LineWidth', style.line * series.width, 'MarkerSize', style.marker * series.size, ...
            'MarkerFaceColor', faces{1 + series.filled}};
end

function pool = reuse(pool, make, ax, looks, data)
    % Object k gets the properties LOOKS{k}, unless it has them, and DATA{k}. The rest are hidden.
    for k = 1:numel(looks)
        if k > numel(pool)
            current = get(0, 'CurrentFigure'); % where there is none, Octave's line makes it ours
            pool(k).handle = make('Parent', ax, 'HitTest', 'off', 'Visible', 'off');
            set(0, 'CurrentFigure', current);
        end
        changes = data{k};
        look = sprintf('%.4g ', looks{k}{2:2:end}, 0);
        if ~strcmp(look, pool(k).look)
            changes = [differing(looks{k}, pool(k)), changes];
        end
        if ~isempty(changes)
            set(pool(k).handle, changes{:});
        end
        pool(k).look = look;
        pool(k).pairs = looks{k};
    end
    for k = numel(looks) + 1:numel(pool)
        if ~isempty(pool(k).look)
            set(pool(k).handle, 'Visible', 'off');
            pool(k).look = '';
        end
    end
end

function pairs = differing(pairs, object)
    if isempty(object.look)
        pairs = [pairs, {'Visible', 'on'}];
        return
    end
    same = cellfun(@(new, old) numel(new) == numel(old) && all(new == old), ...
                   pairs(2:2:end), object.pairs(2:2:end));
    pairs([same; same]) = [];
end

function panel = with_key(panel, series, looks)
    listed = [];
    for k = 1:numel(series)
        if ~isempty(series(k).label) && ~any(strcmp(series(k).label, {series(listed).label}))
            listed(end + 1) = k; %#ok<AGROW>
        end
    end
    width = get(panel.key, 'Position') .* get(get(panel.key, 'Parent'), 'Position');
    letter = 6.3 / width(3); % a guess, as a share of the width
    lengths = arrayfun(@(one) numel(one.label), series(listed));
    [x, rows] = key_places(letter * (6.5 + lengths), panel.rows - 1);
    [samples, names, nothing] = deal(repmat({{}}, size(listed)));
    for k = 1:numel(listed)
        one = series(listed(k));
        ends = x(k) + letter * [0, 3.5];
        if strcmp(one.style, 'none')
            ends = mean(ends) + [0, 0];
        end
        [words, interpreter] = hgosc.draw.typeset(one.label, panel.style);
        samples{k} = [looks{listed(k)}, {'XData', ends, 'YData', 1 + rows([k, k])}];
        names{k} = {'Position', [x(k) + 4.3 * letter, 1 + rows(k), 0], 'String', words, ...
                    'Interpreter', interpreter, 'FontSize', 11};
    end
    panel.samples = reuse(panel.samples, @line, panel.key, samples, nothing);
    panel.names = reuse(panel.names, @text, panel.key, names, nothing);
end

function [x, rows] = key_places(widths, most_rows)
    % In one row if they fit; else in columns, where numbers that change do not move the others.
    places = 0:numel(widths) - 1;
    [x, rows] = deal(cumsum(widths) - widths, ones(size(places)));
    if sum(widths) > 1
        columns = max([2, floor(1 / max(widths)), ceil(numel(widths) / most_rows)]);
        [x, rows] = deal(mod(places, columns) / columns, 1 + floor(places / columns));
    end
end
