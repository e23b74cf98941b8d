function bench_lanes(release)
    % BENCH_LANES  Time long runs at each width, and beside another build of hgosc.
    %   RELEASE is the folder of that build, or '' for none. Each build is timed by processor time
    %   in an Octave of its own, in turns, and the best of the turns counts.

    here = fileparts(mfilename('fullpath'));
    cases = lane_cases();
    own = Inf;
    other = Inf;
    for turn = 1:3
        own = min(own, timings(fileparts(here), true));
        if ~isempty(release)
            other = min(other, timings(release, false));
        end
    end
    other = other + 0 * own;
    other(isinf(other)) = NaN;
    fprintf('| Microseconds a period | Default | 16 lanes | 8 | 4 | Singly | One run | ');
    fprintf('hg_lyapunov |\n|---|---|---|---|---|---|---|---|\n');
    for k = 1:size(cases, 1)
        fprintf('| %s |%s\n', cases{k, 1}, sprintf(' %.3g |', own(k, :)));
    end
    if ~isempty(release)
        fprintf('\n| Times as fast as the other build | Default | 8 lanes | Singly | One run | ');
        fprintf('hg_lyapunov |\n|---|---|---|---|---|---|\n');
        for k = 1:size(cases, 1)
            ratios = other(k, [1 1 5 6 7]) ./ own(k, [1 3 5 6 7]);
            fprintf('| %s |%s\n', cases{k, 1}, sprintf(' %.1f |', ratios));
        end
    end
    fprintf('\n');
end

function table = timings(build, has_widths)
    table = timings_of_build(build, sprintf('time_lanes(%d)', has_widths), 7);
end
