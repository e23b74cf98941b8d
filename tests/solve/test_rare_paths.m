function tests = test_rare_paths()
    % Ways to a solution that the usual models do not take.
    tests = localfunctions();
end

function test_the_impact_pendulum_to_a_tolerance()
    % Each flight is a cosine, 0.8 times as high as the last.
    sol = hg_solve('impact', -1.8, 'Tol', 1e-10);
    assert_close(hg_eval(sol, [1; 3; 6]), 0.8.^[0; 1; 2] .* abs(cos([1; 3; 6])), 1e-13, 'x');
end

function test_restarted_hg_with_coupled_masses()
    % The sum and the difference of two equations, of which the first is x'' + x + sign(x) = 0 and
    % has the frequency 1.5 from x = 1.
    pair = {'xdd + 0.5*ydd + x + sign(x) + 8*y', '0.5*xdd + ydd + 0.5*(x + sign(x)) + 16*y'};
    sol = hg_solve(pair, [], 'Mode', 1, 'Tol', 1e-10);
    assert(sol.converged);
    assert_close(sol.omega, 1.5, 1e-10, 'omega');
end

function test_a_curve_whose_w_is_no_frequency()
    assert_error(@() hg_response('xdd + 0.1*v + W*x = cos(t)', [], [1, 2]), 'hg:parameter', 'Over');
end

function test_a_period_of_too_many_steps()
    assert_error(@() hg_solve('xdd + 1e-9*v + x + x^3 = cos(1e-7*t)', [], 'Method', 'exact', ...
                              'Guess', [1, 0]), 'hg:limit', 'units of the frequency');
end

function test_the_histories_of_an_ensemble()
    clean_up = scratch_folder(); %#ok<NASGU>
    line = hg_plot(hg_ensemble('xdd + x', [], 0:3, [1, 0; 2, 0]), 'waveform');
    x = get(line, 'YData');
    assert_close(x(isfinite(x)), [cos(0:3), 2 * cos(0:3)], 1e-14, 'both runs');
end
