function handles = point_cloud(ax, clouds, draw_series)
    % POINT_CLOUD  Any number of points: as dots, or, where those would be too many, as one image.
    %   CLOUDS has x, y, label and colour. DRAW_SERIES draws a NEW_SERIES and gives its handle.

    % Beyond these, dots are slow to print: above the first, one dot stands for a whole pixel.
    [most_exact, most_dots, pixels] = deal(20000, 40000, [560, 800]);
    [low, high, total] = deal([Inf, Inf], [-Inf, -Inf], 0);
    for k = 1:numel(clouds)
        points = double([clouds(k).x(:), clouds(k).y(:)]);
        clouds(k).points = points(all(isfinite(points), 2), :);
        low = min([low; clouds(k).points], [], 1);
        high = max([high; clouds(k).points], [], 1);
        total = total + size(clouds(k).points, 1);
    end
    step = max(high - low, 1e-9 * max(abs([low; high; 1e-200, 1e-200]))) ./ (fliplr(pixels) - 1);

    counts = cell(size(clouds));
    for k = find(repmat(total > most_exact, 1, numel(clouds)))
        place = round((clouds(k).points - low) ./ step);
        pixel = 1 + place(:, 2) + pixels(1) * place(:, 1);
        counts{k} = reshape(accumarray(pixel, 1, [prod(pixels), 1]), pixels);
        chosen = zeros(pixels);
        chosen(pixel) = 1:numel(pixel);
        clouds(k).points = clouds(k).points(chosen(chosen > 0), :);
    end
    dots = sum(arrayfun(@(cloud) size(cloud.points, 1), clouds));
    % An image would cover what the axes show already, and has no logarithmic scale.
    as_image = dots > most_dots && isempty(get(ax, 'Children')) && ...
               all(strcmp(get(ax, {'XScale', 'YScale'}), 'linear'));

    handles = [];
    if as_image
        handles = hgosc.draw.bitmap(ax, [low; high], inked(counts, vertcat(clouds.colour)), ...
                                    'hg_cloud');
    end
    for cloud = clouds(:).'
        series = hgosc.picture.new_series(cloud.points(:, 1), cloud.points(:, 2), '', 1);
        [series.style, series.marker, series.colour] = deal('none', '.', cloud.colour);
        [series.width, series.size] = deal(0.3, max(0.35, min(2.2, 8 * max(dots, 1)^-0.32)));
        if ~as_image
            handles = [handles; draw_series(series)]; %#ok<AGROW>
        end
        if ~isempty(cloud.label)
            % The legend needs a larger dot.
            [series.x, series.y, series.label, series.size] = deal(NaN, NaN, cloud.label, 2.2);
            draw_series(series);
        end
    end
end

function pixels = inked(counts, colours)
    % A single point shows clearly, and the ink deepens with the logarithm of the density.
    pixels = ones([size(counts{1}), 3]);
    for k = 1:numel(counts)
        density = conv2(counts{k}, [1, 0.5; 0.5, 0.25], 'same');
        deepest = log(1 + 4 * mean(density(density > 0)));
        ink = (density > 0) .* min(1, 0.2 + 0.8 * log(1 + density) / deepest);
        pixels = pixels .* (1 - ink) + ink .* reshape(colours(k, :), 1, 1, 3);
    end
end
