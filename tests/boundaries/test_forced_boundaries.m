function tests = test_forced_boundaries()
    tests = localfunctions();
end

function assert_as_in_response(d, at, varargin)
    % Each bifurcation of the curve in the first parameter lies on a boundary of its kind.
    c = hg_response(d.model, setfield(d.parameters, d.names{2}, at), d.ranges(1, :), ...
                    'Over', d.names{1}, varargin{:});
    kinds = intersect({c.bifurcations.kind}, {d.curves.kind});
    assert(~isempty(kinds), 'nothing to compare');
    for kind = kinds(:).'
        values = bifurcations_of(c, kind{1});
        values = values([true, diff(values) > 1e-9]);  % Mirror images share theirs.
        assert_close(boundary_values(d, kind{1}, at), values, 1e-9, kind{1});
    end
end

function assert_periodic(d, curve, row)
    p = d.parameters;
    [p.(d.names{1}), p.(d.names{2})] = deal(curve.values(row, 1), curve.values(row, 2));
    run = hg_simulate(d.model, p, [0, 2 * pi * curve.cycles / curve.omega(row)], ...
                      curve.start(row, :));
    assert_close(run.y(end, :), curve.start(row, :), 1e-8, 'return');
end

function test_two_folds_meet_in_one_cusp()
    % The folds are from shooting in extended precision.
    d = hg_boundaries('xdd + 0.1*v + x + x^3 = F*cos(W*t)', [], {'W', [0.9 2]}, ...
                      {'F', [0.02 0.4]}, 'At', [0.3 0.1]);
    assert(d.complete && isscalar(d.curves) && isequal({d.points.kind}, {'cusp'}));
    assert_close([boundary_values(d, 'fold', 0.1), boundary_values(d, 'fold', 0.3)], ...
                 [1.157951711738 1.228735491277 1.324236200771 1.779719524299], 1e-11, 'folds');
    assert_close(d.points.values, min(d.curves.values), 1e-12, 'the cusp is the lowest point');
    assert_periodic(d, d.curves, 20);
    assert(all(d.curves.stable) && ~d.curves.closed);

    % The same in microseconds and nanometres about 1e-7, over the period, with the axes swapped.
    small = '1e-12*xdd + 1e-7*v + (x - 1e-7) + 1e18*(x - 1e-7)^3 = F*cos(2*pi*t/T)';
    other = hg_boundaries(small, [], {'F', [4e-10 2e-11]}, {'T', 2e-6 * pi ./ [2 0.9]}, ...
                          'Threads', 1);
    assert_close([2e-6 * pi / other.points.values(2), 1e9 * other.points.values(1)], ...
                 d.points.values, 1e-9, 'the cusp in other units');
end

function test_the_result_does_not_depend_on_threads()
    find = @(threads) hg_boundaries('xdd + 0.1*v + k*x + x^3 = 0.3*cos(r*sqrt(k)*t)', [], ...
                                    {'r', [1 1.6]}, {'k', [1.5 3]}, 'At', 2, 'Threads', threads);
    [one, two] = deal(find(1), find(2));
    assert(isequal(one.curves, two.curves));
    assert_as_in_response(one, 2);
end

function test_a_stop_is_grazed_by_the_linear_orbit()
    d = hg_boundaries('xdd + 0.1*v + x + 4*max(x - 1, 0) = F*cos(W*t)', [], {'W', [0.9 1.6]}, ...
                      {'F', [0.05 0.8]}, 'At', 0.5);
    graze = boundary_values(d, 'graze');
    assert_close(graze(:, 2), abs(1 - graze(:, 1).^2 + 0.1i * graze(:, 1)), 1e-10, 'graze');
    assert(isequal(sort({d.curves.kind}), {'fold', 'graze'}));
    assert_as_in_response(d, 0.5);
end

