function tests = test_lyapunov()
    tests = localfunctions();
end

function test_twin_well()
    [L, info] = hg_lyapunov('xdd + 0.2v - x + x^3 = 0.3cos(t)', [], [0.1 0.25; 1 0]);
    assert(all(abs(L(:, 1) - 0.1577) < 4 * info.error(:, 1)) && all(info.error(:) < 0.005));
    assert_close(sum(L, 2), -0.2, 1e-12, 'the divergence');
end

function test_impacts_shrink_areas_by_the_square_of_the_restitution()
    wall = {'Barrier', 'x >= 0', 'Restitution', 0.8};
    [L, info] = hg_lyapunov('xdd + x = cos(2.8t)', [], [0 1], wall{:}, 'Time', 2e4);
    assert(abs(L(1) - 0.1416) < 4 * info.error(1) && abs(sum(L) + 0.2103) < 0.002);
    % Without a transient and over a short span, the impacts can be counted.
    L = hg_lyapunov('xdd + x = cos(2.8t)', [], [0.5 1], wall{:}, 'Time', 40, 'Transient', 0);
    run = hg_simulate('xdd + x = cos(2.8t)', [], [0 40], [0.5 1], wall{:});
    assert_close(sum(L), 2 * log(0.8) * numel(run.events.t) / 40, 1e-10, 'their sum');
end

function test_a_periodic_orbit_has_those_of_its_multipliers()
    L = hg_lyapunov('xdd + 0.1v + x + 4max(x - 1, 0) = 0.5cos(t)', [], [1.35 0.84]);
    assert_close(L, log(0.730403) / (2 * pi) * [1 1], 3e-3, 'through a switch');
    L = hg_lyapunov('z'' = 2 - z', [], 0, 'Reset', {'z > 1', 'z = 0'}, 'Time', 1e3 * log(2));
    assert(abs(L) < 1e-9, 'a limit cycle through a reset is neutral');
end

function test_motion_that_underflows()
    assert_close(hg_lyapunov('xdd + 3v + 2x', [], [1 0], 'Time', 1e4), [-1 -2], 1e-12, 'a node');
    % Stiffness 1 on one side and 9 on the other: both decay as exp(-t/2).
    L = hg_lyapunov('xdd + v + (1 + 8H(x))*x', [], [1 0], 'Time', 5e3);
    assert_close(L, [-0.5 -0.5], 2e-3, 'a focus with a switch');
end

function test_sticking_gives_minus_infinity()
    L = hg_lyapunov('xdd + 0.05v + x + 0.6sign(v) = cos(0.4t)', [], [0 0], 'Time', 500);
    assert(isfinite(L(1)) && L(1) < 0 && L(2) == -Inf);
    assert(isequal(hg_lyapunov('xdd + x + 0.1sign(v)', [], [1 0]), [0, -Inf]));
    L = hg_lyapunov('xdd = -1', [], [1 0], 'Barrier', 'x >= 0', 'Restitution', 0.8);
    assert(isequal(L, [-Inf, -Inf]));
    % It sticks at the start alone.
    L = hg_lyapunov('xdd + 0.2v + x + 0.1sign(v) = sin(t)', [], [0 0], 'Time', 500);
    assert(all(isfinite(L)));
end

function test_lorenz()
    L = hg_lyapunov({'x'' = 10(y - x)', 'y'' = x*(28 - z) - y', 'z'' = x*y - 8z/3'}, [], [1 1 1]);
    assert(all(abs(L - [0.9056, 0, -14.5723]) < 0.03));
    assert_close(sum(L), -41 / 3, 1e-11, 'the divergence');
end

function test_failures_and_bad_input()
    [~, L] = assert_warning(@() hg_lyapunov('xdd + v + x - x^3', [], [0.1 0; 3 0], 'Time', 100), ...
                            'hg:failedPoints');
    assert(all(isfinite(L(1, :))) && all(isnan(L(2, :))));
    assert_error(@() hg_lyapunov('xdd + x', [], [1 0], 'Time', 0), 'hg:option', 'Time');
end

