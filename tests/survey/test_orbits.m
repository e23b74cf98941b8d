function tests = test_orbits()
    tests = localfunctions();
end

function y = starts_of(orbits)
    y = cell2mat(arrayfun(@(sol) sol.y(1, :), orbits, 'UniformOutput', false));
end

function test_three_orbits_of_the_gap_oscillator()
    text = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)';
    orbits = hg_orbits(text, 1.25, 'Threads', 2);
    assert_close([orbits.amplitude], [0.8677218313 1.3480262316 2.6834972735], 1e-10, 'orbits');
    assert(isequal([orbits.stable; orbits.cycles], [1 0 1; 1 1 1]));
    assert(isequaln(hg_orbits(text, 1.25, 'Threads', 1), orbits));
    again = hg_solve(orbits(2).model, orbits(2).parameters, orbits(2).options);
    assert_close(again.y(1, :), [-1.48283953 0.58709659], 1e-8, 'made again');
end

function test_shifts_of_a_subharmonic_count_once()
    orbits = hg_orbits('xdd + 0.05*v + x + x^3 = 2*cos(W*t)', 3.6, 'Cycles', 3, 'Starts', 48);
    assert(isequal([orbits.stable; orbits.cycles], [1 0; 3 3]));
    assert_close(sort(hg_eval(orbits(1), (0:2) * 2 * pi / 3.6)), ...
                 [-0.694489309; -0.433662195; 0.611363795], 1e-8, 'returns');
end

function test_a_saddle_that_repels_strongly()
    % Near the hilltop x = -F cos(W t) / (1 + W^2), with a multiplier of 1e5.
    orbits = hg_orbits('xdd + 0.1*v - x + x^3 = 0.01*cos(0.5*t)', [], 'Starts', 16);
    assert(isequal([orbits.stable], [true false true]));
    assert_close(orbits(2).amplitude, 0.01 / abs(-1.25 + 0.05i), 1e-4, 'saddle');
end

function test_impacts_sliders_and_angles()
    % The ball lands where the table has the speed pi (1 - e) / (1 + e), and leaves at pi.
    ball = hg_orbits('xdd = -1', [], 'Barrier', 'x >= 1.1*sin(t)', 'Restitution', 0.5, ...
                     'Starts', 48);
    assert_close([ball(2:3).amplitude], pi^2 / 2 + [-1 1] * sqrt(1.21 - pi^2 / 9), 1e-10, 'ball');
    slider = hg_orbits('xdd + 0.05*v + x + jenkins(x, 3, 0.5) = 0.8*cos(1.2*t)', [], 'Starts', 16);
    assert_close(starts_of(slider), [-0.840786967152 1.549567488463 0.5], 1e-10, 'jenkins');
    pendulum = hg_orbits('xdd + 0.2*v + sin(x) = 0.1*cos(2*t)', [], 'Guess', [13 0], 'Starts', 16);
    assert(numel(pendulum) <= 2 && abs(pendulum(1).amplitude) < 0.1);
end

function test_limit_cycles_with_their_stability()
    % With weak damping the amplitudes solve 0.1 - a^2 / 4 + a^4 / 16 = 0.
    orbits = hg_orbits('xdd + 0.01*(0.1 - x^2 + 0.5*x^4)*v + x', [], 'Starts', 32);
    assert_close([orbits.amplitude], sqrt(2 + [-1 1] * sqrt(2.4)), 1e-4, 'amplitudes');
    assert(isequal([orbits.stable], [false true]));
end

function test_none_and_refusals()
    assert(isempty(hg_orbits('xdd + 0.1*v + x', [], 'Starts', 4)));
    assert_error(@() hg_orbits('xdd + x^3', []), 'hg:notApplicable', 'hg_backbone');
    text = 'xdd + v + x = cos(t)';
    for bad = {{'Cycles', 1.5}, {'Cycles', [1 65]}, {'Starts', 0}, {'Guess', [1 2 3]}}
        assert_error(@() hg_orbits(text, [], bad{1}{:}), 'hg:option', bad{1}{1});
    end
end

function test_lanes_and_threads_find_the_same_orbits()
    cases = {{'xdd + 0.2*v - x + x^3 = 0.3*cos(t)', [], 'Cycles', 1:2}
             {'xdd + x = cos(2.8*t)', [], 'Barrier', 'x >= 0', 'Restitution', 0.8, 'Cycles', 1:2}
             {'xdd + 0.05*v + x + 0.6*sign(v) = cos(0.4*t)', []}
             {'xdd + (0.1 - v^2 + v^4)*v + sin(x)', []}
             {{'Tdot = 2*h - T', 'hdot = 0'}, [], ...
              'Reset', {'T > 1.2', 'h = 0'; 'T < 0.8', 'h = 1'}}};
    for k = 1:numel(cases)
        search = @(varargin) starts_of(hg_orbits(cases{k}{:}, 'Starts', 48, varargin{:}));
        usual = search('Threads', 1);
        assert(isequal(search('Lanes', 4, 'Threads', 2), usual));
        assert(isequal(search('Lanes', 8, 'Threads', 1), usual));
        if k > 1 % within chaos other unstable orbits may be found
            assert_close(search('Lanes', false), usual, 1e-9, 'without lanes');
        end
    end
    assert_error(@() hg_orbits(cases{1}{:}, 'Lanes', 3), 'hg:option', 'Lanes');
end

function test_a_well_that_is_multiplied_out()
    centred = hg_orbits('xdd + 0.3*v - x + x^3 = 0.2*cos(1.2*t)', []);
    about = @(c) sprintf('xdd + 0.3*v + x^3 - %d*x^2 + %d*x - %d = 0.2*cos(1.2*t)', 3 * c, ...
                         3 * c^2 - 1, c^3 - c);
    for c = [1 30]
        assert_close(starts_of(hg_orbits(about(c), [])) - [c 0], starts_of(centred), 1e-9, 'near');
    end
    for c = [300 1000]
        [message, orbits] = assert_warning(@() hg_orbits(about(c), []), 'hg:accuracy');
        assert(~isempty(strfind(message, 'cancel')));
        assert_close(starts_of(orbits) - [c 0], starts_of(centred), 1e-5, 'far');
    end
end

function test_an_orbit_with_a_kick_by_the_clock_is_found()
    orbits = hg_orbits('xdd + 0.3v + x = 0; when mod(t, 2) = 0: v = v + 1', []);
    assert(isscalar(orbits));
    assert_close(orbits.y(1, :).', (eye(2) - expm([0 1; -1 -0.3] * 2)) \ [0; 1], 1e-12, 'its map');
end