function test_a_fold_goes_on_through_a_graze()
    d = hg_boundaries('xdd + 0.1*v + x + 0.5*x^3 + 2*max(x - 0.8, 0) = F*cos(W*t)', [], ...
                      {'W', [1 1.6]}, {'F', [0.02 0.5]}, 'At', 0.08);
    assert(isequal(sort({d.curves.kind}), {'fold', 'graze'}));
    assert(isequal(sort({d.points.kind}), {'cusp', 'cusp', 'graze', 'graze'}));
    for point = d.points(strcmp({d.points.kind}, 'graze')).'
        % There the orbit without the stop has its own fold, at the height of the stop.
        c = hg_response('xdd + 0.1*v + x + 0.5*x^3 = F*cos(W*t)', point.values(2), [1 1.6]);
        [~, k] = min(abs([c.bifurcations.value] - point.values(1)));
        assert_close([c.bifurcations(k).value, c.bifurcations(k).amplitude], ...
                     [point.values(1), 0.8], 1e-8, 'a fold that grazes');
    end
    assert_as_in_response(d, 0.08);
end

function test_flips_of_a_converter_and_at_a_wall()
    % The values are from exact piecewise solutions.
    buck = {'0.02*i'' = E*(A*(u - 11.3) < 3.8 + 4.4*mod(t/400e-6, 1)) - u', ...
            '47e-6*u'' = i - u/22'};
    d = hg_boundaries(buck, [], {'E', [18 27]}, {'A', [8 10.5]}, 'At', [8.4 10], 'Kinds', 'flip');
    assert_close([boundary_values(d, 'flip', 8.4), boundary_values(d, 'flip', 10)], ...
                 [24.516572828563 20.256305715708], 1e-11, 'converter');
    d = hg_boundaries('xdd + x = cos(W*t)', [], {'W', [2.3 3]}, {'e', [0.6 1]}, 'At', 0.8, ...
                      'Barrier', 'x >= 0', 'Restitution', 'e', 'Kinds', {'flip'});
    assert_close(boundary_values(d, 'flip', 0.8), 2.653347727855, 1e-11, 'wall');
    assert(isscalar(d.curves) && max(d.curves.values(:, 2)) == 1);
end

function test_a_fold_and_a_flip_end_on_a_graze()
    % The linear orbit grazes at s = 1 / (W^2 - 1). At W = 2 a free swing takes two periods, and an
    % impact there changes nothing to first order.
    d = hg_boundaries('xdd + x = cos(W*t)', [], {'W', [1.7 2.4]}, {'s', [0.1 0.7]}, ...
                      'Barrier', 'x <= s', 'Restitution', 0.8);
    assert(isequal(sort({d.curves.kind}), {'flip', 'fold', 'graze'}));
    assert(isequal({d.points.kind}, {'graze'}));
    assert_close(d.points.values, [2, 1 / 3], 1e-9, 'the end');
    assert(all(ismember(d.points.values, [boundary_values(d, 'fold'); ...
                                          boundary_values(d, 'flip')], 'rows')));
end

function test_the_onset_of_sticking()
    d = hg_boundaries('xdd + 0.05*v + x + mu*sign(v) = cos(W*t)', [], {'W', [0.55 0.9]}, ...
                      {'mu', [0.4 0.75]}, 'At', 0.6);
    assert_as_in_response(d, 0.6);
    % The same friction at a floor, whose orbit has a symmetry that is no mirror.
    floor = hg_model({'xdd + 0.05*xd + x = cos(W*t)', 'ydd = -1'}, 'Barrier', 'y >= 0', ...
                     'Restitution', 0, 'Friction', {'mu', 'xd'});
    rough = hg_boundaries(floor, [], {'W', [0.6 0.7]}, {'mu', [0.55 0.65]}, 'At', 0.6, 'Starts', 1);
    assert_close(boundary_values(rough, 'graze', 0.6), boundary_values(d, 'graze', 0.6), 1e-9, ...
                 'at a barrier');
end

function test_a_joint_begins_to_slip()
    % While it sticks the oscillator is linear, and the force of the joint is 3 x.
    d = hg_boundaries('xdd + 0.05*v + x + jenkins(x, 3, mu) = 0.8*cos(W*t)', [], ...
                      {'W', [1 1.6]}, {'mu', [0.8 1.6]});
    graze = boundary_values(d, 'graze');
    assert_close(graze(:, 2), 2.4 ./ abs(4 - graze(:, 1).^2 + 0.05i * graze(:, 1)), 1e-10, 'slip');
