function tests = test_units()
    % No answer depends on the units, the origin, the clock, the order or the spelling.
    tests = localfunctions();
end

function test_every_function_in_other_units()
    questions = questions_in_units();
    for k = 1:size(questions, 1)
        [name, ask, tolerance] = questions{k, :};
        plain = ask(random_units(0));
        seed = 2 * k + 1;
        assert_close(ask(random_units(seed)), plain, tolerance, sprintf('%s, seed %d', name, seed));
    end
end

function test_van_der_pol_in_small_units_and_about_an_offset()
    % The period at mu = 1 is from a Taylor integration in extended precision.
    models = {'1e-12*xdd - 1e-6*mu*(1 - (x/1e-9)^2)*v + x', 1e-6, 1e-9, 0
              'xdd - mu*(1 - (x - 300)^2)*v + x - 300', 1, 1, 300
              'xdd - mu*(1 - (x + 300)^2)*v + x + 300', 1, 1, -300
              'xdd - mu*(600*x - x^2 - 89999)*v + x = 300', 1, 1, 300};
    for k = 1:size(models, 1)
        [text, time, unit, origin] = models{k, :};
        c = hg_response(text, [], [1 2], 'Over', 'mu');
        found = {hg_solve(text, 1, 'Method', 'exact'), hg_solve(text, 1, 'Tol', 1e-10), ...
                 hg_orbits(text, 1, 'Starts', 8)};
        for j = 1:3
            assert_close(found{j}.period / time, 6.6632868593231, 1e-9, text);
            assert_close((found{j}.amplitude - origin) / unit, 2.008619860874843, 1e-8, text);
        end
        assert_close(2 * pi / c.omega(1) / time, 6.6632868593231, 1e-9, text);
    end
end

function test_wells_and_belt_about_an_offset()
    % Steady sliding loses its stability where the slope of the friction cancels the damper.
    found = hg_orbits('xdd + 0.3*v - x + 300 + (x - 300)^3 = 0.2*cos(1.2*t)', [], 'Starts', 32);
    assert(isequal([found.stable], [true, false, true]));
    belt = 'xdd + 0.1*v + x - 300 + 0.4*sign(v - b) - 0.45*(v - b) + 0.6*(v - b)^3';
    c = hg_response(belt, [], [0.05 1], 'Over', 'b');
    assert_close(bifurcations_of(c, 'hopf'), sqrt(0.35 / 1.8), 1e-8, 'the Hopf point');
    c = hg_response('xdd - (mu - (x - 1e5)^2)*v + x - 1e5', [], [-1 1], 'Over', 'mu');
    assert(c.complete && isequal({c.bifurcations.kind}, {'hopf'}));
    assert_close(c.bifurcations.value, 0, 1e-7, 'a Hopf point far out');
end

function test_a_strong_force_does_not_move_rest()
    % At t = 0 these forces would hold the mass far away, or nowhere; yet it swings about zero.
    for spring = {'sin(x)', 'tanh(x)', 'x/(1 + x^2)', '0.01*x + sin(x)'}
        for method = {'exact', 'hg'}
            sol = hg_solve(['xdd + 0.5*v + ' spring{1} ' = 40*cos(9*t)'], [], 'Method', method{1});
            assert_close(sol.amplitude, 40 / 81, 2e-2, spring{1});
        end
    end
end

function test_a_force_in_every_spelling()
    % A ramp of period 3 on a lag: u(0) = 1 / (1 - exp(-3)) - 1/3, from the variation of constants.
    table = struct('ramp', [0 0; 3 1]);
    spellings = {'u'' = mod(t, 3)/3 - u', []
                 'u'' = t/3 - floor(t/3) - u', []
                 'u'' = (1 + sawtooth(2*pi*t/3))/2 - u', []
                 'u'' = ramp(mod(t, 3)) - u', table
                 @(t, u) mod(t, 3) / 3 - u, []};
    for k = 1:size(spellings, 1)
        for method = {'exact', 'hg'}
            sol = hg_solve(spellings{k, :}, 'Method', method{1});
            assert_close([sol.period, sol.x(1)], [3, 1 / (1 - exp(-3)) - 1 / 3], 1e-10, 'a ramp');
        end
    end
