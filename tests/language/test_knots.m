function tests = test_knots()
    % floor and its kin, waves, tables, and the other functions that files of equations use.
    tests = localfunctions();
end

function values = values_of(expression, points, p)
    % The slope at the start of a run from each point, which passes through the integrator.
    values = zeros(size(points));
    for k = 1:numel(points)
        run = hg_simulate(['z'' = ' expression], p, points(k) + [0 1e-9], 0);
        values(k) = run.v(1);
    end
end

function test_functions_agree_with_the_host()
    t = [-2.7 -1.49 -0.51 -0.2 0.3 0.52 1.25 7.8];
    for name = {'floor(t)', 'ceil(t)', 'fix(t)', 'round(t)', 'mod(t, 0.7)', 'mod(t, -2)', ...
                'rem(t, 0.7)', 'asin(t/8)', 'acos(t/8)', 'asinh(t*1e-9)', 'acosh(t + 4)', ...
                'atanh(t/8)', 'atan2(t, 1)', 'atan2(t, -1)', 'atan2(-0.3, t)', 'hypot(t, 2)', ...
                'asin(sin(t))', 'acos(cos(t))', 'asin(cos(t))', 'acos(sin(t))'}
        host = str2func(['@(t) ' name{1}]);
        assert_close(values_of(name{1}, t, []), host(t), 1e-14, name{1});
    end
end

function test_ties_of_constants()
    for c = [-2.5 -2 -0.5 0 0.5 2 2.5]
        value = values_of('floor(c) + 10ceil(c) + 100fix(c) + 1000round(c)', 0, c);
        assert(value == floor(c) + 10 * ceil(c) + 100 * fix(c) + 1000 * round(c));
    end
end

function test_integrals_of_the_functions()
    % From -3.5 to 2.5: six whole periods.
    rows = {'floor(t)', -6; 'ceil(t)', 0; 'fix(t)', -2.5; 'round(t)', -3; 'mod(t, 1)', 3
            'square(2pi*t, 25)', -3; 'square(2pi*t, 100)', 6; 'square(2pi*t, 0)', -6
            'sawtooth(2pi*t)', 0; 'sawtooth(2pi*t, 0.5)', 0; 'sawtooth(2pi*t, 1)', 0
            'sawtooth(2pi*t, 0)', 0; 'square(2pi*t)', 0; 'acos(cos(2pi*t))', 3 * pi
            'ifelse(t > 1, log(t), 1)', 3 + log(2.5^2.5)};
    for k = 1:size(rows, 1)
        run = hg_simulate(['z'' = ' rows{k, 1}], [], [-3.5 2.5], 10);
        assert_close(run.x(end), 10 + rows{k, 2}, 1e-13, rows{k, 1});
    end
    run = hg_simulate('z'' = asin(t)', [], [0 0.99], 0);
    assert_close(run.x(end), 0.99 * asin(0.99) + sqrt(1 - 0.99^2) - 1, 1e-14, 'asin');
    run = hg_simulate('z'' = atan2(sin(t), cos(t))', [], [0 7], 0);
    assert_close(run.x(end), (7 - 2 * pi)^2 / 2, 1e-13, 'atan2 round its cut');
end

