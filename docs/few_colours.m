function [index, palette] = few_colours(pixels, count)
    % FEW_COLOURS  An image with a palette of COUNT colours, which makes a small file.
    %   Each next colour is one that is both common and far from those taken.

    [colours, ~, kind] = unique(reshape(pixels, [], 3), 'rows');
    weight = sqrt(accumarray(kind, 1));
    [distance, nearest] = deal(repmat(3 * 256^2, size(weight)), ones(size(weight)));
    palette = zeros(count, 3);
    for k = 1:count
        [~, next] = max(weight .* distance);
        palette(k, :) = colours(next, :);
        to_next = sum((colours - palette(k, :)).^2, 2);
        nearest(to_next < distance) = k;
        distance = min(distance, to_next);
    end
    index = reshape(nearest(kind), size(pixels, 1), []);
end
