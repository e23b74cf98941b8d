function bench_boundaries()
    % BENCH_BOUNDARIES  Time curves and a map in two parameters, beside AUTO where it is installed.

    B = best_time(@ode45_frequency, 5);
    fprintf('| Work | Milliseconds | Time / B | Error |\n|---|---|---|---|\n');
    row = @(name, seconds, missed) ...
        fprintf('| %s | %.0f | %.2g | %.0e |\n', name, 1e3 * seconds, seconds / B, missed);
    off = @(d, kind, at, values) max(abs(boundary_values(d, kind, at) - values));

    duffing = @(e, varargin) hg_boundaries('xdd + c*v + x + x^3 = F*cos(W*t)', 0.1 * e / 3.2, ...
                                           {'W', [0.9 2]}, {'F', [0.02 0.4]}, varargin{:});
    for threads = unique([1 nproc()])
        [seconds, d] = best_time(@(e) duffing(e, 'At', 0.3, 'Threads', threads), 1);
        row(sprintf('All boundaries of Duffing, Threads %d', threads), seconds, ...
            off(d, 'fold', 0.3, [1.324236200771 1.779719524299]));
    end
    rows_of_auto(row, @(at) duffing(3.2, 'At', at));

    buck = {'0.02*i'' = E*(A*(u - 11.3) < 3.8 + 4.4*mod(t/400e-6, 1)) - u', ...
            '47e-6*u'' = i - u/R'};
    [seconds, d] = best_time(@(e) hg_boundaries(buck, 22 * e / 3.2, {'E', [15 30]}, ...
                                                {'A', [7 11]}, 'At', 8.4, 'Threads', 1), 1);
    row('The flip curve of a buck converter, Threads 1', seconds, ...
        off(d, 'flip', 8.4, 24.516572828563));
    [seconds, d] = best_time(@(e) hg_boundaries('xdd + k*x = cos(W*t)', e / 3.2, {'W', [2.3 3]}, ...
                                                {'e', [0.6 0.9]}, 'At', 0.8, 'Threads', 1, ...
                                                'Barrier', 'x >= 0', 'Restitution', 'e'), 1);
    row('The flip curve at a wall, Threads 1', seconds, off(d, 'flip', 0.8, 2.653347727855));

    grid = struct('W', linspace(0.5, 2.5, 200), 'F', linspace(0.05, 1, 200).');
    start = tic();
    section = hg_poincare('xdd + 0.1*v + x + 4*max(x - 1, 0) = F*cos(W*t)', grid, [0 0]);
    seconds = toc(start);
    fprintf('| A map of %d periods with a stop, Threads %d | %.0f | %.3g | |\n\n', ...
            numel(section.period), nproc(), 1e3 * seconds, seconds / B);
end

function rows_of_auto(row, ours)
    % Its error is the distance of its points from ours, which the first row has tested.
    folder = tempname();
    mkdir(folder);
    here = fileparts(mfilename('fullpath'));
    copyfile(fullfile(here, 'peer_auto.*'), folder);
    [~, text] = system(sprintf('cd "%s" && auto-07p peer_auto.py 2>&1', folder));
    confirm_recursive_rmdir(false, 'local');
    rmdir(folder, 's');
    results = regexp(text, '(?<=^result )[^\n]*', 'match', 'lineanchors');
    if isempty(results)
        fprintf('| AUTO-07p is not installed | | | |\n');
    end
    for result = results
        numbers = sscanf(result{1}, '%f').';
        points = reshape(numbers(4:end), 2, []);
        d = ours(points(2, :));
        missed = max(arrayfun(@(W, F) min(abs(boundary_values(d, 'fold', F) - W)), ...
                              points(1, :), points(2, :)));
        row(sprintf('AUTO, %d intervals: the fold curve from its start', numbers(1)), ...
            numbers(3), missed);
        row('The same with the three runs that lead there', sum(numbers(2:3)), missed);
    end
end
