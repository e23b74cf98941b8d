function [M, C, K, bottom, tip] = plate(along, across)
    % PLATE  A steel cantilever in plane stress, 0.4 by 0.04 by 0.01 m, of bilinear elements.
    %   ALONG and ACROSS are the numbers of elements. BOTTOM lists the lengthwise unknowns of the
    %   free nodes on the bottom edge, from the root on. TIP is the upward one of the top corner.
    [a, b] = deal(0.4 / along, 0.04 / across);
    D = 2.1e11 / (1 - 0.3^2) * [1, 0.3, 0; 0.3, 1, 0; 0, 0, 0.35];
    corners = [-1, 1, 1, -1; -1, -1, 1, 1];
    [k, m] = deal(zeros(8));
    for point = corners / sqrt(3)
        sides = 1 + corners .* point;
        N = kron(prod(sides) / 4, eye(2));
        slopes = corners .* flipud(sides) ./ [2 * a; 2 * b];
        B = kron(slopes(1, :), [1, 0; 0, 0; 0, 1]) + kron(slopes(2, :), [0, 0; 0, 1; 1, 0]);
        k = k + B.' * D * B * 0.01 * a * b / 4;
        m = m + N.' * N * 7800 * 0.01 * a * b / 4;
    end
    node = reshape(1:(along + 1) * (across + 1), across + 1, []);
    first = reshape(node(1:across, 1:along), 1, []);
    unknowns = kron(2 * (first + [0; across + 1; across + 2; 1]), [1; 1]) - repmat([1; 0], 4, 1);
    assembled = @(e) sparse(repmat(unknowns, 8, 1), kron(unknowns, ones(8, 1)), ...
                            repmat(reshape(e + e.', [], 1) / 2, size(first)));
    [M, K] = deal(assembled(m), assembled(k));
    free = 2 * (across + 1) + 1:size(M, 1);
    [M, K] = deal(M(free, free), K(free, free));
    C = 2e-6 * K;
    bottom = 2 * node(1, 1:along) - 1;
    tip = numel(free);
end
