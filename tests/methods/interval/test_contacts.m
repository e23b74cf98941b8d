function tests = test_contacts()
    % HG on intervals with several contacts, with friction at barriers, and with resets.
    tests = localfunctions();
end

function run = as_exact(model, span, start, varargin)
    % The two methods find the events, the motion between them and the forces independently.
    times = linspace(0, span, 40);
    run = hg_simulate(model, [], times, start, varargin{:}, 'Method', 'hg');
    exact = hg_simulate(model, [], times, start, varargin{:});
    assert(run.complete && run.converged && run.state_error <= 1e-10);
    assert_close(run.contact_force, exact.contact_force, 1e-9, 'forces');
    % The exact run follows bounces that accumulate a little longer.
    named = @(r) ~strcmp(r.events.kind, 'impact') | r.events.impulse > 1e-4 * max(r.events.impulse);
    [own, true_ones] = deal(named(run), named(exact));
    assert(isequal(run.events.kind(own), exact.events.kind(true_ones)));
    assert(isequal(run.events.surface(own), exact.events.surface(true_ones)));
    assert_close(run.events.t(own), exact.events.t(true_ones), 1e-8, 'times');
    assert_close(run.events.impulse(own), exact.events.impulse(true_ones), 1e-9, 'impulses');
end

function options = floor_with(mu, slip, restitution)
    options = {'Barrier', 'y >= 0', 'Restitution', restitution, 'Friction', {mu, slip}};
end

function test_a_ball_with_backspin_ends_rolling()
    % Friction keeps xd - J thd / r, and a bounce that slides takes mu (1 + e) of its speed off xd.
    options = floor_with(0.05, 'xd + 0.1thd', 0.5);
    ball = {'xdd = 0', 'ydd = -9.81', '0.004thdd = 0'};
    run = as_exact(ball, 6, [0 1 0 5 0 30], options{:});
    speed = (5 - 0.04 * 30) / 1.4;
    assert_close(run.v(end, :), [speed, 0, -10 * speed], 1e-11, 'rolling');
    assert_close(run.events.y(2, 4), 5 - 0.05 * 1.5 * sqrt(2 * 9.81), 1e-11, 'the first bounce');
    assert_close(run.contact_force(end), 9.81, 1e-12, 'its weight');
end

function test_sticking_slipping_and_lift_off()
    options = floor_with(0.6, 'xd', 0.4);
    run = as_exact({'xdd + x = cos(0.4t)', 'ydd = -1 + 1.5sin(1.3t)'}, 30, zeros(1, 4), options{:});
    assert(all(ismember({'slip', 'stick', 'leave', 'impact', 'rest'}, run.events.kind)));
    options = floor_with('0.3 + 0.2/(1 + 5abs(xd - 0.2))', 'xd - 0.2', 0);
    as_exact({'xdd + x = 0', 'ydd = -1'}, 15, zeros(1, 4), options{:});
    as_exact({'xdd = 0', 'ydd = -9.81'}, 5, [-0.9 -0.1 0 0], 'Barrier', 'hypot(x, y) <= 1', ...
             'Restitution', 0.3, 'Friction', {0.1, 'x*yd - y*xd'});
end

function test_a_block_at_rest_on_a_slope()
    % It starts stuck, with no motion to give a scale, and slips when the push has grown enough.
    run = as_exact({'xdd = -0.3t', 'ydd = -9.81'}, 10, zeros(1, 4), 'Barrier', 'y >= 0.37x', ...
                   'Restitution', 0, 'Friction', {0.6, 'xd + 0.37yd'});
    assert_close(run.events.t(end), 9.81 * (0.6 - 0.37) / (1 + 0.6 * 0.37) / 0.3, 1e-10, 'slip');
end

function test_a_rod_that_wedges_takes_an_impact_without_collision()
    run = hg_simulate({'xdd = 0', 'ydd = -9.81', 'thdd/3 = 0'}, [], [0 0.3], ...
                      [0 sin(1.1) 1.1 -3 0 0], 'Barrier', 'y >= sin(th)', 'Restitution', 0, ...
                      'Friction', {2, 'xd + sin(th)*thd'}, 'Method', 'hg');
    % The tip stops, and the angular momentum about it stays.
    after = run.events.y(strcmp(run.events.kind, 'rest'), :);
    assert_close(after(4:6), 2.25 * sin(1.1) * [-sin(1.1), cos(1.1), 1], 1e-11, 'after it');
    assert(run.state_error < 1e-10);
end

function test_several_contacts_share_the_exact_law()
    as_exact({'add = -1', '2bdd = -2', 'cdd = -1'}, 8, [0 1 3 0 0 0], 'Restitution', 0.5, ...
             'Barrier', {'a >= 0', 'b >= a + 1', 'c >= b + 1'});
    saved = warning('off', 'hg:notUnique');
    restore = onCleanup(@() warning(saved));
    for seed = 1:16
        s = random_arrangement(seed);
        run = hg_simulate(s.equations, [], [0 1 2.5], s.start, 'Barrier', s.barriers, ...
                          'Restitution', mod(floor(seed / 4), 2), 'Method', 'hg');
        assert(run.complete && run.state_error < 1e-9, 'seed %d', seed);
    end
end

