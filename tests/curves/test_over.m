function tests = test_over()
    tests = localfunctions();
end

function assert_periodic(c, rows)
    for row = rows
        period = 2 * pi * c.cycles(row)^c.forced / c.omega(row);
        run = hg_simulate(c.model, setfield(c.parameters, c.over, c.value(row)), [0 period], ...
                          c.start(row, :));
        assert_close(run.y(end, :), c.start(row, :), 1e-7, 'return');
    end
end

function test_any_parameter_of_a_linear_system()
    text = 'm*xdd + c*v + k*x = F*cos(2*pi*t/T)';
    p = struct('m', 1, 'c', 0.3, 'k', 2, 'F', 1, 'T', 4);
    for name = fieldnames(p).'
        c = hg_response(text, rmfield(p, name{1}), [3 0.5] * p.(name{1}), 'Over', name{1});
        q = setfield(p, name{1}, c.value);
        W = 2 * pi ./ q.T;
        assert_close(c.amplitude, q.F ./ abs(q.k - q.m .* W.^2 + 1i * q.c .* W), 1e-10, name{1});
        assert_close(c.omega, W, 1e-13, 'frequency');
        assert(strcmp(c.over, name{1}) && isequal(c.value([1 end]), [3; 0.5] * p.(name{1})));
    end
end

function test_a_wall_is_grazed_at_the_same_place_from_both_sides()
    for range = [2 0.5; 0.5 2].'
        c = hg_response('xdd + 0.3*v + x = cos(1.3*t)', [], range, 'Over', 'g', ...
                        'Barrier', 'x <= g', 'Restitution', 0.2);
        assert_close(bifurcations_of(c, 'graze'), 1 / abs(1 - 1.69 + 0.39i), 1e-9, 'graze');
    end
end

function test_restitution_up_to_one()
    % On a table at A sin(t), a ball that lands once a period leaves at the speed pi, and needs
    % A >= pi (1 - e) / (1 + e).
    c = hg_response('xdd = -1', [], [0.6 0.2], 'Over', 'e', 'Barrier', 'x >= sin(t)', ...
                    'Restitution', 'e', 'Guess', [1.9 -2.5]);
    assert_close(bifurcations_of(c, 'fold'), (pi - 1) / (pi + 1), 1e-10, 'fold');
    c = hg_response('xdd + x = cos(2.6*t)', [], [0.3 1], 'Over', 'e', 'Barrier', 'x >= 0', ...
                    'Restitution', 'e');
    assert(c.complete && all(c.piece == 1) && c.value(end) == 1);
end

function test_sticking_hysteresis_and_first_order_states()
    c = hg_response('xdd + 0.05*v + x + f*sign(v) = cos(0.4*t)', [], [0.6 1.2], 'Over', 'f');
    assert_close(c.start(1, :), [0.982494562047 0.013142299144], 1e-10, 'sticking orbit');
    assert_close(max(bifurcations_of(c, 'graze')), 1, 1e-9, 'friction holds the force');
    c = hg_response('xdd + 0.05*v + x + jenkins(x, 3, 0.5) = F*cos(1.2*t)', [], [0 0.8], ...
                    'Over', 'F');
    assert_close(c.amplitude(end), 1.586366149142, 1e-10, 'jenkins');
    assert_close(bifurcations_of(c, 'graze'), abs(4 - 1.44 + 0.06i) / 6, 1e-9, 'first slip');
    c = hg_response({'xdd + 0.1*v + 0.1*x + 0.9*z = F*sin(t)', ...
                     'zdot = v - 0.5*abs(v)*z - 0.5*v*abs(z)'}, [], [0 1], 'Over', 'F');
    assert_close(c.start(end, :), [-1.077666474801 -1.415824104865 -0.858638960959], 1e-10, ...
                 'Bouc-Wen');
    assert(isempty(c.bifurcations));
end

