function tests = test_free_boundaries()
    tests = localfunctions();
end

function test_a_belt_squeals_and_sticks()
    % Steady sliding has the damping c - 0.45 + 1.8 b^2. A pull by a spring is the same model.
    belt = 'xdd + c*v + x + 0.4*sign(v - b) - 0.45*(v - b) + 0.6*(v - b)^3';
    d = hg_boundaries(belt, [], {'c', [0.02 0.4]}, {'b', [0.05 0.8]}, 'At', 0.3);
    hopf = boundary_values(d, 'hopf');
    assert_close(hopf(:, 2), sqrt((0.45 - hopf(:, 1)) / 1.8), 1e-12, 'Hopf curve');
    assert(isequal({d.curves.kind; d.curves.cycles}, {'hopf', 'graze'; 0, 1}));
    assert_close(d.curves(1).omega, 1, 1e-12, 'frequency');
    c = hg_response(belt, struct('b', 0.3), [0.02 0.4], 'Over', 'c');
    assert_close(boundary_values(d, 'graze', 0.3), bifurcations_of(c, 'graze'), 1e-9, 'sticking');

    pulled = hg_boundaries('xdd + c*v + x - b*t + 0.4*sign(v) - 0.45*v + 0.6*v^3', [], ...
                           {'b', [0.05 0.8]}, {'c', [0.02 0.4]}, 'Kinds', 'hopf');
    hopf = pulled.curves.values;
    assert_close(hopf(:, 1), sqrt((0.45 - hopf(:, 2)) / 1.8), 1e-12, 'Hopf curve of the pull');
    assert_close(pulled.curves.start(:, 2), hopf(:, 1), 1e-12, 'the speed of the pull');
end

function test_a_fold_of_cycles_ends_on_the_hopf_curve()
    % With r^2 = x^2 + v^2 the cycles are circles, on which a + b r^2 - r^4 = 0.
    d = hg_boundaries('xdd - (a + b*(x^2 + v^2) - (x^2 + v^2)^2)*v + x', [], {'a', [-0.3 0.1]}, ...
                      {'b', [-0.4 1]}, 'Starts', 1);
    fold = boundary_values(d, 'fold');
    assert_close(fold(:, 1) + fold(:, 2).^2 / 4, 0, 1e-10, 'folds');
    assert(isequal(d.points.between, {'fold'; 'hopf'}));
    assert_close(d.points.values, [0 0], 1e-8, 'Bautin''s point');
end

function test_a_cusp_of_equilibria()
    d = hg_boundaries('xdot = a + b*x - x^3', [], {'a', [-1 1]}, {'b', [-1 1]});
    assert_close(27 * d.curves.values(:, 1).^2, 4 * d.curves.values(:, 2).^3, 1e-12, 'folds');
    assert_close(d.points.values, [0 0], 1e-10, 'cusp');
end

function test_a_hopf_curve_ends_on_a_fold()
    % The normal form of Bogdanov and Takens.
    d = hg_boundaries({'xdot = y', 'ydot = a + b*x + x^2 - x*y'}, [], {'a', [-0.5 0.3]}, ...
                      {'b', [-1 0.5]}, 'Kinds', 'hopf');
    assert_close(d.curves.values(:, 1), 0, 1e-12, 'Hopf curve');
    assert_close(d.curves.omega.^2, -d.curves.values(:, 2), 1e-10, 'frequency');
    assert_close(d.points.values, [0 0], 1e-10, 'its end');
end

function test_a_closed_hopf_curve()
    d = hg_boundaries('xdd - (0.25 - a^2 - b^2)*v + x', [], {'a', [-1 1]}, {'b', [-1 1.2]}, ...
                      'At', [0.3 0.49999], 'Kinds', 'hopf');
    assert(d.curves.closed);
    assert_close(sum(d.curves.values.^2, 2), 0.25, 1e-12, 'circle');
    assert_close(boundary_values(d, 'hopf', 0.3), [-0.4 0.4], 1e-12, 'both sides');
    assert(numel(boundary_values(d, 'hopf', 0.49999)) == 2);
end

function test_flutter_without_damping()
    % The stiffness matrix has a double eigenvalue.
    d = hg_boundaries({'xdd + k*x + (1 - mu)*y', 'ydd + x + 2.5*y'}, [], {'mu', [0.5 2]}, ...
                      {'k', [1 2]}, 'Kinds', 'hopf');
    assert_close(d.curves.values(:, 1), 1 + (d.curves.values(:, 2) - 2.5).^2 / 4, 1e-10, 'flutter');
end

function test_equilibria_at_switches()
    d = hg_boundaries('xdd + 0.1*v + 2*x + 3*max(x - g, 0) = F', [], {'F', [0 4]}, ...
                      {'g', [0.5 1.5]}, 'Starts', 1);
    assert_close(d.curves.values(:, 1), 2 * d.curves.values(:, 2), 1e-10, 'it reaches the stop');
    % On a kink the two half swings must gain and lose alike: c / 1 + (c + e) / 2 = 0.
    d = hg_boundaries('xdd + (c + e*H(x))*v + x + 3*max(x, 0)', [], {'c', [-0.4 0.3]}, ...
                      {'e', [0.1 0.5]}, 'Kinds', 'hopf');
    assert_close(d.curves.values(:, 1), -d.curves.values(:, 2) / 3, 1e-9, 'Hopf curve on a kink');
end

function test_squeal_at_a_rough_barrier()
    % The normal force is 1 + 0.3 x, where x = mu(b) (1 + 0.3 x), and mu falls with the speed.
    pad = hg_model({'xdd + c*xd + x', 'ydd + 0.3*x + 1'}, 'Barrier', 'y >= 0', 'Restitution', 0, ...
                   'Friction', {'0.5 - 0.1*abs(xd - b)', 'xd - b'});
    d = hg_boundaries(pad, [], {'c', [0.05 0.2]}, {'b', [0.1 1.2]}, 'Kinds', 'hopf');
    assert_close(d.curves.values(:, 1), 0.1 ./ (1 - 0.3 * (0.5 - 0.1 * d.curves.values(:, 2))), ...
                 1e-12, 'Hopf curve');
end
