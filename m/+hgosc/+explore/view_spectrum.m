function [script, detail] = view_spectrum(script, problem)
    % VIEW_SPECTRUM  The harmonics of the steady motion, if the start leads to one. Else the
    %   spectrum of a longer run without its transient, or of the run as it is if it dies out.

    chosen = hgosc.explore.chosen(problem);
    [periodic, ~, settled] = hgosc.explore.with_steady(script, problem, 'if any');
    if settled
        script = hgosc.explore.call(periodic, 3, 'hg_plot', {'steady'}, 'spectrum', chosen{:});
        detail = ' of the steady motion';
        return
    end
    script.clock = tic();
    inputs = {{'motion'}, 'spectrum'};
    span = [0, script.values.motion.end_time];
    if script.values.motion.complete
        last = hgosc.explore.rounded(6 * problem.time, problem.time, 3);
        [lasting, longer] = hgosc.explore.call(script, 'longer', 'hg_simulate', {'model'}, ...
                                               {'p'}, [0, last], {'start'}, {'options'});
        if longer.complete && lasts(longer.t / last, longer.x(:, problem.coordinate))
            [script, span] = deal(lasting, [hgosc.explore.rounded(last / 3, last, 3), last]);
            inputs = {{'longer'}, 'spectrum', 'Span', span};
        end
    end
    script = hgosc.explore.call(script, 3, 'hg_plot', inputs{:}, chosen{:});
    detail = sprintf(' from t = %.4g to %.4g', span);
end

function yes = lasts(share, x)
    swing = @(part) max([0; max(x(part)) - min(x(part))]);
    yes = swing(share > 0.75) > max(0.5 * swing(share > 0.25), 1e-9 * swing(share >= 0));
end
