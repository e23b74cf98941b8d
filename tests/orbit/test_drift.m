function tests = test_drift()
    tests = localfunctions();
end

function sol = exact(model, varargin)
    sol = hg_solve(model, [], 'Method', 'exact', varargin{:});
end

function assert_continues(sol, meaning)
    % Against a simulation of three periods from its start.
    t = sol.period * [0, 0.37, 1.21, 2.83];
    run = hg_simulate(sol.model, sol.parameters, t, sol.y(1, :));
    [~, ~, ~, y] = hg_eval(sol, t);
    assert_close(y, run.y, 1e-9, meaning);
    assert_close(hg_eval(sol, t + sol.period) - hg_eval(sol, t), repmat(sol.drift, 4, 1), 1e-9, ...
                 meaning);
end

function [text, start] = shaken_pendulum()
    % The start of its stable rotation was computed in extended precision.
    text = 'xdd + 0.1*v + (1 + cos(2*t))*sin(x) = 0';
    start = [-0.55602574494, 2.630949186702];
end

function period = period_of_block()
    % That of the exact piecewise solution.
    period = 6.977896134352;
end

function text = drill_string(speed)
    text = {['add + 6*(adot - ' speed ') + a - b = 0']
            'bdd + b - a + 0.5 - 0.8*bdot + 0.3*bdot^3 = 0'};
end

function test_a_guess_on_a_rotation_gives_it()
    [text, start] = shaken_pendulum();
    for guess = [start; 0, 2.4; start + [4 * pi, 0]].'
        sol = exact(text, 'Guess', guess);
        assert_close(sol.y(1, :), start + [2 * pi * round(guess(1) / (2 * pi)), 0], 1e-10, 'start');
        assert_close([sol.drift, prod(sol.multipliers)], [2 * pi, exp(-0.1 * pi)], 1e-12, 'drift');
        assert(sol.stable && sol.forced && sol.trivial == 0);
    end
    assert_continues(sol, 'rotation');
    assert_error(@() hg_balance(text, [], 'Guess', start), 'hg:notApplicable', 'drift');
    assert_error(@() hg_response(strrep(text, '2*t', 'W*t'), [], [2 2.1], 'Guess', start, ...
                                 'Harmonics', 3), 'hg:notApplicable', 'drift');
    upright = exact(text, 'Guess', [3.1 0]);
    assert_close([upright.y(1, :), upright.drift], [pi 0 0], 1e-12, 'a saddle beside it');
end