function test_a_preloaded_slider_is_pushed_along()
    % It slips to and fro where the stuck swing, 0.3 / |4 - W^2 + 0.05 i W|, passes 0.5 / 3.
    c = hg_response('xdd + 0.05*v + x + jenkins(x, 3, 0.5) = 0.3 + 0.3*cos(W*t)', [], [0.5 3]);
    assert(c.complete && all(c.piece == 1));
    grazes = bifurcations_of(c, 'graze');
    assert_close(grazes(end - 1:end), sort(sqrt(roots([1, -7.9975, 16 - 1.8^2]))).', 1e-9, 'slip');
    assert_periodic(c, 1:30:numel(c.value));
end

function test_van_der_pol()
    c = hg_response('xdd - mu*(1 - x^2)*v + x', [], [1 10], 'Over', 'mu');
    assert_close([c.omega([1 end]) c.amplitude([1 end])], ...
                 [0.942955847441610 2.008619860874843; 0.3293355485716004 2.014285360926405], ...
                 1e-11, 'cycles');
    assert(all(c.stable) && ~c.forced);
end

function test_cycles_end_at_hopf_points()
    for method = {'exact', 'hb'}
        c = hg_response('xdd - (1 - mu^2 - x^2)*v + x', [], [-2 2], 'Over', 'mu', ...
                        'Method', method{1}, 'Starts', 16);
        assert_close(bifurcations_of(c, 'hopf'), [-1 1], 1e-9, 'both ends');
        assert(c.complete && isequal([c.bifurcations.index], [1 numel(c.value)]));
    end
    c = hg_response({'xdot = 10*(y - x)', 'ydot = x*(r - z) - y', 'zdot = x*y - 8/3*z'}, [], ...
                    [20 26], 'Over', 'r', 'Guess', [12.06 12.06 24.8]);
    assert_close(bifurcations_of(c, 'hopf'), 470 / 19, 1e-9, 'Lorenz');
    assert(~any(c.stable));
end

function test_mass_on_a_belt()
    % Steady sliding has the damping 0.1 - 0.45 + 1.8 b^2.
    c = hg_response('xdd + x + 0.1*v + 0.4*sign(v - b) - 0.45*(v - b) + 0.6*(v - b)^3', [], ...
                    [0.05 1], 'Over', 'b', 'Branches', 'all', 'Starts', 24);
    assert(c.complete && all(c.piece == 1) && isequal({c.bifurcations.kind}, {'graze', 'hopf'}));
    assert_close(c.value(end), sqrt(0.35 / 1.8), 1e-9, 'hopf');
    assert_periodic(c, 1:20:90);
end

function test_a_cycle_that_ceases_to_exist_warns_and_is_returned()
    belt = 'xdd + 0.05*v + x + friction(v - b, 0.5, 0.8)';
    [message, c] = assert_warning(@() hg_response(belt, [], [0.05 3], 'Over', 'b'), ...
                                  'hg:incomplete');
    assert(~c.complete && ~isempty(strfind(message, sprintf('b = %.10g', c.value(end)))));
    assert_periodic(c, [1 10]);
end

function test_one_subharmonic_by_either_method()
    for method = {'exact', 'hb'}
        c = hg_response('xdd + 0.3*v - x + x^3 = F*cos(1.2*t)', [], [0.28 0.2], 'Over', 'F', ...
                        'Cycles', 2, 'Guess', [0.25 0.2], 'Method', method{1});
        assert(all(c.cycles == 2) && all(c.stable) && isempty(c.bifurcations));
        assert_close(c.value(end), 0.265581786056, 1e-7, 'it ends at its flip');
    end
    c = hg_response('xdd + 0.05*v + x + x^3 = 2*cos(W*t)', [], [3 7], 'Cycles', 3, ...
                    'Harmonics', 1:2:21);
    assert_close(bifurcations_of(c, 'fold'), [3.205566885310 6.007239330839], 1e-6, 'loop');
end

function test_balance_lists_no_flip_of_its_truncation()
    % With one harmonic the multipliers also pass -1 four times between 1 and 1.4.
    models = {'xdd + 0.05*v + x + 20*max(x - 1, 0) = 0.5*cos(W*t)', [0.65 1.4], 0.01
              'xdd + 0.1*v + (1 + 3*H(x))*x = cos(W*t)', [0.7 1.1], 0.1};
    for k = 1:2
        exact = hg_response(models{k, 1}, [], models{k, 2});
        c = hg_response(models{k, 1}, [], models{k, 2}, 'Harmonics', 1);
        assert_close(bifurcations_of(c, 'flip'), bifurcations_of(exact, 'flip'), models{k, 3}, ...
                     'flips');
        assert(all(c.stable(c.piece == 1 & c.value > 1)));
    end
end

function test_flips_without_damping_lie_on_the_edges_of_the_chart()
    for setting = [2.64, 0; 1.86, 0.01].'
        model = sprintf('xdd + %g*v + (a - 2*q*cos(2*t))*x', setting(2));
        c = hg_response(model, setting(1), [-2 10], 'Over', 'a');
        chart = hg_chart(model, [], {'q', setting(1)}, {'a', [-2 10]});
        assert_close(sort([c.bifurcations.value]), chart.edges{1}(:).', 1e-9, 'edges');
        assert(~any(strcmp({c.bifurcations.kind}, 'torus')));
    end
end

function test_a_coefficient_that_switches_at_zero_time()
    % Its switch is no graze, and all multiples of an orbit on the edge of a tongue count as one.
    meissner = 'xdd + 0.1*v + (1 + e*square(W*t))*x';
    c = hg_response(meissner, 0.80056556, [0.09 0.1], 'Over', 'e');
    assert(c.complete && isempty(c.bifurcations));
    state = warning('off', 'hg:incomplete');
    restore = onCleanup(@() warning(state));
    c = hg_response(meissner, 0.496, [0.8 0.95], 'Branches', 'all', 'Cycles', 1, 'Starts', 4);
    assert(c.piece(end) == 2);
end

function test_refusals()
    text = 'xdd + 0.1*v + x = F*cos(exp(s)*t)';
    assert_error(@() hg_response(text, 0, [0 1], 'Over', 'G'), 'hg:parameter', 'no parameter G');
    assert_error(@() hg_response(text, struct('F', 1, 's', 0), [0 1], 'Over', 'F'), ...
                 'hg:parameter', 'leave it out');
    assert_error(@() hg_response(text, 1, [0 1], 'Over', 's'), 'hg:parameter', 'linear in s');
    assert_error(@() hg_response(text, 0, [1 1], 'Over', 'F'), 'hg:argument', 'range of F');
    assert_error(@() hg_response(text, 0, [0 1], 'Over', 'F', 'Branches', 'some'), 'hg:option');
    assert_error(@() hg_response('xdd + x + a*x^3', [], [0 1], 'Over', 'a', 'Starts', 4), ...
                 'hg:noOscillation', 'hg_backbone');
end
