function [y, slopes, bends] = between_samples(sol, t)
    % BETWEEN_SAMPLES  The state of a black box's struct SOL and its two derivatives, a row for each
    %   T. On each step it is the quintic with the values and slopes of both ends and of one
    %   neighbour: the one that bends it less, so that a kink spoils no step beside its own.

    [x, order] = unique(sol.x(:));
    values = sol.y(:, order).';
    count = numel(x);
    if isempty(sol.idata.slopes) && count > 1
        [breaks, coefs, ~, terms, n] = unmkpp(spline(x, values.'));
        rates = ppval(mkpp(breaks, coefs(:, 1:end - 1) .* (terms - 1:-1:1), n), x');
    elseif isempty(sol.idata.slopes)
        rates = 0 * values;
    else
        rates = sol.idata.slopes(:, order);
    end
    rates = reshape(rates, [], count).';
    if count == 1
        [y, slopes, bends] = deal(values + 0 * t, rates + 0 * t, 0 * values + 0 * t);
        return
    end
    a = min(floor(interp1(x, 1:count, t)), count - 1);
    a = a - (t < x(a));
    [before, after] = deal(newton_form(x, values, rates, a, a - 1), ...
                           newton_form(x, values, rates, a, a + 2));
    turns = abs(after{5}) < abs(before{5}) | isnan(before{5});
    third = x(max(a - 1, 1)) .* ~turns + x(min(a + 2, count)) .* turns;
    nodes = {x(a), x(a), x(a + 1), x(a + 1), third, third};
    [y, slopes, bends] = deal(0);
    for k = 6:-1:1
        term = before{k};
        term(turns) = after{k}(turns);
        term(isnan(term) & k > 4) = 0;
        bends = bends .* (t - nodes{k}) + 2 * slopes;
        slopes = slopes .* (t - nodes{k}) + y;
        y = y .* (t - nodes{k}) + term;
    end
end

function terms = newton_form(x, values, rates, a, c)
    % Divided differences on the double nodes a, a + 1 and c. Those that need c are NaN without it.
    is_missing = c < 1 | c > numel(x);
    rows = {a, a, a + 1, a + 1, c + (a - c) .* is_missing, c + (a - c) .* is_missing};
    terms = cellfun(@(row) {values(row, :)}, rows);
    for level = 1:5
        for k = 6:-1:level + 1
            if level == 1 && mod(k, 2) == 0
                terms{k} = rates(rows{k}, :);
            else
                terms{k} = (terms{k} - terms{k - 1}) ./ (x(rows{k}) - x(rows{k - level}));
            end
        end
    end
    [terms{5}(is_missing, :), terms{6}(is_missing, :)] = deal(NaN);
end
