function [script, steady, settled, failure] = with_steady(script, problem, ~)
    % WITH_STEADY  Add the variable steady: the exact periodic motion to which the start leads.
    %   If it leads to none, STEADY may be an orbit near the motion, and SETTLED is false.
    %   With a third input, 'if any', a FAILURE is returned instead of raised, and STEADY is [].

    [steady, settled, failure] = deal([], false, []);
    try
        [guess, cycles] = deal(problem.start, {});
        if problem.forced
            [guess, cycles, settled] = after_transient(script);
        elseif numel(guess) > 2
            guess = shortened(script.values.motion.y(end, :), script.values.motion);
        end
        script = hgosc.explore.call(script, 'guess', '', guess);
        [script, steady] = hgosc.explore.call(script, 'steady', 'hg_solve', {'model'}, {'p'}, ...
                                              {'options'}, 'Method', 'exact', ...
                                              'Guess', {'guess'}, cycles{:});
    catch failure
        settled = false;
        if nargin < 3 || ~strncmp(failure.identifier, 'hg:', 3)
            rethrow(failure);
        end
        return
    end
    if ~problem.forced
        % In a plane a motion stays on its own orbit. A limit cycle has one multiplier 1.
        settled = nnz(abs(steady.multipliers) > 1 - 1e-6) <= max(steady.trivial, 1) || ...
            (numel(problem.start) <= 2 && steady.stable) || isequal(steady.y(1, :), problem.start);
    end
    if ~settled
        script.notes{end + 1} = ['The motion from this start has not settled on the orbit that ' ...
                                 'is shown as steady; it only passes near it.'];
    end
end

function [guess, cycles, settled] = after_transient(script)
    % This search is left out of the script, which has its outcome.
    for counts = [20, 200; 4, 32]
        [searched, section] = hgosc.explore.call(script, 'section', 'hg_poincare', {'model'}, ...
                                                 {'p'}, {'start'}, {'options'}, ...
                                                 'Skip', counts(1), 'Points', counts(2));
        if section.failed
            error('hg:failedPoints', '%s', searched.notes{end});
        elseif section.period == 1
            break
        end
    end
    guess = shortened(reshape(section.y(end, 1, :), 1, []), script.values.motion);
    [cycles, settled] = deal({}, section.period > 0);
    if section.period > 1
        cycles = {'Cycles', section.period};
    end
end

function state = shortened(state, motion)
    state = hgosc.explore.rounded(state, max(motion.y, [], 1) - min(motion.y, [], 1), 9);
end