end

function test_the_tongues_of_mathieu()
    % Mathieu's characteristic values for q = 1.
    d = hg_boundaries('xdd + (a - 2*q*cos(2*t))*x', [], {'a', [-1 5]}, {'q', [0 1.2]}, 'At', 1);
    assert_close(boundary_values(d, 'flip', 1), [-0.110248816992 1.859108072514], 1e-11, 'flips');
    assert_close(boundary_values(d, 'branch', 1), ...
                 [-0.455138604107 3.917024772998 4.371300982735], 1e-11, 'branch points');
    assert(numel(d.curves) == 5 && d.complete);
end

function test_combination_resonances()
    % hg_chart fits the monodromy matrix, and shares nothing with the continuation.
    for damping = [0 0.02]
        pair = {'xdd + c*xd + x + e*cos(W*t)*y', 'ydd + c*yd + 3*y + e*cos(W*t)*x'};
        p = struct('c', damping);
        d = hg_boundaries(pair, p, {'W', [2.5 3]}, {'e', [0.02 0.4]}, 'At', 0.3, 'Starts', 1);
        chart = hg_chart(pair, p, {'e', 0.3}, {'W', [2.5 3]});
        assert_close(boundary_values(d, 'torus', 0.3), chart.edges{1}, 1e-9, 'edges');
    end
end

function test_torus_points_end_on_folds()
    d = hg_boundaries('xdd - 0.2*(1 - x^2)*v + x = F*cos(W*t)', [], {'W', [1.01 1.15]}, ...
                      {'F', [0.1 0.4]}, 'At', 0.3);
    assert(isequal(sort({d.points.kind}), {'cusp', 'meeting'}));
    assert_as_in_response(d, 0.3);
    torus = d.curves(strcmp({d.curves.kind}, 'torus'));
    assert(isequal(torus.values(1, :), d.points(strcmp({d.points.kind}, 'meeting')).values));
    % By Liouville's formula the product of the multipliers is 1 where x^2 has the mean 1.
    p = struct('W', torus.values(1, 1), 'F', torus.values(1, 2));
    run = hg_simulate(d.model, p, (0:64) * pi / 32 / p.W, torus.start(1, :));
    assert_close(mean(run.x(2:end).^2), 1, 1e-9, 'mean square');
end

function test_symmetry_breaks()
    d = hg_boundaries('xdd + 0.2*v + x + x^3 = F*cos(W*t)', [], {'W', [0.85 1.3]}, {'F', [2 5]}, ...
                      'At', 4.5, 'Kinds', 'branch', 'Starts', 1);
    assert(isscalar(d.curves));
    assert_as_in_response(d, 4.5);
end

function test_a_fold_of_period_two_ends_on_a_flip()
    d = hg_boundaries('xdd + 0.1*v + (1 + h*cos(W*t))*x + x^3 + 0.4*x^2 = 0.05', [], ...
                      {'W', [1.9 2.3]}, {'h', [0.15 0.3]}, 'Cycles', 2, 'At', 0.21);
    assert(isequal({d.curves.kind; d.curves.cycles}, {'flip', 'fold'; 1, 2}));
    assert(isequal(d.points.between, {'fold'; 'flip'}));
    c = hg_response(d.model, struct('W', d.points.values(1)), [0.15 0.3], 'Over', 'h');
    assert_close(bifurcations_of(c, 'flip'), d.points.values(2), 1e-8, 'the end is a flip');
    assert_periodic(d, d.curves(2), 10);
end

