function tests = test_structure_balance()
    tests = localfunctions();
end

function model = beam_with(n, place, law, varargin)
    [M, C, K] = cantilever(n);
    model = hg_structure(M, C, K, 'Element', {place, law}, 'Load', {2 * n - 1, 'cos(W*t)'}, ...
                         varargin{:});
end

function amplitude = tip_harmonic(sol)
    amplitude = hypot(sol.cosines(2, end - 1), sol.sines(2, end - 1));
end

function assert_balanced(sol, M, C, K, force, tolerance, meaning)
    % force(t, q, q') is the sum of the loads less the elements, a row for each time. The motion
    % must be the linear response to its harmonics, which are found here from samples.
    count = 2^14;
    t = (0:count - 1).' * sol.period / count;
    waves = exp(1i * sol.omega * t * sol.harmonics(:).');
    Q = sol.cosines - 1i * sol.sines;
    s = 1i * sol.omega * sol.harmonics(:);
    F = 2 * waves' * force(t, real(waves * Q), real(waves * (s .* Q))) / count;
    response = Q;
    for k = find(s.' ~= 0)
        response(k, :) = (K + s(k) * C + s(k)^2 * M) \ F(k, :).';
    end
    assert_close(Q, response, tolerance, meaning);
    mean_force = K * Q(1, :).' - F(1, :).' / 2;
    assert(norm(mean_force, inf) <= tolerance * max(abs(F(:))), meaning);
end

function row = unit(n, i)
    row = double((1:n) == i);
end

function test_beam_with_friction()
    sol = hg_balance(beam_with(8, 7, '1.5*tanh(v/0.05)'), 3.6, 'Harmonics', 7);
    assert_close(tip_harmonic(sol), 2.509539854, 1e-9, 'eight elements');
    sol = hg_balance(beam_with(80, 79, '1.5*tanh(v/0.05)'), 3.6, 'Harmonics', 7);
    assert_close(tip_harmonic(sol), 2.5094946, 1e-7, 'eighty');
    assert(sol.stable && size(sol.x, 2) == 160 && sol.reduction.error == 0);
    assert(~isempty(regexp(sol.reduction.note, 'stability.*reduced.*estimate', 'once')));
end

function test_beam_with_a_soft_stop()
    beam = beam_with(8, 15, '10*max(x - 0.3, 0)');
    for row = [7, 0.398364903; 40, 0.398184349; 80, 0.398184396].'
        assert_close(tip_harmonic(hg_balance(beam, 2.5, 'Harmonics', row(1))), row(2), 3e-9, 'tip');
    end
end

function test_the_estimates_agree_with_shooting()
    for law = {'1.5*tanh(v/0.05)', 'jenkins(x, 50, 1.5)', 'friction(v, 0.5, 0.5)', '5*x^3'}
        beam = beam_with(8, 7, law{1}, 'Modes', 3);
        exact = hg_solve(beam, 3.6, 'Method', 'exact');
        sol = hg_balance(beam, 3.6, 'Harmonics', 15);
        x = hg_eval(exact, sol.t);
        missed = norm(sol.x(:, 15) - x(:, 15)) / norm(x(:, 15));
        assert(missed < 10 * sol.error_estimate + 1e-9 && sol.error_estimate < 3 * missed + 1e-9);
        assert_close(abs(sol.multipliers(1)), abs(exact.multipliers(1)), 0.04, law{1});
    end
end

function test_sticking_is_balanced_unless_static_friction_is_stronger()
    beam = beam_with(8, 7, 'friction(v, 1.5, limit)', 'Modes', 3);
    p = struct('limit', 1.5, 'W', 3);
    exact = hg_solve(beam, p, 'Method', 'exact');
    sol = hg_balance(beam, p, 'Harmonics', 13);
    assert(mean(abs(exact.v(:, 7)) < 1e-9) > 0.05);
    assert_close(max(sol.x(:, 15)), max(exact.x(:, 15)), 0.01, 'the tip');
    p.limit = 2.5;
    assert_error(@() hg_balance(beam, p, 'Harmonics', 13), 'hg:notApplicable', 'sticks');
end

function test_the_multipliers_of_coupled_modes()
    % A free rotor has repeated and rigid modes, which its gyroscopic term couples.
    [M, ~, K] = cantilever(3, true);
    C = kron(eye(2), 1e-3 * K) + kron([0, 1; -1, 0], 0.4 * M);
    bearings = {1, '9*x + v + 50*x^3'; 7, '8*x + v'; 9, '7*x'; 15, '6*x + x^2'};
    model = hg_structure(kron(eye(2), M), C, kron(eye(2), K), 'Modes', 6, ...
                         'Element', bearings, 'Load', {3, 'cos(W*t)'});
    exact = hg_solve(model, 5, 'Method', 'exact');
    sol = hg_balance(model, 5, 'Harmonics', 7);
    assert_close(abs(sol.multipliers), abs(exact.multipliers), 1e-4, 'moduli');
end

function test_many_harmonics_keep_the_stability()
    beam = beam_with(8, 7, '1.5*tanh(v/0.05)');
    sol = hg_balance(beam, 3.6, 'Harmonics', 100);
    [M, C, K] = cantilever(8);
    force = @(t, q, v) cos(3.6 * t) * unit(16, 15) - 1.5 * tanh(v(:, 7) / 0.05) * unit(16, 7);
    assert_balanced(sol, M, C, K, force, 1e-10, 'a hundred harmonics');
    exact = hg_solve(beam, 3.6, 'Method', 'exact');
    assert_close(sol.multipliers(1:2), exact.multipliers(1:2), 1e-5, 'multipliers');
end

function test_any_damping_and_a_gyroscopic_term()
    for n = [5, 50] % a dense solver, then a sparse one
        [M, K] = mass_chain(n);
        K = n^2 * K;
        C = 0.05 * M + sparse(2, 2, 3, n, n) + 2 * spdiags(repmat([-1, 1], n, 1), [-1, 1], n, n);
        w = unit(n, 3) - unit(n, 4);
        f = (1:n) / n;
        model = hg_structure(M, C, K, 'Element', {w, '40*x^3'; n, '2*x^2*v + x^2'}, ...
                             'Load', {f, 'cos(W*t) + 0.3*sin(2*W*t)'});
        sol = hg_balance(model, 2.2, 'Harmonics', 9);
        force = @(t, q, v) (cos(2.2 * t) + 0.3 * sin(4.4 * t)) * f - 40 * (q * w.').^3 * w - ...
            (q(:, n).^2 .* (2 * v(:, n) + 1)) * unit(n, n);
        assert_balanced(sol, M, C, K, force, 1e-11, 'the equations');

        linear = hg_structure(M, C, K, 'Element', {w, '7*x + 0.5*v'}, 'Load', {f, 'cos(W*t)'});
        sol = hg_balance(linear, 2.2, 'Harmonics', 1);
        rates = eig([zeros(n), eye(n); -(K + 7 * (w.' * w)), -(C + 0.5 * (w.' * w))]);
        slowest = exp(sol.period * max(real(rates(abs(rates) < 15))));
        assert(min(abs(abs(sol.multipliers) / slowest - 1)) < 2e-3, 'a slow multiplier');
    end
end

function test_free_structures()
    for elements = [4, 30]
        [M, C, K] = cantilever(elements, true);
        n = size(M, 1);
        held = hg_structure(M, C, K, 'Load', {5, '0.5 + cos(W*t)'}, ...
                            'Element', {1, '200*x + 5e3*x^3'; n - 1, '300*x + 900*x^2'});
        sol = hg_balance(held, 7, 'Harmonics', 8);
        force = @(t, q, v) (0.5 + cos(7 * t)) * unit(n, 5) - ...
            (200 * q(:, 1) + 5e3 * q(:, 1).^3) * unit(n, 1) - ...
            (300 * q(:, n - 1) + 900 * q(:, n - 1).^2) * unit(n, n - 1);
        assert_balanced(sol, M, C, K, force, 1e-8, 'held by its elements');
        assert(sol.stable);

        loose = hg_structure(M, C, K, 'Element', {1, '0.1*tanh(v/0.1)'}, 'Load', {5, 'cos(W*t)'});
        sol = hg_balance(loose, 7, 'Harmonics', 8);
        force = @(t, q, v) cos(7 * t) * unit(n, 5) - 0.1 * tanh(v(:, 1) / 0.1) * unit(n, 1);
        assert_balanced(sol, M, C, K, force, 1e-8, 'held by nothing');
        assert(sol.stable);
    end
end

function test_a_sharp_law_in_si_units()
    % A steel cantilever of 2 m with 19 Hz, which moves by a tenth of a micrometre.
    [M, ~, K] = cantilever(8);
    [M, K] = deal(80 * M, 9.5e4 * K);
    C = 2 * M + 1e-5 * K;
    model = hg_structure(M, C, K, 'Element', {7, '2e-3*tanh(v/1e-6)'}, ...
                         'Load', {15, '2e-3*cos(W*t)'});
    sol = hg_balance(model, 120, 'Harmonics', 13);
    assert(abs(log10(max(sol.x(:, 15))) + 7) < 1);
    force = @(t, q, v) 2e-3 * (cos(120 * t) * unit(16, 15) - tanh(v(:, 7) / 1e-6) * unit(16, 7));
    assert_balanced(sol, M, C, K, force, 1e-8, 'the equations');
    c = hg_response(model, [], [90, 150], 'Harmonics', 7);
    assert(c.complete && all(c.stable));
end

function test_jenkins_is_that_of_the_equations()
    [M, K] = mass_chain(3);
    model = hg_structure(M, 0.05 * M, K, 'Element', {2, 'jenkins(x, 3, 0.2)'}, ...
                         'Load', {1, '0.8*cos(W*t)'});
    equations = {'add + 0.05*ad + 2*a - b = 0.8*cos(W*t)'
                 'bdd + 0.05*bd + 2*b - a - c + jenkins(b, 3, 0.2) = 0'
                 'cdd + 0.05*cd + 2*c - b = 0'};
    sol = hg_balance(model, 0.9, 'Harmonics', 15);
    plain = hg_balance(equations, 0.9, 'Harmonics', 15);
    assert_close([sol.cosines; sol.sines], [plain.cosines; plain.sines], 1e-10, 'coefficients');
    assert_close(sol.y(1, :), plain.y(1, :), 1e-10, 'the state, with the force');
    assert_close(sol.state_error, plain.state_error, 1e-6, 'a small one is checked by shooting');
end

function test_the_curve_of_the_beam()
    beam = beam_with(8, 7, '1.5*tanh(v/0.05)');
    c = hg_response(beam, [], [2, 6], 'Harmonics', 7);
    assert(c.complete && all(c.stable) && size(c.amplitude, 2) == 16 && size(c.start, 2) == 32);
    [peak, k] = max(c.amplitude(:, 15));
    sol = hg_balance(beam, c.omega(k), 'Harmonics', 7);
    assert_close(peak, max(hg_eval(sol, linspace(0, sol.period, 4001)) * unit(16, 15).'), 1e-6, ...
                 'the peak');
    assert_close(c.start(k, :), sol.y(1, :), 1e-8, 'its start');
    assert(c.error_estimate >= 0.99 * sol.error_estimate && c.error_estimate < 0.2);
    quick = hg_response(beam, [], [2, 6], 'Harmonics', 7, 'Check', false);
    assert(isempty(quick.stable) && ~isfield(quick, 'error_estimate'));
    assert_close(quick.amplitude, c.amplitude, 1e-12, 'unchecked');
end

function test_folds_bound_the_unstable_part()
    c = hg_response(beam_with(8, 15, '0.5*x^3'), [], [3, 6], 'Harmonics', 5);
    assert(isequal({c.bifurcations.kind}, {'fold', 'fold'}));
    between = c.bifurcations(1).index + 2:c.bifurcations(2).index - 2;
    assert(~any(c.stable(between)) && sum(~c.stable) <= numel(between) + 6);
end

function test_a_long_sparse_chain()
    n = 3000;
    [M, K] = mass_chain(n);
    [K, C] = deal(n^2 * K, 0.2 * M);
    model = hg_structure(M, C, K, 'Element', {1500, '6000*x^3'; 700, '300*v*abs(v)'}, ...
                         'Load', {2100, '3000*cos(W*t)'});
    sol = hg_balance(model, 2.5, 'Harmonics', 5, 'Check', false);
    Q = sol.cosines(2, :) - 1i * sol.sines(2, :);
    unbalanced = (K + 2.5i * C - 2.5^2 * M) * Q.';
    assert_close(unbalanced(2100), 3000, 1e-8, 'the load');
    assert(isequal(find(abs(unbalanced) > 1e-4).', [700, 1500, 2100]));
end

function test_a_free_motion()
    [M, ~, K] = cantilever(8);
    model = hg_structure(M, [], K, 'Element', {15, 'k*x'});
    for mode = 1:2
        squares = sort(eig(full(K + sparse(15, 15, 5, 16, 16)), full(M)));
        sol = hg_balance(model, 5, 'Amplitude', 0.01, 'Mode', mode, 'Harmonics', 3);
        assert_close([sol.omega, sol.x(1)], [sqrt(squares(mode)), 0.01], 1e-9, 'a linear mode');
    end
end
