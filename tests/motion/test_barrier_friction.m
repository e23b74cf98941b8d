function tests = test_barrier_friction()
    % Friction at rigid contacts, and the forces and impulses there.
    tests = localfunctions();
end

function model = ball()
    model = hg_model({'xdd = 0', 'ydd = -9.81', 'J*thdd = 0'}, 'Barrier', 'y >= r', ...
                     'Restitution', 0.6, 'Friction', {'mu', 'xd + r*thd'});
end

function model = block(push, e, mu)
    % Twice as high as it is wide, on two feet.
    model = hg_model({['xdd = ' push], 'ydd = -g', '5thdd/12 = 0'}, 'Restitution', e, ...
                     'Barrier', {'y >= cos(th) + sin(th)/2', 'y >= cos(th) - sin(th)/2'}, ...
                     'Friction', {mu, 'xd + (cos(th) + sin(th)/2)*thd'
                                  mu, 'xd + (cos(th) - sin(th)/2)*thd'});
end

function model = rod(mu, e)
    model = hg_model({'xdd = 0', 'ydd = -9.81', 'thdd/3 = 0'}, 'Barrier', 'y >= sin(th)', ...
                     'Restitution', e, 'Friction', {mu, 'xd + sin(th)*thd'});
end

function energy = energy_of_rod(run)
    energy = run.v.^2 * [1; 1; 1 / 3] / 2 + 9.81 * run.x(:, 2);
end

