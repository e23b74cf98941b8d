function of_matrices()
    % OF_MATRICES  Not for calling: formulas for functions of whole arrays. See BY_ELEMENTS.
end

function [x, order, shape] = as_columns(x, options)
    % The dimension that the options name comes first, and all others second.
    if isempty(options)
        options = {max([1, find(size(x) > 1, 1)])};
    elseif strcmp(options{1}, 'all')
        [x, options{1}] = deal(x(:), 1);
    end
    if numel(options) > 1 || ischar(options{1}) || is_traced(options)
        decline();
    end
    order = [options{1}, find((1:max(ndims(x), options{1})) ~= options{1})];
    x = permute(x, order);
    shape = num2cell(size(x));
    x = x(:, :);
end

function x = from_columns(x, order, shape)
    x = ipermute(reshape(x, size(x, 1), shape{2:end}), order);
end

function y = own_mean(x, varargin)
    y = sum(x, varargin{:});
    y = y / (numel(x) / numel(y));
end

function y = own_sumsq(x, varargin)
    y = sum(x.^2, varargin{:});
end

function y = own_var(x, weight, varargin)
    if nargin > 1 && (numel(weight) > 1 || is_traced(weight))
        decline();
    end
    y = sum((x - mean(x, varargin{:})).^2, varargin{:});
    y = y / max(numel(x) / numel(y) - (nargin < 2 || ~isequal(weight, 1)), 1);
end

function y = own_std(varargin)
    y = sqrt(own_var(varargin{:}));
end

function y = own_rms(x)
    y = sqrt(mean(x.^2));
end

function count = own_nnz(x)
    count = sum(x(:) ~= 0);
end

function x = own_diff(x, count, varargin)
    if nargin < 2 || isempty(count)
        count = 1;
    end
    for k = 1:count
        [x, order, shape] = as_columns(x, varargin);
        x = from_columns(x(2:end, :) - x(1:end - 1, :), order, shape);
    end
end

function x = own_sort(x, varargin)
    descends = strcmp(varargin, 'descend');
    [x, order, shape] = as_columns(x, varargin(~descends & ~strcmp(varargin, 'ascend')));
    for turn = 1:size(x, 1)  % odd and even neighbours change places in turn
        k = 2 - mod(turn, 2):2:size(x, 1) - 1;
        x([k, k + 1], :) = [min(x(k, :), x(k + 1, :)); max(x(k, :), x(k + 1, :))];
    end
    if any(descends)
        x = x(end:-1:1, :);
    end
    x = from_columns(x, order, shape);
end

function y = own_median(x, varargin)
    [x, order, shape] = as_columns(x, varargin);
    [x, middle] = deal(own_sort(x, 1), (size(x, 1) + 1) / 2);
    y = from_columns(own_mean(x(floor(middle):ceil(middle), :), 1), order, shape);
end

function [best, index] = own_max(x, varargin)
    [best, index] = extreme(@max, @gt, x, varargin);
end

function [best, index] = own_min(x, varargin)
    [nodes, at] = distances(x);
    if isempty(nodes) || nargin > 1
        [best, index] = extreme(@min, @lt, x, varargin);
    else
        edges = (nodes(1:end - 1) + nodes(2:end)) / 2;
        best = abs(levels_at(nodes, edges, at) - at);
        index = levels_at(1:numel(nodes), edges, at);
    end
end

function [best, index] = extreme(choose, beats, x, options)
    if isscalar(options)
        decline();
    end
    [x, order, shape] = as_columns(x, options(2:end));
    [best, index] = deal(x(1, :), ones(1, size(x, 2)));
    for k = 2:size(x, 1)
        index = merge(beats(x(k, :), best), k, index);
        best = choose(best, x(k, :));
    end
    [best, index] = deal(from_columns(best, order, shape), from_columns(index, order, shape));
end

function y = own_norm(x, p)
    is_vector = size(x, 1) == numel(x) || size(x, 2) == numel(x);
    if (nargin < 2 && is_vector) || (nargin > 1 && strcmp(p, 'fro'))
        y = sqrt(sum(x(:).^2));
    elseif is_vector
        y = own_vecnorm(x(:), p);
    else
        decline();
    end
end

function y = own_vecnorm(x, p, varargin)
    if nargin < 2 || isequal(p, 2)
        y = sqrt(sum(x.^2, varargin{:}));
    elseif strcmpi(p, 'inf') || isequal(p, Inf)
        dimension = [varargin{:}, find(size(x) > 1, 1), 1];
        y = max(abs(x), [], dimension(1));
    elseif isnumeric(p) && ~is_traced(p) && p > 0
        y = sum(abs(x).^p, varargin{:}).^(1 / p);
    else
        decline();
    end
end

function d = own_det(A)
    % By minors, since any pivot may vanish.
    most_rows = 6;
    n = size(A, 1);
    if n > most_rows
        decline();
    end
    d = double(n == 0);
    for k = 1:n
        if is_traced(A(1, k)) || A(1, k) ~= 0
            minor = A(1, k) * own_det(A(2:n, (1:n) ~= k));
            d = merge(mod(k, 2) == 1, d + minor, d - minor);
        end
    end
end

function X = own_inv(A)
    X = A \ eye(size(A));
