function tests = test_drifts()
    % HG on intervals for orbits that repeat but for an advance.
    tests = localfunctions();
end

function sol = as_shooting(varargin)
    sol = hg_solve(varargin{:});
    exact = hg_solve(varargin{:}, 'Method', 'exact');
    assert(strcmp(sol.method, 'hg') && sol.converged && sol.iterations > 1 && any(sol.drift ~= 0));
    assert_close([sol.period, sol.drift, sol.amplitude], ...
                 [exact.period, exact.drift, exact.amplitude], 1e-9, 'period, drift and amplitude');
    times = linspace(-2, 3, 17) * sol.period;
    assert_close(hg_eval(sol, times), hg_eval(exact, times), 1e-9, 'the motion');
end

function test_rotations_with_closed_forms()
    sol = as_shooting('x'' = 1.3 - sin(x)', []);
    assert_close(sol.period, 2 * pi / sqrt(1.3^2 - 1), 1e-11, 'the equation of Adler');
    % Over the top at the energy E, a turn takes 2 k K(k) with k^2 = 2 / E.
    sol = as_shooting('xdd + sin(x) = 0', [], 'Guess', [0.3 2.5]);
    square = 2 / (2.5^2 / 2 + 1 - cos(0.3));
    assert_close(sol.period, 2 * sqrt(square) * ellipke(square), 1e-11, 'a whirling pendulum');
    assert_close(sol.y(1, :), [0.3 2.5], 1e-11, 'its start');
end

function test_rotations_that_attract()
    sol = as_shooting('thdd + 0.1thd + (1 + cos(2t))*sin(th) = 0', [], ...
                      'Guess', [200 * pi - 0.55, 2.6]);
    assert(sol.stable && sol.state_error < 1e-10);
    sol = as_shooting('xdd + 0.3v + sin(x) = -0.7', [], 'Guess', [0 -3]);
    assert_close(sol.drift, -2 * pi, 1e-14, 'backward');
    as_shooting('xdd + 0.01v + sin(x) = 1', [], 'Guess', [0 100]);
    as_shooting('xdd + 0.4v + mod(x, 1) = 1.2', [], 'Guess', [0.3 2]);
    as_shooting({'add + 0.3ad + sin(a - b) + sin(a) = 1.5', ...
                 'bdd + 0.3bd + sin(b - a) + 0.5b = 0'}, [], 'Guess', [0 0 4 0]);
end

function test_a_guess_far_from_the_rotation_that_it_leads_to()
    % Newton's method meets an equilibrium, an oscillation and an unstable rotation on the way.
    as_shooting('xdd + 0.07838v + (1 + 1.237cos(2.54t))*sin(x) = 0', [], 'Guess', [-1.818 -1.866]);
    rubbing = 'xdd + 0.3221v + 0.1sign(v) + sin(x) + 0.25sin(2x) = 0.8303 + 0.5911cos(1.104t)';
    as_shooting(rubbing, [], 'Guess', [-2.152 -2.769]);
end

function test_slides()
    as_shooting('xdd + 0.5v + 0.3sign(v) = 0.2 + cos(t)', []);
    as_shooting('xdd + 0.1v + x - 0.2t + friction(v, 0.5, 0.8) = 0', []);
    as_shooting({'xdd + 0.05xd = 0.8cos(t)', 'ydd = -1 + 1.4cos(t + 0.3)'}, [], ...
                'Barrier', 'y >= 0', 'Restitution', 0, 'Friction', {0.6, 'xd'});
    % The mean speed of a linear slide is the mean force over the damping.
    sol = as_shooting('xdd + 0.5v = 0.2 + cos(t)', []);
    assert_close(sol.drift, 0.4 * 2 * pi, 1e-11, 'drift');
end

function test_the_woodpecker()
    % Glocker's toy has three barriers with friction. Its cycle lasts 0.146 and drops 0.0194.
    masses = [4.8e-3 4.5e-5 6.75e-5; 4.5e-5 4.55e-7 6.75e-7; 6.75e-5 6.75e-7 1.7125e-6];
    springs = {'0', '0.0056(s - m)', '0.0056(m - s)'};
    toy = arrayfun(@(i) sprintf('%.9g*ydd + %.9g*mdd + %.9g*sdd = -9.81*%.9g + %s', ...
                                masses(i, :), masses(i, 1), springs{i}), 1:3, ...
                   'UniformOutput', false);
    sleeve = {0.3, 'yd + 0.0031md'};
    sol = as_shooting(toy, [], 'Barrier', {'0.02s <= 0.0024', '-0.0006 <= 0.0058m <= 0.0006'}, ...
                      'Restitution', [0.5 0 0], ...
                      'Friction', [{0.3, 'yd + 0.01md - 0.0051sd'}; sleeve; sleeve], ...
                      'Guess', [0 -0.1034 -0.2788 -0.3411 0 -7.4583]);
    assert_close([sol.period, sol.drift], [0.146, -0.0194, 0, 0], 5e-4, 'period and drop');
end

function test_other_approximations_refuse()
    assert_error(@() hg_solve('xdd + 0.3v + sin(x) = 1.2', [], 'Method', 'hb'), ...
                 'hg:notApplicable', 'drift');
end