function test_a_loop_is_closed()
    % The force is that of the first test on an ellipse, so its cusp comes twice.
    d = hg_boundaries('xdd + 0.1*v + x + x^3 = (0.1 - 0.2*(W - 1.15)^2 - 0.2*b^2)*cos(W*t)', [], ...
                      {'W', [0.9 1.5]}, {'b', [-0.6 0.7]}, 'At', [0 0.2]);
    assert(isscalar(d.curves) && d.curves.closed);
    assert(isequal(d.curves.values(1, :), d.curves.values(end, :)));
    assert_close(d.points(1).values, d.points(2).values .* [1 -1], 1e-10, 'twin cusps');
    assert_as_in_response(d, 0.2);
end

function test_a_structure_with_a_stop()
    K = [1 -1; -1 2];
    s = hg_structure(eye(2), 0.03 * K, K, 'Element', {1, '100*max(x - 1, 0)'}, ...
                     'Load', {2, 'F*cos(W*t)'});
    d = hg_boundaries(s, [], {'W', [0.6 0.64]}, {'F', [0.08 0.12]}, 'At', 0.1, 'Starts', 1);
    assert_as_in_response(d, 0.1);
end

function test_rotations()
    text = 'thdd + 0.1*thd + (1 + p*cos(W*t))*sin(th)';
    d = hg_boundaries(text, [], {'p', [0.3 0.6]}, {'W', [1.9 2.1]}, 'At', 2, 'Kinds', 'fold', ...
                      'Rotations', true);
    assert_as_in_response(d, 2, 'Rotations', true);
end

function test_what_is_not_followed_is_named()
    % Towards chatter the boundaries of a bouncing ball accumulate. One bounce in a period needs
    % A >= pi (1 - e) / (1 + e).
    [message, d] = assert_warning(@() hg_boundaries('xdd = -1', [], {'A', [1.05 1.9]}, ...
                                                    {'e', [0.3 0.45]}, ...
                                                    'Barrier', 'x >= A*sin(t)', ...
                                                    'Restitution', 'e', 'Kinds', 'fold', ...
                                                    'Guess', [1.9 -2.5], 'Starts', 40), ...
                                  'hg:incomplete');
    assert(~d.complete && ~isempty(strfind(message, 'chatter')));
    off = arrayfun(@(c) norm(c.values(:, 1) - pi * (1 - c.values(:, 2)) ./ (1 + c.values(:, 2)), ...
                             Inf), d.curves);
    assert_close(min(off), 0, 1e-10, 'the fold of one bounce');
end

function test_bad_input()
    text = 'xdd + c*v + x = F*cos(W*t)';
    [W, F] = deal({'W', [1 2]}, {'F', [0 1]});
    assert_error(@() hg_boundaries(text, struct('c', 1, 'F', 1), W, W), 'hg:argument', 'both are');
    assert_error(@() hg_boundaries(text, 1, W, {'F', [1 1]}), 'hg:argument', 'two different');
    assert_error(@() hg_boundaries(text, 1, W, {'F', []}), 'hg:argument', 'two numbers');
    assert_error(@() hg_boundaries(text, 1, {'W', [0 1]}, F), 'hg:argument', 'positive');
    assert_error(@() hg_boundaries(text, [], W, F), 'hg:parameter', 'c');
    assert_error(@() hg_boundaries(text, 1, W, {'G', [0 1]}), 'hg:parameter', 'G');
    assert_error(@() hg_boundaries(text, 1, W), 'hg:argument', 'two axes');
    assert_error(@() hg_boundaries(text, 1, W, [0 1]), 'hg:argument', 'a cell');
    assert_error(@() hg_boundaries(text, 1, W, F, 'At', 2), 'hg:option', 'from 0 to 1');
    assert_error(@() hg_boundaries(text, 1, W, F, 'Kinds', 'fould'), 'hg:option', 'fold');
    assert_error(@() hg_boundaries(text, 1, W, F, 'Kinds', 'hopf'), 'hg:notApplicable', 'torus');
    assert_error(@() hg_boundaries('xdd + v + x = cos(hypot(a, b)*t)', [], {'a', [1 2]}, ...
                                   {'b', [1 2]}), 'hg:parameter', 'frequency');
    none = hg_boundaries(text, 1, W, F);
    assert(none.complete && isempty(none.curves) && isempty(none.points));
end
