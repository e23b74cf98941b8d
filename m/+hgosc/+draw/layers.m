function [lines, others] = layers(ax, picture)
    % LAYERS  Draw the layers of a picture, its labels and a legend that hides no data.
    %   It draws in the current axes if AX is empty. PICTURE has x_label and y_label, which like
    %   all its texts are plain (see TYPESET), and any of these layers, from the bottom up:
    %     classes   a map of whole numbers, such as basins: a struct of the vectors x and y, of
    %               index, with a row for each y, and of labels, a cell with a text for each class
    %               from 1 on. Class 0 is white, and named by the optional field none.
    %               The optional field colours has a row for each class.
    %     levels    a map of real numbers: a struct of x, y, values and signed, as for LEVEL_MAP
    %     cloud     any number of points: structs of x, y (arrays of one size) and label. Too
    %               many to draw as dots become an image of their density.
    %     shaded    a struct with a polygon in each column of its x and y
    %     guides    series that are no data, such as barriers
    %     series    lines and markers: a row of NEW_SERIES
    %   It may also have title, y_scale, x_bounds and y_bounds, which the view does not pass;
    %   frame, the limits of x and y in two rows; and either_way, if it may swap its axes to suit
    %   held ones.
    %
    %   LINES are the handles of the classes' image, the clouds and the series; OTHERS the rest.

    if isempty(ax)
        ax = newplot();
    else
        ax = newplot(ax);
    end
    style = hgosc.picture.figure_style(ax);
    picture = completed(picture, style);
    delete(findobj(ax, 'Tag', 'hg_headroom'));
    before = get(ax, 'Children');
    if ~isempty(before)
        picture = turned_to_suit(picture, getappdata(ax, 'hg_labels'));
        picture = beside_others(picture, findobj(ax, 'Tag', 'hg_data'), style);
    end
    set(ax, 'Box', 'on', 'Layer', 'top');
    if isfield(picture, 'y_scale')
        set(ax, 'YScale', picture.y_scale);
    end

    lines = [];
    if ~isempty(picture.classes)
        [lines, keys] = hgosc.draw.class_map(ax, picture.classes, style);
        draw_all(ax, keys, style);
    end
    if ~isempty(picture.levels)
        [lines, keys] = hgosc.draw.level_map(ax, picture.levels, style);
        draw_all(ax, keys, style);
    end
    if ~isempty(picture.cloud)
        lines = [lines; hgosc.draw.point_cloud(ax, picture.cloud, @(s) draw_series(ax, s, style))];
    end
    if ~isempty(picture.shaded) && ~isempty(picture.shaded.x)
        patch('Parent', ax, 'XData', picture.shaded.x, 'YData', picture.shaded.y, ...
              'FaceColor', style.shade, 'EdgeColor', style.shade, 'Tag', 'hg_shaded');
    end
    draw_all(ax, visible(picture.guides), style);
    lines = [lines; draw_all(ax, visible(picture.series), style)];
    others = flipud(get(ax, 'Children'));
    others = others(~ismember(others, [before; lines]));

    setappdata(ax, 'hg_labels', {picture.x_label, picture.y_label});
    if isempty(before) && isfield(picture, 'frame')
        set(ax, 'XLim', picture.frame(1, :));
        hgosc.draw.set_own_limits(ax, picture.frame(2, :));
    elseif isempty(before)
        keep_within(ax, 'XLim', picture.x_bounds);
        keep_within(ax, 'YLim', picture.y_bounds);
    end
    write_labels(ax, picture, style, ~isempty(before));
    write_legend(ax, style);
    if isempty(before) && get(ax, 'FontSize') == 10
        set(ax, 'FontSize', style.font, 'TitleFontSizeMultiplier', 1);
    end
end

function picture = completed(picture, style)
    for name = {'classes', 'levels', 'cloud', 'shaded', 'guides', 'series', 'x_bounds', ...
                'y_bounds', 'title'}
        if ~isfield(picture, name{1})
            picture.(name{1}) = [];
        end
    end
    for k = 1:numel(picture.cloud)
        if ~isfield(picture.cloud, 'colour') || isempty(picture.cloud(k).colour)
            picture.cloud(k).colour = style.palette(1 + mod(k - 1, size(style.palette, 1)), :);
            picture.cloud(k).any_colour = true;
        end
    end
end

function picture = turned_to_suit(picture, labels)
    if ~isfield(picture, 'either_way') || ~isequal(labels, {picture.y_label, picture.x_label})
        return
    end
    [picture.x_label, picture.y_label] = labels{:};
    for layer = {'classes', 'levels', 'series'; 'index', 'values', ''}
        for k = 1:numel(picture.(layer{1}))
            item = picture.(layer{1})(k);
            [item.x, item.y] = deal(item.y, item.x);
            if ~isempty(layer{2})
                item.(layer{2}) = item.(layer{2}).';
            end
            picture.(layer{1})(k) = item;
        end
    end
end

