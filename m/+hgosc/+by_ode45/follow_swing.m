function swing = follow_swing(system, start)
    % FOLLOW_SWING  Follow a motion with ode45 until it turns, freely or at a barrier.
    %   SWING has the times t from 0, the states y as rows, and the state next to go on from.

    restore = hgosc.mute_warnings('integrate_adaptive:unexpected_termination'); %#ok<NASGU>
    [start, direction] = get_moving(system, start);
    conditions = @(y) [system.barriers(y), direction * y(2)];
    options = system.options;
    options.Events = @(~, y) falling(conditions(y.'));
    first_step = 1e-4; % short, because Octave does not stop at an event in the first step
    options.InitialStep = first_step * system.time;
    shortfall = 1e-9; % of the span: more than the rounding of a sum of steps

    t = 0;
    y = start;
    span = 8 * system.time;
    stopped = false;
    while ~stopped
        goal = t(end) + span;
        [times, states, ~, ~, events] = ode45(system.rate, [t(end), goal], y(end, :).', options);
        stopped = ~isempty(events);
        if (~stopped && times(end) < goal - shortfall * span) || ~isfinite(4 * goal)
            hgosc.refuse('hg:notConverged', ...
                         ['ode45 could not go on from x = %g, v = %g. Give another ''RelTol'', ' ...
                          'or use ''Method'', ''exact''.'], states(end, :));
        end
        t = [t; times(2:end)]; %#ok<AGROW>
        y = [y; states(2:end, :)]; %#ok<AGROW>
        span = 4 * span;
    end
    [t(end), y(end, :)] = locate(system, t, y, conditions, events(end));

    [~, restitutions] = system.barriers(y(end, :));
    rebounds = [restitutions(:); 0];
    swing = struct('t', t, 'y', y, 'next', y(end, :) .* [1, -rebounds(events(end))]);
end

function [start, direction] = get_moving(system, start)
    % Where the acceleration is infinite at rest, a speed too small to matter makes it finite.
    direction = sign(start(2));
    if direction == 0
        energy_share = 1e-4 * system.rel_tol; % far below the error of the steps
        nudge = sqrt(energy_share) * system.speed;
        a = system.acceleration([start; start(1), nudge]);
        direction = 2 * (a(2) > 0) - 1;
        if ~isfinite(a(1))
            start(2) = direction * nudge;
        end
    end
end

function [values, terminal, directions] = falling(values)
    values = values(:);
    terminal = ones(size(values));
    directions = -terminal;
end

function [time, state] = locate(system, t, y, conditions, event)
    % Octave places an event by linear interpolation, whatever the tolerance. The secant method on
    % the length of the last step does as well as the steps themselves.
    [time, state] = deal(t(end), y(end, :));
    options = system.options;
    values = conditions(y(end - 1, :));
    [old_time, old_value] = deal(t(end - 1), values(event));
    trial = time;
    resolution = 0.1 * system.rel_tol; % of the time: finer than the steps know it
    for k = 1:8
        step = trial - t(end - 1);
        if ~(abs(trial - old_time) > resolution * time && step > 0 && step < time)
            break
        end
        [options.InitialStep, options.MaxStep] = deal(step);
        [~, states] = ode45(system.rate, [0, step], y(end - 1, :).', options);
        values = conditions(states(end, :));
        if k > 1 && ~(abs(values(event)) < abs(old_value))
            break
        end
        [time, state] = deal(trial, states(end, :));
        trial = time - values(event) * (time - old_time) / (values(event) - old_value);
        [old_time, old_value] = deal(time, values(event));
    end
end
