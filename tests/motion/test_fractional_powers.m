function tests = test_fractional_powers()
    % Powers that vanish at a switch: their accuracy, and their cost in steps.
    tests = localfunctions();
end

function time = contact_time(k, p, speed)
    % From the energy integral of x'' + k x^p = 0, as Hertz found it for p = 3/2.
    depth = ((p + 1) * speed^2 / (2 * k))^(1 / (p + 1));
    time = 2 * depth / speed * beta(1 / (p + 1), 0.5) / (p + 1);
end

function test_duration_of_an_impact()
    for p = [1.5, 10 / 9, 1 / 3, 0.77, 2.5]
        for scale = [1 1; 1e9 1e-3; 1e-4 50].'
            [k, speed] = deal(scale(1), scale(2));
            time = contact_time(k, p, speed);
            run = hg_simulate('xdd + k*max(x, 0)^p = 0', struct('k', k, 'p', p), ...
                              [0 1 3] * time, [-0.5 * speed * time, speed]);
            assert_close(diff(run.events.t), time, 2e-14, 'duration');
            assert_close(run.v(end), -speed, 2e-14, 'rebound');
            assert(run.steps < 60, '%d steps for p = %g', run.steps, p);
        end
    end
end

function test_every_spelling_takes_few_steps()
    time = contact_time(20, 1.5, 1);
    for law = {'20max(x - 1, 0)^1.5', '20*H(x - 1)*(x - 1)^1.5', '20*(x > 1)*abs(x - 1)^1.5', ...
               '20*max(0, x - 1)*sqrt(max(0, x - 1))', 'max(20max(x - 1, 0)^1.5, 0)', ...
               'ifelse(x > 1, 160*((x - 1)/4)^1.5, 0)'}
        run = hg_simulate(['xdd + ' law{1} ' = 0'], [], [0 1 3], [0.5 1]);
        assert_close(run.x(end), 1 - (2.5 - time), 1e-13, law{1});
        assert(run.steps < 60, '%d steps for %s', run.steps, law{1});
    end
end

function test_the_motion_within_a_contact_keeps_its_energy()
    for p = [1.5, 1 / 3]
        t = 0.5 + [-0.5, logspace(-12, 0, 200)];
        run = hg_simulate('xdd + max(x, 0)^p = 0', p, t, [-0.5 1]);
        assert_close(run.v.^2 / 2 + max(run.x, 0).^(p + 1) / (p + 1), 0.5, 1e-13, 'energy');
    end
end

function test_hunt_and_crossley()
    % v dv / (1 + c v) = -k x^p dx, so v - log(1 + c v) / c is the same before and after.
    for p = [1.5, 10 / 9, 1 / 3]
        run = hg_simulate('xdd + 20max(x, 0)^p*(1 + 0.4v) = 0', p, [0 1 3], [-0.5 1]);
        assert_close(run.v(end) - log1p(0.4 * run.v(end)) / 0.4, 1 - log(1.4) / 0.4, 1e-13, 'loss');
        assert(run.v(end) < 0 && run.steps < 60);
    end
end

function test_a_ball_that_is_struck_at_rest()
    % Equal balls exchange their speeds, in the time of one with half the mass.
    run = hg_simulate({'x'''' = -max(x - y, 0)^1.5', 'y'''' = max(x - y, 0)^1.5'}, [], ...
                      [0 1 9], [-1 0 1 0]);
    assert_close(run.v(end, :), [0 1], 1e-14, 'speeds');
    assert_close(diff(run.events.t), contact_time(2, 1.5, 1), 1e-13, 'duration');
    assert(run.steps < 60);
end

function test_a_cube_root_is_passed_in_few_steps()
    run = hg_simulate('xdd + cbrt(x) = 0', [], [0 1 4] * contact_time(1, 1 / 3, 1), [0 1]);
    assert_close(run.y(end, :), [0 1], 1e-13, 'two periods');
    assert(run.steps < 200);
end

function test_a_motion_that_clings_to_the_switch_is_not_slowed()
    % The ball is let go where it touches, so it comes back there at rest, once in each period.
    depth = (2.5 / 50)^(1 / 1.5);
    period = 2 * sqrt(depth / 2) * beta(1 / 3, 0.5) / 1.5;
    run = hg_simulate('xdd = 1 - 50max(x, 0)^1.5', [], [0 1 4.5] * period, [0 0]);
    assert_close(run.x(end), depth, 1e-12, 'depth');
    assert(run.steps < 1000);
