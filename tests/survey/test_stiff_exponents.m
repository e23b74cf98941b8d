function tests = test_stiff_exponents()
    tests = localfunctions();
end

function test_fast_exponents_are_the_eigenvalues()
    model = {'dx/dt = -0.3*x + z + cos(t)', 'dz/dt = -1e4*(z + x) + 50*w', ...
             'dw/dt = -3e5*w + 1e3*x'};
    rates = sort(eig([-0.3, 1, 0; -1e4, -1e4, 50; 1e3, 0, -3e5]), 'descend');
    exponents = hg_lyapunov(model, [], [0, 0, 0], 'Transient', 5, 'Time', 200);
    assert_close(exponents(:) ./ rates, 1, 1e-4, 'each exponent');
end

function test_the_exponents_sum_to_the_mean_divergence()
    model = {'xdd + 0.1*xd + x + z = cos(t)', 'dz/dt = -1e5*(2 + cos(t))*(z - x^3)'};
    exponents = hg_lyapunov(model, [], [0, 0, 0], 'Transient', 2 * pi, 'Time', 40 * pi);
    assert_close(sum(exponents), -2e5 - 0.1, 1e-10, 'Liouville''s formula');
end
