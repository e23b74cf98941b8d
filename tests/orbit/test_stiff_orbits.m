function tests = test_stiff_orbits()
    tests = localfunctions();
end

function model = lugre()
    model = {'xdd + 100*x + 1e5*z + 300*dz/dt + 0.4*xd = 3*cos(W*t)'
             'dz/dt = xd - 1e5*abs(xd)*z/(1 + 0.5*exp(-(1000*xd)^2))'};
end

function test_a_lugre_contact()
    sol = hg_solve(lugre(), 9, 'Method', 'exact');
    start = [0.1076411848101, 0.6974975698657, 1e-5];
    assert_close(sol.y(1, :) ./ start, 1, 1e-11, 'the start, from extended precision');
    monodromy = zeros(3);
    for j = 1:2
        for side = [-1e-5, 1e-5]
            run = hg_simulate(lugre(), 9, [0, sol.period], start + side * ((1:3) == j));
            monodromy(:, j) = monodromy(:, j) + run.y(end, :).' / (2 * side);
        end
    end
    assert_close(sort(sol.multipliers), sort(eig(monodromy)), 1e-6, 'against differences');
end

function test_a_stiff_linear_orbit()
    A = [0, 1, 0; -1, -0.1, -1; 0, 1e6, -1e6];
    sol = hg_solve({'xdd + 0.1*xd + x + z = cos(2*t)', 'dz/dt = 1e6*(xd - z)'}, [], ...
                   'Method', 'exact');
    assert_close(sol.y(1, :), real((2i * eye(3) - A) \ [0; 1; 0]).', 1e-10, 'the response');
    assert_close(sort(sol.multipliers), sort(exp(pi * eig(A))), 1e-8, 'the multipliers');
end

function test_a_chart_whose_state_is_at_rest()
    % So fast a lag is a damper of the same strength.
    lagged = {'xdd + (1 + a*cos(W*t))*x + 0.1*z = 0', 'dz/dt = 1e7*(xd - z)'};
    chart = hg_chart(lagged, [], {'a', 0.5}, {'W', [1.5, 2.5]});
    plain = hg_chart('xdd + (1 + a*cos(W*t))*x + 0.1*xd = 0', [], {'a', 0.5}, {'W', [1.5, 2.5]});
    assert(numel(plain.edges{1}) == 2);
    assert_close(chart.edges{1}, plain.edges{1}, 1e-6, 'the edges');
end