end

function test_variations_keep_their_area()
    % Liouville's formula, also where the slope of the force is infinite.
    for p = [1.5, 1 / 3, 0.1]
        exponents = hg_lyapunov('xdd + 0.4v + sign(x)*abs(x)^p = cos(t)', p, [1 0], ...
                                'Transient', 0, 'Time', 15);
        assert_close(sum(exponents), -0.4, 1e-10, 'sum');
    end
end

function texts = hidden(texts)
    % With c = 0 under the power no switch is seen in its base, which leads to Taylor steps alone.
    texts = regexprep(texts, '(max\([^,]*, 0\))\^', '($1 + c)^');
end

function test_a_body_that_sets_off_during_a_contact()
    % y has been stuck so far, so its speed gives no scale.
    model = {'x'''' + x + 0.01y + max(x, 0)^1.5 = 0', 'y'''' + 2y - x + 0.1sign(y'') = 0'};
    graded = hg_simulate(model, [], [0 1 3], [-0.05 0 0.5 0]);
    taylor = hg_simulate(hidden(model), 0, [0 1 3], [-0.05 0 0.5 0]);
    assert_close(graded.y, taylor.y, 1e-13, 'states');
end

function test_coupled_masses()
    % With xdd = -ydd / 2 from the second equation, x has the mass 1 - 1/2.
    for p = [1.5, 1 / 3]
        run = hg_simulate({'xdd + ydd + 10max(x, 0)^p = 0', 'xdd + 2ydd = 0'}, p, [0 1 3], ...
                          [-0.5 0 1 0]);
        assert_close(diff(run.events.t), contact_time(20, p, 1), 1e-13, 'duration');
        assert_close(run.v(end, :), [-1 1], 1e-13, 'speeds');
        assert(run.steps < 60, '%d steps for p = %g', run.steps, p);
    end
end

function test_contacts_that_hold_meanwhile()
    % Friction that sticks and slips, a slider, a floor that is left, and masses that vary.
    hertz = '20max(x - 0.3, 0)^1.5';
    cases = {{['xdd + x + ' hertz ' = cos(t)'], ['ydd + y + sign(yd) = ' hertz]}, [-1 0 0 0], {}
             {['xdd + x + jenkins(x, 1, 0.1) + ' hertz ' = cos(t)']}, [-1 0 0], {}
             {['xdd + x + ' hertz ' = cos(t)'], ['ydd + 2 = ' hertz]}, [-1 0 0 0], ...
             {'Barrier', 'y >= 0', 'Restitution', 0}
             {['xdd + x + ' hertz ' = cos(t)'], ['ydd + y = ' hertz], 'zdd = -2 - 0.3x'}, ...
             [-1 0 0 0 0 0], {'Barrier', 'z >= 0', 'Restitution', 0, 'Friction', {0.5, 'y'''}}
             {['2xdd + cos(y)*ydd - sin(y)*yd^2 + x + ' hertz ' = cos(t)'], ...
              'ydd + cos(y)*xdd + sin(y) = 0'}, [-1 0.2 0 0], {}};
    for one = cases.'
        [model, start, options] = one{:};
        graded = hg_simulate(model, [], [0 1 9], start, options{:});
        taylor = hg_simulate(hidden(model), 0, [0 1 9], start, options{:});
        assert_close(graded.y, taylor.y, 1e-11, model{1});
        assert_close(graded.events.t, taylor.events.t, 1e-11, 'events');
        assert(graded.steps < 0.5 * taylor.steps, '%d steps for %s', graded.steps, model{end});
        span = {'Transient', 0, 'Time', 9};
        assert_close(exp(hg_lyapunov(model, [], start, span{:}, options{:})), ...
                     exp(hg_lyapunov(hidden(model), 0, start, span{:}, options{:})), ...
                     1e-8, model{1});
    end
end

function test_powers_of_time()
    for p = [0.5, 1 / 3, 1.5]
        for speed = [0 1]
            run = hg_simulate('xdd = t^p', p, [0 1e-9 4], [0 speed]);
            assert_close(run.v(2:3) ./ (speed + [1e-9; 4].^(p + 1) / (p + 1)), 1, 1e-13, 't^p');
            assert(run.steps < 100, '%d steps', run.steps);
        end
        run = hg_simulate('xdd = mod(t, 2)^p', p, [0 1 6], [0 1]);
        assert_close(run.v(end), 1 + 3 * 2^(p + 1) / (p + 1), 1e-13, 'a saw');
        assert(run.steps < 120, '%d steps', run.steps);
    end
