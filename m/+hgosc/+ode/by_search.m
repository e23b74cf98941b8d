function by_search()
    % BY_SEARCH  Not for calling: formulas for functions that look something up. See BY_ELEMENTS.
end

function values = own_ppval(pp, at)
    if is_traced(pp)
        decline();
    end
    count = prod(pp.dim);
    values = zeros(count, numel(at));
    for k = 1:count
        values(k, :) = pieces_at(pp.breaks, pp.coefs(k:count:end, :), at(:).');
    end
    if count == 1
        values = reshape(values, size(at));
    elseif isscalar(at)
        values = reshape(values, [pp.dim, 1]);
    end
end

function values = own_spline(x, y, at)
    values = fitted_by('spline', x, y, at);
end

function values = own_pchip(x, y, at)
    values = fitted_by('pchip', x, y, at);
end

function values = own_makima(x, y, at)
    values = fitted_by('makima', x, y, at);
end

function values = fitted_by(name, x, y, at)
    if is_traced(x, y)
        decline();
    end
    values = own_ppval(feval(name, x, y), at);
end

function values = own_interp1q(x, y, at)
    values = own_interp1(x, y, at);
end

function values = own_interp1(varargin)
    inputs = varargin;
    if nargin == 2 || ischar(inputs{3})
        inputs = [{1:size(inputs{1}, 1 + isrow(inputs{1}))}, inputs];
    end
    [x, y, at] = inputs{1:3};
    [method, outside] = interpolation_options(inputs(4:end));
    if is_traced(x) || numel(size(y)) > 2 || (is_traced(y) && ~strcmp(method, 'linear'))
        decline();
    elseif max(size(y)) == numel(y)
        y = y(:);
    end
    if numel(x) ~= size(y, 1) || numel(x) < 2 || ~all(x(2:end) > x(1:end - 1))
        complaints = interp1(x, zeros(size(y)), x(1)); %#ok<NASGU>
        [x, order] = sort(x(:));
        y = y(order, :);
    end
    [x, y] = deal(double(x(:)), double(y));
    values = zeros(numel(at), size(y, 2));
    for k = 1:size(y, 2)
        values(:, k) = column(x, y(:, k), at(:), method, ischar(outside));
    end
    if ~ischar(outside)
        values = merge(at(:) < x(1) | at(:) > x(end), outside, values);
    end
    if size(y, 2) == 1
        values = reshape(values, size(at));
    end
end

function [method, outside] = interpolation_options(options)
    [method, outside] = deal('linear', NaN);
    for k = 1:numel(options)
        if ischar(options{k}) && ~strcmp(options{k}, 'extrap')
            method = lower(strrep(options{k}, '*', ''));
            if ~is_octave() && any(strcmp(method, {'spline', 'pchip', 'makima'}))
                outside = 'extrap';
            end
        else
            outside = options{k};
        end
    end
end

function values = column(x, y, at, method, continues)
    if is_traced(y)  % each value has a share that is a table
        values = 0;
        for k = 1:numel(y)
            values = values + y(k) * column(x, double((1:numel(y))' == k), at, method, continues);
        end
    elseif strcmp(method, 'linear') && ~continues
        values = lines_at(x, y, at);
    elseif strcmp(method, 'nearest')
        values = levels_at(y, (x(1:end - 1) + x(2:end)) / 2, at);
    elseif strcmp(method, 'previous')
        values = levels_at(y, x(2:end), at);
    elseif strcmp(method, 'next')
        values = levels_at(y, x(1:end - 1), at);
    elseif strcmp(method, 'makima')  % for which interp1 gives no pieces
        values = fitted_by(method, x, y, at);
    else
        values = own_ppval(interp1(x, y, method, 'pp'), at);
    end
end

function value = own_interp2(varargin)
    % It is a line in b between the rows, each of which is a table in a.
    inputs = [varargin, repmat({'linear'}, 1, nargin == 5), {NaN}];
    if numel(inputs) < 7 || ~strcmp(inputs{6}, 'linear') || is_traced(inputs(1:3)) || ...
            ~isscalar(inputs{4}) || ~isscalar(inputs{5})
        decline();
    end
    [x, y, Z, a, b, ~, outside] = inputs{1:7};
    if ~isvector(x)
        [x, y] = deal(x(1, :), y(:, 1));
    end
    value = own_interp1(y, own_interp1(x, Z', a, 'linear', 0), b, 'linear', outside);
    value = merge(a < min(x) | a > max(x), outside, value);
end

function index = own_lookup(edges, at)
    if is_traced(edges) || ~issorted(edges)
        decline();
    end
    index = levels_at(0:numel(edges), edges, at);
end

function index = own_find(mask, varargin)
    most_cases = 4;  % a run of more is not told apart by its length
    mask = mask ~= 0;
    [count, leads] = thresholds(mask(:));
    n = numel(mask);
    is_one = nargin > 1 && isequal(varargin{1}, 1);
    is_last = nargin > 2 && strcmp(varargin{2}, 'last');
    if ~isempty(count) && (is_one || (nargin == 1 && n > most_cases))
        exists = mask(1 + ~leads * (n - 1));
        ends = {n + 1 - count, n; 1, count};
        index = ends{1 + leads, 1 + is_last};
        if ~is_one
            index = index_run(ends{1 + leads, :}, count);
        end
    elseif is_one
        exists = any(mask(:));
        order = abs((n:-1:1) - is_last * (n + 1));
        index = order(1);
        for k = order(2:end)
            index = merge(mask(k), k, index);
        end
    else
        [index, exists] = deal(find(decide(mask), varargin{:}), true);
    end
    if ~decide(exists)
        index = find(false(size(mask)), 1);
    end
end
