function s = rough_arrangement(seed, directions, largest_mu)
    % ROUGH_ARRANGEMENT  A RANDOM_ARRANGEMENT whose barriers have friction in so many DIRECTIONS.
    %   S gains mu, the cell T with the rows of each barrier's slips, and the option friction. Every
    %   third starts at rest under a force that puts all touching contacts at the edge of their
    %   cones. A barrier that is given twice has the same slips.
    s = random_arrangement(seed);
    saved = rng();
    restore = onCleanup(@() rng(saved));
    rng(seed + 1e6);
    [count, n] = size(s.G);
    s.mu = largest_mu * rand(count, 1) .* (rand(count, 1) < 0.85);
    s.friction = cell(count, 2);
    for j = 1:count
        s.T{j} = randn(directions, n) .* norm(s.G(j, :)) / sqrt(n);
        twin = find(all(3 * s.G(1:j - 1, :) == s.G(j, :), 2), 1);
        if ~isempty(twin)
            s.T{j} = 3 * s.T{twin};
        end
        slips = arrayfun(@(i) sum_text(s.T{j}(i, :), 'd'), 1:directions, 'UniformOutput', false);
        s.friction(j, :) = {s.mu(j), slips};
    end
    touching = find(abs(s.G * s.start(1:n) - s.h) < 1e-12).';
    if mod(seed, 3) == 0 && ~isempty(touching)
        s.start(n + 1:end) = 0;
        s.f(:) = 0;
        for j = touching
            heading = randn(directions, 1);
            s.f = s.f + rand() * (s.mu(j) * s.T{j}.' * heading / norm(heading) - s.G(j, :).');
        end
        for i = 1:n
            s.equations{i} = sprintf('%s = %.17g', sum_text(s.M(i, :), 'dd'), s.f(i));
        end
    end
end