end

function test_exponents_from_touching_contacts()
    % The tangent's determinant is exp(-0.1 n t), and a clearance of 1e-13 changes next to nothing.
    for n = [3 4]
        model = arrayfun(@(i) sprintf('x%ddd = -x%d - 0.1x%dd', i, i, i), 1:n, ...
                         'UniformOutput', false);
        for i = 1:n - 1
            force = sprintf('max(x%d - x%d, 0)^1.5', i, i + 1);
            model(i:i + 1) = {[model{i} ' - ' force], [model{i + 1} ' + ' force]};
        end
        starts = [[0; 1e-13] * (1:n), [1; 1] * eye(1, n)];
        exponents = hg_lyapunov(model, [], starts, 'Transient', 0, 'Time', 10);
        assert_close(sum(exponents, 2), -0.1 * n, 1e-11, 'sum');
        assert_close(exponents(1, :), exponents(2, :), 1e-8, 'with and without clearance');
    end
end

function test_a_damper_that_is_infinitely_stiff_is_named()
    damper = 'xdd + x + 5sign(v)*abs(v)^0.3 = sin(t)';
    for start = [0 0; 0 0.1].'
        [message, run] = assert_warning(@() hg_simulate(damper, [], [0 10], start), 'hg:limit');
        assert(~isempty(strfind(message, 'max(abs(v), 1e-12)')) && run.steps < 10000);
    end
    % The advice agrees with a smooth law that differs only at such speeds.
    advised = hg_simulate('xdd + x + 5sign(v)*max(abs(v), 1e-12)^0.3 = sin(t)', [], ...
                          [0 1 10], [0 0]);
    smooth = hg_simulate('xdd + x + 5v*(v^2 + 1e-24)^-0.35 = sin(t)', [], [0 1 10], [0 0]);
    assert_close(advised.x, smooth.x, 1e-12, 'a least speed');
end

function test_a_curve_with_hertz_contact()
    % Below the gap the orbit is linear, and it grazes where its amplitude is 1. Each point returns
    % to its start by Taylor steps, and at a fold one multiplier of differences is 1.
    model = 'xdd + 0.1v + x + 4max(x - 1, 0)^1.5 = 0.5cos(W*t)';
    curve = hg_response(model, [], [0.5 2]);
    linear = 0.5 ./ abs(1 - curve.omega.^2 + 0.1i * curve.omega);
    free = curve.amplitude < 1;
    assert(any(free) && ~all(free) && ~all(curve.stable));
    assert_close(curve.amplitude(free), linear(free), 1e-10, 'without contact');
    map = @(W, starts) getfield(hg_ensemble(hidden(model), struct('W', W, 'c', 0), ...
                                            [0, 2 * pi / W], starts), 'final');
    for k = 1:7:numel(curve.omega)
        assert_close(map(curve.omega(k), curve.start(k, :)), curve.start(k, :), 1e-9, 'closure');
    end
    folds = curve.bifurcations(strcmp({curve.bifurcations.kind}, 'fold'));
    assert(numel(folds) == 2);
    for fold = folds(:).'
        ends = map(fold.omega, curve.start(fold.index, :) + 1e-6 * [eye(2); -eye(2)]);
        assert_close(det((ends(1:2, :) - ends(3:4, :)) / 2e-6 - eye(2)), 0, 1e-6, 'a fold');
    end
end

function test_multipliers_agree_with_differences()
    % Their product follows from the damping, and their sum from central differences of the map.
    for p = [1.5, 10 / 9, 1 / 3]
        for gap = [0 0.3]
            model = sprintf('xdd + 0.4v + x + 2max(x - %g, 0)^p = 0.8cos(2t)', gap);
            sol = hg_solve(model, p, 'Method', 'exact');
            assert_close(prod(sol.multipliers), exp(-0.4 * pi), 1e-9, model);
            h = 1e-6;
            e = hg_ensemble(model, p, [0 pi], sol.y(1, :) + h * [1 0; -1 0; 0 1; 0 -1]);
            trace = (e.final(1, 1) - e.final(2, 1) + e.final(3, 2) - e.final(4, 2)) / (2 * h);
            assert_close(1 + real(sum(sol.multipliers)), 1 + trace, 1e-7, model);
        end
    end
end
