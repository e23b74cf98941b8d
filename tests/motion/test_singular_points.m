function tests = test_singular_points()
    tests = localfunctions();
end

function test_a_sign_in_a_divisor_from_rest()
    % Each law equals, wherever v is not 0, the plain one beside it.
    laws = {'v - 5*abs(v)*z/abs(sign(v)*G)', 'v - 5*abs(v)*z/G'
            'v*(1 - z/(sign(v)*G))', 'v - abs(v)*z/G'
            'v - abs(v)*z/abs(sign(v)*(G + exp(-v^2)))', 'v - abs(v)*z/(G + exp(-v^2))'
            'v*log(abs(sign(v)*(G + x^2)))', 'v*log(G + x^2)'
            'v*abs(sign(v)*G)^-1.5', 'v*G^-1.5'};
    for k = 1:size(laws, 1)
        ends = cell(1, 2);
        for form = 1:2
            run = hg_simulate({'x'''' + x + z = -sin(t)', ['z'' = ' laws{k, form}]}, ...
                              struct('G', 0.5), [0 5 10], [0 0 0]);
            ends{form} = run.x(end);
        end
        assert_close(ends{1}, ends{2}, 1e-11, laws{k, 1});
    end
    % Friction of 0.4 takes 0.8 from each swing: from 1 to -0.2, where it sticks.
    run = hg_simulate('x'''' + x + 0.2/(sign(v)*G) = 0', struct('G', 0.5), [0 5 10], [1 0]);
    assert_close(run.x(end), -0.2, 1e-13);
end

function test_functions_that_keep_their_digits()
    % x'' = -f'(x) conserves v^2/2 + f(x); the host gives f.
    laws = {'erf(x/0.01)', @(x) x .* erf(x / 0.01) + 0.01 * exp(-(x / 0.01).^2) / sqrt(pi)
            'erfc(-x) - 1', @(x) x .* erf(x) + exp(-x.^2) / sqrt(pi)
            'expm1(x)', @(x) expm1(x) - x
            'log1p(x)', @(x) (1 + x) .* log1p(x) - x};
    for k = 1:size(laws, 1)
        run = hg_simulate(['x'''' + ' laws{k, 1} ' = 0'], [], 0:20, [0.5 0]);
        energy = run.v.^2 / 2 + laws{k, 2}(run.x);
        assert_close(energy, 0 * energy + energy(1), 1e-13, laws{k, 1});
    end
    run = hg_simulate({'erf := 4*x', 'x'''' + erf = 0'}, [], [0 1 pi], [1 0]);
    assert_close(run.x(end), 1, 1e-13);
end

function test_cube_root()
    period = 2 * pi / 1.070450514037616;
    run = hg_simulate('x'''' + cbrt(x) = 0', [], period * [0 0.25 10], [1 0]);
    assert_close([run.x(2:3) run.v(2:3)], [0 -sqrt(1.5); 1 0], 1e-12, 'ten periods');
end

function test_start_on_the_branch_point()
    run = hg_simulate('x'''' + cbrt(x) = 0', [], [0 pi / 2 / 1.070450514037616], [0 sqrt(1.5)]);
    assert_close([run.x(end) run.v(end)], [1 0], 1e-12, 'a quarter period');
end

function test_hertz_contact()
    duration = 2 * 1.25^0.4 * 0.4 * beta(0.4, 0.5);
    for gap = [0 1]
        run = hg_simulate('x'''' + max(x - g, 0)^1.5 = 0', gap, [0 6], [gap - 1, 1]);
        assert_close(run.events.t', [1, 1 + duration], 1e-12, 'time in contact');
        assert_close(run.v(end), -1, 1e-12, 'elastic');
    end
end

function test_chain_of_touching_beads()
    n = 6;
    contact = @(i) sprintf('max(x%d - x%d, 0)^1.5', i, i + 1);
    equations = cell(1, n);
    for i = 1:n
        equations{i} = sprintf('x%d'''' = 0', i);
    end
    for i = 1:n - 1
        equations{i} = [equations{i} ' - ' contact(i)];
        equations{i + 1} = [equations{i + 1} ' + ' contact(i)];
    end
    run = hg_simulate(equations, [], [0 15], [zeros(1, n) 1 zeros(1, n - 1)]);
    energy = sum(run.v.^2, 2) / 2 + sum(max(-diff(run.x, 1, 2), 0).^2.5, 2) / 2.5;
    assert_close(energy, 0.5 + 0 * energy, 1e-12, 'energy');
    assert(run.v(end, n) > 0.95);
    assert(isequal(run.events.surface', 1:n - 1), 'each contact opens once');
end

function test_roots_of_time_and_of_squares()
    run = hg_simulate('x'''' = sqrt(t)', [], [0 4], [0 0]);
    assert_close(run.v(end), 16 / 3, 1e-13, 'sqrt(t)');
    run = hg_simulate('x'''' = sqrt((t - 1)^2)', [], [0 3], [0 0]);
    assert_close(run.v(end), 2.5, 1e-12, 'the corner is seen');
    run = hg_simulate({'x'''' = -x''*sqrt(x''^2 + y''^2)', ...
                       'y'''' = -1 - y''*sqrt(x''^2 + y''^2)'}, ...
                      [], [0 2], [0 0 0 0]);
    assert_close(run.v(end, 2), -tanh(2), 1e-13, 'drag from rest');
end

function test_power_behind_a_switch()
    run = hg_simulate('x'''' + (x > 0)*x^1.5 = 0', [], [0 6], [-1 1]);
    assert_close(run.v(end), -1, 1e-12, 'the power is not taken where it is switched off');
end

function test_forces_that_the_series_cannot_see()
    run = hg_simulate('x'''' = exp(-1e4*(t - 50)^2)', [], [0 100], [0 0]);
    assert_close(run.v(end), sqrt(pi) / 100, 1e-11, 'a distant pulse');
    run = hg_simulate('x'''' = tanh(1e6*(t - 1))', [], [0 3], [0 0]);
    assert_close(run.v(end), 1, 1e-12, 'a smoothed jump');
    run = hg_simulate('x'''' + x + x^25 = 0', [], [0 10], [0 1.2]);
    energy = run.v.^2 + run.x.^2 + run.x.^26 / 13;
    assert_close(energy, 1.44 + 0 * energy, 1e-13, 'a high power');
end

function test_infinite_acceleration()
    period = 2 * pi / 1.390055493411646;
    for equation = {'abs(v)*x'''' + x = 0', 'x'''' + x/abs(v) = 0'}
        run = hg_simulate(equation{1}, [], [0 3.25 * period], [1 0]);
        assert_close(run.events.t', period / 2 * (1:6), 1e-12, 'turning points');
        assert_close(run.v(end), -1.5^(1 / 3), 1e-12, 'the largest speed');
    end
end

function test_blow_up_names_the_time()
    [message, run] = assert_warning(@() hg_simulate('x'''' = 6*x^2', [], [0 2], [1 2]), ...
                                    'hg:blowUp');
    assert(~isempty(regexp(message, 't = (1\D|0\.99999999)', 'once')));
    assert_close(hg_eval(run, 0.9), 100, 1e-12, 'x = (1 - t)^-2 until then');
    assert_warning(@() hg_simulate('x'''' = -sign(x)/x^2', [], [0 2], [1 0]), 'hg:blowUp');
end

function test_domain_error_names_cbrt()
    [message, run] = assert_warning(@() hg_simulate('x'''' + x^(1/3) = 0', [], [0 9], [1 0]), ...
                                    'hg:domain');
    assert(~isempty(strfind(message, 'cbrt')));
    assert_close(run.t(end), pi / 2 / 1.070450514037616, 1e-9, 'it stops at x = 0');
    assert_error(@() hg_simulate('x'''' + x^(1/3) = 0', [], [0 9], [-1 1]), 'hg:domain', 'cbrt');
    assert_error(@() hg_simulate('m*x'''' + x = 0', 0, [0 9], [1 0]), 'hg:domain', 'mass');
end

function test_endless_run_is_stopped()
    assert_warning(@() hg_simulate('x'''' + x = 0', [], [0 1 1e15], [1 0]), 'hg:limit');
end
