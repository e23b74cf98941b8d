function tests = test_structure_extremes()
    % Structures at the edges of the reduction: sweeps, very many sliders, and high frequencies.
    tests = localfunctions();
end

function test_a_sweep_of_a_reduced_structure_has_the_linear_frequencies()
    [M, ~, K] = cantilever(30);
    model = hg_structure(M, [], K, 'Element', {59, 'k*x'});
    springs = [0.5, 4];
    for j = 1:2
        stiffer = K;
        stiffer(59, 59) = K(59, 59) + springs(j);
        expected(j) = 1 / sqrt(max(eig(full(M), full(stiffer)))); %#ok<AGROW>
    end
    assert_close(hg_freq(model, springs, 'Method', 'exact'), expected, 1e-6, 'eig');
end

function test_a_balance_of_very_many_sliders_takes_laws_with_time_and_tables()
    % No slider slips, so the motion is linear.
    n = 210;
    [M, K] = mass_chain(n);
    elements = [num2cell(1:n).', repmat({'jenkins(x, 2, 100)'}, n, 1)
                {3, '-cos(W*t)'; 4, '-cos(W*t)'; 5, 'spring(x)'; 6, 'spring(x)'}];
    model = hg_structure(M, 0.3 * M, K, 'Element', elements, ...
                         'Tables', struct('spring', [-50, -25; 50, 25]));
    orbit = hg_balance(model, 1.1, 'Harmonics', 1, 'Check', false);
    stiffness = K + sparse([1:n, 5, 6], [1:n, 5, 6], [2 * ones(1, n), 0.5, 0.5]);
    expected = (stiffness + (0.33i - 1.21) * M) \ sparse([3, 4], 1, 1, n, 1);
    assert_close(orbit.cosines(end, :).', full(real(expected)), 1e-9, 'the linear response');
end

function test_a_balance_above_very_many_modes_is_stable_and_right()
    n = 600;
    [M, K] = mass_chain(n);
    model = hg_structure(M, 0.05 * M, K, 'Element', {300, '0.5x'}, 'Load', {290, 'cos(W*t)'});
    orbit = hg_balance(model, 1.2, 'Harmonics', 3);
    expected = (K + sparse(300, 300, 0.5, n, n) + (0.06i - 1.44) * M) \ sparse(290, 1, 1, n, 1);
    assert_close(orbit.cosines(orbit.harmonics == 1, :).', full(real(expected)), 1e-9, 'linear');
    assert(orbit.stable);
end

function test_a_reduction_that_stays_coarse_warns()
    % A blow on one of many equal masses reaches all their modes alike.
    [M, K] = mass_chain(500);
    model = hg_structure(M, [], K, 'Element', {240, 'x^3'}, 'Load', {250, 't < 0.5'});
    message = assert_warning(@() hg_simulate(model, [], [0, 200], zeros(1, 1000)), 'hg:accuracy');
    assert(~isempty(strfind(message, 'was reduced to')));
end
