function bench_intervals(python)
    % BENCH_INTERVALS  Time HG on intervals beside ode45 and SciPy's solve_bvp, and print a table.
    %   Each call reaches 1e-10 and includes its exact reference, unless it says Check false.

    B = best_time(@ode45_frequency, 5);
    row = @(name, seconds, missed) ...
        fprintf('| %s | %.3g | %.3g | %.0e |\n', name, 1e3 * seconds, B / seconds, missed);
    fprintf('\n| Work | Milliseconds | B / time | Error |\n|---|---|---|---|\n');

    [seconds, sol] = best_time(@(e) hg_solve('xdd + 0.1v + x + 0.5x^3 = F*cos(2.4t)', e / 3.2, ...
                                             'Barrier', 'x >= 0', 'Restitution', 0.8), 30);
    row('Orbit with impacts: hg_solve', seconds, abs(sol.x(1) / 1.251832515464 - 1));

    problems = {'String', 'udd = 100max(u, 0) - 40sin(2pi*t) - 5q', 'u(0) = u(1) = 0', ...
                2.2496965645759
                'Beam', 'd4u/dt4 + 2000max(u, 0) = 1000sin(2pi*t) + 100q', ...
                'u(0) = u(1) = udd(0) = udd(1) = 0', 1.924929593547};
    [~, text] = system(sprintf('%s "%s"', python, ...
                               fullfile(fileparts(mfilename('fullpath')), 'peer_bvp.py')));
    for k = 1:size(problems, 1)
        [name, equation, conditions, slope] = problems{k, :};
        call = @(e, varargin) hg_bvp(equation, e / 3.2, [0 1], conditions, varargin{:});
        [seconds, sol] = best_time(call, 30);
        row([name ': hg_bvp'], seconds, abs(sol.v(1) / slope - 1));
        [seconds, sol] = best_time(@(e) call(e, 'Check', false), 30);
        row([name ': hg_bvp, Check false'], seconds, abs(sol.v(1) / slope - 1));
        for peer = regexp(text, ['(' name '[^,\n]+),([^,\n]+),([^,\n]+)'], 'tokens')
            row(peer{1}{1}, str2double(peer{1}{2}), str2double(peer{1}{3}));
        end
    end
end
