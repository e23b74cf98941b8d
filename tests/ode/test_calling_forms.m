function tests = test_calling_forms()
    % The arguments, options and outputs of ode45, against closed forms.
    tests = localfunctions();
end

function dy = spring(~, y, w)
    dy = [y(2); -w^2 * y(1)];
end

function test_times_and_outputs()
    f = @(t, y) spring(t, y, 1);
    [t, y, te, ye, ie] = hg_ode(f, [0, 10], [1, 0], odeset('RelTol', 0.1));
    assert(iscolumn(t) && t(1) == 0 && t(end) == 10 && all(diff(t) > 0));
    assert_close(y, [cos(t), -sin(t)], 1e-14, 'the samples');
    assert(isempty(te) && isempty(ye) && isempty(ie));
    [t, y] = hg_ode(f, 0:0.5:2, [1; 0]);
    assert(isequal(t, (0:0.5:2)'));
    assert_close(y(:, 1), cos(t), 1e-14, 'the given times');
    sol = hg_ode(f, 0:0.5:2, [1; 0]);
    assert(isequal(fieldnames(sol), {'x'; 'y'; 'solver'; 'idata'}));
    assert_close(sol.y, [cos(sol.x); -sin(sol.x)], 1e-14, 'the struct');
    [t, y] = hg_ode(@(t, y) -y, int32([0, 1]), single(1));
    assert_close(y, exp(-t), 1e-14, 'one state');
    [t, y] = hg_ode(@(t, y) [1; 2], [0, 1], [0, 0]);
    assert_close(y, t * [1, 2], 1e-14, 'constant rates');
end

function test_further_arguments()
    for given = {{2}, {[], 2}, {odeset(), 2}, {struct('reltol', 1e-3), 2}}
        [t, y] = hg_ode(@spring, [0, 1], [1, 0], given{1}{:});
        assert_close(y(:, 1), cos(2 * t), 1e-14, 'the frequency that was passed');
    end
    options = odeset('Events', @(t, y, w) deal(y(1), 1, 0), 'Mass', @(t, y, w) diag([1, w^2]));
    [~, ~, te] = hg_ode(@spring, [0, 9], [1, 0], options, 3);
    assert_close(te, pi / 2, 1e-14, 'they reach the mass and the events');
end

function test_backward_time()
    f = @(t, y) [y(2); -y(1) + 2 * (t < 1)];
    options = odeset('Events', @(t, y) deal(t - 0.5, 0, -1));
    [t, y, te] = hg_ode(f, [2, 0], [0, 0], options);
    assert(t(1) == 2 && t(end) == 0 && all(diff(t) < 0));
    assert_close(y, 2 * (t < 1) .* [1 - cos(t - 1), sin(t - 1)], 1e-14, 'the motion');
    assert_close(te, 0.5, 1e-14, 'a value that falls as the run goes on');
    [t, y] = hg_ode(@(t, y) t * y, [1, 0.5, -2], 1);
    assert_close(y, exp((t.^2 - 1) / 2), 1e-14, 'given times');
end

function test_mass()
    f = @(t, y) [y(2); -y(1)];
    for mass = {[1, 0; 0, 4], sparse([1, 0; 0, 4]), @(t, y) [1, 0; 0, 4]}
        [t, y] = hg_ode(f, [0, 3], [1, 0], odeset('Mass', mass{1}));
        assert_close(y(:, 1), cos(t / 2), 1e-14, 'a constant mass');
    end
    [t, y] = hg_ode(@(t, y) 1, [0, 3], 0, odeset('Mass', @(t) 1 + t, 'MStateDependence', 'none'));
    assert_close(y, log(1 + t), 1e-14, 'a mass in time');
    turn = @(t, y) [cos(y(1)), -sin(y(1)); sin(y(1)), cos(y(1))];
    [t, y] = hg_ode(@(t, y) turn(t, y) * [1; -y(2)], [0, 7], [0, 1], odeset('Mass', turn));
    assert_close(y, [t, exp(-t)], 1e-14, 'a mass whose every entry passes through zero');
end

function test_singular_mass_is_refused()
    for mass = {[1, 0; 0, 0], sparse([1, 0; 1, 0]), @(t, y) [1, 2; 0.1, 0.2], @(t, y) eye(3)}
        assert_error(@() hg_ode(@(t, y) -y, [0, 1], [1, 1], odeset('Mass', mass{1})), 'hg:option');
    end
    [t, y] = hg_ode(@(t, y) -[1; 1e-14] .* y, [0, 1], [1, 1], odeset('Mass', diag([1, 1e-14])));
    assert_close(y, exp(-[t, t]), 1e-14, 'rows in other units');
end

function [value, terminal, direction] = three_events(t, y)
    value = [y(1), 1, y(2), t - 7];
    terminal = [0, 1, 0, 1];
    direction = [-1, 0, 0, 1];
end

function test_events()
    f = @(t, y) spring(t, y, 1);
    options = odeset('Events', @three_events);
    [t, y, te, ye, ie] = hg_ode(f, 0:2:20, [1, 0], options);
    assert_close(te, [pi / 2; pi; 2 * pi; 7], 1e-14, 'the times');
    assert(isequal(ie, [1; 3; 3; 4]));
    assert_close(ye, [cos(te), -sin(te)], 1e-14, 'the states');
    assert_close([t, y(:, 1)], [0, 2, 4, 6, 7; cos([0, 2, 4, 6, 7])]', 1e-14, 'the samples');
    sol = hg_ode(f, [0, 20], [1, 0], options);
    assert_close([sol.xe, sol.ye, sol.ie], [te, ye, ie], 1e-14, 'the struct');
    [~, ~, te] = hg_ode(@(t, y) [y(2); -1], [0, Inf], [0, 300], ...
                        odeset('Events', @(t, y) deal(y(1), 1, [])));
    assert_close(te, 600, 1e-14, 'in an endless span');
end

function [value, terminal, direction] = later_crossing(t, y)
    [value, terminal, direction] = deal(y(1), 0, 0);
    if t > 5
        [terminal, direction] = deal(1);
    end
end

function [value, terminal, direction] = flag_event(~, y)
    [value, terminal, direction] = deal(1, 1, 0);
    if y(1) < 0
        value = 0;
    end
end

function test_events_that_jump_or_change_their_flags()
    f = @(t, y) spring(t, y, 1);
    [t, ~, te] = hg_ode(f, [0, 20], [1, 0], odeset('Events', @later_crossing));
    assert_close([te; t(end)], [1; 3; 7; 7] * pi / 2, 1e-14, 'terminal and rising after t = 5');
    for events = {@flag_event, @(t, y) deal(y(1) < 0, 1, 1), ...
                  @(t, y) deal(double(y(1) > 0), 1, -1), ...
                  @(t, y) deal((y(1) < 0 && t > 1) - 0.5, true, 1)}
        [t, ~] = hg_ode(f, [0, 20], [1, 0], odeset('Events', events{1}));
        assert_close(t(end), pi / 2, 1e-14, func2str(events{1}));
    end
end

function test_ball_restarted_from_where_it_landed()
    for direction = [0, -1]
        options = odeset('Events', @(t, y) deal(y(1) - 0.3, 1, direction));
        [t, y] = deal(0, [1.3, 0]);
        for k = 1:12
            [t, y] = hg_ode(@(t, y) [y(2); -2], [t(end), 30], y(end, :) .* [1, -0.8], options);
        end
        assert_close(t(end), 1 + 2 * sum(0.8.^(1:11)), 1e-13, 'the twelfth landing');
    end
end

function test_non_negative()
    [t, y] = hg_ode(@(t, y) t - 2, [0, 4], 1.5, odeset('NonNegative', 1));
    assert_close(y, (t < 1) .* (1.5 - 2 * t + t.^2 / 2) + (t > 2) .* (t - 2).^2 / 2, 1e-14, ...
                 'held from 1 to 2');
    [t, y] = hg_ode(@(t, y) [y(2); -1], [0, 2], [0.5, 0], odeset('NonNegative', 1));
    assert_close(y, [max(0.5 - t.^2 / 2, 0), -t], 1e-14, 'a position');
    [t, y] = hg_ode(@(t, y) [y(2); -1], [0, 2], [0, 1], odeset('NonNegative', 2));
    assert_close(y(end, :), [0.5, 0], 1e-14, 'a velocity');
    assert(t(end) == 2 && all(y(:) >= 0));
end

function test_refine_and_max_step()
    f = @(t, y) spring(t, y, 1);
    [coarse, ~] = hg_ode(f, [0, 5], [1, 0]);
    [t, y] = hg_ode(f, [0, 5], [1, 0], odeset('Refine', 3));
    assert(isequal(t(1:3:end), coarse));
    assert_close(y(:, 1), cos(t), 1e-14, 'the refined samples');
    [t, y] = hg_ode(f, [5, 0], [1, 0], odeset('MaxStep', 1e-3));
    assert(max(abs(diff(t))) <= 1e-3);
    assert_close(y(:, 1), cos(t - 5), 1e-14, 'the samples within MaxStep');
end

function stop = reporter(t, y, flag)
    fprintf('%s:%s:%s ', flag, mat2str(t(:)'), mat2str(y, 3));
    stop = isequal(t, 2);
end

function test_output_function()
    options = odeset('OutputFcn', @reporter, 'OutputSel', 2); %#ok<NASGU>
    text = evalc('[t, y] = hg_ode(@(t, y) [1; 2], 0:4, [0, 0], options);');
    assert(strcmp(text, 'init:[0 4]:0 :1:2 :2:4 done:[]:[] '), '%s', text);
    assert_close([t, y], (0:2)' * [1, 1, 2], 1e-14, 'the part before the stop');
end

function test_plot_without_outputs()
    clean_up = scratch_folder(); %#ok<NASGU>
    hg_ode(@(t, y) -y, 0:0.5:1, 1);
    assert_close(get(findobj(gca(), 'Type', 'line'), 'YData'), exp(-(0:0.5:1)), 1e-14, 'the curve');
end

function test_bad_input()
    f = @(t, y) -y;
    for given = {{}, {f, [0, 1]}, {f, 1, 1}, {f, [0, 0], 1}, {f, [0, 2, 1], 1}, ...
                 {f, [0, NaN], 1}, {f, 'ab', 1}, {f, [0, 1], []}, {f, [0, 1], NaN}, ...
                 {f, [0, 1], eye(2)}, {3, [0, 1], 1}, {'no_such_file', [0, 1], 1}, ...
                 {'-y; quit', [0, 1], 1}, {@(t, y) [y; y], [0, 1], 1}}
        assert_error(@() hg_ode(given{1}{:}), 'hg:argument');
    end
    for given = {'RelTol', -1; 'AbsTol', [1, 1, 1]; 'Refine', 1.5; 'NonNegative', 3; 'Mass', eye(3)
                 'NonNegative', 2; 'Events', 3; 'OutputSel', 0; 'MaxStep', 'a'; 'stiffness', 1}'
        assert_error(@() hg_ode(f, [0, 1], [1, -1], struct(given{:})), 'hg:option', given{1});
    end
end
