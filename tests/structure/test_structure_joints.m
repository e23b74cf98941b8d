function tests = test_structure_joints()
    tests = localfunctions();
end

function model = joint(varargin)
    % A pad whose friction limit follows its normal force, and which lifts off.
    laws = {'N := max(0.5 + 4*x2, 0); jenkins(x1, 3, 0.6*N)', 'N'};
    model = hg_structure(eye(2), diag([0.05, 0.1]), [1, 0; 0.3, 2], 'Element', {{1, 2}, laws}, ...
                         'Load', {1, '0.8*cos(W*t)'; 2, '0.5 + 0.6*cos(W*t)'}, varargin{:});
end

function equations = typed_joint()
    equations = {'N := max(0.5 + 4*y, 0)'
                 'xdd + 0.05*xd + x + jenkins(x, 3, 0.6*N) = 0.8*cos(W*t)'
                 'ydd + 0.1*yd + 2*y + 0.3*x + N = 0.5 + 0.6*cos(W*t)'};
end

function model = with_joints(count)
    [M, C, K, bottom, tip] = plate(100, 10);
    laws = repmat({sprintf('jenkins(x, 1e8, %g)', 200 / count)}, count, 1);
    model = hg_structure(M, C, K, 'Element', [num2cell(bottom(1:count)).', laws], ...
                         'Load', {tip, '5*cos(W*t)'});
end

function test_a_joint_with_lift_off()
    run = hg_simulate(joint(), 1.2, [0, 5 * pi], zeros(1, 4));
    assert_close(run.y(end, 1:4), [-2.22415235, 0.49508929, 2.05191691, -0.34382136], 1e-8, ...
                 'three periods, from an exact piecewise solution');
    sol = hg_balance(joint(), 1.2, 'Harmonics', 15, 'Check', false);
    typed = hg_balance(typed_joint(), 1.2, 'Harmonics', 15, 'Check', false);
    assert_close([sol.cosines; sol.sines], [typed.cosines; typed.sines], 1e-9, 'its balance');
    [~, ~, ~, y] = hg_eval(sol, 0:0.3:5);
    [~, ~, ~, expected] = hg_eval(typed, 0:0.3:5);
    assert_close(y, expected, 1e-9, 'with the force of the slider');
end

function test_a_joint_between_the_nodes_of_a_mesh()
    [M, C, K] = cantilever(8);
    pad = {{7, 11}, {'N := max(2 + 3*x2, 0); jenkins(x1, 20, 0.4*N)', 'N - 2 + 0.1*v2*x1^2'}};
    model = hg_structure(M, C, K, 'Element', [pad; {15, 'x^3'}], 'Load', {15, '2*cos(W*t)'}, ...
                         'Modes', 2);
    exact = hg_solve(model, 4, 'Method', 'exact');
    sol = hg_balance(model, 4, 'Harmonics', 40);
    assert_close(sol.x, hg_eval(exact, sol.t), 1e-3, 'against shooting');
    assert_close(abs(sol.multipliers(1:3)), abs(exact.multipliers(1:3)), 2e-3, 'multipliers');
end

function test_bad_elements_are_named()
    calls = {{{1, 2}, {'x1', 'x3'}}, 'hg:model', 'x3 names a direction that is missing'
             {{1, 2}, {'x1', 'v3'}}, 'hg:model', 'missing'
             {{1, 2}, {'x^3', 'x2'}}, 'hg:model', 'x1 and v1'
             {1, 'x2^3'}, 'hg:model', 'missing'
             {{1, 2}, {'x1'}}, 'hg:option', 'a law for each'
             {{1, 2}, 'x1'}, 'hg:option', 'a law for each'
             {{1, 4}, {'x1', 'x2'}}, 'hg:option', 'index of Element 1'
             {{1, 2}, {'N', 'N := x1; N'}}, 'hg:syntax', 'must come before'
             {{1, 2}, {'N := x1', 'N'}}, 'hg:syntax', 'one expression'
             {num2cell(ones(1, 25)), repmat({'x1'}, 1, 25)}, 'hg:limit', '24 directions'};
    for k = 1:size(calls, 1)
        assert_error(@() hg_structure(eye(3), [], eye(3), 'Element', calls{k, 1}), calls{k, 2:3});
    end
    own = hg_structure(1, [], 1, 'Element', {1, 'N := x - x1; N'; {1}, {'N := 2*x1; N - x0'}});
    assert(isequal(own.parameters, {'x1'; 'x0'}), 'names end with their element');
end

function test_a_plate_with_four_joints()
    model = with_joints(4);
    sol = hg_balance(model, 1315, 'Harmonics', 5);
    % The rounding of K moves the resonance by 1e-9, and this by a hundred times as much.
    assert_close(hypot(sol.cosines(2, end), sol.sines(2, end)), 1.44304090e-3, 1e-6, 'the tip');
    assert(sol.stable && sol.error_estimate < 2e-3);
    c = hg_response(model, [], [1310, 1315], 'Harmonics', 5, 'Check', false);
    assert_close(c.start(end, 1:4400), sol.y(1, 1:4400), 1e-7, 'the end of its curve');
end

function test_a_receptance_is_that_of_exact_solves()
    [M, C, K, bottom, tip] = plate(24, 3);
    G = sparse([5, 40], [40, 5], [30, -30], tip, tip);
    spring = sparse(bottom(9), bottom(9), 3e8, tip, tip);
    model = hg_structure(M, C, K, 'Element', {bottom(9), '3e8*x'}, 'Load', {tip, 'cos(W*t)'}, ...
                         'Linear', {G, 'W*v/1000'});
    c = hg_response(model, [], [900, 12000], 'Harmonics', 1, 'Check', false);
    for k = round(linspace(1, numel(c.omega), 25))
        W = c.omega(k);
        Q = (K + spring + 1i * W * (C + W * G / 1000) - W^2 * M) \ ((1:tip).' == tip);
        assert_close(c.amplitude(k, :), abs(Q).', 1e-7, 'the amplitudes');
    end
end

function test_three_masses_with_five_elements()
    K = toeplitz([2, -1, 0]);
    elements = {1, 'jenkins(x, 20, 1)'; [-1, 1, 0], 'jenkins(x, 20, 1)'; 2, 'x^3'
                [0, -1, 1], 'x^3'; 3, 'max(x - 0.25, 0)'};
    model = hg_structure(eye(3), 0.02 * K, K, 'Element', elements, 'Load', {2, 'cos(W*t)'});
    c = hg_response(model, [], [0.5, 2], 'Harmonics', 7, 'Check', false);
    assert(c.complete && sum(strcmp({c.bifurcations.kind}, 'fold')) == 4);
    assert_close(max(c.amplitude(:)), 0.8805, 0.025, 'the largest displacement, as by shooting');
end

function test_friction_that_sticks_for_long()
    [M, C, K] = cantilever(8);
    beam = hg_structure(M, C, K, 'Element', {7, 'F*sign(v)'}, 'Load', {15, 'cos(W*t)'}, 'Modes', 3);
    p = struct('F', 2.5, 'W', 3);
    exact = hg_solve(beam, p, 'Method', 'exact');
    sol = hg_balance(beam, p, 'Harmonics', 21);
    [x, v] = hg_eval(exact, linspace(0, exact.period, 400));
    assert(mean(abs(v(:, 7)) < 1e-9) > 0.7);
    assert_close(hg_eval(sol, linspace(0, exact.period, 400)), x, 1e-2, 'against shooting');
    assert_close(abs(sol.multipliers(1)), abs(exact.multipliers(1)), 0.15, 'its stability');

    % Held throughout, it is a beam on a support.
    sol = hg_balance(beam, struct('F', 9, 'W', 3), 'Harmonics', 3);
    Z = K + 3i * C - 9 * M;
    free = [1:6, 8:16];
    Q = Z(free, free) \ (free.' == 15);
    assert_close(sol.cosines(2, free) - 1i * sol.sines(2, free), Q.', 1e-3, 'supported');
    c = hg_response(beam, struct('F', 2.5), [2.9, 3.6], 'Harmonics', 9);
    assert(c.complete && all(c.piece == 1) && all(c.stable));
end

function test_sticking_does_not_depend_on_units()
    [M, C, K] = cantilever(4);
    beam = @(m, t, x) hg_structure(m * M, m / t * C, m / t^2 * K, ...
                                   'Element', {3, sprintf('%.17g*sign(v)', 2.5 * m * x / t^2)}, ...
                                   'Load', {7, sprintf('%.17g*cos(W*t)', m * x / t^2)});
    plain = hg_balance(beam(1, 1, 1), 3, 'Harmonics', 15, 'Check', false);
    small = hg_balance(beam(1e-9, 1e-6, 1e-7), 3e6, 'Harmonics', 15, 'Check', false);
    assert_close(small.sines * 1e7, plain.sines, 1e-8, 'the same motion');
end

function test_a_thousand_elements()
    % Equal springs on every mass of a chain only add to K.
    n = 1000;
    [M, K] = mass_chain(n);
    model = hg_structure(M, 0.1 * M, K, 'Load', {500, 'cos(2*t)'}, ...
                         'Element', [num2cell(1:n).', repmat({'0.5*x'}, n, 1)]);
    run = hg_simulate(model, [], [0, 1, 2], zeros(1, 2 * n));
    plain = hg_structure(eye(60), 0.1 * eye(60), K(1:60, 1:60) + 0.5 * eye(60), ...
                         'Load', {30, 'cos(2*t)'});
    near = hg_simulate(plain, [], [0, 1, 2], zeros(1, 120));
    assert_close(run.x(:, 471:530), near.x, 1e-10, 'a time history');

    % Sliders side by side, with the same stretch at which they slip, are one.
    n = 210;
    k = (1:n).' / sum(1:n);
    laws = arrayfun(@(k) {sprintf('jenkins(x, %.17g, %.17g)', k, 0.3 * k)}, k);
    many = hg_structure(1, 0.1, 1, 'Element', [num2cell(ones(n, 1)), laws], 'Load', {1, 'cos(t)'});
    sol = hg_balance(many, [], 'Harmonics', 9);
    one = hg_balance('xdd + 0.1*xd + x + jenkins(x, 1, 0.3) = cos(t)', [], 'Harmonics', 9);
    assert_close([sol.cosines; sol.sines], [one.cosines; one.sines], 1e-9, 'a balance');
    assert_close(sol.y(1, 3:end), one.y(1, 3) * k.', 1e-8, 'the forces');
    assert_close(abs(sol.multipliers(1:2)), abs(one.multipliers(1:2)), 1e-3, 'its multipliers');
    assert_error(@() hg_solve(many, [], 'Method', 'exact'), 'hg:limit', 'Harmonic balance');
end