function test_orbits_with_friction_at_a_barrier()
    % Under a unit weight it is x'' + 0.05v + x + 0.6 sign(v), whose start was found piecewise.
    options = floor_with(0.6, 'xd', 0);
    sol = hg_solve({'xdd + 0.05xd + x = cos(0.4t)', 'ydd = -1'}, [], options{:});
    assert_close(sol.y(1, :), [0.982494562047, 0, 0.013142299144, 0], 1e-11, 'the start');
    % The last two are rotors in their stators: one rubs all round, and one chatters once a turn.
    rotor = @(mu) {'Barrier', 'hypot(x, y) <= 1', 'Restitution', 0.3, ...
                   'Friction', {mu, 'x*yd - y*xd'}};
    cases = {{'xdd + 0.05xd + x = cos(t)', 'ydd = -1 + 1.5sin(t)'}, floor_with(0.6, 'xd', 0)
             {'xdd + 0.1xd + 2x = cos(2.4t)', 'ydd + 0.1yd + y = cos(2.4t)'}, ...
             floor_with(0.2, 'xd', 0.8)
             {'xdd + 0.1xd = 3cos(2t)', 'ydd = -9.81'}, ...
             {'Barrier', 'hypot(x, y) <= 1', 'Restitution', 0, ...
              'Friction', {0.05, 'x*yd - y*xd'}, 'Guess', [0 -1 0 0]}
             {'xdd + 0.1xd + x = 1.34cos(1.6t)', 'ydd + 0.1yd + y = 1.49sin(1.6t) - 0.3'}, ...
             rotor(0.11285)
             {'xdd + 0.1xd + x = 1.172cos(0.94t)', 'ydd + 0.1yd + y = 0.933sin(0.94t) - 0.3'}, ...
             rotor(0.0496)};
    for one = cases.'
        sol = hg_solve(one{1}, [], one{2}{:});
        assert(sol.converged && sol.stable && sol.state_error <= 1e-10, one{1}{1});
    end
end

function test_what_it_cannot_treat_is_named()
    assert_error(@() hg_simulate({'xdd = 0', 'ydd = 0', 'zdd = -1'}, [], [0 1], [0 0 0 1 1 0], ...
                                 'Barrier', 'z >= 0', 'Friction', {0.2, {'xd', 'yd'}}, ...
                                 'Method', 'hg'), 'hg:notApplicable', 'in a plane');
    % A puck slides for 5 / 0.5, and is followed until then.
    puck = {'xdd + 0.5xd/hypot(xd, yd) = 0', 'ydd + 0.5yd/hypot(xd, yd) = 0'};
    slide = @() hg_simulate(puck, [], [0 20], [0 0 3 4], 'Method', 'hg');
    [message, run] = assert_warning(slide, 'hg:notApplicable');
    assert(~isempty(strfind(message, 'in a plane')));
    assert_close(run.t(end), 10, 1e-5, 'its stop');
end

function test_the_force_with_which_bouncing_ends_is_sampled()
    % In lasting contact the force is 1 - 1.5 sin(t), which is largest where that begins.
    for method = {'hg', 'exact'}
        sol = hg_solve('xdd + 0.1v = -1 + 1.5sin(t)', [], 'Barrier', 'x >= 0', ...
                       'Restitution', 0.6, 'Method', method{1});
        rest = sol.events.t(strcmp(sol.events.kind, 'rest'));
        assert_close(max(sol.contact_force), 1 - 1.5 * sin(rest), 1e-8, method{1});
    end
end

function test_the_simplest_walker()
    % The period is from SciPy's DOP853 and a fixed point of the step. The guesses lie after the
    % heel strike, on its edge, and beside it.
    stance = 'thdd = sin(th - 0.009)';
    swing = 'phdd = sin(th - 0.009) + (thd^2 - cos(th - 0.009))*sin(ph)';
    coupled = 'thdd - phdd + thd^2*sin(ph) - cos(th - 0.009)*sin(ph) = 0';
    strike = 'th = -th; thd = cos(2th)*thd; ph = -2th; phd = cos(2th)*(1 - cos(2th))*thd';
    guesses = [0.2, 0.4, -0.2, -0.016; -0.2003109, -0.4006218, -0.217016, 0.00035; 0.2 0.39 -0.2 0];
    for guess = guesses.'
        for one = {{stance, swing}, 'ph - 2th > 0 & th < -0.05', 1:4
                   {stance, coupled}, 'th < -0.1 & ph >= 2th', 1:4
                   {swing, stance}, 'cos(th) < cos(th - ph) & th < -0.05', [2 1 4 3]}.'
            sol = hg_solve(one{1}, [], 'Reset', {one{2}, strike}, 'Guess', guess(one{3}));
            assert(sol.converged && sol.stable);
            assert_close(sol.period, 3.882463753, 1e-9, one{2});
        end
    end
    % On this slope the first shot of the exact method ends just before the strike.
    walker = {strrep({stance, swing}, '0.009', '0.014'), [], ...
              'Reset', {'ph - 2th > 0 & th < -0.1', strike}, 'Guess', [0.23 0.46 -0.2257 -0.0235]};
    [own, exact] = deal(hg_solve(walker{:}), hg_solve(walker{:}, 'Method', 'exact'));
    assert_close(exact.period, own.period, 1e-12, 'both methods');
end