function test_twins_that_are_coupled()
    % A start 1e-9 apart meets the surfaces one at a time, and must have the same exponents.
    for friction = {'0.5sign(xd)', 'friction(xd, 0.5, 0.65)'}
        one = ['xdd + x + ' friction{1} ' = 1.1cos(0.6t)'];
        twins = {[one ' + 0.7(y - x)'], [strrep(one, 'x', 'y') ' + 0.7(x - y)']};
        exponents = hg_lyapunov(twins, [], [2, 2, 0.1, 0.1; 2, 2 + 1e-9, 0.1, 0.1], ...
                                'Transient', 0, 'Time', 20);
        assert_close(exp(exponents(1, :)), exp(exponents(2, :)), 1e-7, friction{1});
    end
end

function test_decay_in_a_contact_that_lasts()
    % Rounding leaves the variations off the contact, and that part does not decay.
    span = {'Transient', 10, 'Time', 100};
    for lanes = [true false]
        % Along a circle the damping takes 4 from the sum, and the weight makes the two a pair.
        bowl = hg_lyapunov({'xdd + 4xd = cos(t)', 'ydd + 4yd = -10'}, [], [0 -1 0 0], span{:}, ...
                           'Barrier', 'hypot(x, y) <= 1', 'Restitution', 0, 'Lanes', lanes);
        assert_close(sum(bowl(1:2)), -4, 1e-3, 'their sum');
        assert_close(bowl(1:2), [-2 -2], 0.03, 'a bowl');
    end
    % A part that stays on a shaken table has one coordinate, under a varying weight.
    part = hg_lyapunov({'xdd = 0', 'ydd = -10'}, [], [0 0 0 0.5], span{:}, 'Restitution', 0, ...
                       'Barrier', 'y >= 0.05sin(10t)', 'Friction', {0.3, 'xd - 0.8cos(10t)'});
    alone = hg_lyapunov('xdd + 0.3(10 - 5sin(10t))*sign(xd - 0.8cos(10t)) = 0', [], [0 0], span{:});
    assert_close(part(1:2), alone, 1e-9, 'a table');
    assert(all([bowl(3:4), part(3:4)] == -Inf));
end

function test_a_groove_with_oblique_walls()
    % Along the groove it is s'' + 3s' + 2s = f(t), and each wall takes two directions away.
    model = {'xdd + 3xd + 2x = cos(t)', 'ydd + 3yd + 2y = -15', 'zdd + 3zd + 2z = -15'};
    walls = {'Barrier', {'y >= 0.5x', 'z >= 0.8x'}, 'Restitution', 0};
    exponents = hg_lyapunov(model, [], zeros(1, 6), walls{:}, 'Transient', 10, 'Time', 200);
    assert_close(exp(exponents), [exp([-1 -2]), 0 0 0 0], 0.01, 'exponents');
    assert(all(exponents(3:6) == -Inf));
    sol = hg_solve(model, [], walls{:}, 'Method', 'exact');
    assert_close(abs(sol.multipliers(:).'), [exp(-2 * pi * [1 2]), 0 0 0 0], 1e-11, 'multipliers');
end

function test_surfaces_that_are_met_at_the_same_instant()
    % Twins that move alike but are not coupled have each exponent of one of them twice.
    laws = {'xdd + x + 0.3sign(xd) = cos(0.8t)', {}
            'xdd + 0.05xd + x + 0.6sign(xd) = cos(0.4t)', {}
            'xdd + x + friction(xd, 0.4, 0.6) = cos(0.4t)', {}
            'xdd + 0.1xd + x + 0.5sign(x) = cos(t)', {}
            'xdd + x = cos(2.8t)', {'Barrier', {'x >= 0'}, 'Restitution', 0.8}};
    for law = laws.'
        [one, options] = law{:};
        span = {'Transient', 0, 'Time', 30};
        alone = hg_lyapunov(one, [], [1 0.1], span{:}, options{:});
        if ~isempty(options)
            options{2} = {'x >= 0', 'y >= 0'};
        end
        for lanes = [true false]
            twins = hg_lyapunov({one, strrep(one, 'x', 'y')}, [], [1 1 0.1 0.1], span{:}, ...
                                options{:}, 'Lanes', lanes);
            assert_close(exp(twins), exp(alone([1 1 2 2])), 1e-10, one);
        end
    end
end