function test_m4_pulses()
    run = hg_simulate('36xdd + 12v + 145x = (mod(t, 1) < 0.3)', [], [0 20], [0 0]);
    assert_close(run.y(end, :), [0.001910954179, -0.003036579170], 3e-10, 'at t = 20');
    assert_close(run.events.t(1:39), sort([0.3:19.3, 1:19])', 1e-15, 'every jump, once');
end

function test_a_narrow_pulse_is_never_stepped_over()
    pulse = struct('F', [0 0; 63 0; 63 1; 63.001 1; 63.001 0]);
    peak = struct('F', [63 0; 63.0005 2; 63.001 0]);
    rows = {'(mod(t - 63, 200) < 1e-3)', []; '(1 + square(2pi*(t - 63)/200, 5e-4))/2', []
            'F(t)', pulse; 'F(t)', peak; '(63 < t < 63.001)', []};
    for k = 1:size(rows, 1)
        run = hg_simulate(['xdd = ' rows{k, 1}], rows{k, 2}, [0 100], [0 0]);
        assert_close(run.v(end), 1e-3, 1e-10, rows{k, 1});
    end
end

function test_a_staircase_in_the_state()
    run = hg_simulate('xdd + round(x)', [], [0 100], [3.2 0]);
    energy = run.v.^2 / 2 + round(run.x) .* run.x - round(run.x).^2 / 2;
    assert_close(energy, energy(1), 1e-13, 'the energy');
    run = hg_simulate('z'' = 2.5 - floor(z)', [], [0 9], 0);
    assert(isequal(run.events.kind, {'cross'; 'cross'; 'stick'}));
    assert_close(run.events.t, cumsum(1 ./ [2.5; 1.5; 0.5]), 1e-15, 'it slides on a knot');
end

function test_m5_a_measured_load()
    p = struct('F', [0 0.5 1 1.2 3 10; 0 2 -1 0.5 0 0]');
    run = hg_simulate('xdd + 0.1v + 4x = F(t)', p, [0 10], [0 0]);
    assert_close(run.y(end, :), [0.022016119085, 0.259036255133], 3e-12, 'at t = 10');
    assert(isempty(run.events.t) && isequal(run.parameters.F, p.F));
    model = hg_model('xdd + 0.1v + 4x = F(t)');
    again = hg_simulate(model, p, [0 10], [0 0]);
    assert(isequal(again.y, run.y));
    assert_error(@() hg_simulate(model, [], [0 1], [0 0]), 'hg:parameter', 'table F');
end

function test_tables_hold_their_ends_and_jump()
    p = struct('F', [1 2; 2 4; 2 -1; 3 0]);
    assert_close(values_of('F(t)', [-5 1.5 2 2.5 9], p), [2 3 -1 -0.5 0], 1e-15, 'values');
    run = hg_simulate('z'' = F(t)', p, [0 4], 0);
    assert_close([run.events.t, run.x(end)], [2, 4.5], 1e-15, 'one jump');
    assert(values_of('F(t)', 3, struct('F', [1 7])) == 7);
end

function test_a_table_of_the_state_is_the_typed_law()
    spring = struct('k', [-100 -100; 0 0; 100 420]);
    assert_close(hg_freq('xdd + k(x)', spring, 'Method', 'exact'), 2 / (1 + 1 / sqrt(4.2)), ...
                 1e-14, 'heaviside');
    rub = struct('f', [0 -10; 0 10]);
    run = hg_simulate('xdd + x + f(v)', rub, [0 1], [0 5]);
    assert_close(event_times(run, 'stick'), atan(0.5), 1e-14, 'S6');
    stop = struct('k', [1 0; 101 400]);
    c = hg_response('xdd + 0.1v + x + k(x) = 0.5cos(W*t)', stop, [0.5 2.5]);
    folds = [c.bifurcations(strcmp({c.bifurcations.kind}, 'fold')).omega];
    assert_close(max(folds), 1.299294168890, 1e-9, 'the fold of F1');
end

function test_a_piecewise_polynomial()
    pp = spline(0:5, [0 1 -1 2 0 1]);
    model = hg_model('z'' = s(t)', 'Tables', struct('s', pp));
    run = hg_simulate(model, [], [-1 2.5 6], 0);
    assert_close(run.x(2:3), ppval(ppint(pp), [2.5; 6]) - ppval(ppint(pp), -1), 1e-14, 'integral');
    assert(isempty(run.events.t));
end

function test_a_long_table_takes_a_step_for_each_row_passed()
    t = (0:1e6 - 1)' / 1000;
    run = hg_simulate('xdd + x = a(t)', struct('a', [t, t]), [500 501 502], [500 1]);
    assert_close(run.x', 500:502, 1e-14, 'x = t');
    assert(run.steps < 2100 && numel(run.model.equations{1}) < 20);
end

function test_bad_tables_name_their_row()
    rows = {[0 1; 2 1; 1 1], 'Row 3'; [0 1; 1 NaN], 'Row 2'; [0 1; Inf 1], 'Row 2'
            [1 1; 1 2; 1 3], 'Row 3'};
    for k = 1:size(rows, 1)
        assert_error(@() hg_simulate('xdd = F(t)', struct('F', rows{k, 1}), [0 1], [0 0]), ...
                     'hg:parameter', rows{k, 2});
    end
    assert_error(@() hg_simulate('xdd = F(t)', struct('F', ones(2, 5)), [0 1], [0 0]), ...
                 'hg:syntax', 'two columns');
    assert_close(hg_freq('xdd + k*x', struct('k', [4 9])), [2 3], 1e-14, 'a sweep of two');
end

function test_results_with_tables_reload()
    clean_up = scratch_folder(); %#ok<NASGU>
    run = hg_simulate('xdd = F(t)', struct('F', [0 0; 2 2]), [0 2], [0 0]);
    for form = {'-v7', '-text'}
        save(form{1}, 'run.mat', 'run');
        loaded = load('run.mat');
        [~, ~, ~, y] = hg_eval(loaded.run, 1);
        again = hg_simulate(loaded.run.model, loaded.run.parameters, [0 1], [0 0]);
        assert_close([y; again.y(end, :)], [1 / 6, 1 / 2; 1 / 6, 1 / 2], 1e-15, form{1});
    end
end

function x = series_response(coefficient, W)
    % x(0) of x'' + 0.2 x' + 2 x under a Fourier series, and so of its periodic orbit.
    k = (1:400000)';
    x = real(coefficient(0) / 2 + 2 * sum(coefficient(k) ./ (2 - (k * W).^2 + 0.2i * k * W)));
end

function test_waves_have_their_period_found()
    pulse = @(k) (k == 0) * 0.3 + (1 - exp(-0.6i * pi * k)) ./ (2i * pi * k + (k == 0));
    saw = @(k) (k > 0) * 1i ./ (pi * k + (k == 0));
    rows = {'(mod(t, 5) < 1.5)', pulse; '(1 + square(0.4pi*t, 30))/2', pulse
            'sawtooth(0.4pi*t)', saw; '2(t/5 - floor(t/5)) - 1', saw; 'F(mod(t, 5))', saw};
    for k = 1:size(rows, 1)
        sol = hg_solve(['xdd + 0.2v + 2x = ' rows{k, 1}], [], 'Method', 'exact', ...
                       'Tables', struct('F', [0 -1; 5 1]));
        assert_close([sol.period, sol.x(1)], [5, series_response(rows{k, 2}, 0.4 * pi)], ...
                     1e-11, rows{k, 1});
        assert_close(abs(sol.multipliers), exp(-0.5), 1e-12, 'multipliers');
    end
    c = hg_response('xdd + 0.2v + 2x = sawtooth(W*t)', [], [0.9 2]);
    assert_close(c.start([1 end], 1), [series_response(saw, 0.9); series_response(saw, 2)], ...
                 1e-9, 'a curve');
    assert_error(@() hg_solve('xdd + v + x = floor(t)', [], 'Method', 'exact'), ...
                 'hg:notApplicable', 'does not repeat');
end

function test_new_names_may_still_be_parameters()
    run = hg_simulate('xdd = -2', 1, [0 1.5], [2 0], 'Barrier', 'x >= floor');
    assert_close(run.events.t, 1, 1e-15, 'a floor');
    assert(isequal(getfield(hg_model('xdd + mod*x + when*square'), 'parameters'), ...
                   {'mod'; 'when'; 'square'}));
end

function test_definitions_name_what_is_used_twice()
    model = {'xdd + ifelse(right, k*F, F)', 'right := x > 0; F := x'};
    assert_close(hg_freq(model, 4.2, 'Method', 'exact'), 2 / (1 + 1 / sqrt(4.2)), 1e-14, 'omega');
    doubling = ['a0 := x;' sprintf('a%d := a%d/2 + sin(a%d)*0 + a%d/2;', [1:60; 0:59; 0:59; 0:59])];
    assert_close(hg_freq({doubling, 'xdd + a60'}, []), 1, 1e-14, 'no doubling of the work');
    assert_error(@() hg_model('a := b; b := x; xdd + a'), 'hg:syntax', 'before');
    assert_error(@() hg_model('a := x; a := v; xdd + a'), 'hg:syntax', 'already');
    assert_error(@() hg_model('xdd + ifelse(x, 1, 2)'), 'hg:syntax', 'condition');
end
