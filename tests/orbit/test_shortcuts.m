function tests = test_shortcuts()
    % Models that look periodic, symmetric or linear wherever one glances, and are not.
    tests = localfunctions();
end

function text = converter()
    % A buck converter under voltage control. Its numbers below are from matrix exponentials.
    text = {'0.02*i'' = E*(A*(u - 11.3) < 3.8 + 4.4*mod(t/400e-6, 1)) - u', '47e-6*u'' = i - u/22'};
end

function assert_rows_close(model, c, rows)
    for k = rows
        p = c.parameters;
        p.(c.over) = c.value(k);
        result = hg_simulate(model, p, [0, 2 * pi * c.cycles(k) / c.omega(k)], c.start(k, :));
        assert_close(result.y(end, :), c.start(k, :), 1e-7, sprintf('row %d', k));
    end
end

function test_a_comparator_that_is_saturated_near_zero()
    p = struct('E', 20, 'A', 8.4);
    start = [0.591571935915, 11.969511538815];
    found = {hg_solve(converter(), p), hg_solve(converter(), p, 'Method', 'exact'), ...
             hg_orbits(converter(), p, 'Starts', 8)};
    for k = 1:3
        assert_close(found{k}.period, 4e-4, 1e-14, 'the period');
        assert_close(found{k}.y(1, :), start, 1e-10, 'the start');
    end
    for gain = [8.4, 10; 24.516572828563, 20.256305715708]
        c = hg_response(converter(), struct('A', gain(1)), [18 28], 'Over', 'E');
        assert_close(bifurcations_of(c, 'flip'), gain(2), 1e-11, 'the flip');
        assert(isequal(c.stable, c.value < gain(2) + 1e-9));
    end
    s = hg_poincare(converter(), struct('E', [20 26], 'A', 8.4), [0.6 12]);
    assert(isequal(s.period(:).', [1 2]));
    assert_close(squeeze(s.y(end, 1, :)).', start, 1e-10, 'the section');
    % The switch keeps volume, so a complex pair shares the trace -1 / (R C).
    L = hg_lyapunov(converter(), p, start) * 22 * 47e-6;
    assert_close(sum(L), -1, 1e-9, 'the sum of the exponents');
    assert_close(L, -0.5, 1e-2, 'each, in a finite run');
    b = hg_basins(converter(), p, 0.5:0.05:0.7, 11.8:0.1:12.2);
    assert(isequal([b.attractors.period], 1));
    assert_close(b.attractors.start, start, 1e-8, 'the attractor');
end

function test_narrow_pulses()
    text = 'xdd + 0.1*v + x = 100*(mod(t, 5) < 0.005)';
    A = [0 1; -1 -0.1];
    kick = expm(A * 4.995) * (A \ (expm(A * 0.005) - eye(2)) * [0; 100]);
    start = ((eye(2) - expm(A * 5)) \ kick).';
    for method = {'exact', 'hg'}
        sol = hg_solve(text, [], 'Method', method{1});
        assert_close([sol.period, sol.y(1, :)], [5, start], 1e-10, method{1});
    end
    c = hg_response(strrep(text, '100', 'F'), [], [50 100], 'Over', 'F');
    assert_close(c.start(end, :), start, 1e-10, 'the curve');
    s = hg_poincare(text, [], [0 0]);
    assert_close([s.period, squeeze(s.y(end, 1, :)).'], [1, start], 1e-10, 'the section');
    assert_close(hg_lyapunov(text, [], [0 0]), -0.05, 2e-3, 'the exponents');
    b = hg_basins(text, [], -1:1, -1:1);
    assert_close(b.attractors.start, start, 1e-7, 'the attractor');
end

function test_a_relay_that_tracks_its_set_point()
    text = 'u'' = 30*(u < 20 + a*sin(t)) - u';
    for method = {'exact', 'hg'}
        sol = hg_solve(text, 0.5, 'Method', method{1});
        assert_close(sol.period, 2 * pi, 1e-14, 'the period');
        assert_close(sol.x, 20 + 0.5 * sin(sol.t), 1e-11, 'the motion');
    end
    c = hg_response(text, [], [0.2 0.5], 'Over', 'a');
    assert_close(c.amplitude, 20 + c.value, 1e-11, 'the curve');
    s = hg_poincare(text, 0.5, 0, 'Skip', 2, 'Points', 4);
    assert_close([s.period, s.x.'], [1, 20 20 20 20], 1e-12, 'the section');
    assert_close(diff(s.t), 2 * pi, 1e-12, 'its times');
    assert(hg_lyapunov(text, 0.5, 0) == -Inf);
    b = hg_basins({text, 'w'' = u - w'}, 0.5, 18:22, 18:22);
    assert_close(b.attractors.start, [20, 19.75], 1e-8, 'the attractor');
end

function test_a_notch_on_one_side()
    text = 'xdd + 0.1*v + x + 3*(1 < x < 1.05) = 0.5*cos(W*t)';
    c = hg_response(text, [], [0.7 1.4]);
    assert(c.complete && c.closure < 1e-9);
    assert_rows_close(text, c, [1:3:numel(c.value), c.bifurcations.index]);
    sol = hg_solve(text, 1, 'Method', 'exact');
    s = hg_poincare(text, 1, [0 0]);
    assert_close(squeeze(s.y(end, 1, :)).', sol.y(1, :), 1e-9, 'the section');
    assert_close(hg_lyapunov(text, 1, [0 0]), -0.05, 1e-2, 'the exponents');
    b = hg_basins(text, 1, -2:2, -2:2);
    assert_close(b.attractors.start, sol.y(1, :), 1e-7, 'the attractor');
    % A backbone too: the notch takes the work 3 * 0.05 out of the swing to the right.
    free = hg_backbone('xdd + x + 3*(1 < x < 1.05)', [], [0.5 2]);
    r = hg_simulate('xdd + x + 3*(1 < x < 1.05)', [], [0, 2 * pi / free.omega(end)], [2 0]);
    assert_close([r.y(end, :), min(r.x)], [2, 0, -sqrt(4.3)], 1e-4, 'the backbone');
end

function test_shorter_periods_are_kept_where_they_are_true()
    phases = 'max(max(sin(t), sin(t + 2*pi/3)), sin(t - 2*pi/3))';
    forces = {'abs(sin(2*t))', 4; 'sin(t)^2', 2; 'sin(t + 0.3)*cos(t)', 2; phases, 3
              'abs(sin(t)) + abs(cos(t))', 4; 'abs(sawtooth(t, 0.5))', 2
              '(mod(t, 2*pi) < 1) + (pi < mod(t, 2*pi) < pi + 1)', 2
              'abs(sin(t)) + 1e-12*sin(t)', 1; 'abs(sin(t)) + (mod(t, 2*pi) < 1e-9)', 1
              'abs(sin(t)) + exp(-1e4*(1 - cos(t)))', 1; 'abs(sin(t)) + (x > 1e9)*sin(t)', 1};
    for k = 1:size(forces, 1)
        sol = hg_solve(['xdd + 0.5*v + x = ' forces{k, 1}], [], 'Method', 'exact');
        assert_close(sol.omega, forces{k, 2}, 1e-14, forces{k, 1});
    end
end

function test_what_holds_only_for_some_values_of_the_parameter()
    window = 'xdd + 0.1*v + x + x^3 + 5*max(0.1 - abs(W - 0.8), 0)*x^2 = 0.3*cos(W*t)';
    c = hg_response(window, [], [0.5 1.1]);
    assert_rows_close(window, c, 1:5:numel(c.value));
    late = 'xdd + 0.1*v + x = abs(sin(t)) + max(p - 0.95, 0)*sin(t)';
    c = hg_response(late, [], [0 1], 'Over', 'p');
    assert_rows_close(late, c, numel(c.value));
    bent = 'xdd + 0.1*v + x = cos(max(p, 1.5)*t)';
    assert_error(@() hg_response(bent, [], [1.4 3], 'Over', 'p'), 'hg:parameter', 'linear in p');
end

function test_an_angle_has_no_favourite_turn()
    pendulum = 'xdd + 0.2*v + sin(x) = 0.3*cos(t)';
    texts = {pendulum, [pendulum ' + (7 < x < 7.01)'], [pendulum ' + 1e-12*x'], ...
             strrep(pendulum, 'sin(x)', 'sin(k*x)')};
    p = {[], [], [], [1 1.5 2]};
    for k = 1:4
        s = hg_poincare(texts{k}, p{k}, [0 0], 'Skip', 0, 'Points', 2);
        assert(s.angles(1) == (k == 1));
    end
    % Wells that are 2 pi apart by chance are two.
    found = hg_orbits('xdd + 0.5*v + x*(x^2 - pi^2)/pi^2 = 1e-4*cos(3*t)', [], 'Guess', [3 0], ...
                      'Starts', 32);
    assert(sum([found.stable]) == 2);
end

function test_a_reset_by_the_clock_fires_once_in_a_period()
    for tick = {'mod(W*t, 2*pi) = 0', 'sin(W*t) > 0'}
        model = hg_model('xdd + 0.1*v + x', 'Reset', {tick{1}, 'v = v + 1'});
        c = hg_response(model, [], [1.25 1.4]);
        for k = 1:9:numel(c.value)
            period = 2 * pi / c.value(k);
            after = (eye(2) - expm([0 1; -1 -0.1] * period)) \ [0; 1];
            result = hg_simulate(model, c.value(k), [0, 0.5, 0.7] * period, c.start(k, :));
            halfway = expm([0 1; -1 -0.1] * period / 2) * after;
            assert_close(result.y(2, :).', halfway, 1e-10, 'the motion from the start');
            for method = {'exact', 'hg'}
                sol = hg_solve(model, c.value(k), 'Method', method{1});
                assert_close(sol.y(1, :).', after, 1e-9, method{1});
            end
        end
    end
end

function test_a_rough_balance_says_how_far_it_is_from_closing()
    text = 'xdd + 0.1*v + (1 + 3*H(x))*x = cos(W*t)';
    rough = hg_response(text, [], [0.7 1.1], 'Harmonics', 1);
    fine = hg_response(text, [], [0.7 1.1], 'Harmonics', 30);
    unchecked = hg_response(text, [], [0.7 1.1], 'Harmonics', 1, 'Check', false);
    assert(rough.closure > 0.1 && fine.closure < 1e-3 && isnan(unchecked.closure));
end

function test_a_point_of_the_curve_that_falls_on_a_flip()
    % The orbit of one impact a period has a closed form, which flips here at e = 0.8.
    [up, down] = deal([0.75 0.85], [0.85 0.75]);
    for range = {up, down, up + 2e-6, down + 2e-6, up - 2e-6}
        c = hg_response('xdd + x = cos(2.6533477278553*t)', [], range{1}, 'Over', 'e', ...
                        'Barrier', 'x >= 0', 'Restitution', 'e');
        assert_close(bifurcations_of(c, 'flip'), 0.8, 1e-11, 'the flip');
        assert(all(diff(c.value) * diff(range{1}) >= 0));
    end
end

function test_a_pitchfork_is_no_fold()
    % The curve comes along one lopsided orbit and leaves along its mirror image.
    text = 'xdd + 0.1*v + x + x^3 = 3*cos(W*t)';
    symmetric = hg_response(text, [], [0.8 0.9], 'Guess', start_at(text, 0.8));
    pitchfork = bifurcations_of(symmetric, 'branch');
    for from = [0.87 0.9 0.98]
        for method = {'exact', 'hb'}
            c = hg_response(text, [], [from 0.77], 'Method', method{1}, ...
                            'Guess', start_at(text, from));
            assert(isempty(bifurcations_of(c, 'fold')));
            assert(numel(c.bifurcations) == 2 || numel(c.bifurcations) == 1);
            assert_close(bifurcations_of(c, 'branch'), pitchfork, 1e-6, 'the pitchfork');
        end
    end
end

function start = start_at(text, W)
    sol = hg_solve(text, W, 'Method', 'exact');
    start = sol.y(1, :);
end

function test_a_chart_tells_of_any_kink()
    mathieu = 'xdd + (a - 2*q*cos(2*t))*x';
    chart = @(term, q) hg_chart([mathieu term], [], {'q', q}, {'a', [-1 2]});
    for term = {' + 1e-9*abs(x)', ' + 1e-13*max(v, 0)', ' + 1e-9*(mod(t, pi) < 1e-4)*abs(x - v)'}
        assert(~isempty(strfind(assert_warning(@() chart(term{1}, 1), 'hg:accuracy'), 'kink')));
    end
    for term = {' + max(q - 0.9, 0)*abs(x)', ' + x^3 + max(q - 0.9, 0)'}
        [~, ch] = assert_warning(@() chart(term{1}, 0:0.5:1), 'hg:failedPoints');
        assert(isnan(ch.edges{3}) && ~any(isnan(ch.edges{2})));
    end
    % These are the characteristic values of Mathieu's equation.
    smooth = chart(' + x*abs(x) + max(x, 0)^1.5 + max(x, 0) + min(x, 0) - x', 1);
    expected = [-0.455138604107, -0.110248816992, 1.859108072514];
    assert_close(smooth.edges{1}, expected, 1e-11, 'the edges');
end
