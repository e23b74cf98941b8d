function [script, detail] = view_steady(script, problem)
    % VIEW_STEADY  Two periods of the steady motion. DETAIL ends the heading of the panel.

    [script, steady] = hgosc.explore.with_steady(script, problem);
    chosen = hgosc.explore.chosen(problem);
    script = hgosc.explore.call(script, 3, 'hg_plot', {'steady'}, 'Periods', 2, chosen{:});
    detail = sprintf(': omega = %.6g', steady.omega);
    if steady.cycles > 1
        detail = sprintf('%s, period %d', detail, steady.cycles);
    end
    if any(steady.drift)
        detail = [detail, ', with a drift'];
    end
    if ~isempty(steady.stable)
        words = {', unstable', ', stable'};
        detail = [detail, words{1 + steady.stable}];
    end
end
