function bench_speed(c_peer, python)
    % BENCH_SPEED  Time hgosc beside its peers, and print Markdown tables.

    exact = @(epsilon) 2 ./ (1 + 1 ./ sqrt(1 + epsilon));
    off = @(omega) abs(omega / exact(3.2) - 1);
    [B, omega] = best_time(@ode45_frequency, 5);
    row = @(name, seconds, missed) ...
        fprintf('| %s | %.3g | %.3g | %.0e |\n', name, 1e6 * seconds, B / seconds, missed);
    fprintf('| Work | Microseconds | B / time | Error |\n|---|---|---|---|\n');
    row('B: ode45', B, off(omega));

    calls = {'hg_solve, first order', @(e) hg_solve('heaviside', e)
             'hg_solve, Tol 1e-10', @(e) hg_solve('heaviside', e, 'Tol', 1e-10)
             'hg_balance, 40 harmonics', @(e) hg_balance('heaviside', e, 'Harmonics', 40)};
    for k = 1:size(calls, 1)
        [seconds, sol] = best_time(calls{k, 2}, 100);
        row(calls{k, 1}, seconds, off(sol.omega));
    end

    points = 1e5;
    steps = linspace(-0.4, 0.4, points + 1);
    sweeps = {'heaviside', 'hg', nproc(), exact(3.2)
              'heaviside', 'exact', nproc(), exact(3.2)
              'heaviside', 'exact', 1, exact(3.2)
              'modulus', 'exact', 1, 1.679956565172602};
    for k = 1:size(sweeps, 1)
        [name, method, threads, expected] = sweeps{k, :};
        sweep = @(e) hg_freq(name, e + steps, 'Method', method, 'Threads', threads);
        [seconds, w] = best_time(sweep, 1);
        row(sprintf('hg_freq per point: %s, %s, Threads %d', sweeps{k, 1:3}), seconds / points, ...
            abs(w(points / 2 + 1) / expected - 1));
    end

    gap = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = F*cos(W*t)';
    [seconds, curve] = best_time(@(e) hg_response(gap, 0.5 * e / 3.2, [0.5 2.5]), 3);
    row('hg_response with stability', seconds, ...
        min(abs([curve.bifurcations.omega] - 1.29929416889)));

    script = fullfile(fileparts(mfilename('fullpath')), 'peers.py');
    for command = {c_peer, sprintf('%s "%s"', python, script)}
        [~, text] = system(command{1});
        for peer = regexp(text, '([^,\n]+),([^,\n]+),([^,\n]+)', 'tokens')
            row(peer{1}{1}, str2double(peer{1}{2}), str2double(peer{1}{3}));
        end
    end
    compare_impacts();
end

function compare_impacts()
    % x'' + x = cos(W t) against a wall at x = 0 has a stable orbit with one impact in each period.
    [W, e, impacts] = deal(2, 0.8, 1000);
    [start, period] = impact_orbit(W, e);
    span = start(1) + [0, (impacts + 0.5) * period];
    last = start(1) + impacts * period;
    simulate = @(e3) hg_simulate('xdd + x = cos(W*t)', W * e3 / 3.2, span, [0 start(2)], ...
                                 'Barrier', 'x >= 0', 'Restitution', e);
    [ours, run] = best_time(simulate, 3);

    state = warning('off', 'integrate_adaptive:unexpected_termination');
    restore = onCleanup(@() warning(state));
    options = odeset('RelTol', 1e-8, 'AbsTol', 1e-8, 'Events', @(t, y) deal(y(1), 1, -1));
    [t, y] = deal(start(1), [0; start(2)]);
    timer = tic();
    for k = 1:impacts
        [~, ~, te, ye] = ode45(@(s, z) [z(2); cos(W * s) - z(1)], t + [0, 2 * period], y, options);
        [t, y] = deal(te(end), [0; -e * ye(end, 2)]);
    end
    theirs = toc(timer);
    fprintf('\n| 1000 impacts | Milliseconds | Speed-up | Last time off by |\n');
    fprintf('|---|---|---|---|\n');
    fprintf('| ode45 restart loop | %.0f | | %.0e |\n', 1e3 * theirs, abs(t - last));
    fprintf('| hg_simulate | %.3g | %.0f | %.0e |\n\n', 1e3 * ours, theirs / ours, ...
            abs(run.events.t(end) - last));
end

function [start, period] = impact_orbit(W, e)
    % With W = 2, x = a cos(s) + b sin(s) + c cos(W t) vanishes at s = t - t0 = 0 and pi if a = 0
    % and cos(W t0) = 0. Newton's law, b + u = -e (-b + u) with u = -c W sin(W t0), then gives b.
    period = 2 * pi / W;
    t0 = -pi / 2 / W + period;
    u = -W * sin(W * t0) / (1 - W^2);
    start = [t0, u - u * (1 + e) / (1 - e)];
end