function test_a_rotation_of_two_periods_is_never_an_equilibrium()
    % Half a turn in each period, beside a stable oscillation: a half step of a junction.
    text = 'xdd + 0.3*v + sin(x) = 0.44 + 0.8*cos(2.5*t)';
    section = hg_poincare(text, [], [0 2]);
    assert_close([section.period, section.drift], [2, 2 * pi], 1e-12, 'section');
    start = squeeze(section.y(end, 1, :));
    assert_error(@() exact(text, 'Guess', start), 'hg:noOscillation', '''Cycles'', 2');
    sol = exact(text, 'Guess', start, 'Cycles', 2);
    assert_close([sol.y(1, :), sol.drift], [start.', 2 * pi], 1e-7, 'subharmonic');
    far = exact('xdd + 0.2674*v*abs(v) + sign(sin(x)) = 0.7217 + 0.6148*square(2.441*t)', ...
                'Guess', [0.1 -4.28], 'Cycles', 2);
    assert_close(far.drift, 2 * pi, 1e-13, 'from its basin, past an unstable oscillation');
end

function test_free_rotations_have_their_closed_forms()
    over_the_top = exact('xdd + sin(x)', 'Guess', [0 3]);
    assert_close([over_the_top.period, over_the_top.y(1, :)], [4 / 3 * ellipke(4 / 9), 0, 3], ...
                 1e-12, 'pendulum');
    adler = exact('xdot = -1.5 - sin(x)');
    assert_close([adler.period, adler.drift], 2 * pi * [1 / sqrt(1.25), -1], 1e-12, 'Adler');
    % The difference of two phases obeys that equation too, and their sum grows at the rate 3.
    pair = exact({'adot = 1 + 0.2*sin(b - a)', 'bdot = 2 + 0.2*sin(a - b)'});
    period = 2 * pi / sqrt(0.84);
    assert_close([pair.period, pair.drift], [period, 1.5 * period + [-pi, pi]], 1e-12, 'phases');
    % On a saw, x' = 3 - x from 0 to 2.
    saw = exact('xdot = 3 - mod(x, 2)');
    assert_close([saw.period, saw.drift], [log(3), 2], 1e-12, 'saw');
    assert_continues(exact('xdd + 0.3*v + sin(x) = 0.4', 'Guess', [0 2], ...
                           'Reset', {'sin(x) < -0.5', 'v = v + 1'}), 'kicked');
end

function test_a_slide_has_one_more_trivial_multiplier()
    % v = 2 + 0.4 cos(t) + 0.8 sin(t).
    sol = exact('xdd + 0.5*v = 1 + cos(t)');
    assert_close([sol.y(1, :), sol.drift, sol.multipliers.'], [0, 2.4, 4 * pi, 1, exp(-pi)], ...
                 1e-12, 'forced');
    % The same string written in its twist, which has no slide.
    sol = exact(drill_string('0.5'));
    twist = exact({'udot = p - q', 'pdot = -6*(p - 0.5) - u', 'qdot = u - 0.5 + 0.8*q - 0.3*q^3'});
    assert_close([sol.period; sol.multipliers], [twist.period; 1; twist.multipliers], ...
                 1e-10, 'twist');
    assert(sol.stable && sol.trivial == 2 && sol.drift(1) > 0);
    assert_close(sol.drift(2), sol.drift(1), 1e-14, 'both ends');
    assert_continues(sol, 'string');
    assert_error(@() exact(drill_string('1.5')), 'hg:noOscillation', 'uniform drift');
end

function test_a_curve_with_a_slide_ends_at_its_hopf_point()
    % Steady turning at the speed s has the characteristic polynomial
    % p^3 + (6 + c) p^2 + (2 + 6 c) p + 6 + c, with c = 0.9 s^2 - 0.8.
    % That has imaginary roots if 2 + 6 c = 1.
    c = hg_response(drill_string('w'), [], [0.7 1], 'Over', 'w');
    s = sqrt((0.8 - 1 / 6) / 0.9);
    assert(isequal({c.bifurcations.kind}, {'hopf'}) && all(c.stable) && ~c.forced);
    assert_close(c.bifurcations.value, s + (0.5 - 0.8 * s + 0.3 * s^3) / 6, 1e-8, 'Hopf point');
    assert_close(c.drift(end, :), 2 * pi * [s s], 1e-6, 'drift there');
end

function test_a_pulled_block_has_a_free_period()
    period = period_of_block();
    spellings = {'xdd + 0.1*v + x - 0.2*t + friction(v, 0.5, 0.8) = 0'
                 '2*xdd + 0.2*v + 2*x + friction(v, 1, 1.6) = 0.4*(t + 3)'
                 {'xdot = u', 'udot = t/5 - x - 0.1*u - friction(u, 0.5, 0.8)'}};
    for k = 1:numel(spellings)
        for method = {'exact', 'hg'}
            sol = hg_solve(spellings{k}, [], 'Method', method{1});
            assert_close([sol.period, sol.drift(1)], [1 0.2] * period, 1e-9, 'block');
            assert(sol.stable && ~sol.forced);
        end
    end
    assert_continues(sol, 'block');
    pulled = strrep(spellings{1}, '0.2*t', 'V*t');
    c = hg_response(pulled, [], [0.1 0.2], 'Over', 'V');
    assert_close([2 * pi / c.omega(end), c.drift(end), c.start(end, 2)], ...
                 [period, 0.2 * period, 0.2], 1e-10, 'curve');
    section = hg_poincare(pulled, 0.2, [0 0], 'Section', 'v > 0.3', 'Skip', 3, 'Points', 20);
    assert_close([section.period, section.drift], [1, 0.2 * period], 1e-10, 'section');
    b = hg_basins(pulled, 0.2, -2:0.5:2, -0.2:0.2:0.6);
    assert_close([b.attractors.drift], [0.2 * period, NaN], 1e-8, 'jerks and steady sliding');
    assert_error(@() hg_poincare(pulled, 0.2, [0 0]), 'hg:notApplicable', 'Section');
    assert_error(@() exact(strrep(spellings{1}, '0.2*t', 't^2')), 'hg:notApplicable', 'repeat');
end

function test_a_guess_that_merges_into_the_cycle_is_not_its_start()
    cases = {'xdd + 0.1*v + x - 0.2*t + friction(v, 0.5, 0.8)', [0 0], {}
             'xdd + x + friction(v - 0.2, 0.5, 0.8)', [0.1 0.2], {}
             'xdd + x + friction(v - 0.2, 0.5, 0.8)', [0.5 0.9], {}
             'xdd + x', [0 2], {'Barrier', 'x <= 1', 'Restitution', 0}};
    for k = 1:size(cases, 1)
        assert_continues(exact(cases{k, 1}, 'Guess', cases{k, 2}, cases{k, 3}{:}), cases{k, 1});
    end
    assert_close(getfield(hg_solve(cases{1}, [], 'Guess', [0 0]), 'period'), period_of_block(), ...
                 1e-9, 'HG');
end

function test_a_block_that_sticks_at_the_start_stands_exactly()
    % With any velocity it would slip on, since its load lies between the two limits.
    sol = exact({'add + 1.5*a - 0.5*b - 0.1*t + 0.05*adot + friction(adot, 0.5, 0.8)'
                 'bdd + 1.5*b - 0.5*a - 0.1*t + 0.05*bdot + friction(bdot, 0.5, 0.8)'});
    assert(any(sol.v(1, :) == 0) && ~any(abs(sol.v(:)) < 1e-14 & sol.v(:) ~= 0));
    assert_continues(sol, 'two blocks');
end

function test_a_pull_over_a_lattice_is_forced_by_it()
    sol = exact('xdd + 0.8*v + 0.3*(x - 0.1*t) + sin(x) = 0');
    assert_close([sol.period, sol.drift], [20 * pi, 2 * pi], 1e-13, 'one well a period');
    assert(sol.forced);
    assert_continues(sol, 'lattice');
    shaken = 'xdd + 0.1*v + x - 0.2*t + (x - 0.2*t)^3 = cos(2*t)';
    assert_continues(hg_balance(shaken, [], 'Harmonics', 25), 'balance');
end

function test_searches_give_rotations_if_asked()
    [text, start] = shaken_pendulum();
    swings = hg_orbits(text, [], 'Starts', 32);
    assert(numel(swings) == 2 && ~any([swings.drift]));
    guessed = hg_orbits(text, [], 'Starts', 16, 'Guess', start);
    assert(any([guessed.drift] > 0 & [guessed.stable]));
    orbits = hg_orbits(text, [], 'Rotations', true);
    assert_close(sortrows([orbits.drift; orbits.stable].'), ...
                 [2 * pi * [-1 -1 0 0 1 1]; 0 1 0 0 0 1].', 1e-13, 'all six');
    b = hg_basins(text, [], -3:3, -3:3);
    assert_close(sort([b.attractors.drift]), 2 * pi * [-1 0 1], 1e-13, 'attractors');
    c = hg_response(strrep(text, 'cos(2', 'p*cos(2'), [], [0.3 1], 'Over', 'p', ...
                    'Rotations', true, 'Starts', 32);
    assert_close(unique(c.drift), 2 * pi * [-1; 0; 1], 1e-13, 'pieces');
    assert_close(c.start(c.value == 1 & c.stable & c.drift > 0, 2), start(2), 1e-10, 'at its end');
end

function test_searches_give_slides_unasked_and_turns_if_there_is_nothing_else()
    string = hg_orbits(drill_string('0.5'), [], 'Starts', 4);
    assert_close([string.drift], getfield(exact(drill_string('0.5')), 'drift'), 1e-10, 'slide');
    adler = hg_orbits('xdot = 1.5 - sin(x)', [], 'Starts', 4);
    assert_close([adler.period, adler.drift], 2 * pi * [1 / sqrt(1.25), 1], 1e-12, 'Adler');
    rotor = exact({'xdd + 0.1*xdot + x = 0.1*(pdot^2*cos(p) + pdd*sin(p))'
                   'pdd + 0.2*pdot = 0.19 + 0.3*xdd*sin(p)'});
    assert(abs(rotor.x(1, 2)) < pi && rotor.drift(2) == 2 * pi);
end

function test_the_parameter_may_be_the_length_of_a_turn()
    % A motor locks to the field while its load angle allows: up to 0.5 L / (2 pi) = 1.
    motor = 'xdd + 0.5*v + sin(2*pi*x/L - t) = 0';
    [~, c] = assert_warning(@() hg_response(motor, [], [6 14], 'Over', 'L', 'Guess', [-0.5 1]), ...
                            'hg:incomplete');
    assert_close(c.drift(c.piece == 1), c.value(c.piece == 1), 1e-12, 'one step a period');
    assert_close(c.bifurcations(1).value, 4 * pi, 1e-9, 'it falls out of step');
end

function test_the_woodpecker()
    % Its period and its fall, to three digits, are those of an independent simulation.
    toy = hg_model({'4.8e-3*ydd + 4.5e-5*mdd + 6.75e-5*sdd = -9.81*4.8e-3'
                    '4.5e-5*ydd + 4.55e-7*mdd + 6.75e-7*sdd = -9.81*4.5e-5 + k*(s - m)'
                    '6.75e-5*ydd + 6.75e-7*mdd + 1.7125e-6*sdd = -9.81*6.75e-5 + k*(m - s)'}, ...
                   'Barrier', {'0.0024 - 0.02*s >= 0', '0.0006 + 0.0058*m >= 0', ...
                               '0.0006 - 0.0058*m >= 0'}, 'Restitution', [0.5 0 0], ...
                   'Friction', {0.3, 'ydot + 0.01*mdot - 0.0051*sdot'
                                0.3, 'ydot + 0.0031*mdot'
                                0.3, 'ydot + 0.0031*mdot'});
    start = [0, -0.1034, -0.2788, -0.3411, 0, -7.4583];
    sol = hg_solve(toy, 0.0056, 'Method', 'exact', 'Guess', start);
    assert_close([sol.period, sol.drift], [0.146, -0.0194, 0, 0], 4e-4, 'cycle');
    assert_continues(sol, 'woodpecker');
    % The multiplier that tells is the ratio of successive changes of the time between pecks.
    run = hg_simulate(toy, 0.0056, [0 6], start);
    changes = diff(run.events.t(run.events.surface == 1 & run.events.impulse > 0), 2);
    assert_close(sol.multipliers(3), changes(end) / changes(end - 1), 1e-3, 'multiplier');
    assert(sol.stable && sum(sol.events.surface == 1) == 1);
    c = hg_response(toy, [], [0.0056 0.0055], 'Over', 'k', 'Guess', start);
    assert_close(c.drift(1, :), sol.drift, 1e-9, 'curve');
    orbits = hg_orbits(toy, 0.0056, 'Guess', start, 'Starts', 1);
    assert_close(orbits(1).period, sol.period, 1e-9, 'search');
end

function test_units_and_origin_do_not_matter()
    [~, start] = shaken_pendulum();
    string = exact(drill_string('0.5'));
    for seed = 1:4
        u = random_units(seed);
        pendulum = u.text(sprintf('$x'''' + 0.1*$x'' + (1 + cos(2*t/%.17g))*sin($x)', u.time));
        guess = [u.origin(1), 0] + u.length(1) * [-0.5, 2.6 / u.time];
        sol = exact(pendulum, 'Guess', guess);
        assert_close([sol.drift, sol.v(1) * u.time] / u.length(1), [2 * pi, start(2)], ...
                     1e-8, 'turn');
        sol = exact(u.text('$x'''' + 0.1*$x'' + $x - 0.2*$t + friction($x'', 0.5, 0.8)'));
        assert_close(sol.drift / u.length(1), 0.2 * period_of_block(), 1e-8, 'pull');
        sol = exact({u.text('$x'''' + 6*($x'' - 0.5) + $x - $y')
                     u.text('$y'''' + $y - $x + 0.5 - 0.8*$y'' + 0.3*$y''^3')});
        assert_close(sol.drift ./ u.length(1:2), string.drift, 1e-8, 'slide');
    end
end

function test_formulas_and_files_keep_the_drift()
    sol = exact(drill_string('0.5'));
    t = [-3; 0.5; 40];
    assert_close(eval(hg_formula(sol)), hg_eval(sol, t), 1e-11, 'formula');
    assert(~isempty(strfind(hg_formula(sol, 'latex'), '\tilde')));
    cleanup = scratch_folder(); %#ok<NASGU>
    save('orbit.mat', 'sol', '-v7');
    loaded = load('orbit.mat');
    assert(sol.format == 2 && isequal(hg_eval(loaded.sol, t), hg_eval(sol, t)));
    c = hg_response('xdot = w - sin(x)', [], [1.5 2], 'Over', 'w');
    assert(all(abs(c.start) < pi));
    [text, start] = shaken_pendulum();
    for result = {c, hg_orbits(text, [], 'Starts', 1, 'Guess', start)}
        hg_export(result{1}, 'table.csv');
        table = dlmread('table.csv', ',', 1, 0);
        assert(isequal(table(:, end), vertcat(result{1}.drift)) && any(table(:, end)));
    end
    swing = exact('xdd + 0.1*v + sin(x) = 0.1*cos(2*t)');
    assert(swing.format == 1 && swing.drift == 0);
end

function test_contact_forces_carry_the_weight()
    % Over a period the impulses and the forces of the table add up to the weight.
    sol = exact('xdd = -1', 'Barrier', 'x >= 1.1*sin(t)', 'Restitution', 0.3, 'Guess', [0 1.1]);
    assert_close(sum(sol.events.impulse) + trapz(sol.t, sol.contact_force), 2 * pi, 2e-3, 'ball');
    riding = exact('xdd = -1', 'Barrier', 'x >= 0.5*sin(t)', 'Restitution', 0);
    assert_close(riding.contact_force, 1 - 0.5 * sin(riding.t), 1e-8, 'lasting contact');
    assert(isempty(riding.events.t));
    bounce = exact('xdd = -1', 'Barrier', 'x >= 0', 'Guess', [0 2]);
    assert_close([bounce.events.t, bounce.events.impulse], [4 4], 1e-12, 'once, at the end');
    free = exact('xdd + x^3');
    assert(isequal(size(free.contact_force), [numel(free.t), 0]) && isempty(free.events));
end
