function shapes = lowest_modes(K, M, count)
    % LOWEST_MODES  The eigenvectors of the COUNT lowest eigenvalues of K and M, for the core.
    %   K and M are sparse and symmetric. SHAPES is [] if M is not positive definite, and 0 if the
    %   iteration fails. The last few results are remembered, so that the calls on one model find
    %   its modes once. Each count is computed by itself, so no result depends on earlier calls.

    persistent known
    most_numbers = 2e7;
    for k = 1:numel(known)
        if known{k}.count == count && isequal(known{k}.K, K) && isequal(known{k}.M, M)
            shapes = known{k}.shapes;
            return
        end
    end
    shapes = compute(K, M, count);
    numbers = numel(shapes) + 2 * (nnz(K) + nnz(M));
    known = [{struct('count', count, 'K', K, 'M', M, 'shapes', shapes, 'numbers', numbers)}, known];
    known = known(cumsum(cellfun(@(entry) entry.numbers, known)) <= most_numbers);
    known = known(1:min(end, 8));
end

function shapes = compute(K, M, count)
    singular = 1e-13; % of its diagonal entry: a pivot that may be the rounding of zero
    n = size(M, 1);
    shapes = [];
    [R, failed, order] = chol(M, 'vector');
    masses = full(diag(M));
    if failed || any(full(diag(R)).^2 <= singular * masses(order))
        return
    end

    % The shift starts just clear of the rounding of K, and grows past any negative eigenvalue.
    shift = singular * max(full(sum(abs(K), 2)) ./ masses);
    shift = shift + (shift == 0);
    [R, failed, order] = chol(K + shift * M, 'vector');
    while failed && isfinite(shift)
        shift = 4 * shift;
        [R, failed, order] = chol(K + shift * M, 'vector');
    end
    shapes = 0;
    if failed
        return
    end

    % The lowest modes are the highest of L \ M / L', which is symmetric.
    L = R';
    M = M(order, order);
    apply = @(x) L \ (M * (R \ x));
    states = warning('off', 'all');
    restore = onCleanup(@() warning(states));
    if 3 * count >= n
        A = apply(eye(n));
        [vectors, values] = eig(full(A + A'));
    else
        % A fixed start gives the same modes in every call, and leaves the random numbers alone.
        options = struct('issym', true, 'v0', sin((1:n)'.^2), 'maxit', 1000, ...
                         'p', min(n - 1, 2 * count + 20));
        [vectors, values, failed] = eigs(apply, n, count, 'lm', options);
    end
    if ~failed && all(isfinite(vectors(:)))
        [~, rank] = sort(diag(values), 'descend');
        shapes = zeros(n, count);
        shapes(order, :) = R \ vectors(:, rank(1:count));
    end
end
