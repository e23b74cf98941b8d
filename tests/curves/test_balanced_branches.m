function tests = test_balanced_branches()
    % All branches by harmonic balance, against those that shooting finds.
    tests = localfunctions();
end

function table = pieces_of(c)
    % A row for each piece: its cycles, its range and its largest amplitude.
    table = zeros(max(c.piece), 4);
    for k = 1:max(c.piece)
        on = c.piece == k;
        table(k, :) = [max(c.cycles(on)), min(c.value(on)), max(c.value(on)), ...
                       max(c.amplitude(on, 1))];
    end
    table = sortrows(table, [1, 4]);
end

function c = assert_as_shooting(model, range, harmonics, tolerance, varargin)
    c = hg_response(model, [], range, 'Branches', 'all', 'Harmonics', harmonics, varargin{:});
    exact = hg_response(model, [], range, 'Branches', 'all', 'Method', 'exact', varargin{:});
    assert(c.complete && strcmp(c.method, 'hb'));
    assert_close(pieces_of(c), pieces_of(exact), tolerance, 'the pieces');
end

function test_an_overhang_and_an_island_of_period_three()
    c = assert_as_shooting('xdd + 0.05*xd + x + x^3 = 2*cos(W*t)', [3, 7], 5, 1e-3, 'Cycles', 3);
    assert(max(c.piece) == 3 && max(c.cycles) == 3);
end

function test_a_flip_of_a_structure_leads_to_period_two()
    model = hg_structure(1, 0.2, 1, 'Element', {1, '8*max(x, 0)'}, 'Load', {1, 'cos(W*t)'});
    c = assert_as_shooting(model, [2, 3], 7, 1e-3, 'Cycles', 2, 'Starts', 16);
    assert(max(c.piece) == 2 && mean(c.stable(c.cycles == 2)) > 0.9);
end

function test_a_branch_point_leads_to_both_mirror_images()
    model = 'xdd + 0.2*xd + x + x^3 = 5*cos(W*t)';
    c = hg_response(model, [], [0.85, 1.3], 'Branches', 'all', 'Harmonics', 15, 'Cycles', 1, ...
                    'Starts', 8);
    exact = hg_response(model, [], [0.85, 1.3], 'Method', 'exact');
    ends = sort([exact.bifurcations(strcmp({exact.bifurcations.kind}, 'branch')).omega]);
    table = pieces_of(c);
    assert(size(table, 1) == 3);
    assert(sum(all(abs(table(:, 2:3) - ends) < 1e-3, 2)) == 2);
end

function test_the_branches_do_not_depend_on_units()
    options = {'Branches', 'all', 'Harmonics', 3, 'Cycles', 3, 'Starts', 64};
    plain = hg_response('xdd + 0.05*xd + x + x^3 = 2*cos(W*t)', [], [3, 7], options{:});
    small = hg_response('xdd + 50*xd + 1e6*x + 1e18*x^3 = 2*cos(W*t)', [], [3e3, 7e3], options{:});
    assert_close(pieces_of(small) .* [1, 1e-3, 1e-3, 1e6], pieces_of(plain), 1e-3, 'the pieces');
end
