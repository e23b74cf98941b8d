function bench_searches(release)
    % BENCH_SEARCHES  Time the searches for orbits, with and without lanes and beside another build.
    %   RELEASE is the folder of that build, or '' for none. Each build is timed on one thread by
    %   processor time in an Octave of its own, in turns, and the best of the turns counts.

    here = fileparts(mfilename('fullpath'));
    names = search_cases();
    names = names(:, 1);
    [own, singly, other] = deal(Inf(numel(names), 2));
    for turn = 1:3
        own = min(own, timings(fileparts(here), '{}'));
        singly = min(singly, timings(fileparts(here), '{''Lanes'', false}'));
        if ~isempty(release)
            other = min(other, timings(release, '{}'));
        end
    end
    other(isinf(other)) = NaN;
    fprintf('| Search | Milliseconds | Times as fast as without lanes | As the other build | ');
    fprintf('Found | By the other |\n|---|---|---|---|---|---|\n');
    for k = 1:numel(names)
        fprintf('| %s | %.0f | %.1f | %.1f | %d | %d |\n', names{k}, 1e3 * own(k, 1), ...
                singly(k, 1) / own(k, 1), other(k, 1) / own(k, 1), own(k, 2), other(k, 2));
    end
    fprintf('\n');
end

function table = timings(build, options)
    table = timings_of_build(build, ['time_searches(' options ')'], 2);
end