end

function X = own_pinv(A)
    % For a matrix of full rank.
    if size(A, 1) >= size(A, 2)
        X = A \ eye(size(A, 1));
    else
        X = (A' \ eye(size(A, 2)))';
    end
end

function x = own_linsolve(A, b)
    x = A \ b;
end

function y = own_trace(A)
    y = sum(A(1:size(A, 1) + 1:end));
end

function y = own_dot(a, b, varargin)
    if nargin == 2 && max(size(a)) == numel(a)
        y = a(:)' * b(:);
    else
        y = sum(a .* b, varargin{:});
    end
end

function c = own_cross(a, b, varargin)
    % The hosts differ on a row with a column, so this one is asked for the shape.
    shape = size(a);
    if size(a, 1) ~= size(b, 1)
        shape = size(cross(zeros(size(a)), zeros(size(b))));
    end
    if numel(a) == 3
        c = reshape(column_products(a(:), b(:)), shape);
    else
        dimension = [varargin, {find(shape == 3, 1)}];
        [a, order, shape] = as_columns(a, dimension(1));
        c = from_columns(column_products(a, as_columns(b, dimension(1))), order, shape);
    end
end

function c = column_products(a, b)
    c = a([2, 3, 1], :) .* b([3, 1, 2], :) - a([3, 1, 2], :) .* b([2, 3, 1], :);
end

function C = own_kron(A, B)
    C = repelem(A, size(B, 1), size(B, 2)) .* repmat(B, size(A));
end

function T = own_toeplitz(x)
    T = x(1 + abs((1:numel(x)) - (1:numel(x))'));
end

function A = own_blkdiag(varargin)
    A = [];
    for k = 1:nargin
        A(size(A, 1) + (1:size(varargin{k}, 1)), size(A, 2) + (1:size(varargin{k}, 2))) = ...
            varargin{k};
    end
end

function A = own_sparse(i, j, values, rows, columns)
    if nargin == 1
        A = i;
        return
    elseif nargin == 3
        [rows, columns] = deal(max(i(:)), max(j(:)));
    end
    A = zeros(rows, columns);
    places = i(:) + rows * (j(:) - 1) + zeros(numel(values), 1);
    for k = 1:numel(places)
        A(places(k)) = A(places(k)) + values(min(k, end));
    end
end

function A = own_cell2mat(cells)
    A = [];
    for k = 1:size(cells, 1)
        A = [A; [cells{k, :}]]; %#ok<AGROW>
    end
end

function s = own_getfield(s, varargin)
    for step = varargin
        if iscell(step{1})
            s = s(step{1}{:});
        else
            s = s.(step{1});
        end
    end
end

function s = own_setfield(s, step, varargin)
    value = varargin{end};
    if iscell(step)
        if nargin > 3
            value = own_setfield(s(step{:}), varargin{:});
        end
        s(step{:}) = value;
    else
        if nargin > 3 && isfield(s, step)
            value = own_setfield(s.(step), varargin{:});
        elseif nargin > 3
            value = own_setfield([], varargin{:});
        end
        s.(step) = value;
    end
end

function x = own_linspace(a, b, varargin)
    x = a(:) + (b(:) - a(:)) * linspace(0, 1, varargin{:});
end

function area = own_trapz(x, y, varargin)
    if nargin == 1
        [x, y] = deal(1, x);
    end
    [y, order, shape] = as_columns(y, varargin);
    if ~isscalar(x)
        x = diff(as_columns(x, varargin(1:end * (numel(x) > size(y, 1)))));
    end
    area = from_columns(sum(x .* (y(1:end - 1, :) + y(2:end, :)), 1) / 2, order, shape);
end

function same = own_isequal(a, b)
    same = isequal(size(a), size(b)) && all(a(:) == b(:));
end

function is = own_ismember(x, set)
    is = reshape(any(x(:) == set(:)', 2), size(x));
end

function y = own_conv(varargin)
    y = linear_map('conv', varargin, 1:2);
end

function y = own_conv2(varargin)
    y = linear_map('conv2', varargin, 1:2);
end

function y = own_filter(b, a, x)
    y = linear_map('filter', {b, a, x}, 3);
end

function varargout = own_gradient(varargin)
    [varargout{1:nargout}] = linear_map('gradient', varargin, 1);
end

function y = own_del2(varargin)
    y = linear_map('del2', varargin, 1);
end

function y = own_cumtrapz(varargin)
    y = linear_map('cumtrapz', varargin, min(nargin, 2));
end

function varargout = linear_map(name, inputs, places)
    % The host gives the matrix of a function that is linear in its one traced argument.
    at = find(cellfun(@(input) is_traced(input), inputs));
    if ~isscalar(at) || ~any(at == places)
        decline();
    end
    x = inputs{at};
    images = cell(numel(x), nargout);
    for k = 1:numel(x)
        inputs{at} = reshape(double(1:numel(x) == k), size(x));
        [row{1:nargout}] = feval(name, inputs{:});
        images(k, :) = row;
    end
    for j = 1:nargout
        % Ok<AGROW>.
        varargout{j} = reshape(reshape([images{:, j}], [], numel(x)) * x(:), size(images{1, j}));
    end
end