function test_a_ball_with_backspin_ends_rolling()
    p = struct('J', 0.004, 'r', 0.1, 'mu', 0.1);
    run = hg_simulate(ball(), p, [0 6], [0 1 0 3 0 100]);
    assert_close(run.v(:, 1) - 0.04 * run.v(:, 3), -1, 1e-13, 'the momentum about the floor');
    assert_close(run.v(end, :), [-1 0 10] / 1.4, 1e-13, 'rolling');
    arrival = sqrt(2 * 9.81 * 0.9);
    assert_close(run.events.impulse(1:3).', 1.6 * arrival * 0.6.^(0:2), 1e-13, 'impulses');
    assert_close(run.events.v(2, 1), 3 - 0.1 * 1.6 * arrival, 1e-13, 'a bounce that slides');
    % It slides throughout, so friction has had mu g t when the slip of 13 is used up.
    assert_close(event_times(run, 'stick'), 13 / 3.5 / 0.981, 1e-12, 'the end of sliding');
    assert_close(run.contact_force(run.t > event_times(run, 'rest')), 9.81, 1e-13, 'the weight');
    assert(all(run.contact_force(run.t < 1) == 0));
end

function test_without_friction_the_law_is_that_of_a_smooth_barrier()
    p = struct('J', 0.004, 'r', 0.1, 'mu', 0);
    smooth = hg_model(ball(), 'Friction', {[], []});
    rough = hg_simulate(ball(), p, 0:6, [0 1 0 3 0 100]);
    plain = hg_simulate(smooth, rmfield(p, 'mu'), 0:6, [0 1 0 3 0 100]);
    assert_close(rough.y, plain.y, 1e-14, 'mu = 0');
end

function test_the_woodpecker_to_ten_digits()
    toy = woodpecker();
    run = hg_simulate(toy.model, [], [0 1.2], toy.start);
    assert_close(run.y(end, 1:3), linear_contact_run(toy, 1.2) * eye(6, 3), 1e-11, 'exponentials');
    % Reference values that were computed apart from hgosc, to five digits.
    assert_close(run.x(end, :), [-0.159907 -0.103448 -0.529471], 2e-5, 'the end');
    pecks = run.events.t(run.events.surface == 1);
    assert_close(pecks(end - 1:end).', [0.956804 1.102737], 1e-5, 'the last pecks');
end

function test_a_pushed_block_slides_or_tips()
    run = hg_simulate(block('t', 0, 0.3), 10, [0 5], [0 1 0 0 0 0]);
    assert_close(event_times(run, 'slip'), [3 3], 1e-13, 'both feet slip at mu g');
    assert_close(run.y(end, :), [4 / 3, 1, 0, 2, 0, 0], 1e-13, 'sliding');
    assert_close(run.contact_force(end, :), [2 8], 1e-13, 'the moment of friction');
    run = hg_simulate(block('t', 0, 0.8), 10, [0 5.5], [0 1 0 0 0 0]);
    assert(isequal(run.events.kind, {'leave'}));
    assert_close(run.events.t, 5, 1e-13, 'it tips at g / 2');
end

function test_a_block_at_the_edge_of_the_cone_stays()
    run = hg_simulate(block('0.3g', 0, 0.3), 10, [0 100], [0 1 0 0 0 0]);
    assert(isempty(run.events.t));
    assert_close(run.y(end, :), [0 1 0 0 0 0], 1e-13, 'at rest');
end

function test_a_block_rocks_with_housners_ratio()
    run = hg_simulate(block('0', 0, 2), 10, [0 5], [0, cos(0.2) + sin(0.2) / 2, 0.2, 0 0 0]);
    spins = run.events.v(strcmp(run.events.kind, 'impact'), 3);
    % 1 - 3/2 sin^2 of the angle to a corner, from the momentum about the foot that lands.
    assert_close(spins(2:8) ./ spins(1:7), -0.7, 1e-11, 'each impact');
    assert_close(run.y(end, 2:6), [1 0 0 0 0], 1e-13, 'upright');
    assert_close(run.contact_force(end, :), [5 5], 1e-12, 'on both feet');
end

function test_a_slope_holds_up_to_its_angle_in_any_units()
    for unit = [1e-9, 1, 1e6]
        slope = hg_model({'m*xdd = 0', 'm*ydd = -m*g'}, 'Barrier', 'y*cos(a) >= x*sin(a)', ...
                         'Friction', {0.5, 'xd*cos(a) + yd*sin(a)'});
        p = struct('m', 1 / unit, 'g', unit^2, 'a', atan(0.5) - 1e-9);
        run = hg_simulate(slope, p, [0 2], [0 0 0 0]);
        assert_close(run.x(end, :) / p.g, [0 0], 1e-14, 'held');
        p.a = 0.6;
        run = hg_simulate(slope, p, [0 2], [0 0 0 0]);
        assert_close(norm(run.x(end, :)), 2 * p.g * (sin(0.6) - cos(0.6) / 2), 1e-13, 'sliding');
        assert_close(run.contact_force, unit * cos(0.6), 1e-13, 'the normal force');
    end
end

function test_a_rotor_rolls_on_its_stator()
    % Sliding round inside a ring slows it as 1 / (1 + mu w t), until it rolls.
    rotor = hg_model({'xdd', 'ydd', 'thdd/50'}, 'Barrier', 'hypot(x, y) <= 1', 'Restitution', 0, ...
                     'Friction', {0.2, 'x*yd - y*xd + 0.2thd'});
    run = hg_simulate(rotor, [], [0 10], [1 0 0 0 1 0]);
    assert_close(run.events.t, 2.5, 1e-12, 'rolling at 2/3 of the speed');
    assert_close(run.contact_force, max(1 ./ (1 + 0.2 * run.t), 2 / 3).^2, 1e-12, 'v^2 / c');
    assert_warning(@() hg_simulate(rotor, [], [0 1], [0.6 0.8 0 -0.8 0.6 0], ...
                                   'Barrier', 'x^2 + y^2 <= 1'), 'hg:model');
end

function test_mu_may_follow_the_state()
    belt = hg_simulate({'xdd + x = 0', 'ydd = -2'}, [], 0:30, [0 0 0 0], 'Barrier', 'y >= 0', ...
                       'Friction', {'0.15 + 0.1exp(-10abs(xd - 0.2))', 'xd - 0.2'});
    typed = hg_simulate('xdd + x + (0.3 + 0.2exp(-10abs(v - 0.2)))*sign(v - 0.2)', [], 0:30, [0 0]);
    assert_close(belt.x(:, 1), typed.x, 1e-12, 'as a switch');
    [~, run] = assert_warning(@() hg_simulate({'xdd = 1', 'ydd = -1'}, [], 0:5, [0 0 0 0], ...
                                              'Barrier', 'y >= 0', 'Friction', ...
                                              {'cos(t)', 'xd'}), ...
                              'hg:domain');
    assert(~run.complete);
end

function test_an_oblique_elastic_impact_adds_no_energy()
    run = hg_simulate(rod(1, 1), [], [0 0.01], [0, sin(0.7), 0.7, 0.8, -1, 0]);
    energy = energy_of_rod(run);
    assert_close(energy, energy(1), 1e-13, 'the restitution is lowered just enough');
    assert(run.v(2, 2) - cos(0.7) * run.v(2, 3) < 0.99);
end

function test_painleves_paradox_never_pulls()
    start = [0, sin(1.1), 1.1, -2, 0, 0];
    run = hg_simulate(rod(2, 0), [], [0 0.3], start);
    assert(strcmp(run.events.kind{1}, 'impact') && run.events.t(1) == 0);
    rows = [0 1 -cos(1.1); 1 0 sin(1.1)];
    impulse = (rows * diag([1 1 3]) * rows.') \ [0; 2];
    assert_close(run.events.impulse(1), impulse(1), 1e-13, 'the impulse that stops the tip');
    assert(all(diff(energy_of_rod(run)) < 1e-13));
    start(4:6) = [-12, 4 * cos(1.1), 4];
    assert_warning(@() hg_simulate(rod(2, 0), [], [0 0.3], start), 'hg:notUnique');
end

function test_a_sliding_rod_that_jams_is_struck()
    run = hg_simulate(rod(2, 0), [], [0 0.5], [0, sin(0.3), 0.3, -12, 3 * cos(0.3), 3]);
    assert(isequal(run.events.kind, {'impact'; 'leave'}) && max(run.contact_force) > 1e6);
    assert(all(run.x(:, 2) - sin(run.x(:, 3)) > -1e-12) && all(diff(energy_of_rod(run)) < 1e-9));
end

function test_the_forces_of_smooth_barriers()
    for barrier = {'x >= 0', '-x <= 0'}
        run = hg_simulate('2xdd = -1 + 3sin(t)', [], [0 3], [0 0], 'Barrier', barrier{1});
        assert_close(run.contact_force, max(1 - 3 * sin(run.t), 0) .* (run.t < 1), 1e-13, ...
                     'pressed');
    end
    run = hg_simulate({'xdd', 'ydd = -1'}, [], [0 9], [0.6 -0.8 0 0], 'Barrier', ...
                      'hypot(x, y) <= 1');
    assert_close(run.contact_force, -3 * run.x(:, 2) - 1.6, 1e-12, 'the string of a pendulum');
    run = hg_simulate({'xdd + 99x', 'ydd = x - 2'}, [], 0:7:2800, [1 0 0 0], 'Barrier', 'y >= 0');
    assert_close(run.contact_force, 2 - run.x(:, 1), 1e-12, 'a long run');
    run = hg_simulate('3thdd = 0', [], [0 2], [1 -1], 'Barrier', '0.5th >= 0');
    assert_close(run.events.impulse, 12, 1e-14, 'on a lever of 0.5');
    run = hg_simulate('xdd + sign(x)', [], [0 2], [1 0]);
    assert(isequal(size(run.contact_force), [numel(run.t), 0]) && run.events.impulse == 0);
end

function test_a_structure_takes_directions()
    K = [2 0 -1; 0 1 0; -1 0 2];
    model = hg_structure(eye(3), [], K, 'Load', {2, '-1'; 3, 'sin(t)'}, 'Stop', {2, 'x >= 0'}, ...
                         'Restitution', 0.3, 'Friction', {'0.3 + v^2/10', [1 0 0.5]});
    typed = hg_model({'add + 2a - c', 'bdd + b + 1', 'cdd + 2c - a = sin(t)'}, 'Restitution', ...
                     0.3, ...
                     'Barrier', 'b >= 0', 'Friction', {'0.3 + (ad + cd/2)^2/10', 'ad + cd/2'});
    start = [0 0.5 0 1 0 0];
    [first, second] = deal(hg_simulate(model, [], 0:12, start), ...
                           hg_simulate(typed, [], 0:12, start));
    assert_close([first.y, first.contact_force], [second.y, second.contact_force], 1e-11, 'typed');
    again = hg_simulate(first.model, [], 0:12, start, 'Friction', {0.3, {1, 3}});
    other = hg_simulate(typed, [], 0:12, start, 'Friction', {0.3, {'ad', 'cd'}});
    assert_close(again.y, other.y, 1e-10, 'in a plane');
    assert_error(@() hg_model(model, 'Friction', {0.3, 'v'}), 'hg:option', 'direction');
    assert_error(@() hg_model(model, 'Friction', {0.3, 1; 0.3, 3}), 'hg:option', '2 row');
end

function test_a_model_with_friction_is_saved_in_the_second_format()
    model = ball();
    assert(model.format == 2 && isequal(model.friction, {'mu', 'xd + r*thd', ''}));
    assert(isequal(hg_model(model), model));
    plain = hg_model(model, 'Friction', {});
    assert(plain.format == 1 && ~isfield(plain, 'friction'));
    model.friction{1} = '0.2';
    assert_error(@() hg_model(model), 'hg:corrupt');
end

function test_bad_friction_is_refused()
    with = @(friction) @() hg_model({'xdd', 'ydd = -1'}, 'Barrier', 'y >= 0', 'Friction', friction);
    assert_error(with({-0.1, 'xd'}), 'hg:option', 'negative');
    assert_error(with({'-0.1', 'xd'}), 'hg:option', 'negative');
    assert_error(with({NaN, 'xd'}), 'hg:option');
    for slip = {'xd^2', 'xd*yd', 'abs(xd)', 'xd + sign(xd)', 'sin(xd)', 'xd + xdd'}
        assert_error(with({0.1, slip{1}}), 'hg:model', 'linear');
    end
    assert_error(with({0.1, 'x'}), 'hg:model', 'velocity');
    assert_error(with({0.1, {'xd', 'xd'}}), 'hg:model', 'differ');
    assert_error(with({0.1, {'xd', 'yd', 'xd'}}), 'hg:option', 'two');
    assert_error(with({0.1, 'xd'; 0.1, 'xd'}), 'hg:option', '2 row');
    assert_error(with({0.1, []}), 'hg:option', 'both');
    assert_error(with(0.1), 'hg:option', 'cell');
    assert_error(with({0.1, 1}), 'hg:option', 'text');
    assert_error(@() hg_model('xdd + x', 'Friction', {0.1, 'xd'}), 'hg:option', 'Barrier');
    assert_error(@() hg_simulate(ball(), struct('J', 1, 'r', 1, 'mu', -1), [0 1], ...
                                 [0 2 0 0 0 0]), ...
                 'hg:parameter', 'negative');
end

function survey(seeds, directions, largest_mu)
    state = warning('off', 'hg:notUnique');
    restore = onCleanup(@() warning(state));
    for seed = seeds
        s = rough_arrangement(seed, directions, largest_mu);
        restitutions = {0, mod(seed * sqrt(2) + (1:numel(s.h)) * sqrt(3), 1), 1};
        model = hg_model(s.equations, 'Barrier', s.barriers, 'Friction', s.friction, ...
                         'Restitution', restitutions{1 + mod(floor(seed / 12), 3)});
        run = hg_simulate(model, [], [0 3], s.start);
        kinetic = sum((run.v * s.M) .* run.v, 2) / 2;
        energy = (kinetic - run.x * s.f) / (max(kinetic) + max(abs(run.x) * abs(s.f)) + norm(s.f));
        what = sprintf('seed %d', seed);
        assert_close(max(energy - cummin(energy)), 0, 1e-11, what);
        assert(run.complete && all(all(run.x * s.G.' - s.h.' > -1e-11)), what);
        run = hg_simulate(model, [], [0 0.013 1.3 3], s.start);
        assert_close([coulomb_defect(s, run, 2), coulomb_defect(s, run, 3)], [0 0], 1e-7, what);
    end
end

function test_random_contacts_obey_coulomb_and_add_no_energy()
    survey([1:55, 161], 1, 0.4);
    survey([1:25, 31, 32], 1, 1.5);
    survey([4 8 15 16 20 24 28 31 32], 2, 0.4);
end

function test_orbits_and_curves_equal_those_of_the_typed_law()
    rough = hg_model({'xdd + 0.05xd + x = 0.8cos(W*t)', 'ydd = 0.5sin(W*t) - 1'}, ...
                     'Barrier', 'y >= 0', 'Restitution', 0, 'Friction', {0.4, 'xd'});
    typed = 'xdd + 0.05v + x + 0.4(1 - 0.5sin(W*t))*sign(v) = 0.8cos(W*t)';
    [first, second] = deal(hg_response(rough, [], [0.45 0.65]), ...
                           hg_response(typed, [], [0.45 0.65]));
    assert_close(bifurcations_of(first, 'graze'), bifurcations_of(second, 'graze'), 1e-9, ...
                 'sticking');
    [first, second] = deal(hg_lyapunov(rough, 0.4, [0 0 0 0]), hg_lyapunov(typed, 0.4, [0 0]));
    assert_close(first(1), second(1), 1e-6, 'the exponent');
end

function test_units_and_the_origin_do_not_matter()
    % Lengths are in L, times in T and masses in M, and the floor is at the height h.
    model = hg_model({'M*xdd = M*L*sin(t/T)/T^2', 'M*ydd = -10M*L/T^2', '5M*L^2*thdd/12 = 0'}, ...
                     'Barrier', {'y - h >= L*(cos(th) + sin(th)/2)'
                                 'y - h >= L*(cos(th) - sin(th)/2)'}, 'Restitution', 0.3, ...
                     'Friction', {0.08, 'xd + L*(cos(th) + sin(th)/2)*thd'
                                  0.08, 'xd + L*(cos(th) - sin(th)/2)*thd'});
    for units = [1 1 1 0; 1e-9 1e-6 1e-12 0; 1e4 1e3 1e9 0; 1e-6 1e2 1e3 0; 1 1 1 300].'
        p = cell2struct(num2cell(units), {'L'; 'T'; 'M'; 'h'});
        scales = [p.L, p.L, 1, [p.L, p.L, 1] / p.T, [1 1] * p.M * p.L / p.T^2];
        origin = [0, p.h, 0 0 0 0];
        run = hg_simulate(model, p, (0:9) * p.T, origin + [0 1.3 0.3 1 0 0] .* scales(1:6));
        found = [run.y - origin, run.contact_force] ./ scales;
        if all(units == [1; 1; 1; 0])
            expected = found;
        end
        % Bounces end at the rounding of the height, and with it their friction.
        assert_close(found, expected, max(1e-9, 1e-9 * p.h), mat2str(units));
    end
end

function test_a_first_order_spin_takes_the_torque()
    run = hg_simulate({'xdd', 'ydd = -10', '0.4dw/dt = 0'}, [], [0 3], [0 0.5 3 0 0], ...
                      'Barrier', 'y >= 0', 'Restitution', 0.2, 'Friction', {0.1, 'xd + w'});
    assert_close(run.y(end, [3 5]), [3 -3] / 1.4, 1e-13, 'rolling');
end

function test_mu_that_turns_negative_within_a_step_ends_the_run()
    [~, run] = assert_warning(@() hg_simulate({'xdd', 'ydd = -10'}, [], [0 40], [0 0 1000 0], ...
                                              'Barrier', 'y >= 0', ...
                                              'Friction', {'0.01((t - 5)^2 - 1)', 'xd'}), ...
                              'hg:domain');
    assert_close(run.end_time, 4, 1e-6, 'its first zero');
end

function test_a_steep_mu_is_static_friction()
    run = hg_simulate({'xdd = t', 'ydd = -10'}, [], [0 6], [0 0 0 0], 'Barrier', 'y >= 0', ...
                      'Friction', {'0.3 + 0.2exp(-abs(xd)/1e-6)', 'xd'});
    assert_close(event_times(run, 'slip'), 5, 1e-13, 'it holds to 0.5');
    assert_close(run.v(end, 1), 2.5, 1e-3, 'and slides with 0.3');
end
