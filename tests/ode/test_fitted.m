function tests = test_fitted()
    % Other functions of one number become tables. The expected values are their known integrals.
    tests = localfunctions();
end

function test_functions_of_time()
    t = (0:5:200)';
    [~, y] = hg_ode(@(t, y) besselj(1, t), t, 0);
    assert_close(y, 1 - besselj(0, t), 1e-13, 'the integral of J1');
    [~, y] = hg_ode(@(t, y) [1, 1] * besseli([0; 2], t) / 2, [3, 1, -1], besseli(1, 3));
    assert_close(y, besseli(1, [3; 1; -1]), 1e-13, 'two orders at once, backward');
    assert_close(last_state(@(t, y) gammainc(t, 2), [0, 5], 0), 3 + 7 * exp(-5), 1e-13, ...
                 'from the end of its domain');
end

function test_tables_follow_the_state()
    % y' = 1/psi(y) keeps log(gamma(y)) - t constant, and y goes far beyond the first table.
    [t, y] = hg_ode(@(t, y) 1 ./ psi(y), [0, 300], [3; 4]);
    assert_close(gammaln(y), log([2, 6]) + t, 1e-13, 'two states');
    [t, y] = hg_ode(@(t, y) -gamma(y + 1) / gamma(y), [0, 6], 2);
    assert_close(y, 2 * exp(-t), 1e-13, 'toward a pole');
    sol = hg_ode(@(t, y) gamma(1 + erfinv(erf(t))) / gamma(t + 1), [0, 1], 0);
    assert_close(hg_deval(sol, 0.7), 0.7, 1e-13, 'one inside another');
end

function test_branch_that_is_taken_later()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('late', 'function d = late(t, y)', 'd = 0;', 'if t > 2, d = psi(t - 1); end');
    assert_close(last_state(@late, [0, 6], 0), log(24), 1e-13, 'the integral of psi');
end

function test_what_does_not_resolve_falls_back()
    [message, y] = assert_warning(@() last_state(@(t, y) t * (eps(t) / eps()), [3, 6], 0), ...
                                  'hg:blackBox');
    assert(~isempty(strfind(message, 'no table resolves eps')), '%s', message);
    assert_close(y, 47, 5e-2, 'a step');
    message = assert_warning(@() last_state(@(t, y) abs(besselj(0.5, t)), [1, -1], 0), ...
                             'hg:blackBox');
    assert(~isempty(strfind(message, 'no table resolves besselj near')), '%s', message);
    assert_error(@() hg_model(@(t, y) besselj(1, t)), 'hg:handle', 'besselj');
end

function test_smooth_functions_of_the_language()
    model = hg_model(@(t, y) erf(y) + erfc(t) + expm1(y) * log1p(t));
    assert(strcmp(model.equations{1}, 'x'' = erf(x) + erfc(t) + expm1(x)*log1p(t)'));
end

function test_named_fall_back()
    f = @(t, y, k) -k * (y - cos(t)) + 0 * rand();
    options = odeset('Jacobian', @(t, y, k) -k);
    for solver = {@ode23s, 'ode23s'}
        options.Fallback = solver{1};
        [message, t, y] = assert_warning(@() hg_ode(f, [0, 1], 1, options, 1e6), 'hg:blackBox');
        assert(strncmp(message, 'ode23s solves', 13) && numel(t) < 1000);
        assert_close(y(end), cos(1), 1e-3, 'the slow motion');
    end
    assert_close(last_state(@(t, y) -y, [0, 1], 1, struct('Fallback', 'ode23s')), exp(-1), ...
                 1e-14, 'unused');
    assert_error(@() hg_ode(f, [0, 1], 1, struct('Fallback', 'no_such_solver')), 'hg:option');
end

function test_algebraic_equation_goes_to_the_fall_back()
    options = odeset('Mass', diag([1, 0]), 'MStateDependence', 'none', 'InitialSlope', [-2; -4]);
    options.Fallback = @ode15s;
    [message, y] = assert_warning(@() last_state(@(t, y) [-y(2); y(2) - 2 * y(1)], [0, 1], ...
                                                 [1; 2], options), 'hg:blackBox');
    assert(~isempty(strfind(message, 'mass is singular')), '%s', message);
    assert_close(y, [1, 2] * exp(-2), 1e-2, 'the closed form');
end

function test_super_twisting_stops_with_a_warning()
    f = @(t, y) [-1.5 * sqrt(abs(y(1))) * sign(y(1)) + y(2); 0.3 * cos(t) - 1.1 * sign(y(1))];
    [message, t, y] = assert_warning(@() hg_ode(f, [0, 20], [1, 0]), 'hg:incomplete');
    assert(~isempty(strfind(message, 'accumulate')) && t(end) < 20, '%s', message);
    assert_close(y(end, :), [0, 0], 1e-12, 'it has reached the sliding motion');
    f = @(t, y) [sin(t) - 1.5 * sqrt(abs(y(1))) * sign(y(1)) + y(2); -1.6 * sign(y(1))];
    [~, sol] = assert_warning(@() hg_ode(f, [0, 20], [0, 0]), 'hg:incomplete');
    assert(isequal([sol.x; sol.y], [0; 0; 0]));
end
