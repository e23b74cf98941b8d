function tests = test_shooting()
    tests = localfunctions();
end

function model = gap_oscillator()
    model = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)';
end

function model = two_masses()
    model = {'q1'''' + 0.03*(q1'' - q2'') + q1 - q2 + 100*max(q1 - 1, 0)', ...
             'q2'''' + 0.03*(2*q2'' - q1'') + 2*q2 - q1 = 0.1*cos(W*t)'};
end

function state = start_of(sol)
    [x, v] = hg_eval(sol, 0);
    state = [x v];
end

function state = state_after(sol, start, periods)
    run = hg_simulate(sol.model, sol.parameters, [0 0.5 1] * periods * sol.period, start);
    state = [run.x(end, :) run.v(end, :)];
end

function test_guess_picks_among_coexisting_orbits()
    % W, x(0), v(0), the largest x, and the moduli of the multipliers.
    orbits = [1, 1.3493003, 0.84176505, 1.4833455514, 0.730403, 0.730403
              1.25, 0.18018934, 4.24679591, 2.6834972735, 0.777768, 0.777768
              1.25, -1.48283953, 0.58709659, 1.3480262316, 1.483202, 0.407849
              1.25, -0.84705882, 0.23529412, 0.8677218313, 0.777768, 0.777768];
    for row = orbits'
        guess = round(10 * row(2:3)') / 10;
        sol = hg_solve(gap_oscillator(), row(1), 'Method', 'exact', 'Guess', guess);
        assert_close(start_of(sol), row(2:3)', 1e-8, 'start');
        assert_close(sol.amplitude, row(4), 1e-10, 'largest x');
        assert_close(abs(sol.multipliers), row(5:6), 1e-6, 'multipliers');
        assert(sol.stable == (row(5) < 1));
        converged = hg_solve(gap_oscillator(), row(1), 'Tol', 1e-9, 'Guess', guess);
        assert_close(start_of(converged), start_of(sol), 1e-8, 'restarted HG');
        assert(converged.stable == sol.stable);
    end
end

function test_two_masses_need_no_guess()
    expected = [0.961361602 0.657883211 0.316790854 0.086001555];
    sol = hg_solve(two_masses(), 0.635, 'Method', 'exact');
    assert_close(start_of(sol), expected, 1e-9, 'start');
    assert_close(abs(sol.multipliers(1)), 0.8858, 1e-4, 'largest multiplier');
    assert_close(start_of(hg_solve(two_masses(), 0.635, 'Tol', 1e-9)), expected, 1e-8, 'HG');
end

function test_ball_bounces_once_a_period()
    launch = 0.5776319692846638;
    flight = 2 * pi - launch;
    expected = [sin(launch) + 0.8 * pi * flight - 0.4 * flight^2, 0.8 * (pi - flight)];
    sol = hg_solve('xdd = -0.8', [], 'Barrier', 'x >= sin(t)', 'Restitution', 0.5, ...
                   'Method', 'exact', 'Guess', [2 -2]);
    assert_close(start_of(sol), expected, 1e-12, 'start');
    assert_close(prod(sol.multipliers), 0.25, 1e-8, 'the square of the restitution');
    assert(sol.stable);
end

function test_impact_may_fall_on_the_start()
    model = hg_model('xdd = -0.8', 'Barrier', 'x >= sin(t + 0.5776319692846638)', ...
                     'Restitution', 0.5);
    sol = hg_solve(model, [], 'Method', 'exact', 'Guess', [0.5 2.5]);
    assert_close(hg_eval(sol, pi), sin(0.5776319692846638) + 0.4 * pi^2, 1e-12, 'apex');
end

function test_orbits_agree_with_long_simulations()
    models = {hg_model('xdd + 0.1*v + x = cos(2*t)', 'Barrier', 'x <= 0.2', 'Restitution', 0.8)
              hg_model('xdd + 0.1*v + x = cos(0.1*t)', 'Barrier', 'x <= 0.3', 'Restitution', 0.5)
              hg_model('xdd + 0.1*v + x + 0.4*sign(v) = cos(0.8*t)')
              hg_model('xdd + 0.1*v + x + friction(v, 0.3, 0.4) = cos(0.3*t)')
              hg_model('xdd + 0.1*v + x = sign(sin(2*t))')};
    for k = 1:numel(models)
        sol = hg_solve(models{k}, [], 'Method', 'exact');
        assert(sol.stable);
        assert_close(start_of(sol), state_after(sol, [0 0], 400), 1e-9, 'steady state');
    end
end

function test_multipliers_agree_with_differences()
    models = {hg_model('xdd + 0.05*v + x + 10*max(x - 1, 0)^1.5 = 0.3*cos(t)')
              hg_model('xdd + 0.1*v + x + 0.5*H(x - 1) = 0.5*cos(t + 1)')
              hg_model('xdd + 0.1*v + x + 0.4*sign(v) = cos(0.8*t + 1)')
              hg_model('xdd + 0.1*v + x = cos(2*t)', 'Barrier', 'x <= 0.2', 'Restitution', 0.8)};
    for k = 1:numel(models)
        sol = hg_solve(models{k}, [], 'Method', 'exact');
        map = @(change) state_after(sol, start_of(sol) + 1e-6 * change, 1) / 2e-6;
        monodromy = [map([1 0]) - map([-1 0]); map([0 1]) - map([0 -1])];
        assert_close(poly(sol.multipliers), poly(monodromy), 1e-6, 'characteristic polynomial');
    end
end

function test_frequency_is_inferred()
    forcings = {'cos(3*t)', 3
                'cos(0.3*t) + sin(0.7*t)', 0.1
                'abs(sin(2*t))', 4
                'sign(sin(2*t))', 2};
    for k = 1:size(forcings, 1)
        sol = hg_solve(['xdd + 0.1*v + x = ' forcings{k, 1}], [], 'Method', 'exact');
        assert_close(sol.omega, forcings{k, 2}, 1e-14, forcings{k, 1});
    end
    sol = hg_solve('xdd + 0.1*v + x = cos(2*pi*f*t)', 50, 'Method', 'exact');
    assert_close(sol.omega, 100 * pi, 1e-14, 'another parameter');
    sol = hg_solve('xdd + 0.1*v + x = cos(2*W*t)', 0.7, 'Method', 'exact');
    assert(sol.omega == 0.7);
end

function test_models_that_do_not_repeat_are_refused()
    solve = @(forcing, p) hg_solve(['xdd + 0.1*v + x = ' forcing], p, 'Method', 'exact');
    assert_error(@() solve('cos(W*t/2)', 1), 'hg:notApplicable', 'whole multiple');
    assert_error(@() solve('t + cos(W*t)', 1), 'hg:notApplicable', 'hg_simulate');
    assert_error(@() solve('cos(t*t)', []), 'hg:notApplicable', 'does not repeat');
    assert_error(@() solve('cos(t) + cos(pi*t)', []), 'hg:notApplicable', 'no common period');
    assert_error(@() solve('cos(W*t)', -1), 'hg:parameter', 'positive');
end

function test_other_steady_states_are_named()
    solve = @(model, p) hg_solve(model, p, 'Method', 'exact');
    [message, sol] = assert_warning(@() solve(gap_oscillator(), 0.75), 'hg:unstable');
    assert(~sol.stable && ~isempty(strfind(message, 'subharmonic of 2')));
    [message, ~] = assert_warning(@() solve('xdd + 0.3*v - x + x^3 = 0.5*cos(1.2*t)', []), ...
                                  'hg:unstable');
    assert(~isempty(strfind(message, 'chaotic')));
    assert_error(@() solve('xdd + x = cos(t)', []), 'hg:noOscillation', 'grows');
end

function test_limit_cycles_of_either_stability()
    attracting = hg_solve('xdd - (1 - x^2)*v + x', [], 'Method', 'exact');
    repelling = hg_solve('xdd + (1 - x^2)*v + x', [], 'Method', 'exact', 'Guess', [2 0]);
    assert(attracting.stable && ~repelling.stable);
    assert_close(repelling.omega, 0.942955847441610, 1e-11, 'omega');
    assert_close(prod([attracting.multipliers; repelling.multipliers]), 1, 1e-7, 'time reversal');
end

function test_free_orbits_of_two_coordinates_close()
    cycle = hg_solve({'xdd - (1 - x^2)*x'' + 2*x - y', 'ydd + 0.5*y'' + 2*y - x'}, [], ...
                     'Method', 'exact');
    mode = hg_solve({'xdd + 2*x - y + 0.5*x^3', 'ydd + 2*y - x'}, [], 'Method', 'exact', ...
                    'Mode', 2, 'Amplitude', -2);
    for sol = [cycle mode]
        assert(sol.stable);
        assert_close(state_after(sol, start_of(sol), 1), start_of(sol), 1e-10, 'return');
    end
    assert_close(mode.x(1), -2, 1e-12, 'amplitude');
    assert(mode.x(1, 2) > 0);
    assert_error(@() hg_solve({'xdd + 0.1*x'' + 2*x - y', 'ydd + 2*y - x'}, [], ...
                              'Method', 'exact'), 'hg:noOscillation', 'dies away');
end

function test_multipliers_of_a_hertz_contact_at_the_origin()
    % A complex pair of a damped oscillator has the modulus exp(-c T / 2).
    for W = 1.1:0.01:1.29
        sol = hg_solve('xdd + 0.05v + max(x, 0)^1.5 = 1 + 0.3cos(W*t)', W, 'Method', 'exact');
        assert_close(abs(sol.multipliers), exp(-0.05 * pi / W), 1e-10, 'moduli');
    end
end

function test_free_vibration_with_the_period_of_the_force()
    for W = [0.5 0.1]
        sol = hg_solve('xdd + x = cos(W*t)', W, 'Method', 'exact');
        assert_close(sol.amplitude, 1 / (1 - W^2), 1e-9, 'transfer function');
    end
    c = hg_response('xdd + x = cos(W*t)', [], [0.1 0.9]);
    assert_close(c.amplitude, 1 ./ (1 - c.omega.^2), 1e-8, 'the curve');
    assert_warning(@() hg_solve('xdd + x = cos(t/2)', [], 'Method', 'exact'), 'hg:notUnique');
end

function test_rest_is_left_if_it_is_unstable()
    mathieu = 'xdd + 0.1v + (1 + 0.4cos(2W*t))x + x^3';
    sol = hg_solve(mathieu, 1, 'Method', 'exact');
    run = hg_simulate(mathieu, 1, [0 1999 2000], [1e-9 0], 'Events', 'v');
    assert_close(sol.amplitude, abs(run.events.x(end)), 1e-9, 'parametric resonance');
end

function test_an_unstable_orbit_that_nobody_asked_for_warns()
    assert_warning(@() hg_solve('xdd + 0.25v - x + x^3 = 0.3cos(W*t)', 0.75), 'hg:unstable');
    assert_error(@() hg_solve('xdd + v + x = cos(t)', [], 'Amplitude', 2), 'hg:option', 'Guess');
end

function test_rem_repeats_as_mod_does()
    for forcing = {'(rem(t, 3) < 1)', 'rem(2*t + 1, 3)'}
        solve = @(text) hg_solve(['xdd + 0.1*v + x + x^3 = ' text], [], 'Method', 'exact');
        by_mod = solve(strrep(forcing{1}, 'rem', 'mod'));
        assert_close(hg_eval(solve(forcing{1}), by_mod.t), by_mod.x, 1e-12, 'waveform');
    end
    assert_error(@() solve('rem(t - 1, 3)'), 'hg:notApplicable', 'does not repeat');
end
