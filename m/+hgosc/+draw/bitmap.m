function handle = bitmap(ax, corners, pixels, tag)
    % BITMAP  Colours from 0 to 1 as an image under all else. CORNERS: [x, y] of two pixels.

    others = get(ax, 'Children');
    handle = image('Parent', ax, 'XData', corners(:, 1).', 'YData', corners(:, 2).', ...
                   'CData', pixels, 'Tag', tag);
    set(ax, 'YDir', 'normal');
    if ~isempty(others)
        % Octave would drop the title and the labels from a list that lacks them.
        shown = get(0, 'ShowHiddenHandles');
        set(0, 'ShowHiddenHandles', 'on');
        children = get(ax, 'Children');
        set(ax, 'Children', [children(children ~= handle); handle]);
        set(0, 'ShowHiddenHandles', shown);
    else
        margin = diff(corners) ./ ([size(pixels, 2), size(pixels, 1)] - 1) / 2;
        if strcmp(tag, 'hg_cloud')
            margin = [0.01, 0.04] .* diff(corners);
        end
        corners = corners + [-margin; margin];
        set(ax, 'XLim', corners(:, 1).');
        hgosc.draw.set_own_limits(ax, corners(:, 2).');
    end
end
