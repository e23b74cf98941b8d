function [handle, keys] = level_map(ax, levels, style)
    % LEVEL_MAP  A map of real numbers as an image, and the series that are its legend.
    %   Its colours darken as the values rise. If it is signed they darken both ways from white at
    %   zero, each way on a scale of its own. NaN is grey.

    [columns, x] = hgosc.draw.even_pixels(levels.x);
    [rows, y] = hgosc.draw.even_pixels(levels.y);
    values = levels.values(rows, columns);
    known = values(isfinite(values));
    if levels.signed
        stops = [min([known; -realmin]), 0, max([known; realmin])];
        % What rounding leaves above zero is no chaos, and must not get the full colour.
        stops = [min(stops(1), -0.05 * stops(3)), 0, max(stops(3), -0.2 * stops(1))];
        table = [0.6, 0.77, 0.92; 1, 1, 1; 0.78, 0.4, 0.55];
    else
        ends = [min(known), max(known), 0, 0];
        stops = linspace(ends(1), max(ends(2), ends(1) + 1e-9 * abs(ends(1)) + 1e-300), 4);
        table = [1, 1, 0.85; 0.75, 0.9, 0.7; 0.4, 0.75, 0.78; 0.3, 0.52, 0.78];
    end
    colour = @(value) interp1(stops, table, min(max(value(:), stops(1)), stops(end)));
    pixels = colour(values);
    pixels(isnan(values), :) = 0.75;
    handle = hgosc.draw.bitmap(ax, [x, y], reshape(pixels, [size(values), 3]), 'hg_map');

    keys = [];
    for value = fliplr(marks_for(known, levels.signed))
        key = hgosc.draw.colour_key(sprintf('%.6g', value), colour(value), true);
        if levels.signed && value == 0
            key = hgosc.draw.colour_key('0', style.grey, false);
        end
        keys = [keys, key]; %#ok<AGROW>
    end
    if any(isnan(values(:)))
        keys = [keys, hgosc.draw.colour_key('failed', [0.75, 0.75, 0.75], true)];
    end
end

function marks = marks_for(known, signed)
    marks = [];
    if signed
        marks = unique([round_values(min([known; 0]), 0, 2), round_values(0, max([known; 0]), 2)]);
    elseif ~isempty(known)
        marks = round_values(min(known), max(known), 5);
    end
end

function marks = round_values(low, high, count)
    % Multiples of 1, 2 or 5 times a power of ten, about COUNT of them.
    marks = low;
    if high > low
        steps = [1, 2, 5, 10] * 10^floor(log10((high - low) / (count + 1)));
        step = steps(find((high - low) ./ steps <= count + 1, 1));
        marks = step * (ceil(low / step):floor(high / step)) + 0;
    end
end
