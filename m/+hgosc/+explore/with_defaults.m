function problem = with_defaults(problem, ranges)
    % WITH_DEFAULTS  Give a problem the start, the time and the ranges that the user has not.
    %   They are found by short trial runs, since a model may be in any units.

    problem.forced = is_forced(problem);
    problem.clock = tic();
    if isempty(problem.start)
        problem.start = some_start(problem);
    else
        problem.start = completed_start(problem);
    end
    if isempty(problem.time)
        problem.time = some_time(problem);
    end
    problem.ranges = zeros(numel(problem.names), 2);
    for k = 1:numel(problem.names)
        name = problem.names{k};
        if isfield(ranges, name)
            range = ranges.(name);
        else
            range = some_range(problem, name);
        end
        problem.ranges(k, :) = [min(range(1), problem.p.(name)), max(range(2), problem.p.(name))];
    end
    problem = rmfield(problem, 'clock');
end

function [section, failure] = first_return(problem, start, seconds)
    inputs = [{problem.source, problem.p, start, 'Skip', 0, 'Points', 1}, problem.options];
    [section, ~, failure] = hgosc.explore.attempt(@hg_poincare, inputs, seconds);
end

function yes = is_forced(problem)
    % The core reads that from the tape, when it is asked for a section by the forcing's period.
    [~, failure] = first_return(problem, zeros(1, numel(problem.model.states)), problem.limit / 4);
    yes = isempty(failure) || isempty(strfind(failure.message, 'has no forcing'));
end

function [motion, failure] = trial(problem, time)
    inputs = [{problem.source, problem.p, [0, time], problem.start, 'MaxEvents', 300}, ...
              problem.options];
    left = min(problem.limit / 4, 2 * problem.limit - toc(problem.clock));
    [motion, ~, failure] = hgosc.explore.attempt(@hg_simulate, inputs, left);
end

function start = completed_start(problem)
    start = problem.start;
    count = numel(problem.model.states);
    if numel(start) < count
        [~, failure] = trial(problem, 1e-9);
        if ~isempty(failure) && strcmp(failure.identifier, 'hg:argument')
            hgosc.refuse('hg:option', 'Start must have %d numbers, not %d.', count, numel(start));
        end
        start(count) = 0;
    end
end

