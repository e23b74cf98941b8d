function [x, y] = occupied_points(ax)
    % OCCUPIED_POINTS  Points that cover all that axes show, or would with wider y limits.

    cells = 100;
    taken = false(cells + 1, 4 * cells + 1);
    for item = findobj(ax, 'Type', 'line', '-or', 'Type', 'patch', '-or', 'Type', 'image').'
        [x, y, joined] = points_of(item);
        [x, y] = deal(cells * hgosc.draw.share_of(ax, 'X', x), ...
                      cells * hgosc.draw.share_of(ax, 'Y', y));
        if joined && numel(x) > 1
            [x, y] = filled_in(x, y, cells);
        end
        inside = x > -0.5 & x < cells + 0.5 & y > -1.5 * cells & y < 2.5 * cells;
        taken(1 + round(x(inside)) + (cells + 1) * round(y(inside) + 1.5 * cells)) = true;
    end
    [x, y] = find(taken);
    [x, y] = deal(value_at(ax, 'X', (x - 1) / cells), value_at(ax, 'Y', (y - 1) / cells - 1.5));
end

function [x, y, joined] = points_of(item)
    [x, y, joined] = deal(double(get(item, 'XData')), double(get(item, 'YData')), true);
    if strcmp(get(item, 'Tag'), 'hg_headroom')
        [x, y] = deal([]);
    elseif strcmp(get(item, 'Type'), 'image')
        pixels = get(item, 'CData');
        inked = any(pixels < 1, 3) | strcmp(get(item, 'Tag'), 'hg_map');
        [x, y] = meshgrid(linspace(x(1), x(end), size(inked, 2)), ...
                          linspace(y(1), y(end), size(inked, 1)));
        [x, y, joined] = deal(x(inked), y(inked), false);
    elseif strcmp(get(item, 'Type'), 'line')
        joined = ~strcmp(get(item, 'LineStyle'), 'none');
    elseif ~isempty(x)
        [x, y] = deal([x; x(1, :); NaN(1, size(x, 2))], [y; y(1, :); NaN(1, size(x, 2))]);
    end
    [x, y] = deal(x(:), y(:));
end

function [x, y] = filled_in(x, y, cells)
    % Adds points along each segment that spans several cells; to repeated ones, once.
    ends = [x(1:end - 1), y(1:end - 1), x(2:end), y(2:end)];
    ends = ends(all(isfinite(ends), 2) & max(abs(diff(x)), abs(diff(y))) > 2, :);
    ends = unique(round(max(min(ends, 10 * cells), -10 * cells)), 'rows');
    ends = ends(1:ceil(end / 5000):end, :);
    along = linspace(0, 1, min(2 * cells, 1 + max([0; abs(ends(:, 3) - ends(:, 1))
                                                   abs(ends(:, 4) - ends(:, 2))])));
    x = [x; reshape(ends(:, 1) * (1 - along) + ends(:, 3) * along, [], 1)];
    y = [y; reshape(ends(:, 2) * (1 - along) + ends(:, 4) * along, [], 1)];
end

function values = value_at(ax, letter, share)
    limits = get(ax, [letter 'Lim']);
    if strcmp(get(ax, [letter 'Dir']), 'reverse')
        limits = fliplr(limits);
    end
    values = limits(1) + share * diff(limits);
    if strcmp(get(ax, [letter 'Scale']), 'log')
        values = limits(1) * (limits(2) / limits(1)).^share;
    end
end
