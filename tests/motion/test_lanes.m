function tests = test_lanes()
    % The lanes against single steps, at each width, with every kind of event.
    tests = localfunctions();
end

function list = models()
    % The equations, their options, and the number of states.
    wall = {'Barrier', 'x >= -0.1', 'Restitution', 0.7};
    pair = {'x'''' + 0.1x'' + 2x - y + 0.4sign(x'') + 0.2sign(x'' - y'') = cos(0.6t)', ...
            'y'''' + 2y - x + 0.2sign(y'' - x'') + 0.3sign(y'') = 0'};
    list = {'xdd + 0.1v + x + 4max(x - 1, 0) = 0.9cos(1.25t)', {}, 2
            'xdd + 0.1v + (1 + 0.2cos(t))*(max(x - 1, 0) + min(x + 1, 0)) = 0.3cos(t)', {}, 2
            'xdd + x = cos(2t)', wall, 2
            'xdd = -1 + 1.5sin(t)', wall, 2
            'xdd = -1', wall, 2
            'xdd + x = 0', {'Barrier', 'x >= -0.3 + 0.1sin(2t)', 'Restitution', 0}, 2
            'xdd + 0.05v + x + 0.6sign(v) = cos(0.4t)', {}, 2
            'xdd + x + friction(v - 0.2, 0.5, 0.8) = 0', {}, 2
            'xdd + x + (0.5 + 0.1x^2)*sign(v - 0.3cos(t)) = 0.2', {}, 2
            'xdd + 0.05v + x + jenkins(x, 3, 0.5) = 0.8cos(1.2t)', {}, 3
            'xdd + 0.2v + x + 0.3floor(2x) = square(t, 30)', {}, 2
            'xdd + 0.2v + x + H(x - 0.5)*log(x + 0.5) + H(-x)/(1 - x) = cos(t)', {}, 2
            'xdd + 0.2v + x + max(abs(x) - 0.5, 0.2v) = cos(t)', {}, 2
            'xdd + 0.1v + 20max(x, 0)^1.5*(1 + 0.1v) - 1 = 0.8cos(2t)', {}, 2
            'xdd + 0.3v + x = cos(t)', {'Reset', {'x < -0.5', 'v = 1'}}, 2
            {'x'''' + x + 0.3max(x, 0)^1.5 = cos(t)', 'y'''' + 2y - x + max(y, 0)^1.5 = 0'}, {}, 4
            pair, {}, 4
            {'x'''' = -1', 'y'''' = -1'}, {'Barrier', {'x >= 0', 'y >= x'}, 'Restitution', 0.6}, 4};
end

function starts = starts_of(states)
    % Some are on a switch, and all are clear of the barriers.
    x = [0, 0.5, 1, linspace(0.13, 1.9, 16)].';
    starts = [x, zeros(numel(x), states - 1)];
    if states == 4
        starts(:, 2) = x + 0.37;
    end
end

function test_each_width_agrees_with_single_steps()
    restore = warning('off', 'hg:notUnique');
    cleanup = onCleanup(@() warning(restore));
    for model = models().'
        [equations, options, states] = model{:};
        name = strjoin(cellstr(equations));
        run = @(varargin) hg_ensemble(equations, [], 0:2.5:20, starts_of(states), options{:}, ...
                                      varargin{:});
        alone = run('Lanes', false);
        narrow = run('Lanes', 4, 'Threads', 1);
        assert_close(narrow.y, alone.y, 1e-10, name);
        assert_close(narrow.peak, alone.peak, 1e-10, name);
        for width = [8 16]
            wide = run('Lanes', width, 'Threads', width / 8);
            assert(isequal(wide.y, narrow.y) && isequal(wide.peak, narrow.peak), name);
        end
    end
end