function start = some_start(problem)
    % Rest or a point near a limit cycle, or one coordinate displaced, or all in a row: the first
    % that the barriers allow, and from which something happens.
    model = problem.model;
    [~, places] = ismember(model.coordinates, model.states);
    shapes = zeros(2, numel(model.states));
    shapes(1, places(1)) = 1;
    shapes(2, places) = 1:numel(places);
    starts = kron([1; -1; 0.5; -0.5; 2; -2; 0.1; -0.1; 10; -10; 0.001; -0.001; 100; -100], shapes);
    rest = zeros(size(model.states(:).'));
    if problem.forced
        starts = [rest; starts];
    else
        starts = [inside_cycle(problem); starts];
    end
    starts = unique([starts; rest], 'rows', 'stable');
    [start, allowed] = deal(starts(1, :), false);
    for k = 1:size(starts, 1)
        problem.start = starts(k, :);
        [motion, failure] = trial(problem, 1e-9);
        if isempty(failure) && motion.complete
            if ~allowed
                [start, allowed] = deal(problem.start, true);
            end
            if moves(problem)
                start = problem.start;
                return
            end
        elseif ~isempty(failure) && strcmp(failure.identifier, 'hg:timeLimit')
            return
        end
    end
end

function start = inside_cycle(problem)
    start = [];
    inputs = [{problem.source, problem.p, 'Method', 'exact'}, problem.options];
    cycle = hgosc.explore.attempt(@hg_solve, inputs, problem.limit / 4);
    if ~isempty(cycle) && nnz(abs(cycle.multipliers - 1) < 1e-4) == 1
        [low, high] = deal(min(cycle.y, [], 1), max(cycle.y, [], 1));
        start = hgosc.explore.rounded(cycle.y(1, :) / 2 + (low + high) / 4, high - low, 2);
    end
end

function yes = moves(problem)
    % A load may begin late. A run that is too slow to finish is not at rest.
    for time = [1e-6, 1e-2, 100]
        motion = trial(problem, time);
        yes = isempty(motion) || any(max(motion.y, [], 1) > min(motion.y, [], 1));
        if yes
            return
        end
    end
end

function time = some_time(problem)
    time = [];
    if problem.forced
        time = 15 * forcing_period(problem);
    end
    if isempty(time)
        time = time_of_some_turns(problem, 10 + 20 * (problem.forced || numel(problem.start) > 2));
    end
    if isempty(time) || ~(time > 0)
        time = 10;
    end
    time = hgosc.explore.rounded(time, time, 2);
end

function period = forcing_period(problem)
    [section, failure] = first_return(problem, problem.start, problem.limit / 4);
    period = [];
    if isempty(failure) && ~section.failed
        period = section.t(1);
    elseif ~isempty(failure) && strcmp(failure.identifier, 'hg:timeLimit') && ...
            any(strcmp(problem.names, 'W')) && problem.p.W > 0
        period = 2 * pi / problem.p.W;
    end
end

function time = time_of_some_turns(problem, wanted)
    % Or until the motion has settled, or stops; [] if none of these happens.
    [time, turns] = deal([]);
    for span = 10.^(-9:9)
        [motion, failure] = trial(problem, span);
        if ~isempty(failure)
            if strcmp(failure.identifier, 'hg:timeLimit') && ~isempty(turns)
                time = span / 10;
            end
            return
        end
        [turns, settled] = course_of(motion.y(:, 1:min(end, 12)));
        if numel(turns) >= wanted
            time = motion.t(turns(wanted));
        elseif ~motion.complete
            time = motion.end_time;
        elseif settled > 1 && motion.t(settled) < 0.3 * span
            time = 1.3 * motion.t(settled);
        end
        if ~isempty(time)
            return
        end
    end
end

function [turns, settled] = course_of(states)
    % The rows at which the liveliest state turns, and that from which all stay where they end.
    [turns, settled] = deal([], 1);
    for x = states
        least = 1e-6 * (max(x) - min(x)) + 100 * eps * max(abs(x));
        moving = find(abs(diff(x)) > least);
        own = moving(diff(sign(x(moving + 1) - x(moving))) ~= 0);
        if numel(own) > numel(turns)
            turns = own;
        end
        settled = max([settled; 1 + find(abs(x - x(end)) > 2000 * least, 1, 'last')]);
    end
end

function range = some_range(problem, name)
    % From 0 to twice the value, as far as the model can start: a restitution ends at 1.
    value = problem.p.(name);
    range = value + [-1, 1] * (abs(value) + (value == 0));
    if strcmp(name, 'W') && value > 0
        range(1) = value / 4;
    end
    if numel(problem.names) > 50 || ~can_start(problem, name, value)
        return
    end
    for side = find(arrayfun(@(limit) ~can_start(problem, name, limit), range))
        [good, bad] = deal(value, range(side));
        for halving = 1:14
            middle = (good + bad) / 2;
            if can_start(problem, name, middle)
                good = middle;
            else
                bad = middle;
            end
        end
        edge = hgosc.explore.rounded(good, diff(range), 3);
        if ~can_start(problem, name, edge)
            edge = hgosc.explore.rounded(good + (value - good) / 10, diff(range), 3);
        end
        range(side) = edge;
    end
    if range(1) >= range(2)
        range = value + [-1, 1] * (abs(value) + (value == 0));
    end
end

function yes = can_start(problem, name, value)
    % A wall that has moved past the start is no fault of the value.
    problem.p.(name) = value;
    [~, failure] = trial(problem, 1e-9 * problem.time);
    yes = isempty(failure) || any(strcmp(failure.identifier, {'hg:barrier', 'hg:timeLimit'}));
end
