function bench_branches()
    % BENCH_BRANCHES  Time whole bifurcation diagrams and a chart, and print a Markdown table.

    B = best_time(@ode45_frequency, 5);
    fprintf('| Work | Milliseconds | Time / B | Error |\n|---|---|---|---|\n');
    row = @(name, seconds, missed) ...
        fprintf('| %s | %.0f | %.2g | %.0e |\n', name, 1e3 * seconds, seconds / B, missed);
    off = @(c, values) max(min(abs([c.bifurcations.value].' - values), [], 1));

    wells = 'xdd + c*v - x + x^3 = F*cos(1.2*t)';
    [seconds, c] = best_time(@(e) hg_response(wells, 0.3 * e / 3.2, [0.2 0.3], 'Over', 'F', ...
                                              'Branches', 'all', 'Cycles', 8), 1);
    row('All branches of the twin wells, to period 8', seconds, ...
        off(c, [0.265581786056 0.286693157824 0.291089908772]));

    duffing = 'xdd + 0.05*v + x + x^3 = F*cos(W*t)';
    [seconds, c] = best_time(@(e) hg_response(duffing, 2 * e / 3.2, [3 7], 'Branches', 'all'), 1);
    row('All branches of Duffing, with an isolated loop', seconds, ...
        off(c, [3.205566885310 6.007239330839]));

    mathieu = 'xdd + (a - 2*q*cos(2*t))*x';
    for threads = unique([1 nproc()])
        [seconds, ch] = best_time(@(e) hg_chart(mathieu, [], {'q', (1:200) / 100 * e / 3.2}, ...
                                                {'a', [-2 6]}, 'Threads', threads), 1);
        row(sprintf('Mathieu chart, 200 values with five edges, Threads %d', threads), seconds, ...
            abs(ch.edges{100}(3) - 1.859108072514));
    end
    fprintf('\n');
end
