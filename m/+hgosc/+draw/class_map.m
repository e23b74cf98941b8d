function [handle, keys] = class_map(ax, classes, style)
    % CLASS_MAP  A map of whole numbers as an image, and the series that are its legend.

    % Dark and light alternate, so that the first few differ in grey too.
    paleness = [0.3; 0.5; 0; 0.7; 0; 0.1; 0.3];
    colours = [paleness + (1 - paleness) .* style.palette([1, 6, 3, 5, 2, 7, 4], :)
               0.75, 0.75, 0.75];
    named = min(numel(classes.labels), size(colours, 1));
    [columns, x] = evenly(classes.x);
    [rows, y] = evenly(classes.y);
    index = double(classes.index(rows, columns));
    index(~(index >= 1)) = 0;
    % Classes that have no colour left share the last.
    table = [1, 1, 1; colours];
    pixels = reshape(table(1 + min(index, size(colours, 1)), :), [size(index), 3]);
    handle = hgosc.draw.bitmap(ax, [x, y], pixels, 'hg_map');

    labels = classes.labels(1:named);
    if numel(classes.labels) > named
        labels{end} = sprintf('%d others', numel(classes.labels) - named + 1);
    end
    keys = [];
    for k = 1:named
        keys = [keys, key(labels{k}, colours(k, :), true)]; %#ok<AGROW>
    end
    if isfield(classes, 'none') && any(index(:) == 0)
        keys = [keys, key(classes.none, style.grey, false)];
    end
end

function series = key(label, colour, filled)
    series = hgosc.picture.new_series(NaN, NaN, label, 'stick');
    [series.colour, series.filled, series.size] = deal(colour, filled, 1.4);
end

function [chosen, ends] = evenly(values)
    % The pixels of an image are evenly spaced, so each takes the nearest of the values.
    [values, order] = unique(double(values(:)));
    if isscalar(values)
        [chosen, ends] = deal([order; order], values + [-0.025; 0.025] * max(abs(values), 1));
        return
    end
    ends = values([1, end]);
    gaps = diff(values);
    chosen = order;
    if max(gaps) > 1.01 * min(gaps)
        places = linspace(ends(1), ends(2), min(ceil(4 * diff(ends) / min(gaps)), 2000));
        chosen = order(interp1(values, 1:numel(values), places, 'nearest', 'extrap'));
    end
end
