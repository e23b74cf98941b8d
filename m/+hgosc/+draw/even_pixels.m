function [chosen, ends] = even_pixels(values)
    % EVEN_PIXELS  For each pixel along a side of an image the nearest of the values, and the
    %   places of the first and the last pixel.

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
