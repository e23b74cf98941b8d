function [script, detail, kept] = view_response(script, problem, kept)
    % VIEW_RESPONSE  The curve over the range of one slider, with the present point marked.
    %   Forced orbits and limit cycles give their amplitude; a family of free motions its frequency.
    %   KEPT is the last curve, or its failure, which serves while only that slider moves.

    over = problem.overs{problem.over};
    detail = [' over ' over];
    [~, steady, settled, failure] = hgosc.explore.with_steady(script, problem, 'if any');
    script.clock = tic();
    if ~isfield(problem.p, over) || is_family(steady)
        if numel(problem.start) > 2
            [script, kept] = with_backbone(script, kept);
            detail = ' over the amplitude';
        elseif isempty(steady)
            rethrow(failure);
        else
            [script, kept] = with_frequencies(script, problem, steady, kept);
        end
        return
    end

    range = problem.ranges(strcmp(problem.names, over), :);
    script = hgosc.explore.call(script, 'others', '', rmfield(problem.p, over));
    inputs = {'hg_response', {'model'}, {'others'}, range, {'options'}};
    if ~problem.forced || ~strcmp(over, 'W')
        inputs = [inputs, {'Over', over}];
    end
    [script, kept] = with_curve(script, inputs, kept);
    if ~isfield(script.values, 'curve')
        return
    end
    chosen = hgosc.explore.chosen(problem);
    script = hgosc.explore.call(script, 3, 'hg_plot', {'curve'}, chosen{:});
    script.pictures{3}.x_bounds = range;
    present = problem.p.(over);
    if settled
        script = mark(script, [present, highest(steady, problem.coordinate)]);
    else
        heights = script.values.curve.amplitude(:, problem.coordinate);
        heights = hgosc.explore.rounded([min(heights), max(heights)], max(abs(heights)), 3);
        script = hgosc.explore.call(script, 3, 'hg_plot', [present, present], heights, ...
                                    'Label', 'now, without a steady motion', 'Color', [0.85, 0, 0]);
    end
end

function yes = is_family(steady)
    yes = ~isempty(steady) && ~steady.forced && ...
        (isempty(steady.multipliers) || nnz(abs(steady.multipliers - 1) < 1e-4) > steady.trivial);
end

function range = range_about(amplitude)
    range = sort(hgosc.explore.rounded([0.05, 2] * amplitude, 0.05 * amplitude, 2));
end

function [script, kept] = with_backbone(script, kept)
    % The motion may mix several modes. The point is the first, as high as the motion is.
    amplitude = max(script.values.motion.x(:, 1));
    amplitude = hgosc.explore.rounded(amplitude, amplitude, 3);
    range = range_about(amplitude);
    inputs = {'hg_backbone', {'model'}, {'p'}, range, {'options'}};
    [script, kept] = with_curve(script, inputs, kept);
    if isfield(script.values, 'curve')
        script = hgosc.explore.call(script, 3, 'hg_plot', {'curve'}, 'Coordinates', 1);
        [~, mode] = hgosc.explore.call(script, 'mode', 'hg_solve', {'model'}, {'p'}, ...
                                       {'options'}, 'Method', 'exact', 'Mode', 1, ...
                                       'Amplitude', amplitude);
        script = mark(script, [mode.omega, highest(mode, 1)]);
    end
end

function [script, kept] = with_frequencies(script, problem, steady, kept)
    amplitude = hgosc.explore.turning_point(steady);
    name = problem.overs{problem.over};
    if ~isfield(problem.p, name)
        [name, present, range] = deal('amplitude', amplitude, range_about(amplitude));
        script = hgosc.explore.call(script, 'values', 'linspace', range(1), range(2), 61);
        inputs = {{'p'}, {'options'}, 'Amplitude', {'values'}};
    else
        [present, range] = deal(problem.p.(name), problem.ranges(strcmp(problem.names, name), :));
        % At an end, such as a stiffness of 0, there is often no motion.
        range = hgosc.explore.rounded(range + [1, -1] * diff(range) / 200, diff(range), 4);
        script = hgosc.explore.call(script, 'values', 'linspace', range(1), range(2), 61);
        script = hgosc.explore.call(script, 'swept', 'setfield', {'p'}, name, {'values'});
        inputs = {{'swept'}, {'options'}, 'Amplitude', amplitude};
    end
    inputs = [{'hg_freq', {'model'}}, inputs, {'Method', 'exact'}];
    [script, kept] = with_curve(script, inputs, kept);
    if isfield(script.values, 'curve')
        script = hgosc.explore.call(script, 3, 'hg_plot', {'values'}, {'curve'}, 'Label', 'Exact');
        [script.pictures{3}.x_label, script.pictures{3}.y_label] = deal(name, 'frequency omega');
        script = mark(script, [present, steady.omega]);
    end
end

function [script, kept] = with_curve(script, inputs, kept)
    variables = [inputs{cellfun('isclass', inputs, 'cell')}];
    variables = setdiff(variables, {'model', 'options'});
    key = [inputs, cellfun(@(name) script.values.(name), variables, 'UniformOutput', false)];
    if isempty(kept) || ~isequal(kept.key, key)
        kept = struct('key', {key}, 'curve', [], 'notes', {{}}, 'failure', []);
        try
            [done, kept.curve] = hgosc.explore.call(script, 'curve', inputs{:});
            kept.notes = done.notes(numel(script.notes) + 1:end);
        catch failure
            kept.failure = failure;
        end
    end
    if isempty(kept.failure)
        script.steps(end + 1) = struct('output', 'curve', 'name', inputs{1}, ...
                                       'inputs', {inputs(2:end)});
        script.values.curve = kept.curve;
        script.notes = [script.notes, kept.notes];
    end
end

function script = mark(script, point)
    script = hgosc.explore.with_mark(script, 3, hgosc.explore.rounded(point, point, 9), 'now');
end

function top = highest(steady, k)
    x = hg_eval(steady, [steady.t; linspace(0, steady.period, 2001).']);
    top = max(x(:, k));
end
