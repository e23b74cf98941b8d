function tests = test_resets()
    tests = localfunctions();
end

function test_m3_a_rocking_block()
    run = hg_simulate('th'''' = -7.3575sin(0.25sign(th) - th)', [], [0 100], [0.2 0], ...
                      'Reset', {'th = 0', 'th'' = 0.9*th'''});
    assert_close(run.events.t(1:3)', [0.845748046216, 1.869253250873, 2.669721858642], 1e-12, 't');
    assert(all(strcmp(run.events.kind(1:end - 1), 'reset')));
    assert_close(event_times(run, 'rest'), 8.401264928883, 1e-12, 'the rest');
    assert(isequal(run.y(end, :), [0 0]));
end

function test_a_ball_written_with_a_reset_is_the_ball_with_a_barrier()
    for condition = {'x < h', 'x <= h', 'x = h', 'x <= h & v < 0', '~(2x > 2h)'}
        for h = [0 -3]
            p = struct('h', h, 'e', 0.5);
            run = hg_simulate('xdd = 2H(t - 8) - 1', p, [0 10], [h + 1, 0], ...
                              'Reset', {condition{1}, 'v = -e*v'});
            assert_close(run.events.t(1:9)', sqrt(2) * (3 - 2.^(1:-1:-7)), 1e-13, condition{1});
            assert_close(event_times(run, 'rest'), 3 * sqrt(2), 1e-12 + 1e-7 * abs(h), 'rest');
            assert_close([event_times(run, 'leave'), run.x(end) - h], [8 2], 1e-13, 'lift-off');
        end
    end
end

function test_starts_on_the_surface()
    ball = hg_model('xdd = -1', 'Reset', {'x <= 0', 'v = -v/2'});
    run = hg_simulate(ball, [], [0 1], [0 -2]);
    assert(isequal(run.events.kind, {'reset'}) && run.events.v == -2);
    assert_close(run.y(end, :), [0.5 0], 1e-15, 'a start into the floor');
    run = hg_simulate(ball, [], [0 1], [0 0]);
    assert(isempty(run.events.t) && all(run.x == 0));
    run = hg_simulate(ball, [], [0 2], [1 0], 'Reset', {'x < 0', 'v = 0'});
    assert(isequal(run.events.kind, {'reset'; 'rest'}) && run.x(end) == 0);
    run = hg_simulate('xdd', [], [0 1], [0 1], 'Reset', {'x = 0', 'v = 2v'});
    assert(isempty(run.events.t));
end

function test_assignments_read_the_state_before()
    run = hg_simulate('a'' = 1; b'' = 0', [], [0 1.5], [0 -3], 'Reset', {'a > 1', 'a = b; b = a'});
    assert_close([run.events.y; run.y(end, :)], [1 -3; -2.5 1], 1e-15, 'a swap');
    assert(sum(run.t == 1) == 2);
    assert_close(hg_eval(run, 1), [-3 1], 1e-15, 'after it');
end

function test_one_reset_may_fire_another()
    rules = {'a > 1', 'a = 0; b = b + 1'; 'b > 2.5', 'b = 0; c = c + 1'};
    run = hg_simulate('a'' = 1; b'' = 0; c'' = 0', [], [0 7.5], [0 0 0], 'Reset', rules);
    assert_close(run.y(end, :), [0.5 1 2], 1e-14, 'a counter');
end

function test_a_thermostat()
    rules = {'T > 22', 'on = 0'; 'T < 18', 'on = 1'};
    sol = hg_solve('T'' = 20on + 10 - T; on'' = 0', [], 'Method', 'exact', 'Guess', [20 1], ...
                   'Reset', rules);
    assert_close(sol.period, 2 * log(1.5), 1e-12, 'the cycle');
end

function test_integrate_and_fire()
    w = hg_freq('u'' = I - u', [1.5 4], 'Method', 'exact', 'Amplitude', 0.5, ...
                'Reset', {'u > 1', 'u = 0'});
    assert_close(2 * pi ./ w, log([3, 4 / 3]), 1e-12, 'the periods');
end

function test_an_escapement()
    % Each pass multiplies the speed by q between kicks.
    sol = hg_solve('xdd + 0.2v + 1.01x', [], 'Method', 'exact', 'Reset', {'x > 0', 'v = v + 1'});
    q = exp(-0.2 * pi);
    assert_close([sol.period, max(sol.v)], [2 * pi, 1 / (1 - q)], 1e-11, 'the cycle');
    assert_close(sol.multipliers, [1; q], 1e-11, 'its multipliers');
end

function test_kicks_in_time_give_a_curve()
    kicked = hg_model('xdd + 0.2v + 2x', 'Reset', {'mod(t, 2pi/W) = 0', 'v = v + 1'});
    c = hg_response(kicked, [], [1 2]);
    assert(c.complete);
    for k = 1:20:numel(c.omega)
        flight = expm([0 1; -2 -0.2] * 2 * pi / c.omega(k));
        assert_close(c.start(k, 1), [1 0] * ((eye(2) - flight) \ [0; 1]), 1e-8, 'x at a kick');
    end
end

function test_a_reset_gives_the_flip_of_c4()
    c = hg_response('xdd + x = cos(W*t)', [], [2.4 2.8], 'Reset', {'x < 0', 'v = -0.8v'}, ...
                    'Guess', [1 0]);
    assert_close([c.bifurcations.omega], 2.653347727855, 1e-9, 'the flip');
end

function test_resets_of_a_first_order_state_accumulate()
    run = hg_simulate('a'' = -1; b'' = 0', [], [0 5], [1 0.5], ...
                      'Reset', {'a < 0', 'a = b; b = b/2'});
    assert_close([event_times(run, 'rest'), run.x(end, 1)], [2 0], 1e-12, 'Zeno');
end

function test_bad_rules()
    rows = {{'x', 'v = 0'}, 'hg:syntax', 'condition'; {'x > 0', 'k = 0'}, 'hg:syntax', 'x and x'''
            {'x > 0', 'v = 0; v = 1'}, 'hg:model', 'twice'; {'1 > 0', 'v = 0'}, 'hg:model', 'depend'
            {'x > 0', 'v = xdd'}, 'hg:model', 'acceleration'; {'x > 0'}, 'hg:option', 'row'
            'x > 0', 'hg:option', 'row'; {'x > 0', ''}, 'hg:syntax', 'new values'};
    for k = 1:size(rows, 1)
        assert_error(@() hg_model('xdd', 'Reset', rows{k, 1}), rows{k, 2:3});
    end
    jump = @(rule) hg_simulate('xdd', [], [0 2], [0 1], 'Barrier', 'x <= 5', 'Reset', rule);
    assert_warning(@() jump({'x > 1', 'x = 7'}), 'hg:barrier');
    assert_warning(@() jump({'x > 1', 'v = log(-v)'}), 'hg:domain');
end

function test_events_have_a_direction_and_may_end_the_run()
    run = hg_simulate('xdd + x', [], 0:20, [1 0], 'Events', {'-x', 'x - 0.5', 't - 9.5'}, ...
                      'Direction', [1 1 0], 'Terminal', [false false true]);
    assert(run.complete && isequal(run.events.surface', [1 2 1 3]));
    assert_close(run.events.t', [pi / 2, 5 * pi / 3, 5 * pi / 2, 9.5], 1e-14, 'the events');
    assert_close(run.t', [0:9, 9.5], 1e-15, 'the samples');
    assert_error(@() hg_simulate('xdd', [], [0 1], [0 0], 'Terminal', 1), 'hg:option', 'Events');
end

function test_a_jump_within_an_inequality_fires_it()
    for condition = {'(v < 0)*(x < -0.5) > 0.5', '2(x > -0.5) + (v > 0) < 0.5'}
        run = hg_simulate('xdd + x', [], [0 7], [1 0], 'Reset', {condition{1}, 'v = -v'});
        assert_close(event_times(run, 'reset'), 2 * pi * [1 / 3, 1], 1e-13, condition{1});
    end
end
