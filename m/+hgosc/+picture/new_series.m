function series = new_series(x, y, label, look)
    % NEW_SERIES  One entry of a picture's legend.
    %   LOOK is a number: 0 for a reference, and from 1 on styles that differ without colour too.
    %   Or it is the name of a method, which has the same colour everywhere; or 'barrier' or
    %   'switch'; or the kind of an event or bifurcation, which has a marker and no line.
    %
    %   Its style, marker, colour, width (2 is normal), and size (1) and filled, of the marker,
    %   may be changed. With any_colour, a colour that held axes show already is exchanged.

    style = hgosc.picture.figure_style();
    series = struct('x', x(:), 'y', y(:), 'label', label, 'style', '-', 'marker', 'none', ...
                    'colour', style.ink, 'width', 2, 'size', 1, 'filled', false, ...
                    'any_colour', false);
    if isequal(look, 0)
        [series.colour, series.width] = deal(style.tint(style.palette(1, :)), 5);
    elseif isnumeric(look)
        series.colour = style.palette(1 + mod(look - 1, size(style.palette, 1)), :);
        series.any_colour = true;
        styles = {'-', '--', '-.'};
        markers = {'o', 's', '^', 'd', 'x', 'v'};
        if look <= 3
            series.style = styles{look};
        else
            series.marker = markers{1 + mod(look - 4, 6)};
        end
    elseif isfield(style.methods, look)
        series.colour = style.palette(style.methods.(look), :);
        series.any_colour = strcmp(look, 'exact');
    elseif strcmp(look, 'barrier')
        [series.colour, series.width] = deal(style.grey, 3);
    elseif strcmp(look, 'switch')
        [series.colour, series.width] = deal(style.grey, 0.8);
    else
        markers = struct('cross', '+', 'impact', 'o', 'stick', 's', 'slip', 'd', 'rest', 'v', ...
                         'leave', '^', 'reset', 'x', ...
                         'fold', 'o', 'flip', 's', 'torus', 'd', 'graze', 'v', 'hopf', '^');
        [series.style, series.marker, series.width] = deal('none', '*', 1.2);
        if isfield(markers, look)
            series.marker = markers.(look);
        end
        % A crowd of markers would hide the line that they are on.
        series.size = max(0.4, min(1, (25 / numel(x))^0.3));
        series.width = series.width * series.size;
    end
end
