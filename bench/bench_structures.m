function bench_structures()
    % BENCH_STRUCTURES  Time the work on structures, in units of B, and print a table.
    %   The times are those of the processor, since each of these calls has one thread.

    B = min(arrayfun(@(k) timed(@baseline), 1:5));
    fprintf('\n| Work | Seconds | Ratio | |\n|---|---|---|---|\n');
    row = @(name, seconds, ratio, remark) ...
        fprintf('| %s | %.3g | %s | %s |\n', name, seconds, ratio, remark);
    in_B = @(seconds) sprintf('%.3g B', seconds / B);
    times = @(ratio) sprintf('%.3g times', ratio);
    points = @(c) sprintf('%d points', numel(c.omega));
    row('B: ode45', B, '', '');

    % This comes first, because the peak memory of a process never falls.
    [seconds, c] = timed(@() hg_response(long_chain(1e4), [], [2, 5], 'Harmonics', 7));
    usage = getrusage();
    row('A curve of 10,000 masses with two elements', seconds, in_B(seconds), ...
        sprintf('%s; %.0f MB', points(c), usage.maxrss / 1024));

    friction = @(n) beam(n, n - 1, '1.5*tanh(v/0.05)');
    [coarse, c] = timed(@() hg_response(friction(8), [], [2, 6], 'Harmonics', 7));
    row('A beam with friction: its curve, with stability', coarse, in_B(coarse), points(c));
    [fine, c] = timed(@() hg_response(friction(80), [], [2, 6], 'Harmonics', 7));
    row('The same with 80 elements for 8', fine, times(fine / coarse), points(c));

    model = friction(8);
    once = @(count) timed(@() hg_balance(model, 3.6, 'Harmonics', count));
    balance = @(count) min(arrayfun(once, [count, count, count]));
    many = balance(200);
    row('One point with 200 harmonics for 20', many, times(many / balance(20)), '');

    compare_histories(row);

    [M, K] = mass_chain(20);
    model = hg_structure(M, 0.02 * M + 0.05 * K, K, 'Element', {10, 'max(x - 0.5, 0)'}, ...
                         'Load', {5, '0.06*cos(W*t)'});
    [seconds, c] = timed(@() hg_response(model, [], [0.1, 0.35], 'Harmonics', 20));
    row('A curve of 20 masses with a stop, 20 harmonics', seconds, in_B(seconds), ...
        sprintf('%s; error %.0e', points(c), c.error_estimate));

    report = @(name, call) report_call(row, in_B, name, call);
    time_plates(row, report);
    time_stiff_and_rough(report);
    usage = getrusage();
    fprintf('| The most memory of all these | | | %.0f MB |\n', usage.maxrss / 1024);
end

function seconds = report_call(row, scaled, name, call)
    [seconds, result] = timed(call);
    remark = '';
    if isfield(result, 'bifurcations')
        remark = sprintf('%d points', numel(result.omega));
    end
    row(name, seconds, scaled(seconds), remark);
end

function time_plates(row, report)
    curve = @(model, check) @() hg_response(model, [], [1200, 1600], 'Harmonics', 5, ...
                                            'Check', check);
    small = report('A plate of 2,200 unknowns with 4 joints: its curve, Check false', ...
                   curve(jointed_plate(100, 10, 4), false));
    report('With its checks', curve(jointed_plate(100, 10, 4), true));
    report('With 16 joints, Check false', curve(jointed_plate(100, 10, 16), false));
    report('With 16 joints and its checks', curve(jointed_plate(100, 10, 16), true));
    report('With 50 joints, Check false', curve(jointed_plate(100, 10, 50), false));
    large = timed(curve(jointed_plate(324, 33, 4), false));
    row('With 22,032 unknowns and 4 joints, Check false', large, ...
        sprintf('%.3g times', large / small), '');
end