function test_exponents_agree_with_single_steps()
    list = models();
    for model = list(1:end - 1, :).'
        [equations, options, states] = model{:};
        name = strjoin(cellstr(equations));
        starts = starts_of(states);
        run = @(lanes) hg_lyapunov(equations, [], starts(4:end, :), 'Transient', 2, ...
                                   'Time', 15, options{:}, 'Lanes', lanes);
        [alone, narrow, wide] = deal(run(false), run(4), run(16));
        kept = isfinite(alone);
        assert(isequal(kept, isfinite(narrow)), name);
        assert_close([0; narrow(kept)], [0; alone(kept)], 1e-8, name);
        assert(isequal(wide, narrow), name);
    end
end

function test_no_touch_is_missed()
    % x = a cos(t) spends 2 acos(1/a) of each period beyond 1, however little that is.
    excess = 10.^(-12:0.5:-1).';
    for lanes = {4, 8, 16}
        e = hg_ensemble({'x'''' + x = 0', 'z'' = H(x - 1)'}, [], [-1, 20 * pi - 1], ...
                        (1 + excess) * [cos(1), sin(1), 0], 'Lanes', lanes{1});
        assert(all(abs(e.final(:, 3) ./ (20 * acos(1 ./ (1 + excess))) - 1) < 1e-14 ./ excess));
    end
end

function test_exponents_of_powers_may_differ_between_runs()
    run = @(lanes) hg_ensemble('xdd + 0.1v + x^n + abs(x)^m = cos(t)', ...
                               struct('n', [3 3 5], 'm', [2 2.5 3]), [0 10], [1 0], 'Lanes', lanes);
    [alone, wide] = deal(run(false), run(true));
    assert_close(wide.final, alone.final, 1e-11);
end

function test_sweeps_agree_with_single_points()
    % Some of the points escape, or start on a switch or at rest.
    restore = warning('off', 'all');
    cleanup = onCleanup(@() warning(restore));
    amplitudes = [0, 1, linspace(-1.7, 2.1, 298)];
    for model = {'heaviside', 'modulus', 'signum', 'xdd + x - eps*x^3/8', 'xdd + eps*cbrt(x)', ...
                 'xdd + x + eps*max(x - 1, 0)^1.5', 'xdd + 1e12*eps*sin(x)', 'xdd + eps*sign(x)'}
        sweep = @(at) hg_freq(model{1}, 3.2, 'Amplitude', amplitudes(at), 'Method', 'exact');
        assert_close(sweep(1:300), [sweep(1:150), sweep(151:300)], 1e-12, model{1});
    end
    epsilon = linspace(0.1, 9, 40000);
    assert_close(hg_freq('heaviside', epsilon, 'Method', 'exact'), ...
                 2 ./ (1 + 1 ./ sqrt(1 + epsilon)), 2e-15, 'closed form');
end

function test_a_second_contact_sticks_whatever_the_rounding()
    % y is stuck when x comes to rest on it, with less force than its static friction bears.
    model = {'x'''' + 0.01x + friction(x'' - y'', 0.3, 0.5) = -0.4', 'y'''' + 0.9sign(y'') = 0.1'};
    starts = [zeros(40, 2), linspace(0.5, 3, 40).', zeros(40, 1)];
    for lanes = [false, true]
        e = hg_ensemble(model, [], [0 9], starts, 'Lanes', lanes);
        assert_close(e.final(:, 3:4), 0, 1e-15, 'speeds');
    end
end

function test_a_width_must_exist()
    assert_error(@() hg_ensemble('xdd + x', [], [0 1], [1 0], 'Lanes', 3), 'hg:option');
end

function test_contact_forces_on_a_lane()
    % The floor bears 2 + cos(3t), also after the 2000 steps at which the run moves to a lane.
    t = 0:7.7:3000;
    run = hg_simulate({'xdd + 9x = 0', 'ydd = -2 - x'}, [], t, [1 0 0 0], 'Barrier', 'y >= 0');
    assert(run.steps > 4000);
    assert_close(run.contact_force, 2 + cos(3 * t(:)), 1e-10, 'force');
end
