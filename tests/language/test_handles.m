function tests = test_handles()
    tests = localfunctions();
end

function same_run(handle, text, y0)
    t = 0:0.5:6;
    [~, traced] = hg_simulate(handle, [], t, y0);
    [~, typed] = hg_simulate(text, [], t, y0);
    assert_close(traced, typed, 1e-11, func2str(handle));
end

function test_both_forms_give_the_closed_form_frequency()
    k = 3.2;
    for handle = {@(t, y) [y(2); -(1 + k * (y(1) > 0)) * y(1)], @(x, v, t) -x - k * max(x, 0), ...
                  @(~, y) [y(end), -y(1) - k .* y(1) .* double(~(y(1) <= 0))]'}
        sol = hg_solve(handle{1}, [], 'Tol', 1e-10);
        assert_close(sol.omega, 2 / (1 + 1 / sqrt(1 + k)), 1e-10, func2str(handle{1}));
    end
end

function test_functions_and_conditions()
    same_run(@(x, v, t) -sin(x) - tanh(v) / 3 + cos(2 * t)^2 * exp(-t) - nthroot(x, 3), ...
             'xdd = -sin(x) - tanh(v)/3 + cos(2t)^2*exp(-t) - cbrt(x)', [1 0]);
    same_run(@(x, v, t) -x - 0.1 * sign(v) - (x > -0.2 & x < 0.3 | t >= 5) * abs(x), ...
             'xdd = -x - 0.1*sign(v) - (-0.2 < x < 0.3 | t >= 5)*abs(x)', [1 0]);
    same_run(@(x, v, t) -9.81, 'xdd = -9.81', [1 0]);
    same_run(@(t, y) [y(2); -9.81], 'xdd = -9.81', [1 0]);
end

function test_forces_whose_rounding_is_not_relative()
    same_run(@(x, v, t) -min(max(x, -1), 1) + (t > 5) + min(t, 1), ...
             'xdd = -min(max(x, -1), 1) + (t > 5) + min(t, 1)', [2 0]);
    same_run(@(x, v, t) -max([x, 0]) + 1 - cos(t) - log10(1 + x^2), ...
             'xdd = -max(x, 0) + 1 - cos(t) - log10(1 + x^2)', [1 0]);
end

function test_captured_matrices_and_structs()
    s = struct('M', [2 0.5; 0.5 1], 'K', sparse([3 -1; -1 2]));
    text = {'2x1dd + 0.5x2dd + 3x1 - x2 + 9max(x1 - 0.5, 0)', '0.5x1dd + x2dd - x1 + 2x2'};
    same_run(@(t, y) [y(3:4); -s.M \ (s.K * y(1:2) + [9 * max(y(1) - 0.5, 0); 0])], text, ...
             [1 0 0 0]);
    same_run(@(x, v, t) -s.M \ (s.K * x + [9; 0] .* max(x - 0.5, 0)), text, [1 0 0 0]);
    A = [0 1; -4 -0.1];
    same_run(@(t, y) A * y + [0; sin(t)], 'xdd + 0.1v + 4x = sin(t)', [1 0]);
    model = hg_model(@(x, v, t) -s.K * x);
    assert(isequal(model.coordinates, {'x1'; 'x2'}));
end

function test_mass_matrix_that_depends_on_the_state()
    same_run(@(x, v, t) -[2, cos(x(1)); cos(x(1)), 1] \ x, ...
             {'2x1dd + cos(x1)*x2dd + x1', 'cos(x1)*x1dd + x2dd + x2'}, [1 0 0 0]);
end

function test_further_arguments_are_parameters()
    run = hg_simulate(@(x, v, t, xd, unused) xd - x, 2, [0 pi], [1 0]);
    assert_close(run.x(end), 3, 1e-14, 'a swing about xd');
    assert_close(hg_freq(@(t, y, kx) [y(2); -kx * y(1)], [4 9]), [2 3], 1e-14, 'sqrt(kx)');
end

function test_barrier_on_a_handle()
    run = hg_simulate(@(t, y) [y(2); -1], [], [0 2], [1 0], 'Barrier', 'x >= 0');
    assert_close(run.events.t, sqrt(2), 1e-14, 'the landing');
    run = hg_simulate(@(t, y) [-1; y(1)], [], [0 2], [0 1], 'Barrier', 'y(2) >= 0', 'Events', ...
                      {'y(1) + 1'});
    assert_close(run.events.t(1:2), [1; sqrt(2)], 1e-14, 'by the places in the state');
end

function dy = with_if(~, y, threshold)
    if y(1) > threshold
        dy = [y(2); -4 * y(1)];
    else
        dy = [y(2); -y(1)];
    end
end

function dy = with_used_if(~, y)
    far = y(1) > 1e12;
    dy = [y(2); -y(1) * (1 + far)];
    if far
        dy = [y(2); 0];
    end
end

function dy = with_zeros(~, y)
    dy = zeros(2, 1);
    dy(1) = y(2);
    dy(2) = -y(1);
end

function test_branches_and_filled_arrays()
    same_run(@(t, y) with_if(t, y, 0), 'xdd = -x - 3*x*H(x)', [1 0]);
    same_run(@(t, y) with_if(t, y, 1e30), 'xdd = -x', [1 0]);
    same_run(@with_used_if, 'xdd = -x', [1 0]);
    same_run(@with_used_if, 'xdd = 0', [2e12 1]);
    same_run(@with_zeros, 'xdd = -x', [1 0]);
    same_run(@(t, y) [y(2); -y(1) * (t > 5 && t < 5.001)], 'xdd = -x*(5 < t < 5.001)', [1 0]);
    same_run(@(t, y) [y(2); -floor(y(1))], 'xdd = -(x > 1) + (x < 0)', [1.5 0]);
    same_run(@(t, y) [y(2); -y(1) * (1 + isnumeric(y))], 'xdd = -2*x', [1 0]);
end

function test_states_in_any_order_and_of_odd_length()
    t = (0:0.5:6)';
    [~, y] = hg_simulate(@(t, y) [y(2); -y(1); y(4); -4 * y(3)], [], t, [1 0 0 2]);
    assert_close(y, [cos(t), -sin(t), sin(2 * t), 2 * cos(2 * t)], 1e-13, 'pair after pair');
    run = hg_simulate(@(t, y) [-y(1); -y(3); y(2)], [], t, [1 0 1]);
    assert_close(run.y, [exp(-t), -sin(t), cos(t)], 1e-13, 'a state, a velocity, a position');
    assert_close([run.x, run.v], [cos(t), -sin(t)], 1e-13, 'the pair among them');
    run = hg_simulate(@(t, y) [2 * y(2); -2 * y(1)], [], t, [1 0]);
    assert_close(run.x, [cos(2 * t), -sin(2 * t)], 1e-13, 'no pair');
    sol = hg_solve(@(t, y) [-y(2) * (1 + 3.2 * (y(2) > 0)); y(1)], []);
    assert_close(sol.omega, 1.3371095540, 1e-10, 'the frequency in the paper');
end

function dy = with_arguments(t, y, k, F)
    dy = [y(2); F * cos(t) - k * y(1)];
end

function a = drag_alone(~, v, ~)
    a = -v;
end

function test_parameters_of_named_functions_and_idle_ones()
    same_run(@drag_alone, 'xdd = -v', [0 1]);
    run = hg_simulate(@with_arguments, struct('k', 4, 'F', 3), [0 1], [1 0]);
    assert_close(run.x(end), cos(1), 1e-14, 'the forced motion');
    F = 0;
    model = hg_model(@(x, v, t, W) F * cos(W * t) - x);
    assert(isequal(model.parameters, {'W'}));
    model = hg_model(@(t, y, m) [m * y(2) / m; -y(1) / m]);
    assert(isequal(model.coordinates, {'x'}));
end

function test_unfaithful_handles_are_refused()
    handles = {@(t, y) [y(2); -y(1) + rand()], @(t, y) [y(2); 1i * y(1)], ...
               @(t, x, v) -x, @(x) -x, @sin, @no_such_function, @(t, y) 'no', @(t, y) error('no')};
    for handle = handles
        assert_error(@() hg_model(handle{1}), 'hg:handle', '@(x, v, t)');
    end
end

function test_random_numbers_are_left_alone()
    before = rand('state');
    model = hg_model(@(x, v, t) -x); %#ok<NASGU>
    assert(isequal(rand('state'), before));
end
