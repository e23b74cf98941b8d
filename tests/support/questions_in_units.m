function questions = questions_in_units()
    % QUESTIONS_IN_UNITS  A question for each function and kind of model, to be put in any units.
    %   Each row is a name, a handle from the result of RANDOM_UNITS to a row of numbers that no
    %   change of units, origin, clock or order may alter, and their tolerance.

    pol = '$x'''' - (1 - $x^2)*$x'' + $x';
    wells = '$x'''' + 0.3*$x'' - $x + $x^3 = F*cos(1.2*$t)';
    stop = '$x'''' + 0.1*$x'' + $x + 4*max($x - 1, 0) = 0.5*cos(W*$s)';
    play = '$x'''' + 0.1*$x'' + max($x - 1, 0) + min($x + 1, 0) + 0.2*$x = 0.9*cos(W*$s)';
    wall = '$x'''' + 0.1*$x'' + $x = cos(W*$s)';
    belt = '$x'''' + 0.1*$x'' + $x + 0.4*sign($x'' - b) - 0.45*($x'' - b) + 0.6*($x'' - b)^3';
    hard = '$x'''' + (0.1 - 0.4*$x^2 + 0.1*$x^4)*$x'' + $x';
    swing = '$x'''' + 0.05*$x'' + (1 - 0.3*cos(W*$s))*$x + $x^3';
    duffing = '$x'''' + 0.05*$x'' + $x + $x^3 = 2*cos(3.6*$t)';
    rubbing = '$x'''' + 0.05*$x'' + $x + 0.6*sign($x'') = cos(0.4*$t)';
    joint = '$x'''' + 0.05*$x'' + $x + jenkins($x, 3, 0.5) = 0.8*cos(1.2*$t)';
    nerve = {'$x'' = $x - $x^3/3 - $y + I', '$y'' = 0.08*($x + 0.7 - 0.8*$y)'};
    mixer = {'$x'' = 1 - (B + 1)*$x + $x^2*$y', '$y'' = B*$x - $x^2*$y'};
    pair = {'$x'''' + 0.1*$x'' + 2*$x - $y + 0.5*$x^3 = 0.3*cos(W*$s)', ...
            '$y'''' + 0.1*$y'' + 2*$y - $x'};
    coupled = {'$x'''' - 0.3*(1 - $x^2)*$x'' + $x - 0.2*$y', '$y'''' + 0.4*$y'' + 2*$y - 0.2*$x'};
    buck = {'0.02/4e-4*$x'' = E*(8.4*($y - 11.3) < 3.8 + 4.4*mod($t, 1)) - $y', ...
            '47e-6/4e-4*$y'' = $x - $y/22'};
    heater = '$x'' = 30*($x < 20 + 0.5*sin($t)) - $x';
    exact = {'Method', 'exact'};
    tol = {'Tol', 1e-10};
    questions = { ...
                 'cycle, exact', @(u) orbit(u, pol, [], exact{:}), 1e-8
                 'cycle, first order', @(u) orbit(u, strrep(pol, '- (', '- 0.2*('), []), 1e-7
                 'cycle, hg', @(u) orbit(u, pol, [], tol{:}), 1e-8
                 'cycle, hb', @(u) orbit(u, pol, [], 'Method', 'hb'), 1e-7
                 'hard cycle', @(u) orbit(u, hard, [], exact{:}), 1e-8
                 'stick-slip cycle', @(u) orbit(u, belt, 0.2), 1e-7
                 'nerve, exact', @(u) orbit(u, nerve, 0.5, exact{:}), 1e-8
                 'nerve, hg', @(u) orbit(u, nerve, 0.5), 1e-7
                 'two masses, exact', @(u) orbit(u, coupled, [], exact{:}), 1e-8
                 'two masses, hg', @(u) orbit(u, coupled, []), 1e-7
                 'firing', @(u) firing(u), 1e-8
                 'stop, exact', @(u) orbit(u, stop, 1 / u.time, exact{:}), 1e-8
                 'stop, hg', @(u) orbit(u, stop, 1 / u.time), 1e-7
                 'stop, hb', @(u) orbit(u, stop, 1 / u.time, 'Method', 'hb'), 1e-6
                 'wall, hg', @(u) orbit(u, wall, 2.2 / u.time, barrier(u)), 1e-7
                 'friction, hg', @(u) orbit(u, rubbing, []), 1e-7
                 'joint, exact', @(u) orbit(u, joint, [], exact{:}), 1e-8
                 'joint, hb', @(u) orbit(u, joint, [], 'Method', 'hb'), 1e-6
                 'converter, exact', @(u) orbit(u, buck, 20, exact{:}), 1e-8
                 'converter, hg', @(u) orbit(u, buck, 20), 1e-7
                 'heater', @(u) orbit(u, heater, [], exact{:}), 1e-8
                 'subharmonic', @(u) orbit(u, duffing, [], 'Cycles', 3, exact{:}), 1e-8
                 'subharmonic, hg', @(u) orbit(u, duffing, [], 'Cycles', 3), 1e-7
                 'frequencies', @(u) u.time * hg_freq(u.text(pol), [], exact{:}), 1e-8
                 'orbits in wells', @(u) orbits(u, wells, 0.2), 1e-8
                 'orbits at a stop', @(u) orbits(u, stop, 1.25 / u.time), 1e-8
                 'orbits of a swing', @(u) orbits(u, swing, 2 / u.time, 'Cycles', [1 2]), 1e-8
                 'two cycles', @(u) orbits(u, hard, []), 1e-8
                 'cycles of a nerve', @(u) orbits(u, nerve, 0.5), 1e-8
                 'curve at a stop', @(u) sweep(u, stop, [0.8 1.5]), 1e-7
                 'curve with play', @(u) sweep(u, play, [0.7 1.6]), 1e-7
                 'curve at a wall', @(u) sweep(u, wall, [2.2 3], barrier(u)), 1e-7
                 'curve of two masses', @(u) sweep(u, pair, [0.8 1.4]), 1e-7
                 'curve by balance', @(u) sweep(u, stop, [0.8 1.5], 'Harmonics', 10), 1e-4
                 'branches of a swing', @(u) sweep(u, swing, [1.6 2.4], all_of(8)), 1e-7
                 'branches in wells', @(u) over(u, wells, [0.25 0.288], 'F', all_of(8)), 1e-7
                 'curve of a converter', @(u) over(u, buck, [20 30], 'E'), 1e-7
                 'curve of a belt', @(u) over(u, belt, [0.05 1], 'b'), 1e-7
                 'curve of a mixer', @(u) over(u, mixer, [1.5 3], 'B'), 1e-7
                 'backbone', @(u) backbone(u, '$x'''' + $x + 4*max($x - 1, 0)'), 1e-8
                 'damped mode', @(u) backbone(u, '$x'''' + $x + 0.1*sign($x'')', true), 1e-8
                 'section', @(u) section(u, wells, [0.2 0.266 0.28 0.29]), 0
                 'exponents', @(u) exponents(u, stop, 1 / u.time), 2e-2
                 'basins', @(u) basins(u, stop, 1.25 / u.time), 0
                 'runs', @(u) runs(u, rubbing), 1e-8
                 'chart', @(u) chart(u), 1e-9};
end

function options = barrier(u)
    options = struct('Barrier', u.text('$x >= 0'), 'Restitution', 0.8);
end

function options = all_of(starts)
    options = struct('Branches', 'all', 'Starts', starts);
end

function text = model(u, template)
    text = u.text(template);
    if iscell(text) && u.reversed
        text = fliplr(text);
    end
end

function row = described(u, sol)
    % The period, the mean and the variance of x, and the largest multiplier.
    x = hg_eval(sol, sol.period * (0.5:4000) / 4000);
    x = (x(:, strcmp(sol.model.coordinates, 'x')) - u.origin(1)) / u.length(1);
    row = [sol.period / u.time, round(1e3 * [mean(x), var(x)]) / 1e3, abs(sol.multipliers(1))];
end

function row = orbit(u, template, p, varargin)
    row = described(u, hg_solve(model(u, template), p, varargin{:}));
end

function row = firing(u)
    row = described(u, hg_solve(u.text('$x'' = 1.5 - $x'), [], 'Method', 'exact', ...
                                'Reset', u.text({'$x >= 1', 'x = #x0'})));
end

function row = orbits(u, template, p, varargin)
    found = hg_orbits(model(u, template), p, 'Starts', 32, 'Threads', 1, varargin{:});
    rows = arrayfun(@(sol) described(u, sol), found, 'UniformOutput', false);
    row = reshape(sortrows(vertcat(zeros(0, 4), rows{:}), [2 3]).', 1, []);
end

function row = bifurcations(c, unit)
    kinds = {'fold', 'flip', 'torus', 'graze', 'branch', 'hopf'};
    row = cellfun(@(kind) [-1, unit * bifurcations_of(c, kind)], kinds, 'UniformOutput', false);
    row = [row{:}, max(c.piece)];
end

function row = sweep(u, template, range, varargin)
    row = bifurcations(hg_response(model(u, template), [], range / u.time, varargin{:}), u.time);
end

function row = over(u, template, range, name, varargin)
    row = bifurcations(hg_response(model(u, template), [], range, 'Over', name, varargin{:}), 1);
end

function row = backbone(u, template, damped)
    c = hg_backbone(u.text(template), [], u.origin(1) + u.length(1) * [0.5 3], ...
                    'Damped', nargin > 2 && damped);
    row = u.time * c.omega([1 end]).';
end

function y = state(u, x, v)
    y = [u.origin(1) + u.length(1) * x, u.length(1) / u.time * v];
end

function u = on_time(u)
    % A start belongs to t = 0, so these questions keep their clock.
    text = u.text;
    u.text = @(template) text(strrep(strrep(template, '$t', sprintf('(t/%.17g)', u.time)), ...
                                     '$s', 't'));
end

function row = section(u, template, p)
    u = on_time(u);
    s = hg_poincare(u.text(template), p, state(u, 1, 0), 'Skip', 3000);
    row = s.period(:).';
end

function row = exponents(u, template, p)
    row = u.time * hg_lyapunov(u.text(template), p, state(u, 1, 0));
end

function row = basins(u, template, p)
    u = on_time(u);
    starts = state(u, linspace(-3, 3, 9).', linspace(-3, 3, 9).');
    b = hg_basins(u.text(template), p, starts(:, 1), starts(:, 2));
    row = b.index(:).';
end

function row = runs(u, template)
    u = on_time(u);
    one = hg_simulate(u.text(template), [], [0 20 * u.time], state(u, 1, 0));
    many = hg_ensemble(u.text(template), [], [0 20 * u.time], state(u, [1; 2], [0; 1]));
    row = [one.events.t.' / u.time, (many.final(:, 1).' - u.origin(1)) / u.length(1)];
end

function row = chart(u)
    mathieu = u.text('$x'''' + (a - 2*q*cos(2*$t))*sin($x)');
    ch = hg_chart(mathieu, [], {'q', 1}, {'a', [-1 5]});
    row = ch.edges{1};
end
