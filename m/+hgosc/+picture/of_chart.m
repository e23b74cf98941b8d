function picture = of_chart(ch, ~, ~)
    % OF_CHART  The unstable regions of a chart, shaded and outlined.

    [values, order] = sort(ch.values);
    spans = arrayfun(@(i) hgosc.result.unstable_spans(ch, i), order, 'UniformOutput', false);
    if isscalar(values)
        values = values + [-0.05; 0.05] * max(abs(values), 1);
        spans = [spans, spans];
    end
    [x, y] = deal(cell(1, numel(values) - 1));
    for i = 1:numel(values) - 1
        y{i} = joined(spans{i}, spans{i + 1}, ch.range);
        x{i} = repmat(values(i + [0; 1; 1; 0]), 1, size(y{i}, 2));
    end
    [x, y] = deal([x{:}], [y{:}]);
    % The lower and the upper side of each polygon, but for the borders of the range.
    side_x = [x(1:2, :), x(3:4, :); NaN(1, 2 * size(x, 2))];
    side_y = [y(1:2, :), y(3:4, :); NaN(1, 2 * size(x, 2))];
    inner = ~all(ismember(side_y(1:2, :), ch.range), 1);
    outline = hgosc.picture.new_series(side_x(:, inner), side_y(:, inner), '', 2);
    [outline.style, outline.width] = deal('-', 1);
    picture = struct('series', outline, 'x_label', ch.names{1}, 'y_label', ch.names{2}, ...
                     'shaded', struct('x', x, 'y', y), 'y_bounds', ch.range, ...
                     'x_bounds', values([1, end]), 'note', 'unstable where shaded');
end

function corners = joined(left, right, range)
    % Spans that are each other's nearest are joined. Any other tapers to a point.
    apart = abs(left(1, :).' - right(1, :)) + abs(left(2, :).' - right(2, :));
    mutual = false(size(apart));
    if ~isempty(apart)
        mutual = apart == min(apart, [], 1) & apart == min(apart, [], 2);
    end
    [i, j] = find(mutual);
    ending = left(:, setdiff(1:size(left, 2), i));
    beginning = right(:, setdiff(1:size(right, 2), j));
    left = [left(:, i), ending, tips(beginning, range)];
    right = [right(:, j), tips(ending, range), beginning];
    corners = [left(1, :); right; left(2, :)];
end

function points = tips(spans, range)
    % A span on one border of the range leaves through that border.
    points = sum(spans, 1) / 2;
    [low, high] = deal(spans(1, :) == range(1), spans(2, :) == range(2));
    points(low & ~high) = range(1);
    points(high & ~low) = range(2);
    points = [points; points];
end
