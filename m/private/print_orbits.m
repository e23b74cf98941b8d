function print_orbits(orbits)
    % PRINT_ORBITS  The summary that hg_orbits shows when no output is asked for.

    most_listed = 30;
    if isempty(orbits)
        fprintf('No periodic orbit was found. Try other Cycles, more Starts or a Guess.\n');
        return
    end
    fprintf('Periodic orbits: %d found, %d of them stable\n', numel(orbits), sum([orbits.stable]));
    print_model(orbits(1).model, orbits(1).parameters);
    words = {'unstable', 'stable'};
    for sol = orbits(1:min(end, most_listed)).'
        start = sprintf(' %.7g', sol.y(1, 1:min(end, 4)));
        fprintf('  cycles %-2d %-8s period %-10.7g amplitude %-13.10g start%s%s\n', sol.cycles, ...
                words{1 + sol.stable}, sol.period, sol.amplitude, start, ...
                repmat(' ...', 1, size(sol.y, 2) > 4));
        if ~isempty(hgosc.result.drift_words(sol, 7))
            fprintf('            drift of %s\n', hgosc.result.drift_words(sol, 7));
        end
    end
    if numel(orbits) > most_listed
        fprintf('  and %d more\n', numel(orbits) - most_listed);
    end
end
