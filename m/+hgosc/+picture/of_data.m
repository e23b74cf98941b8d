function picture = of_data(data, view, options)
    % OF_DATA  The user's own numbers: a series for each column of DATA.y.

    [x, y] = deal(data.x, data.y);
    if isvector(x) && isvector(y)
        y = y(:);
    end
    if isvector(x)
        x = repmat(x(:), 1, size(y, 2));
    end
    if ~(isreal(x) && isreal(y) && ismatrix(y) && isequal(size(x), size(y)) && ~isempty(y))
        hgosc.refuse('hg:argument', ...
                     ['hg_plot(X, Y) needs real numbers: Y with a row for each element of X, ' ...
                      'or both of one size.']);
    end
    [x, y] = deal(full(double(x)), full(double(y)));
    picture = struct('x_label', '', 'y_label', '', 'series', []);
    if strcmp(view, 'points')
        picture.cloud = struct('x', x, 'y', y, 'label', '');
        return
    elseif size(y, 2) > 100
        hgosc.refuse('hg:limit', 'hg_plot draws at most 100 lines, but Y has %d columns.', ...
                     size(y, 2));
    end
    for k = 1:size(y, 2)
        next = hgosc.picture.new_series(x(:, k), y(:, k), '', k);
        if isfield(options, 'Method')
            style = hgosc.picture.figure_style();
            name = hgosc.input.choose_name(options.Method, fieldnames(style.methods).', 'method');
            [next.colour, next.any_colour] = deal(style.palette(style.methods.(name), :), false);
            next.label = repmat(hgosc.picture.method_words(name), 1, k == 1);
        end
        if strcmp(view, 'markers')
            markers = 'os^dxv';
            if isfield(options, 'Method')
                % The lines of a comparison have the others.
                markers = 'x+';
            end
            next.marker = markers(1 + mod(k - 1, numel(markers)));
            [next.style, next.width] = deal('none', 1.4);
        end
        picture.series = [picture.series, next];
    end
end
