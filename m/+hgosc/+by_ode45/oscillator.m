function system = oscillator(core, model, p, x0, given)
    % OSCILLATOR  A free oscillator as ode45 needs it, with tolerances in its own units.
    %   The handles take states as rows [x v], except rate, which is for ode45 itself.

    model = core('declare', model, p, 'States', {});
    system.acceleration = @(y) core('acceleration', model, zeros(size(y, 1), 1), y, p);
    system.barriers = @(y) barriers(core, model, p, y);
    system.rate = @(t, y) counted_rate(core, model, p, t, y);
    counted_rate();

    % The speed that the force builds up over the distance x0, even if it is infinite at rest.
    distance = abs(x0) + (x0 == 0);
    speeds = 10.^(-40:0.25:40).';
    reached = speeds.^2 >= distance * abs(system.acceleration([repmat(x0, size(speeds)), speeds]));
    system.speed = speeds(find([reached(1:end - 1); true], 1));
    system.time = distance / system.speed;

    system.rel_tol = 1e-8; % the default: eight digits, well within the budget of evaluations
    if isfield(given, 'RelTol')
        system.rel_tol = given.RelTol;
    end
    abs_tol = system.rel_tol * [distance; system.speed];
    if isfield(given, 'AbsTol')
        abs_tol = double(given.AbsTol(:));
    end
    system.options = odeset('RelTol', system.rel_tol, 'AbsTol', abs_tol, 'Refine', 1);
end

function [gaps, restitutions] = barriers(core, model, p, y)
    [gaps, restitutions] = deal([]);
    if ~isempty(model.barriers)
        [~, gaps, restitutions] = core('acceleration', model, 0, y, p);
    end
end

function rate = counted_rate(core, model, p, t, y)
    % ode45 has no limit on its steps, and chatters without end where a mass sticks.
    persistent left
    if nargin == 0
        left = 5e4;
        return
    end
    left = left - 1;
    if left < 0
        hgosc.refuse('hg:notConverged', ...
                     ['ode45 found no cycle in 50000 evaluations of the force. The motion ' ...
                      'sticks, is stiff or settles slowly. Give a larger ''RelTol'', or use ' ...
                      '''Method'', ''exact''.']);
    end
    rate = [y(2); core('acceleration', model, t, y.', p)];
end
