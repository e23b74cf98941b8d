function s = random_arrangement(seed)
    % RANDOM_ARRANGEMENT  Bodies under a steady force between plane barriers, most of them touching.
    %   The system is M x'' = f with G x >= h. S has these four, the same as the texts equations
    %   and barriers, and a start. Barriers fence in the force, so the motion stays bounded.
    saved = rng();
    restore = onCleanup(@() rng(saved));
    rng(seed);
    kinds = {@column, @wedge, @polyhedron, @channel};
    s = kinds{1 + mod(seed, numel(kinds))}();
    n = numel(s.f);
    if rand() < 0.3
        twice = randi(numel(s.h));
        s.G(end + 1, :) = 3 * s.G(twice, :);
        s.h(end + 1, 1) = 3 * s.h(twice);
    end
    s.equations = cell(n, 1);
    for i = 1:n
        s.equations{i} = sprintf('%s = %.17g', sum_text(s.M(i, :), 'dd'), s.f(i));
    end
    s.barriers = cell(numel(s.h), 1);
    for j = 1:numel(s.h)
        s.barriers{j} = sprintf('%s >= %.17g', sum_text(s.G(j, :), ''), s.h(j));
    end
end

function masses = random_masses(n)
    spreads = [0 1 3];
    masses = 10.^(spreads(randi(3)) * (rand(n, 1) - 0.5));
end

function s = column()
    % Some balls rest on the floor, and others fall on them in clusters.
    n = randi([2 6]);
    masses = random_masses(n);
    gaps = (rand(n, 1) < 0.3) .* rand(n, 1);
    gaps(randi(n)) = 0.5;
    s = struct('M', diag(masses), 'f', -masses, 'G', eye(n) - diag(ones(n - 1, 1), -1), ...
               'h', [0; ones(n - 1, 1)]);
    s.start = [cumsum(s.h + gaps); zeros(n, 1)];
end

function s = wedge()
    % A body in a corner of more planes than it has coordinates, which it starts by striking.
    n = randi([2 3]);
    planes = randi([n, n + 3]);
    masses = random_masses(n);
    G = [randn(planes, n - 1), 0.1 + rand(planes, 1)];
    s = struct('M', diag(masses), 'f', -G' * rand(planes, 1), 'G', G, 'h', zeros(planes, 1));
    s.start = [zeros(n, 1); randn(n - 1, 1); -1];
end

function s = polyhedron()
    % Coupled masses slide along some of the planes, towards the others.
    n = randi([2 4]);
    planes = n + randi(3);
    mixing = randn(n);
    G = randn(planes, n);
    touching = randi(n - 1);
    x = randn(n, 1);
    gaps = [zeros(touching, 1); 0.1 + rand(planes - touching, 1)];
    M = mixing' * mixing + 0.1 * eye(n);
    s = struct('M', (M + M') / 2, 'f', -G' * rand(planes, 1), 'G', G, 'h', G * x - gaps);
    s.start = [x; null(G(1:touching, :)) * randn(n - touching, 1)];
end

function s = channel()
    % Two bodies fit a channel with no clearance, and meet slanted ends.
    masses = random_masses(4);
    G = [1 0 0 0; -1 0 1 0; 0 0 -1 0; randn() 1 0 0; randn() -1 randn() 1];
    x = [0; 1; 1; 2];
    s = struct('M', diag(masses), 'f', -masses .* [randn(); 1; 0; 1], 'G', G, ...
               'h', G * x - [0; 0; 0; 0.5; 0]);
    s.start = [x; zeros(4, 1)];
end
