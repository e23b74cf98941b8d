function bench_runs(python)
    % BENCH_RUNS  Time long runs beside heyoka, and basins beside the baseline.

    [runs, periods] = deal(64, 500);
    starts = [linspace(0.1, 1.5, runs).', zeros(runs, 1)];
    work = lane_cases();
    work = work(ismember(work(:, 1), {'twin well', 'pendulum', 'stop', 'wall'}), :);
    script = fullfile(fileparts(mfilename('fullpath')), 'peer_runs.py');
    fprintf('| Microseconds a period, one thread | hgosc | heyoka | Times as fast | Apart |\n');
    fprintf('|---|---|---|---|---|\n');
    for k = 1:size(work, 1)
        [name, model, W, options] = work{k, :};
        [~, text] = system(sprintf('%s "%s" "%s" %d %d', python, script, name, runs, periods));
        peer = [sscanf(text, '%f').', NaN(1, 3)];
        ending = @(count, y0, varargin) hg_ensemble(model, [], [0, count * 2 * pi / W], y0, ...
                                                    'Threads', 1, options{:}, varargin{:});
        short = ending(3, starts(1, :));
        row = @(how, seconds, theirs) ...
            fprintf('| %s, %s | %.3g | %.3g | %.2f | %.0e |\n', name, how, 1e6 * seconds, ...
                    1e6 * theirs, theirs / seconds, abs(short.final(1) - peer(3)));
        row('many runs', processor_time(@() ending(periods, starts)) / (runs * periods), peer(1));
        row('many runs without lanes', ...
            processor_time(@() ending(periods, starts(1:8, :), 'Lanes', false)) / (8 * periods), ...
            peer(1));
        row('one run of hg_ensemble', ...
            processor_time(@() ending(10 * periods, starts(1, :))) / (10 * periods), peer(2));
        times = [0, 1, 10 * periods * 2 * pi / W];
        simulate = @() hg_simulate(model, [], times, starts(1, :), options{:});
        row('one run of hg_simulate', processor_time(simulate) / (10 * periods), peer(2));
    end

    B = best_time(@ode45_frequency, 5);
    grid = linspace(-4, 4, 500);
    timer = tic();
    b = hg_basins('xdd + 0.1v + x + 4max(x - 1, 0) = 0.5cos(1.25t)', [], grid, grid);
    seconds = toc(timer) / numel(b.index);
    fprintf('\nBasins, 500 by 500: %.3g microseconds a start, B / %.0f\n\n', ...
            1e6 * seconds, B / seconds);
end
