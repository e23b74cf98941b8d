function [breaks, coefs] = fitted(name, inputs, places, breaks, coefs, wanted)
    % FITTED  Make a table longer, so that it holds the numbers WANTED with room to spare.
    %   BREAKS and COEFS, which may be empty, are as for PPVAL, and give the function NAME to
    %   rounding. PLACES has the position of the argument among its INPUTS, the count of outputs,
    %   the one that is meant, and its element. The table ends early where the function does not
    %   resolve, as at a pole or a jump. Then it starts anew at WANTED(1) if that lies beyond.
    %
    %   Each piece is the Chebyshev interpolant on its interval. That is halved until the series has
    %   converged and the piece agrees with the function at other points.

    fit = struct('name', name, 'inputs', {inputs}, 'position', places(1), 'output', places(2:4));
    if ~isempty(breaks)
        table = extended(fit, struct('breaks', breaks, 'coefs', coefs), wanted, ...
                         2 * (breaks(end) - breaks(1)));
        [breaks, coefs] = deal(table.breaks, table.coefs);
    end
    if isempty(breaks) || wanted(1) < breaks(1) || wanted(1) > breaks(end)
        table = extended(fit, struct('breaks', wanted(1), 'coefs', []), wanted, ...
                         max(abs(wanted(1)), 1) / 2);
        % A function that has shown nothing but one value may be a pulse that no point has met.
        if any(any(table.coefs(:, 1:end - 1)))
            [breaks, coefs] = deal(table.breaks, table.coefs);
        end
    end
end

function table = extended(fit, table, wanted, room)
    margin = 1e-6 * room;
    if max(wanted) > table.breaks(end) - margin
        [ends, coefs] = pieces(fit, table.breaks(end), max(wanted) + room);
        table = struct('breaks', [table.breaks, ends], 'coefs', [table.coefs; coefs]);
    end
    if min(wanted) < table.breaks(1) + margin
        [ends, coefs] = pieces(fit, table.breaks(1), min(wanted) - room);
        table = struct('breaks', [fliplr(ends), table.breaks], 'coefs', ...
                       [flipud(coefs); table.coefs]);
    end
end

function [ends, coefs] = pieces(fit, from, to)
    % The far end and the coefficients of each piece, outward for as far as they resolve.
    [deepest, most_open, patience, timer] = deal(36, 2e4, 2, tic());
    [rounding, own_noise] = deal(4e-15, 1e-12);
    [near, far, earlier] = deal(from, to, Inf);
    [ends, coefs, wall] = deal(zeros(1, 0), zeros(0, 16), Inf);
    for depth = 0:deepest
        [series, misses, is_void] = interpolants(fit, min(near, far), max(near, far));
        is_done = misses <= rounding | (misses <= own_noise & misses > earlier / 4);
        [ends, coefs] = deal([ends, far(is_done)], [coefs; series(is_done, :)]);
        gives_up = depth == deepest || toc(timer) > patience;
        wall = min([wall, abs(near(~is_done & (is_void | gives_up)) - from)]);
        waiting = sort(abs(near(~is_done) - from));
        wall = min([wall, waiting(most_open:end)]);  % the rest comes when the motion gets there
        open = ~is_done & abs(near - from) < wall;
        if ~any(open)
            break
        end
        middle = (near(open) + far(open)) / 2;
        [near, far, earlier] = deal([near(open), middle], [middle, far(open)], ...
                                    misses([find(open), find(open)]));
    end
    [distances, order] = sort(abs(ends - from));
    order = order(distances <= wall);
    [ends, coefs] = deal(ends(order), coefs(order, :));
end

function [coefs, misses, is_void] = interpolants(fit, low, high)
    % For each interval a row of falling powers of x - low, and its error as a share of what the
    % rounding of x and of the value would be 1 for. It is void if the function has no value there.
    persistent nodes to_series to_powers tests
    terms = 16;
    if isempty(nodes)
        angles = pi * (terms - 1:-1:0)' / (terms - 1);
        [nodes, tests] = deal((1 + cos(angles)) / 2, [0.17; 0.53; 0.97]);
        to_series = inv(cos(angles * (0:terms - 1)));
        to_powers = [[1; zeros(terms - 1, 1)], [-1; 2; zeros(terms - 2, 1)]];
        for k = 3:terms  % T_k(2u - 1) in rising powers of u
            last = to_powers(:, k - 1);
            to_powers(:, k) = 4 * [0; last(1:end - 1)] - 2 * last - to_powers(:, k - 2);
        end
    end
    width = high - low;
    values = values_at(fit, low + [nodes; tests] .* width);
    [tested, values] = deal(values(terms + 1:end, :), values(1:terms, :));
    series = to_series * (values - values(1, :));
    powers = to_powers * series;
    powers(1, :) = values(1, :);
    errors = [series(end - 1:end, :); tests.^(0:terms - 1) * powers - tested
              sum(powers, 1) - values(end, :)];
    scale = max(abs(values), [], 1) + max(abs(low), abs(high)) .* 2 .* abs(series(2, :)) ./ width;
    coefs = flipud(powers ./ width.^((0:terms - 1)')).';
    misses = max(abs(errors), [], 1) ./ max(scale, realmin());
    is_jump = scale > 1e6 * max(abs(values), [], 1) & max(abs(errors), [], ...
                                                          1) > 1e-9 * max(abs(values), [], 1);
    misses(~all(isfinite([errors; coefs.']), 1) | is_jump) = Inf;
    is_void = ~any(isfinite(values(2:end - 1, :)), 1);
end

function values = values_at(fit, x)
    % All at once if the function allows it, and NaN where it has no real value.
    values = NaN(size(x));
    at_once = output_at(fit, x(:));
    if numel(at_once) == numel(x) && isscalar(output_at(fit, x(1)))
        values(:) = at_once;
    else
        for k = 1:numel(x)
            output = output_at(fit, x(k));
            values(k) = output(min(fit.output(3), end));
        end
    end
    values(imag(values) ~= 0) = NaN;
    values = real(values);
end

function output = output_at(fit, x)
    inputs = fit.inputs;
    inputs{fit.position} = x;
    outputs = cell(1, fit.output(1));
    try
        [outputs{:}] = feval(fit.name, inputs{:});
        output = double(outputs{fit.output(2)});
        output(end + 1:1) = NaN;
    catch
        output = NaN;
    end
end
