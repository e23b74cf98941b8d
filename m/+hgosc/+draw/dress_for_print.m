function [page, restore] = dress_for_print(fig, width, height)
    % DRESS_FOR_PRINT  Fit a figure to a page of WIDTH by HEIGHT inches, until RESTORE is cleared.
    %   An empty HEIGHT is chosen. The figure is laid out with type of 11 points on a larger page,
    %   and PAGE.scale shrinks it: gnuplot does that itself, and for others the sizes are set.

    panels = flipud(findobj(fig, 'Type', 'axes', '-not', 'Tag', 'legend'));
    style = hgosc.picture.figure_style(panels(1));
    [style.legend_font, style.legend_row] = deal(10, 13.5 + 8 * ~style.gnuplot);
    page = struct('scale', 0.75, 'gnuplot', style.gnuplot);
    changes = containers.Map('KeyType', 'double', 'ValueType', 'any');
    restore = onCleanup(@() undo(changes));
    change = @(varargin) set_and_note(changes, varargin{:});

    cells = hgosc.draw.panel_grid(panels);
    counts = max([cells(:, [2, 4]); 1, 1], [], 1);
    if isempty(height)
        height = counts(2) * min(0.72 * width / counts(1) + 0.25 * (counts(1) - 1), ...
                                 1.5 + 0.3 * width) * (1 - 0.14 * (counts(2) > 1));
    end
    page.inches = [width, height];
    change(0, 'CurrentFigure', fig);
    change(fig, 'PaperUnits', 'inches', 'PaperPositionMode', 'manual', 'PaperSize', page.inches, ...
           'PaperPosition', [0, 0, page.inches]);

    if style.gnuplot
        use_dotted_letters(fig, change);
    end
    points = 72 * page.inches / page.scale;
    frames = zeros(numel(panels), 4);
    for k = 1:numel(panels)
        change(panels(k), 'Units', 'normalized');
        frames(k, :) = get(panels(k), 'Position') .* [points, points];
        dress_panel(panels(k), style, change);
    end
    if ~isempty(cells)
        frames = hgosc.draw.panel_frames(panels, cells, points);
    end
    for k = 1:numel(panels)
        frames(k, :) = fit_panel(panels(k), frames(k, :), style, change);
        change(panels(k), 'Position', frames(k, :) ./ [points, points]);
    end
    if ~style.gnuplot
        shrink(fig, page.scale, change);
    end
end

function set_and_note(changes, handle, varargin)
    % A property that has a mode turns manual on being set, so the mode is put back too.
    for pair = reshape(varargin, 2, [])
        if ~isprop(handle, [pair{1} 'Mode']) && isequal(get(handle, pair{1}), pair{2})
            continue
        end
        names = {[pair{1} 'Mode'], pair{1}};
        for name = names([isprop(handle, names{1}), true])
            changes(double(changes.Count) + 1) = {handle, name{1}, get(handle, name{1})};
        end
        set(handle, pair{:});
    end
end

function undo(changes)
    for entry = fliplr(values(changes))
        if ishghandle(entry{1}{1})
            set(entry{1}{:});
        end
    end
end

function dress_panel(ax, style, change)
    if any(get(ax, 'FontSize') == [10, style.font])
        change(ax, 'FontSize', 11);
    end
    change(ax, 'LabelFontSizeMultiplier', 1.05, 'TitleFontSizeMultiplier', 1, ...
           'LineWidth', 0.9 * style.line);
    change(get(ax, 'Title'), 'FontWeight', 'normal');
    for item = findobj(ax, 'Type', 'line').'
        if style.gnuplot && strcmp(get(item, 'Marker'), 'none')
            % Else a PDF has a dot at every point.
            change(item, 'MarkerEdgeColor', 'none');
        end
        if ~strcmp(get(item, 'Tag'), 'hg_data') && get(item, 'LineWidth') == 0.5
            change(item, 'LineWidth', 2 * style.line);
        elseif strcmp(get(item, 'Tag'), 'hg_data') && ...
                ~any(strcmp(get(item, 'LineStyle'), {'-', 'none'}))
            change(item, 'LineWidth', get(item, 'LineWidth') * style.line / style.dashed_line);
        end
    end
end

function thin_long_lines(ax, change)
    % Cairo takes minutes for a million strokes. Those that ink no new spot are left out.
    spots = [360, 260];
    for item = findobj(ax, 'Type', 'line', 'LineStyle', '-', 'Marker', 'none').'
        [x, y] = deal(get(item, 'XData'), get(item, 'YData'));
        if numel(x) < 50000 || ~isempty(get(item, 'ZData'))
            continue
        end
        places = spots .* min(max([hgosc.draw.share_of(ax, 'X', x(:)), ...
                                   hgosc.draw.share_of(ax, 'Y', y(:))], 0), 1);
        moved = [true; any(diff(round(places)), 2)];
        [x, y, places] = deal(x(moved), y(moved), places(moved, :));
        first = zeros(spots + 1);
        for along = [0.25, 0.75, 0.5, 0, 1]
            spot = round((1 - along) * places(1:end - 1, :) + along * places(2:end, :));
            first(1 + spot(end:-1:1, :) * [1; spots(1) + 1]) = numel(x) - 1:-1:1;
        end
        kept = unique(first(first > 0)).';
        change(item, 'XData', reshape([x(kept); x(kept + 1); NaN(size(kept))], 1, []), ...
               'YData', reshape([y(kept); y(kept + 1); NaN(size(kept))], 1, []));
    end
end

