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

function test_a_body_that_sets_off_during_a_contact()
    % y has been stuck so far, so its speed gives no scale. A coupling of the masses, even by c = 0,
    % leads to Taylor steps alone.
    second = 'y'''' + 2y - x + 0.1sign(y'') = 0';
    first = 'x'''' + x + 0.01y + max(x, 0)^1.5 = 0';
    graded = hg_simulate({first, second}, [], [0 1 3], [-0.05 0 0.5 0]);
    taylor = hg_simulate({strrep(first, '= 0', '+ c*y'''' = 0'), second}, 0, [0 1 3], ...
                         [-0.05 0 0.5 0]);
    assert_close(graded.y, taylor.y, 1e-13, 'states');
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
