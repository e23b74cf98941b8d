function tests = test_equilibria()
    tests = localfunctions();
end

function [c, rest] = equilibria(model, range, name, varargin)
    c = hg_response(model, [], range, 'Over', name, 'Equilibria', true, 'Starts', 16, varargin{:});
    rest = c.cycles == 0;
end

function test_folds()
    c = equilibria('xdot = a + x - x^3', [-1 1], 'a');
    x = c.start;
    assert_close(c.value, x.^3 - x, 1e-12, 'equilibria');
    assert_close(c.eigenvalues, 1 - 3 * x.^2, 1e-12, 'eigenvalues');
    assert_close(bifurcations_of(c, 'fold'), [-2 2] / sqrt(27), 1e-12, 'folds');
    assert(isequal(c.stable, 3 * x.^2 > 1 - 1e-6) && all(isnan(c.multipliers)));
    assert(isequal(c.value([1 end]), [-1; 1]) && c.piece(end) == 1 && c.complete);
end

function test_a_pitchfork_is_listed_once()
    c = equilibria('xdot = a*(x - 300) - (x - 300)^3', [-1 1], 'a');
    assert(isequal({c.bifurcations.kind}, {'branch'}) && c.piece(end) == 2);
    assert_close(c.bifurcations.value, 0, 1e-10, 'branch point');
    assert_close(sort(c.start(c.value == 1, 1)), [299; 300; 301], 1e-12, 'at the end');
end

function test_unstable_cycles_leave_hopf_points()
    % The cycles are circles with r^2 = a, and repel.
    [c, rest] = equilibria('xdd + (a - x^2 - v^2)*v + x', [-0.5 0.3], 'a');
    assert(isequal({c.bifurcations.kind; c.bifurcations.cycles}, {'hopf'; 0}));
    assert_close([c.bifurcations.value, c.bifurcations.omega], [0 1], 1e-12, 'Hopf point');
    assert_close(c.amplitude(~rest).^2, c.value(~rest), 1e-10, 'cycles');
    assert(~any(c.stable(~rest & c.value > 1e-4)) && max(c.value(~rest)) == 0.3);
    assert(isequal(c.stable(rest), c.value(rest) > -1e-7));
end

function test_both_cycles_of_lorenz()
    % The Hopf point is at sigma (sigma + b + 3) / (sigma - b - 1).
    lorenz = {'xdot = 10*(y - x)', 'ydot = r*x - y - x*z', 'zdot = x*y - 8/3*z'};
    [c, rest] = equilibria(lorenz, [23 26], 'r', 'Starts', 1);
    assert_close(bifurcations_of(c, 'hopf'), [470 470] / 19, 1e-12, 'Hopf points');
    small = ~rest & c.value == 23 & abs(c.multipliers(:, 1)) < 1.2;
    assert(nnz(small) == 2 && ~any(c.stable(small)) && numel(unique(c.piece(rest))) == 3);
end

function test_on_a_barrier()
    c = equilibria('xdd + 0.1*v + x = F', [-1 2], 'F', 'Barrier', 'x <= 1', 'Restitution', 0.5);
    assert_close(c.amplitude, min(c.value, 1), 1e-10, 'position');
    assert_close(bifurcations_of(c, 'graze'), 1, 1e-9, 'it reaches the wall');
    assert(all(c.stable) && all(c.eigenvalues(end, :) == -Inf));
    % A ball on a floor has no equilibrium once gravity turns.
    c = equilibria('xdd + 0.1*v = -g', [-1 2], 'g', 'Barrier', 'x >= 0', 'Restitution', 0.5);
    assert_close([min(c.value), max(c.amplitude)], 0, 1e-9, 'lift-off');
end

function test_on_a_switch_that_holds_or_repels()
    c = equilibria('xdd + 0.1*v + x + sign(x) = F', [-2 2], 'F');
    assert_close(c.amplitude, c.value - max(-1, min(1, c.value)), 1e-9, 'position');
    assert_close(bifurcations_of(c, 'graze'), [-1 1], 1e-9, 'it leaves the switch');
    assert(all(c.stable));
    c = equilibria('xdd + 0.1*v + x - sign(x) = F', [-2 2], 'F');
    assert_close(bifurcations_of(c, 'fold'), [-1 1], 1e-9, 'it turns back on the switch');
    inner = abs(c.value) < 0.99;
    assert(isequal(c.stable(inner), abs(c.amplitude(inner)) > 1e-9));