function frame = fit_panel(ax, frame, style, change)
    % On paper nothing will be added, so the limits close in on the data.
    widened = isequal(get(ax, 'YLim'), getappdata(ax, 'hg_widened'));
    kept = {getappdata(ax, 'hg_natural'), getappdata(ax, 'hg_widened')};
    if strcmp(get(ax, 'XLimMode'), 'auto')
        change(ax, 'XLim', close_limits(ax, 'X'));
    end
    if strcmp(get(ax, 'YLimMode'), 'auto') || widened
        limits = kept{1};
        if ~widened
            limits = close_limits(ax, 'Y');
        end
        change(ax, 'YLim', limits);
        hgosc.draw.set_own_limits(ax, limits);
    end

    ours = getappdata(ax, 'hg_legend');
    if ~isempty(ours) && ishghandle(ours.handle) && strcmp(get(ours.handle, 'Visible'), 'on')
        names = cellstr(get(ours.handle, 'String'));
        change(ours.handle, 'FontSize', style.legend_font);
        if strcmpi(get(ours.handle, 'Location'), ours.location)
            place = hgosc.draw.place_legend(ax, names, frame(3:4), style);
            change(ours.handle, place{:});
        end
        if strcmpi(get(ours.handle, 'Location'), 'eastoutside')
            extent = hgosc.draw.legend_entry(names, style);
            frame(3) = max(frame(3) - extent(1), 0.4 * frame(3));
        end
    end
    setappdata(ax, 'hg_natural', kept{1});
    setappdata(ax, 'hg_widened', kept{2});
    fit_title(get(ax, 'Title'), frame(3) + 20, change);
    thin_long_lines(ax, change);
    thin_ticks(ax, 'X', frame(3) / (12 + 6 * hgosc.draw.label_length(ax, 'X')), change);
    thin_ticks(ax, 'Y', frame(4) / 19, change);
    for property = {'XTickLabel', 'YTickLabel'}
        % Octave pads exponents with zeros.
        labels = cellstr(get(ax, property{1}));
        plain = regexprep(labels, '^(10\^\{-?)0(\d\})$', '$1$2');
        if ~isequal(plain, labels)
            change(ax, property{1}(1:5), get(ax, property{1}(1:5)), property{1}, plain);
        end
    end
end

function fit_title(heading, room, change)
    % A title's mean letter, with its spaces, is half as wide as the type is high.
    letters = max(cellfun('length', hgosc.draw.without_markup(cellstr(get(heading, 'String')))));
    fitting = max(floor(2 * room / letters), 7);
    if fitting < get(heading, 'FontSize')
        change(heading, 'FontSize', fitting);
    end
end

function limits = close_limits(ax, letter)
    limits = get(ax, [letter 'Lim']);
    items = findobj(ax, '-property', [letter 'Data'], '-not', 'Tag', 'hg_headroom');
    data = arrayfun(@(item) double(reshape(get(item, [letter 'Data']), [], 1)), items, ...
                    'UniformOutput', false);
    data = vertcat(zeros(0, 1), data{:});
    logarithmic = strcmp(get(ax, [letter 'Scale']), 'log');
    data = data(isfinite(data) & (data > 0 | ~logarithmic));
    if isempty(data) || max(data) - min(data) <= 1e-9 * max(abs(data))
        return
    end
    ends = [min(data), max(data)];
    margin = [-1, 1] * (0.02 + 0.025 * (letter == 'Y'));
    limits = ends + margin * diff(ends);
    if logarithmic
        limits = ends .* (ends(2) / ends(1)).^margin;
    end
end

function thin_ticks(ax, letter, room, change)
    ticks = get(ax, [letter 'Tick']);
    if numel(ticks) <= max(room + 1, 3) || ~strcmp(get(ax, [letter 'TickMode']), 'auto') || ...
            ~strcmp(get(ax, [letter 'TickLabelMode']), 'auto')
        return
    end
    if strcmp(get(ax, [letter 'Scale']), 'log')
        change(ax, [letter 'Tick'], ticks(1:ceil(numel(ticks) / (room + 1)):end));
        return
    end
    limits = get(ax, [letter 'Lim']);
    steps = [1, 2, 5, 10] * 10^floor(log10(diff(limits) / max(room, 3)));
    step = steps(find(diff(limits) ./ steps <= max(room, 3), 1));
    change(ax, [letter 'Tick'], step * (ceil(limits(1) / step):floor(limits(2) / step)));
end

function use_dotted_letters(fig, change)
    % Cairo has them, and sets a dot over a letter badly.
    keys = findobj(fig, 'Tag', 'legend');
    texts = findall(fig, 'Type', 'text');
    texts = texts(~ismember(cell2mat(get(texts, {'Parent'})), keys));
    for item = [keys; texts].'
        text = get(item, 'String');
        if iscellstr(text)
            change(item, 'String', cellfun(@with_letters, text, 'UniformOutput', false));
        elseif isrow(text)
            change(item, 'String', with_letters(text));
        end
    end
end

function text = with_letters(text)
    [parts, between] = regexp(text, '~([xy])\{\.65(\.\.?)\}', 'tokens', 'split');
    if ~isempty(parts)
        parts = cellfun(@(part) hgosc.draw.dotted_letter(part{1}, numel(part{2})), parts, ...
                        'UniformOutput', false);
        text = [between; parts, {''}];
        text = [text{:}];
    end
end

function shrink(fig, scale, change)
    items = [findobj(fig, 'Type', 'axes'); findobj(fig, 'Type', 'legend')
             findobj(fig, 'Type', 'text')];
    for item = items.'
        change(item, 'FontSize', scale * get(item, 'FontSize'));
    end
    for item = findobj(fig, 'Type', 'line').'
        change(item, 'LineWidth', scale * get(item, 'LineWidth'), ...
               'MarkerSize', scale * get(item, 'MarkerSize'));
    end
end
