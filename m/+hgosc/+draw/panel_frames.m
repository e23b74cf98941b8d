function frames = panel_frames(panels, cells, page)
    % PANEL_FRAMES  Positions in points that fill a page, with room for labels of 11 points.
    %   CELLS is from PANEL_GRID.

    has = @(ax, part) ~isempty(get(get(ax, part), 'String'));
    counts = max(cells(:, [2, 4]), [], 1);
    [left, top, bottom] = deal(zeros(1, counts(1)), zeros(1, counts(2)), zeros(1, counts(2)));
    right = left;
    for k = 1:numel(panels)
        ax = panels(k);
        left(cells(k, 1)) = ...
            max(left(cells(k, 1)), ...
                12 + 6.5 * max(hgosc.draw.label_length(ax, 'Y'), 3) + 20 * has(ax, 'YLabel'));
        right(cells(k, 2)) = max([right(cells(k, 2)), 12, 3.5 * hgosc.draw.label_length(ax, 'X')]);
        top(cells(k, 3)) = max(top(cells(k, 3)), 7 + 22 * has(ax, 'Title'));
        bottom(cells(k, 4)) = max(bottom(cells(k, 4)), 22 + 19 * has(ax, 'XLabel'));
    end
    [x, width] = shared(page(1), left, right, cells(:, 1:2));
    [y, height] = shared(page(2), top, bottom, cells(:, 3:4));
    frames = [x, page(2) - y - height, width, height];
end

function [start, extent] = shared(total, before, after, spans)
    each = max((total - sum(before + after)) / numel(before), 10);
    ends = cumsum(before + each + after) - after;
    start = reshape(ends(spans(:, 1)) - each, [], 1);
    extent = reshape(ends(spans(:, 2)), [], 1) - start;
end
