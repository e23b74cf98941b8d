function tests = test_plane_friction()
    % Friction in a plane: the sign of a vector, barriers with two slips, and circular sliders.
    tests = localfunctions();
end

function rate = puck(t, y)
    v = y(3:4);
    rate = [v; -[1; 2] .* y(1:2) - 0.2 * v / norm(v) + [0.3 * cos(t / 2); 0]];
end

function equations = tripod(force, moment)
    % A disc on three feet, each of which holds 0.1.
    equations = {['xdd = ' force], 'ydd = 0', ['thdd/2 = ' moment]};
    for k = 1:3
        foot = {'a# := th + 2pi*#/3; p# := xd - sin(a#)*thd; q# := yd + cos(a#)*thd', ...
                ' - 0.1p#/hypot(p#, q#)', ' - 0.1q#/hypot(p#, q#)', ...
                ' - 0.1(cos(a#)*q# - sin(a#)*p#)/hypot(p#, q#)'};
        foot = strrep(foot, '#', num2str(k));
        equations = [strcat(equations(1:3), foot(2:4)), equations(4:end), foot(1)];
    end
end

function test_a_puck_sticks_in_every_spelling()
    spellings = {{'0.2xd/hypot(xd, yd)', '0.2yd/hypot(yd, xd)'}
                 {'xd*(0.2/sqrt(xd^2 + yd^2))', '0.2*(xd^2 + yd^2)^-0.5*yd'}
                 {'(0.2/s + 1)*xd - xd', '-0.2*(-yd)/s'}
                 {'0.6xd/sqrt(9xd^2 + 9yd^2)', '0.6yd/sqrt(9xd^2 + 9yd^2)'}
                 {'ifelse(s > 0, 0.2xd/s, 0)', 'ifelse(s > 0, 0.2yd/s, 0)'}};
    models = cellfun(@(f) {'s := hypot(xd, yd)', ['xdd + x + ' f{1} ' = 0.3cos(t/2)'], ...
                           ['ydd + 2y + ' f{2}]}, spellings, 'UniformOutput', false);
    for model = [models.', {@puck}]
        run = hg_simulate(model{1}, [], [0 20], [1 0.5 0 0.3]);
        % Reference values that were computed apart from hgosc.
        assert_close(run.events.t(1), 6.88520212856, 1e-12, 'the first stick');
        assert_close(run.y(end, :), [-0.3591910 -0.0002788 0 0], 2e-7, 'the end');
        held = run.events.x(2, :) .* [1 2] - [0.3 * cos(run.events.t(2) / 2), 0];
        assert_close(norm(held), 0.2, 1e-13, 'it slips at the limit');
    end
    solution = hg_ode(@puck, [0 20], [1 0.5 0 0.3]);
    assert_close(solution.y(:, end).', run.y(end, :), 1e-12, 'as ode45 would give it');
end

function test_a_slip_starts_as_a_smoothed_law_does()
    % Friction v / sqrt(v^2 + d^2) creeps, and so differs by about d^(2/3).
    law = @(s) {['xdd = 0.4t - xd/' s], ['2ydd = 0.8cos(t) - yd/' s]};
    run = hg_simulate(law('hypot(xd, yd)'), [], [0 4], [0 0 0 0]);
    smoothed = hg_simulate(law('sqrt(xd^2 + yd^2 + 1e-24)'), [], [0 4], [0 0 0 0]);
    assert_close(run.y(end, :), smoothed.y(end, :), 1e-7, 'smoothed');
    floor = hg_simulate({'xdd = 0.4t', '2ydd = 0.8cos(t)', 'zdd = -4'}, [], [0 4], zeros(1, 6), ...
                        'Barrier', 'z >= 0', 'Friction', {0.25, {'xd', 'yd'}});
    assert_close(floor.y(end, [1 2 4 5]), run.y(end, :), 1e-13, 'on a barrier');
end

function test_a_puck_on_a_slope_keeps_half_its_speed()
    run = hg_simulate({'xdd = -xd/hypot(xd, yd)', 'ydd = 1 - yd/hypot(xd, yd)'}, [], [0 30], ...
                      [0 0 1 0]);
    assert_close(hypot(run.v(:, 1), run.v(:, 2)) + run.v(:, 2), 1, 1e-13, 'the invariant');
    assert_close(run.v(end, :), [0 0.5], 1e-13, 'the end');
end

function test_a_thrown_puck_stops_on_time_in_any_units()
    for unit = [1e-8, 1, 1e5]
        for slope = [0, 0.5, 0.98]
            p = struct('F', unit, 'f', slope * unit);
            run = hg_simulate({'xdd = -F*xd/hypot(xd, yd)', 'ydd = f - F*yd/hypot(xd, yd)'}, p, ...
                              [0 100], [300 0 0.6 0.8] * unit);
            % F |v| + f v falls at the rate F^2 - f^2.
            assert_close(run.events.t, (1 + 0.8 * slope) / (1 - slope^2), 1e-11, 'the stop');
        end
    end
end

function test_motion_along_a_line_is_that_of_one_coordinate()
    line = hg_simulate('xdd + x + 0.1sign(v) = 0.2sin(t/3)', [], 0:40, [1 0]);
    for heading = [1 0; 0.6 0.8].'
        p = struct('c', heading(1), 's', heading(2));
        run = hg_simulate({'xdd + x + 0.1xd/hypot(xd, yd) = 0.2c*sin(t/3)'
                           'ydd + y + 0.1yd/hypot(xd, yd) = 0.2s*sin(t/3)'}, p, 0:40, ...
                          [heading; 0; 0]);
        assert_close(run.x, line.x * heading.', 1e-11, 'turning back through rest');
    end
end

function test_a_wall_guides_the_slip()
    run = hg_simulate({'xdd = 0.06t - 0.8 - 0.5xd/hypot(xd, yd)'
                       'ydd = 0.08t + 0.6 - 0.5yd/hypot(xd, yd)'}, [], [0 8], [0 0 0 0], ...
                      'Barrier', '0.8x >= 0.6y');
    assert_close(run.events.t, 5, 1e-12, 'friction turns along the wall');
    assert_close(run.x(end, :), 0.45 * [0.6 0.8], 1e-9, 'sliding');
end

function test_a_ball_rolls_in_a_plane()
    run = hg_simulate({'xdd', 'ydd', 'zdd = -9.81', '0.4add', '0.4bdd'}, [], [0 5], ...
                      [0 0 1 0 0, 1 2 0 5 -3], 'Barrier', 'z >= 0', 'Restitution', 0.5, ...
                      'Friction', {0.1, {'xd - ad', 'yd - bd'}});
    assert_close(run.v(end, [1 2 4 5]), [3 0.8 3 0.8] / 1.4, 1e-12, 'the momentum about the floor');
    assert_close(event_times(run, 'stick'), hypot(4, 5) / 3.5 / 0.981, 1e-12, 'the end of sliding');
end

function test_a_contact_that_is_open_holds_nothing()
    run = hg_simulate({'N := max(-100z, 0); s := hypot(xd, yd)', 'xdd = sin(t) - 0.3N*xd/s', ...
                       'ydd = -0.3N*yd/s', 'zdd = N - 1'}, [], [0 0.7], [0 0 0.3 0 0 0]);
    assert_close(run.x(end, 1), 0.7 - sin(0.7), 1e-13, 'free flight');
end

function test_three_feet_hold_together()
    run = hg_simulate(tripod('0', '0'), [], [0 9], [0 0 0 1 0.3 2]);
    assert(all(diff(run.v.^2 * [1; 1; 0.5]) < 1e-14) && max(abs(run.v(end, :))) < 1e-14);
    run = hg_simulate(tripod('0.1t', '0.03t'), [], [0 3], zeros(1, 6));
    % The load is at its limit when, for some motion, it works as much as friction does.
    angles = 2 * pi * (1:3) / 3;
    work = @(v) sum(hypot(1 - sin(angles) * v(2), v(1) + cos(angles) * v(2))) / (1 + 0.3 * v(2));
    [~, limit] = fminsearch(work, [0 0.5], optimset('TolX', 1e-9, 'TolFun', 1e-14));
    assert_close(event_times(run, 'slip'), limit * [1 1 1], 1e-8, 'limit analysis');
end

function test_a_circular_slider_along_a_line_is_a_plain_one()
    for limit = {'0.5', 'max(0.3 + 0.5sin(t), 0)'}
        plain = hg_simulate(['xdd + x + jenkins(x, 3, ' limit{1} ') = 0.8cos(1.2t)'], [], 0:12, ...
                            [0 0]);
        run = hg_simulate({['L := ' limit{1}], 'xdd + x + jenkins(x, 3, L, y) = 0.48cos(1.2t)', ...
                           'ydd + y + jenkins(y, 3, L, x) = 0.64cos(1.2t)'}, [], 0:12, [0 0 0 0]);
        assert_close(run.x, plain.x * [0.6 0.8], 1e-9, limit{1});
    end
end

function test_a_circular_slider_whirls_in_a_structure()
    model = hg_structure(eye(2), 0.2 * eye(2), eye(2), 'Load', {1, '2cos(W*t)'; 2, '2sin(W*t)'}, ...
                         'Element', ...
                         {{1, 2}, {'jenkins(x1, 3, 0.5, x2)', 'jenkins(x2, 3, 0.5, x1)'}});
    orbit = hg_solve(model, 1.5, 'Method', 'exact');
    % On a circle of radius r the force leads by the angle whose cosine is 0.5 / (3 r).
    miss = @(r) abs((1 - 2.25 + 0.3i) * r + 0.5 * exp(1i * acos(1 / (6 * r)))) - 2;
    assert_close(hypot(orbit.x(:, 1), orbit.x(:, 2)), fzero(miss, [0.2 5]), 1e-10, 'the radius');
    assert_error(@() hg_balance(model, 1.5), 'hg:notApplicable', 'circular');
end

function test_exponents_and_curves_pass_through_sticking()
    model = {'s := hypot(xd, yd)', 'xdd + 0.05xd + x + 0.4xd/s = 0.8cos(W*t)', ...
             'ydd + 0.05yd + 2y + 0.4yd/s = 0.3sin(W*t)'};
    orbit = hg_solve(model, 0.3, 'Method', 'exact');
    moved = orbit.y(1, :) + 1e-6 * [eye(2, 4); -eye(2, 4)];
    for k = 1:4
        run = hg_simulate(model, 0.3, [0, orbit.period], moved(k, :));
        moved(k, :) = run.y(end, :);
    end
    shrinking = det((moved(1:2, 1:2) - moved(3:4, 1:2)) / 2e-6);
    assert_close(prod(orbit.multipliers(1:2)), shrinking, 1e-6, 'differences of runs');
    exponents = hg_lyapunov(model, 0.3, orbit.y(1, :), 'Time', 40 * orbit.period, ...
                            'Transient', orbit.period);
    assert_close(sum(exponents(1:2)) * orbit.period, log(shrinking), 1e-6, 'the exponents');
    assert(all(exponents(3:4) == -Inf));
end

function test_first_order_states_slide_on_the_sign_of_a_vector()
    first = hg_simulate({'xd = 0.5sin(t) - x/hypot(x, y)', 'yd = 0.3t - y/hypot(x, y)'}, [], ...
                        0:6, [1 0.5]);
    second = hg_simulate({'s := hypot(xd, yd)', 'xdd = 0.5sin(t) - xd/s', 'ydd = 0.3t - yd/s'}, ...
                         [], ...
                         0:6, [0 0 1 0.5], 'Events', 's - 0.1');
    assert_close(first.x, second.v, 1e-12, 'as speeds');
    t = event_times(first, 'slip');
    assert_close(hypot(0.5 * sin(t), 0.3 * t), 1, 1e-14, 'the limit');
    assert(numel(event_times(second, 'cross')) == 2);
end

function test_a_normal_force_may_grow_from_zero()
    run = hg_simulate({'xdd = 0.3t', 'ydd = 0.4t', 'zdd = -t'}, [], [0 3], zeros(1, 6), ...
                      'Barrier', 'z >= 0', 'Friction', {0.2, {'xd', 'yd'}});
    assert_close(run.x(end, :), [0.81 1.08 0], 1e-9, 'sliding from the start');
end

function test_polar_coordinates_and_outer_factors_stick_too()
    plain = hg_simulate({'s := hypot(xd, yd)', 'xdd = -0.5xd/s', 'ydd = -0.5yd/s'}, [], [0 4], ...
                        [1 0 0.6 0.8]);
    polar = hg_simulate({'s := sqrt(rd^2 + r^2*ad^2)', 'rdd - r*ad^2 = -0.5rd/s', ...
                         'r^2*add + 2r*rd*ad = -0.5r^2*ad/s'}, [], [0 4], [1 0 0.6 0.8]);
    assert_close([polar.events.t, polar.x(end, :)], [2, hypot(1.6, 0.8), atan(0.5)], 1e-12, ...
                 'polar');
    scaled = hg_simulate({'s := sqrt(4(xd^2 + yd^2))', 'xdd = -xd/s', 'ydd = -yd/s'}, [], [0 4], ...
                         [1 0 0.6 0.8]);
    assert_close([plain.y(end, :); scaled.y(end, :)], [1.6 0.8 0 0; 1.6 0.8 0 0], 1e-13, 'at rest');
end

function test_a_circular_limit_that_drops_is_not_passed_in_silence()
    assert_warning(@() hg_simulate({'L := 1 - 0.9H(t - 1)', 'xdd + jenkins(x, 3, L, y) = 0.3', ...
                                    'ydd + jenkins(y, 3, L, x) = 0.4'}, [], [0 3], ...
                                   [0 0 0 0 0.3 0.4]), 'hg:barrier');
end
