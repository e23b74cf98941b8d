function [handle, keys] = class_map(ax, classes, style)
    % CLASS_MAP  A map of whole numbers as an image, and the series that are its legend.

    % Dark and light alternate, so that the first few differ in grey too.
    paleness = [0.3; 0.5; 0; 0.7; 0; 0.1; 0.3];
    colours = [paleness + (1 - paleness) .* style.palette([1, 6, 3, 5, 2, 7, 4], :)
               0.75, 0.75, 0.75];
    if isfield(classes, 'colours')
        colours = classes.colours;
    end
    named = min(numel(classes.labels), size(colours, 1));
    [columns, x] = hgosc.draw.even_pixels(classes.x);
    [rows, y] = hgosc.draw.even_pixels(classes.y);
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
        keys = [keys, hgosc.draw.colour_key(labels{k}, colours(k, :), true)]; %#ok<AGROW>
    end
    if isfield(classes, 'none') && any(index(:) == 0)
        keys = [keys, hgosc.draw.colour_key(classes.none, style.grey, false)];
    end
end
