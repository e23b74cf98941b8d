function place = place_legend(ax, names, frame, style)
    % PLACE_LEGEND  The properties of a legend that covers no data, as pairs.
    %   FRAME is the size of the axes in points. If no corner is free, the y limits are
    %   widened, unless the user set them or regions are shaded. Else the legend goes outside.

    entry = hgosc.draw.legend_entry(names, style);
    count = numel(names);
    columns = max(1, min(count, floor(0.97 * frame(1) / entry(1))));
    upright = ([1, count] .* entry + [4, 8]) ./ frame;
    lying = [1, (ceil(count / columns) * entry(2) + 8) / frame(2)];
    % The location, its direction from the middle, its share of the axes, and its columns.
    choices = {'northeast', [1, 1], upright, 1; 'northwest', [-1, 1], upright, 1
               'southeast', [1, -1], upright, 1; 'southwest', [-1, -1], upright, 1
               'north', [0, 1], lying, columns; 'south', [0, -1], lying, columns
               'north', [0, 1], upright, 1; 'east', [1, 0], upright, 1
               'west', [-1, 0], upright, 1};

    natural = get(ax, 'YLim');
    ours = isequal(natural, getappdata(ax, 'hg_widened'));
    if ours
        natural = getappdata(ax, 'hg_natural');
    end
    free = ours || strcmp(get(ax, 'YLimMode'), 'auto');
    % As shares of the height. Room above looks better than room below.
    margins = 0;
    if free && isempty(findobj(ax, 'Tag', 'hg_shaded')) && strcmp(get(ax, 'YDir'), 'normal')
        margins = [0:0.05:0.5, -0.05:-0.05:-0.5, 0.6:0.1:1.2, -0.6:-0.1:-1.2];
    end
    widen(ax, natural, 0, free);
    [x, y] = hgosc.draw.occupied_points(ax);
    [across, up] = deal(hgosc.draw.share_of(ax, 'X', x), hgosc.draw.share_of(ax, 'Y', y));
    choices = choices(cellfun(@(extent) all(extent <= 1), choices(:, 3)), :);
    for margin = margins
        choice = first_free(choices, across, (up - min(margin, 0)) / (1 + abs(margin)));
        if ~isempty(choice) && margin ~= 0
            % Automatic limits are rounded, so look again.
            widen(ax, natural, margin, free);
            choice = first_free(choices, across, hgosc.draw.share_of(ax, 'Y', y));
        end
        if ~isempty(choice)
            place = properties_for(choice{[1, 4]}, style);
            return
        end
    end
    widen(ax, natural, 0, free);
    place = properties_for('eastoutside', 1, style);
end

function place = properties_for(location, columns, style)
    orientations = {'vertical', 'horizontal'};
    place = {'Location', location, 'Orientation', orientations{1 + (columns > 1)}};
    if ~style.gnuplot
        place = [place, {'NumColumns', columns}];
    end
end

function choice = first_free(choices, across, up)
    for choice = choices.'
        [side, extent] = deal(choice{2}, choice{3});
        centre = 0.5 + (1 - extent) / 2 .* side;
        if ~any(abs(across - centre(1)) <= extent(1) / 2 & abs(up - centre(2)) <= extent(2) / 2)
            return
        end
    end
    choice = {};
end

function widen(ax, natural, margin, free)
    side = [margin * (margin < 0), margin * (margin > 0)];
    limits = natural + side * diff(natural);
    if strcmp(get(ax, 'YScale'), 'log')
        limits = natural .* (natural(2) / natural(1)).^side;
    end
    if strcmp(get(ax, 'YLimMode'), 'auto')
        % An unseen point widens the limits, and leaves them free to follow later plots.
        point = findobj(ax, 'Tag', 'hg_headroom');
        y = repmat(limits(1 + (margin > 0)), 3, 1);
        if margin == 0
            delete(point);
        elseif isempty(point)
            patch('Parent', ax, 'XData', repmat(mean(get(ax, 'XLim')), 3, 1), 'YData', y, ...
                  'FaceColor', 'none', 'EdgeColor', 'none', 'Tag', 'hg_headroom');
        else
            set(point, 'YData', y);
        end
    elseif free
        hgosc.draw.set_own_limits(ax, natural, limits);
    end
end
