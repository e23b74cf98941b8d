function [script, detail] = view_approximations(script, problem)
    % VIEW_APPROXIMATIONS  Each method that applies over the exact motion, with its error.

    [script, exact, start] = with_exact(script, problem);
    script = hgosc.explore.call(script, 3, 'hg_plot', {'exact'}, 'Periods', 2);
    broad = script.pictures{3}.series(1);
    script.pictures{3}.series = hgosc.picture.reference_series(broad.x, broad.y, exact);
    script.pictures{3}.y_frame = broad.y;
    script = hgosc.explore.call(script, 't', 'linspace', 0, ...
                                hgosc.explore.rounded(2 * exact.period, exact.period, 4), 401);
    known = problem.host.core('methods');
    names = fieldnames(known).';
    names = names(~structfun(@(method) method.exact, known).' & ~strcmp(names, 'ode45'));
    refused = {};
    for name = names
        words = hgosc.picture.method_words(name{1});
        try
            script = with_method(script, name{1}, words, start);
        catch failure
            if strcmp(failure.identifier, 'hg:notApplicable')
                refused{end + 1} = words; %#ok<AGROW>
            elseif strcmp(failure.identifier, 'hg:timeLimit')
                script.notes{end + 1} = [words ' was cut short.'];
            else
                script.notes{end + 1} = [words ': ' failure.message];
            end
        end
    end
    if ~isempty(refused)
        script.notes{end + 1} = ['Not for this model: ' strjoin(refused, ', ') '.'];
    end
    details = {sprintf(' to omega = %.6g, and their errors', exact.omega), ...
               ', and their errors at t = 0'};
    detail = details{1 + exact.forced};
end

function [script, exact, start] = with_exact(script, problem)
    % The methods start a free motion at a turning point, and any other from the same guess.
    [searched, steady] = hgosc.explore.with_steady(script, problem);
    script.notes = searched.notes;
    if isempty(steady.multipliers) && ~steady.forced && ~any(steady.drift)
        start = {'Amplitude', hgosc.explore.turning_point(steady)};
    else
        start = {'Guess', steady.options.Guess};
        if steady.cycles > 1
            start = [start, {'Cycles', steady.cycles}];
        end
    end
    [script, exact] = hgosc.explore.call(script, 'exact', 'hg_solve', {'model'}, {'p'}, ...
                                         {'options'}, 'Method', 'exact', start{:});
end

function script = with_method(script, name, words, start)
    % The legend tells the error, so its warning is left out.
    notes = script.notes;
    [script, sol] = hgosc.explore.call(script, ['by_' name], 'hg_solve', {'model'}, {'p'}, ...
                                       {'options'}, 'Method', name, start{:});
    script.notes = notes;
    off = sol.rel_error;
    if sol.forced
        off = sol.state_error;
    end
    label = sprintf('%s, %+.2g', words, off);
    if abs(off) >= 1e-5
        label = sprintf('%s, %+.3g %%', words, 100 * off);
    end
    [script, x] = hgosc.explore.call(script, ['x_' name], 'hg_eval', {['by_' name]}, {'t'});
    series = hgosc.picture.new_series(script.values.t, x, label, name);
    styles = {'--', '-.', ':'};
    series.style = styles{1 + mod(numel(script.pictures{3}.series) - 1, 3)};
    script = hgosc.explore.with_line(script, 3, series, {'t'}, {['x_' name]}, 'Method', name, ...
                                     'Label', label);
end