function time_stiff_and_rough(report)
    K = toeplitz([2, -1, 0]);
    masses = hg_structure(eye(3), 0.02 * K, K, 'Load', {2, 'cos(W*t)'}, 'Element', ...
                          {1, 'jenkins(x, 20, 1)'; [-1, 1, 0], 'jenkins(x, 20, 1)'; 2, 'x^3'
                           [0, -1, 1], 'x^3'; 3, 'max(x - 0.25, 0)'});
    report('Three masses with five elements: their curve, with its checks', ...
           @() hg_response(masses, [], [0.5, 2], 'Harmonics', 7));
    report('The same by shooting', @() hg_response(masses, [], [0.5, 2]));
    lugre = {'xdd + 100*x + 1e5*z + 300*dz/dt + 0.4*xd = 3*cos(W*t)'
             'dz/dt = xd - 1e5*abs(xd)*z/(1 + 0.5*exp(-(1000*xd)^2))'};
    report('A forced LuGre contact: one orbit', @() hg_solve(lugre, 9, 'Method', 'exact'));
    report('Its curve', @() hg_response(lugre, [], [5, 15]));
end

function model = jointed_plate(along, across, joints)
    [M, C, K, bottom, tip] = plate(along, across);
    laws = repmat({sprintf('jenkins(x, 1e8, %.17g)', 200 / joints)}, joints, 1);
    model = hg_structure(M, C, K, 'Element', [num2cell(bottom(1:joints)).', laws], ...
                         'Load', {tip, '5*cos(W*t)'});
end

function [seconds, result] = timed(call)
    start = cputime();
    result = call();
    seconds = cputime() - start;
end

function crossings = baseline()
    options = odeset('RelTol', 1e-8, 'AbsTol', 1e-8, 'Events', @(t, y) deal(y(1), 0, 0));
    rate = @(t, y) [y(2); -(1 + 3.2 * (y(1) > 0)) * y(1)];
    [~, ~, crossings] = ode45(rate, [0 6], [1; 0], options);
end

function model = beam(n, place, law, varargin)
    [M, C, K] = cantilever(n);
    model = hg_structure(M, C, K, 'Element', {place, law}, 'Load', {2 * n - 1, 'cos(W*t)'}, ...
                         varargin{:});
end

function model = long_chain(n)
    % A rod of unit length, whose first resonance leans over two folds.
    [M, K] = mass_chain(n);
    [M, K] = deal(M / n, K * n);
    model = hg_structure(M, 0.1 * M + 1e-3 * K, K, 'Load', {0.7 * n, 'cos(W*t)'}, ...
                         'Element', {0.5 * n, '2*x^3'; 0.3 * n, '0.1*tanh(v/0.05)'});
end

function compare_histories(row)
    % The error is that of the tip, against a model with twice the modes.
    [n, tip, W] = deal(80, 159, 2.5);
    t = linspace(0, 50 * 2 * pi / W, 2001);
    simulate = @(varargin) hg_simulate(beam(n, tip, '10*max(x - 0.3, 0)', varargin{:}), W, t, ...
                                       zeros(1, 4 * n));
    reference = simulate('Modes', 12);
    missed = @(x) sprintf('error %.0e', norm(x(:, tip) - reference.x(:, tip), inf));
    [peer, y] = timed(@() by_ode15s(n, W, t));
    row('A beam of 80 elements with a soft stop, 50 periods: ode15s', peer, '', missed(y));
    [seconds, run] = timed(simulate);
    row('hg_simulate', seconds, sprintf('%.3g times less', peer / seconds), missed(run.x));
end

function y = by_ode15s(n, W, t)
    % With its sparse mass matrix and its exact Jacobian.
    [M, C, K] = cantilever(n);
    m = 2 * n;
    A = [sparse(m, m), speye(m); -K, -C];
    pushed = sparse(2 * m - 1, 1, 1, 2 * m, 1);
    contact = sparse(2 * m - 1, m - 1, 10, 2 * m, 2 * m);
    mass = blkdiag(speye(m), M);
    rate = @(t, y) A * y + pushed * (cos(W * t) - 10 * max(y(m - 1) - 0.3, 0));
    options = odeset('RelTol', 1e-5, 'AbsTol', 1e-5, 'Mass', mass, 'MStateDependence', 'none', ...
                     'Jacobian', @(t, y) A - (y(m - 1) > 0.3) * contact, ...
                     'InitialSlope', full(mass \ pushed), 'InitialStep', 1e-9);
    [~, y] = ode15s(rate, t, zeros(2 * m, 1), options);
end
