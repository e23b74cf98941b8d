function tests = test_deval()
    % What scripts do with the struct of hg_ode, against closed forms.
    tests = localfunctions();
end

function test_values_and_rates_in_both_orders()
    sol = hg_ode(@(t, y) [-y(1); -y(3); y(2)], [0, 10], [1; 0; 1]);
    t = [7.3, 0, 10, 0.1, 7.3];
    [y, yp] = hg_deval(sol, t);
    assert_close(y, [exp(-t); -sin(t); cos(t)], 1e-14, 'the states');
    assert_close(yp, [-exp(-t); -cos(t); -sin(t)], 1e-12, 'their rates');
    assert(isequal(hg_deval(t', sol, [3, 1]), y([3, 1], :)));
    assert(isequal(size(hg_deval(sol, [])), [3, 0]));
    [x, v, a, whole] = hg_eval(sol, t);
    assert_close([x, v, a, whole], [cos(t); -sin(t); -cos(t); y]', 1e-12, 'as for a run');
end

function test_backward_and_without_a_pair()
    t = [0.3, 1.9];
    sol = hg_ode(@(t, y) [-y(2); y(1)], [2, 0], [cos(2); sin(2)]);
    [y, yp] = hg_deval(sol, t);
    assert_close([y; yp], [cos(t); sin(t); -sin(t); cos(t)], 1e-13, 'backward');
    [x, v, a] = hg_eval(sol, t);
    assert_close([x, v, a], [y; yp; -y]', 1e-11, 'all states');
    [y, yp] = hg_deval(hg_ode(@(t, y) -2 * y, [0, 2], 1), t);
    assert_close([y; yp], [1; -2] * exp(-2 * t), 1e-13, 'one state');
end

function test_rates_are_those_of_the_motion()
    [~, yp] = hg_deval(hg_ode(@(t, y) 0.5 - sign(y), [0, 4], 1), [1, 3]);
    assert_close(yp, [-0.5, 0], 1e-13, 'before and while it slides');
    sol = hg_ode(@(t, y) [y(2); -1], [0, 9], [2, 0], odeset('Events', @(t, y) deal(y(1), 1, 0)));
    assert_close(hg_deval(sol, sol.xe), [0; -2], 1e-14, 'at a terminal event');
    assert_error(@() hg_deval(sol, 2.1), 'hg:argument', 'not at 2.1');
end

function test_black_box()
    f = @(t, y) [y(2); -y(1) + 0 * max(eig([y(1), 1; 1, 0]))];
    t = linspace(0, 6, 200);
    for span = {[0, 6], [6, 0]}
        [~, sol] = assert_warning(@() hg_ode(f, span{1}, [cos(span{1}(1)), -sin(span{1}(1))], ...
                                             odeset('RelTol', 1e-9, 'AbsTol', 1e-9)), ...
                                  'hg:blackBox');
        [y, yp] = hg_deval(sol, t);
        assert_close([y; yp], [cos(t); -sin(t); -sin(t); -cos(t)], 3e-8, 'between its steps');
    end
    [~, sol] = assert_warning(@() hg_ode(@(t, y) 0 * rand() - y, [0, 6], 1), 'hg:blackBox');
    assert_close(hg_deval(sol, t), exp(-t), 2e-3, 'of a function that is not called again');
    assert_close(hg_eval(sol, sol.x), sol.y', 1e-15, 'at its steps');
end

function test_saved_struct_and_pictures()
    clean_up = scratch_folder(); %#ok<NASGU>
    sol = hg_ode(@(t, y) [y(2); -y(1)], [0, 3], [1, 0]);
    save('-v6', 'sol.mat', 'sol');
    saved = load('sol.mat');
    assert_close(hg_deval(saved.sol, 1, 1), cos(1), 1e-14, 'after loading');
    for each = {sol, hg_ode(@(t, y) [y(2); -y(1)], [3, 0], [cos(3), -sin(3)])}
        lines = hg_plot(each{1});
        assert_close(get(lines(1), 'YData'), cos(get(lines(1), 'XData')), 1e-13, 'the waveform');
        lines = hg_plot(each{1}, 'phase');
        assert_close(hypot(get(lines(1), 'XData'), get(lines(1), 'YData')), 1, 1e-13, 'the circle');
    end
end

function test_bad_input()
    sol = hg_ode(@(t, y) -y, [0, 1], 1);
    for given = {{}, {sol}, {1, 1}, {sol, 'a'}, {sol, NaN}, {sol, 1i}, {sol, 0, 2}, ...
                 {sol, 0, 0.5}, ...
                 {rmfield(sol, 'idata'), 0}, {hg_model('xdd + x'), 0}}
        assert_error(@() hg_deval(given{1}{:}), 'hg:argument');
    end
end