function picture = beside_others(picture, present, style)
    % What is added to held axes takes colours that they do not show yet.
    shown = [zeros(0, 3); cell2mat(get(present, {'Color'}))];
    spare = style.palette(~ismember(style.palette, shown, 'rows'), :);
    taken = size(style.palette, 1) - size(spare, 1);
    stroked = find(arrayfun(@(series) ~strcmp(series.style, 'none'), picture.series));
    if isscalar(stroked) && taken > 0 && strcmp(picture.series(stroked).style, '-')
        % In grey too a lone line should differ from those before it.
        styles = {'--', '-.', ':', '-'};
        picture.series(stroked).style = styles{1 + mod(taken - 1, 4)};
    end
    for layer = {'cloud', 'series'}
        items = picture.(layer{1});
        if isempty(items)
            continue
        end
        colours = vertcat(items.colour);
        spare = spare(~ismember(spare, colours, 'rows'), :);
        clashes = [items.any_colour].' & ismember(colours, shown, 'rows');
        [~, ~, group] = unique(colours(clashes, :), 'rows');
        clashes = find(clashes);
        for k = find(group(:).' <= size(spare, 1))
            picture.(layer{1})(clashes(k)).colour = spare(group(k), :);
        end
    end
end

function list = visible(list)
    list = list(arrayfun(@(series) any(isfinite(series.y)), list));
end

function handles = draw_all(ax, list, style)
    handles = [];
    for k = 1:numel(list)
        handles = [handles; draw_series(ax, list(k), style)]; %#ok<AGROW>
    end
end

function handle = draw_series(ax, series, style)
    unit = style.line;
    if ~any(strcmp(series.style, {'-', 'none'}))
        unit = style.dashed_line;
    end
    look = {'Parent', ax, 'Color', series.colour, 'LineStyle', series.style, ...
            'LineWidth', unit * series.width, 'Tag', 'hg_data'};
    [x, y] = deal(series.x, series.y);
    known = find(isfinite(y));
    if isscalar(known) && strcmp(series.marker, 'none')
        series.marker = 'o';
    elseif ~any(strcmp('none', {series.style, series.marker})) && numel(known) > 15
        % Markers on every point would hide the line. Gaps keep a few from being joined.
        line(x, y, look{:});
        few = known(round(linspace(1, numel(known), 10)));
        x = reshape([x(few), NaN(size(few))].', [], 1);
        y = reshape([y(few), NaN(size(few))].', [], 1);
    end
    if series.filled
        look = [look, {'MarkerFaceColor', series.colour}];
    end
    handle = line(x, y, look{:}, 'Marker', series.marker, ...
                  'MarkerSize', style.marker * series.size);

    % What looks the same and means the same is listed once.
    name = hgosc.draw.typeset(series.label, style);
    if ~isempty(name) && isempty(findobj(ax, 'DisplayName', name, 'Color', series.colour, ...
                                         'LineStyle', series.style))
        set(handle, 'DisplayName', name);
    end
end

function keep_within(ax, property, bounds)
    if ~isempty(bounds)
        limits = get(ax, property);
        limits = [max(limits(1), bounds(1)), min(limits(2), bounds(2))];
        if limits(1) < limits(2)
            set(ax, property, limits);
        end
        if strcmp(property, 'YLim')
            hgosc.draw.set_own_limits(ax, get(ax, 'YLim'));
        end
    end
end

function write_labels(ax, picture, style, held)
    heading = char(picture.title);
    present = get(get(ax, 'Title'), 'String');
    if held && ~isempty(present) && ~isfield(picture, 'frame')
        % A title of ours keeps what is true of both results; the user's own stays.
        earlier = char(getappdata(ax, 'hg_title'));
        parts = strsplit(earlier, ',  ');
        heading = strjoin(parts(ismember(parts, strsplit(heading, ',  '))), ',  ');
        if isequal(present, hgosc.draw.typeset(earlier, style))
            present = '';
        end
    end
    if ischar(picture.title) && (~held || isempty(present))
        [text, interpreter] = hgosc.draw.typeset(heading, style);
        title(ax, text, 'Interpreter', interpreter, 'FontWeight', 'normal');
        setappdata(ax, 'hg_title', heading);
    end
    for pair = {@xlabel, @ylabel; picture.x_label, picture.y_label}
        [text, interpreter] = hgosc.draw.typeset(pair{2}, style);
        if ~isempty(text)
            pair{1}(ax, text, 'Interpreter', interpreter);
        end
    end
end

function write_legend(ax, style)
    named = flipud(findobj(ax, 'Type', 'line', '-not', 'DisplayName', ''));
    names = get(named, {'DisplayName'});
    if isempty(named) || isequal(names, {get(get(ax, 'YLabel'), 'String')})
        return
    end
    interpreters = {'none', 'tex'};
    marked_up = any(ismember([names{:}], '\{')) || ~any(ismember([names{:}], '_^'));
    place = hgosc.draw.place_legend(ax, names, size_in_points(ax, style), style);
    if style.gnuplot && strcmp(place{4}, 'horizontal')
        % Unless its margins are fixed, gnuplot counts the room of the labels too for the columns.
        set(ax, 'ActivePositionProperty', 'position');
    end
    key = legend(ax, named, names, place{1:4});
    set(key, 'Interpreter', interpreters{1 + marked_up}, 'Box', 'off', ...
        'FontSize', style.legend_font, place{5:end});
    setappdata(ax, 'hg_legend', struct('handle', key, 'location', place{2}));
end

function extent = size_in_points(ax, style)
    old_units = get(ax, 'Units');
    set(ax, 'Units', 'points');
    frame = get(ax, 'Position');
    set(ax, 'Units', old_units);
    extent = frame(3:4);
    page = ancestor(ax, 'figure');
    if style.gnuplot && strcmp(old_units, 'normalized') && strcmp(get(page, 'PaperUnits'), 'inches')
        % Without a screen, Octave's print takes a smaller page than the figure says.
        share = get(ax, 'Position') .* get(page, 'PaperPosition');
        extent = min(extent, 72 * share(3:4));
    end
end