end

function test_on_a_sliding_surface()
    % On y = 0 the sign is 2 x, so x' = a - 3 x.
    c = equilibria({'xdot = a - x - sign(y)', 'ydot = x - y - 0.5*sign(y)'}, [-3 3], 'a');
    sliding = abs(c.value) < 1.499;
    assert_close(c.start(sliding, :), [c.value(sliding) / 3, 0 * c.value(sliding)], 1e-12, 'state');
    assert_close(c.eigenvalues(sliding, 1), -3, 1e-10, 'eigenvalue');
    assert_close(bifurcations_of(c, 'graze'), [-1.5 1.5], 1e-9, 'ends of sliding');
    % A relay that acts through another state. The damping across it is the sum of the poles.
    c = equilibria({'xdot = -x + u + 2*y', 'ydot = -y - sign(x)'}, [-3 3], 'u');
    assert(c.piece(end) == 1 && all(c.stable));
    assert_close(real(c.eigenvalues(abs(c.value) < 1.9, :)), -1, 1e-6, 'across the relay');
end

function test_on_a_kink_and_against_a_wall()
    [c, rest] = equilibria('xdd + (c + 0.2*H(x))*v + x + 3*max(x, 0) + v^3', [-0.4 0.3], 'c');
    % Each half swing changes the speed by exp(-pi zeta / sqrt(1 - zeta^2)).
    assert_close(bifurcations_of(c, 'hopf'), -0.2 / 3, 1e-9, 'on a kink');
    assert(any(~rest));
    c = equilibria('xdd + c*v + x + v^3', [-0.4 0.3], 'c', 'Barrier', 'x >= 0', 'Restitution', 0.8);
    assert_close(bifurcations_of(c, 'hopf'), 2 * log(0.8) / hypot(pi, log(0.8)), 1e-9, 'at a wall');
end

function test_friction_at_rest_carries_nothing()
    for law = {'0.3*sign(v)', 'jenkins(x, 3, 0.5)'}
        c = equilibria(['xdd + 0.1*v + 2*x + ' law{1} ' = F'], [-2 2], 'F');
        assert_close(c.amplitude, c.value / 2, 1e-12, law{1});
        assert(all(c.stable) && isempty(c.bifurcations));
    end
end

function test_a_block_slides_off_a_slope()
    slope = hg_model({'xdd = sin(a)', 'ydd = -cos(a)'}, 'Barrier', 'y >= 0', 'Restitution', 0, ...
                     'Friction', {0.5, 'xd'});
    c = equilibria(slope, [0.1 1], 'a', 'Starts', 1);
    assert_close(bifurcations_of(c, 'graze'), atan(0.5), 1e-9, 'the angle of friction');
end

function test_a_structure()
    % The tip of a cantilever has the stiffness 3.
    [M, C, K] = cantilever(12);
    s = hg_structure(M, C, K, 'Element', {23, 'x^3 - k*x'}, 'Modes', 2);
    [c, rest] = equilibria(s, [1 5], 'k', 'Starts', 1);
    assert_close(bifurcations_of(c, 'branch'), 3, 1e-9, 'buckling');
    assert_close(max(c.amplitude(rest, 23)), sqrt(2), 1e-9, 'deflection');
end

function test_a_cycle_ends_at_a_saddle()
    form = {'xdot = y', 'ydot = a - 0.5*x + x^2 - x*y'};
    [message, c] = assert_warning(@() equilibria(form, [-0.1 0.1], 'a', 'Starts', 1), ...
                                  'hg:incomplete');
    assert(~isempty(strfind(message, 'saddle')));
    assert(isequal(sort({c.bifurcations.kind}), {'fold', 'hopf'}));
end

function test_refusals()
    assert_error(@() equilibria('xdd + v + x = F*cos(t)', [0 1], 'F'), 'hg:notApplicable', ...
                 'forcing');
    assert_error(@() equilibria('xdd + v + x = F', [0 1], 'F', 'Harmonics', 3), 'hg:option', ...
                 'exact');
    assert_error(@() equilibria('xdot = a + x^2', [1 2], 'a'), 'hg:noOscillation', 'equilibrium');
end
