function amplitude = turning_point(sol)
    % TURNING_POINT  The value of the first coordinate at which a free motion is at rest.

    if any(sol.drift)
        error('hg:notApplicable', 'This motion goes round, so it has no amplitude.');
    end
    amplitude = sol.x(1, 1);
    if sol.v(1, 1) ~= 0
        % At a barrier an extreme is no turning point.
        [x, v] = hg_eval(sol, linspace(0, sol.period, 8001).');
        [~, extremes] = max([x(:, 1), -x(:, 1)]);
        speeds = abs(v(extremes, 1));
        at = extremes(1 + (speeds(1) > speeds(2) + 0.05 * max(abs(v(:, 1)))));
        amplitude = hgosc.explore.rounded(x(at, 1), max(x(:, 1)) - min(x(:, 1)), 6);
    end
end
