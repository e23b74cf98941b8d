function bench_friction()
    % BENCH_FRICTION  Time the woodpecker to t = 1.2, beside Siconos where Debian's is installed.
    %   The error is that of its height, against matrix exponentials. Siconos's steps are halved
    %   until it has three digits; its time leaves out the making of the model, and ours does not.

    toy = woodpecker();
    exact = linear_contact_run(toy, 1.2);
    fprintf('\n| Woodpecker | Milliseconds | Error | Time over ours |\n|---|---|---|---|\n');
    [ours, run] = best_time(@(e) hg_simulate(toy.model, [], [0, 1.2 * e / 3.2], toy.start), 20);
    row = @(name, seconds, height) fprintf('| %s | %.3g | %.0e | %.3g |\n', name, 1e3 * seconds, ...
                                           abs(height / exact(1) - 1), seconds / ours);
    row('hg_simulate', ours, run.x(end, 1));
    script = fullfile(fileparts(mfilename('fullpath')), 'peer_siconos.py');
    for step = 1e-4 ./ 2.^(0:6)
        [~, text] = system(sprintf('/usr/bin/python3 "%s" %.17g 2>&1', script, step));
        found = str2double(regexp(text, 'step,[^,]+,([^,]+),(\S+)', 'tokens', 'once'));
        if numel(found) < 2
            fprintf('Siconos is not installed.\n');
            return
        end
        row(sprintf('Siconos, step %.2g', step), found(1), found(2));
        if abs(found(2) / exact(1) - 1) <= 1e-3
            return
        end
    end
end
