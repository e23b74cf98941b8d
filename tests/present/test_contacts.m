function tests = test_contacts()
    % Contact forces, impulses and drifts, in pictures, tables and summaries.
    tests = localfunctions();
end

function test_a_ball_that_comes_to_rest()
    % From the height 1 with g = 2 it arrives at the speed 2, and each bounce halves that. A mass of
    % 3 then takes the impulses 9, 4.5, ..., and from t = 3 on its weight.
    clean_up = scratch_folder(); %#ok<NASGU>
    inputs = {'3*xdd = -6', [], [0, 4], [1, 0], 'Barrier', {'x <= 2', 'x >= 0'}, ...
              'Restitution', 0.5, 'Events', 'x - 0.5'};
    run = hg_simulate(inputs{:});
    line = hg_plot(run, 'impulse', 'Span', [0, 2.2]);
    assert(strcmp(get(line, 'DisplayName'), 'x \geq 0'));
    assert_close(points_of(line), [1, 0; 1, 9; 2, 0; 2, 4.5], 1e-14, 'the stems');
    lines = hg_plot(run, 'force');
    force = points_of(lines(1));
    assert_close(force(end, :), [4, 6], 1e-14, 'the weight');
    assert(all(force(force(:, 1) < 2.99, 2) == 0));
    assert(isscalar(hg_plot(run, 'force', 'Barriers', 1)));

    hg_export(run, 'forces.csv', 'forces');
    assert(isequal(dlmread('forces.csv', ',', 1, 0), [run.t, run.contact_force]));
    hg_export(run, 'impulses.csv', 'impulses');
    assert_close(dlmread('impulses.csv', ',', [1, 0, 2, 2]), [1, 2, 9; 2, 2, 4.5], 1e-14, 'table');

    text = evalc('hg_simulate(inputs{:})');
    assert(~isempty(regexp(text, 'force +up to 6 .*impulse +up to 9, on x >= 0 at t = 1', 'once')));
    assert_error(@() hg_plot(run, 'force', 'Barriers', 3), 'hg:option', 'from 1 to 2');
    assert_error(@() hg_plot(hg_solve('signum', 1), 'force'), 'hg:argument', 'barrier');
end

function test_a_decaying_solution_goes_on()
    % It strikes at pi/2 + k pi with the speed 0.8^k, and the impulse is 1.8 times that.
    clean_up = scratch_folder(); %#ok<NASGU>
    stems = points_of(hg_plot(hg_solve('impact', -1.8), 'impulse', 'Periods', 6));
    k = (0:11).';
    assert_close(stems(2:2:24, :), [pi / 2 + k * pi, 1.8 * 0.8.^k], 1e-12, 'the impulses');
end

function test_a_rotation()
    % The torque makes th = t + sin(t) / 2 the motion.
    clean_up = scratch_folder(); %#ok<NASGU>
    inputs = {'thdd + thd + sin(th - t - sin(t)/2) = 1 + (cos(t) - sin(t))/2', [], ...
              'Method', 'exact', 'Guess', [0, 1.5]};
    assert(~isempty(strfind(evalc('hg_solve(inputs{:})'), 'drift     = th by 2 pi in a period')));
    stems = points_of(hg_plot(hg_solve(inputs{:}), 'spectrum'));
    assert_close(stems(2:end, :), [1, 0.5], 1e-10, 'the one harmonic');
    assert(~isempty(strfind(get(get(gca(), 'Title'), 'String'), 'drift')));
end

function points = points_of(line)
    points = [get(line, 'XData'); get(line, 'YData')].';
    points = points(all(isfinite(points), 2), :);
end
