function toy = woodpecker()
    % WOODPECKER  Glocker's toy, M q'' + K q = f in the height, the sleeve's angle and the bird's.
    %   Its gaps are G q - h, with the restitutions e, and its slips T q'. TOY also has the model
    %   and a start.
    toy = struct('M', [4.8e-3 4.5e-5 6.75e-5; 4.5e-5 4.55e-7 6.75e-7; 6.75e-5 6.75e-7 1.7125e-6], ...
                 'K', 0.0056 * [0 0 0; 0 1 -1; 0 -1 1], ...
                 'G', [0 0 -0.02; 0 0.0058 0; 0 -0.0058 0], 'h', -[0.0024; 0.0006; 0.0006], ...
                 'T', [1 0.01 -0.0051; 1 0.0031 0; 1 0.0031 0], 'e', [0.5 0 0], 'mu', 0.3, ...
                 'start', [0 -0.1034 -0.2788 -0.3411 0 -7.4583]);
    toy.f = -9.81 * toy.M(:, 1);
    for i = 1:3
        equations{i} = sprintf('%.17g*ydd + %.17g*mdd + %.17g*sdd + %.17g*(m - s) = %.17g', ...
                               toy.M(i, :), toy.K(i, 2), toy.f(i)); %#ok<AGROW>
        barriers{i} = sprintf('%.17g*m + %.17g*s >= %.17g', toy.G(i, 2:3), toy.h(i)); %#ok<AGROW>
        friction(i, :) = {toy.mu, sprintf('yd + %.17g*md + %.17g*sd', toy.T(i, 2:3))}; %#ok<AGROW>
    end
    toy.model = hg_model(equations, 'Barrier', barriers, 'Restitution', toy.e, 'Friction', friction);
end