end

function test_a_period_is_seen_on_a_large_offset()
    % The twin wells double their period at F = 0.26558 and again at 0.28669.
    s = hg_poincare('xdd + 0.3*v - (x - 1e6) + (x - 1e6)^3 = F*cos(1.2*t)', [0.2 0.28 0.29], ...
                    [1e6 + 1, 0], 'Skip', 1000);
    assert(isequal(s.period(:).', [1 2 4]));
end

function test_a_small_ripple_on_a_mean_that_moves()
    c = hg_response('u'' = D - u + 1e-5*cos(t)', [], [0.1 0.9], 'Over', 'D');
    assert(c.complete && numel(c.value) < 500);
    assert_close(c.amplitude - c.value, 1e-5 / sqrt(2), 1e-8, 'the ripple');
end

function test_a_swing_that_its_offset_hides_is_not_lost_in_silence()
    text = 'xdd + 0.1*v + x + x^3 = 10 + F*cos(W*t)';
    for method = {'exact', 'hg', 'hb'}
        for F = [1e-11, 1e-20]
            call = @() hg_solve(text, struct('F', F, 'W', 1.3), 'Method', method{1});
            assert(~isempty(strfind(assert_warning(call, 'hg:accuracy'), 'offset')));
        end
    end
    assert_warning(@() hg_response(text, 1e-11, [1 2]), 'hg:accuracy');
    % Nothing is hidden in a pendulum that stands upright, or in a body that friction holds.
    upright = hg_solve('xdd + 0.1*v + (1 + 200*cos(40*t))*sin(x)', [], 'Guess', [pi 0], ...
                       'Method', 'exact');
    assert_close(upright.x, pi, 1e-12, 'upright');
    held = hg_solve('xdd + x + sign(v) = 5 + 0.1*cos(t)', [], 'Guess', [5 0], 'Method', 'exact');
    assert_close(held.x, 5, 1e-12, 'held');
end

function test_starts_lie_before_the_threshold_of_a_reset()
    % A leaky neuron, in millivolts, charges from -65 to -50 on its way to -45.
    spike = {'Reset', {'V > -50', 'V = -65'}};
    for method = {'exact', 'hg'}
        sol = hg_solve('10*V'' = -45 - V', [], spike{:}, 'Method', method{1});
        assert_close(sol.period, 10 * log(4), 1e-9, 'the period');
        for guess = {{}, {'Guess', -65}}
            sol = hg_solve('10*V'' = -48 - V + 5*sin(2*pi*t/25)', [], spike{:}, guess{1}{:}, ...
                           'Method', method{1});
            assert_close([min(sol.x), max(sol.x)], [-65 -50], 1e-9, 'it fires');
        end
    end
end

function test_an_equilibrium_is_no_limit_cycle()
    % Rosenzweig and MacArthur's prey settles at 1000, and oscillates once K passes 3000.
    prey = {'N'' = N*(1 - N/K) - 2*N*Z/(1000 + N)', 'Z'' = Z*(N/(1000 + N) - 0.5)'};
    assert_error(@() hg_solve(prey, 2000, 'Guess', [2000 500], 'Method', 'exact'), ...
                 'hg:noOscillation');
    c = hg_response(prey, [], [2000 6000], 'Over', 'K', 'Guess', [2000 500]);
    assert_close(bifurcations_of(c, 'hopf'), 3000, 1e-8, 'the Hopf point');
end

function test_searches_reach_a_sharp_resonance_and_a_cycle_that_repels()
    assert(numel(hg_orbits('xdd + 1e-3*v + x + 0.01*x^3 = 1e-3*cos(1.003*t)', [])) == 3);
    % Morris and Lecar's neuron; the periods are from DOP853, forward and backward in time.
    neuron = {'20*V'' = 90 - 2*(V + 60) - 2.2*(1 + tanh((V + 1.2)/18))*(V - 120) - 8*w*(V + 84)'
              'w'' = 0.04*cosh((V - 2)/60)*(0.5*(1 + tanh((V - 2)/30)) - w)'};
    found = hg_orbits(neuron, [], 'Starts', 8);
    assert_close([found.period], [103.8431722 102.7271653], 1e-8, 'two cycles');
end
