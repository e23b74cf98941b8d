function [motion, refusal] = by_core(core, problem)
    % BY_CORE  The columns t, y, te, ye and ie of a PROBLEM of HG_ODE, with its run and warnings.
    %   Where the core cannot do it, REFUSAL has the cause, and whether the function is_impure.
    %   What the function prints meanwhile is not shown.

    motion = [];
    if problem.has_singular_mass || ~isreal(problem.start)
        causes = {'its state is complex', 'its mass is singular'};
        refusal = struct('cause', causes{1 + problem.has_singular_mass}, 'is_impure', false);
        return
    end
    [message, id] = lastwarn();
    try
        evalc('[refusal, motion] = core(''ode'', hgosc.ode.host_of(core), problem);');
    catch failure
        refusal = hgosc.ode.as_refusal(failure);
    end
    lastwarn(message, id);
    if ~isempty(refusal) && strcmp(refusal.id, 'hg:argument')
        try_out(problem.system, [problem.rising_times(1), problem.start']);
    elseif isempty(refusal) && ~isempty(motion.stop)
        [motion, refusal] = stopped(motion, problem);
    end
end

function values = try_out(system, point) %#ok<INUSD,STOUT>
    % The function raises its own error, if it has one there.
    restore = hgosc.ode.untouched(); %#ok<NASGU>
    evalc('values = hgosc.ode.outputs(system, point(1), point(2:end)'', {});');
end

function [motion, refusal] = stopped(motion, problem)
    % No solver passes a pole, and ode45 would chatter where switches accumulate. Short of those, it
    % may step over what stops the core.
    refusal = [];
    [id, message] = motion.warnings{end, :};
    time = problem.system.sense * motion.stop(1);
    if any(isnan(try_out(problem.system, motion.stop))) && strcmp(id, 'hg:domain')
        motion.warnings{end, ...
                        2} = sprintf(['The function gives NaN from t = %.9g, as interp1 does ' ...
                                      'outside its table. The run stops there.'], time);
    elseif motion.accumulates && isempty(problem.options.Fallback)
        message = sprintf([['Switches accumulate at t = %.9g, as in super-twisting control, ' ...
                            'and the '] ...
                           'sliding after that cannot be followed. The run stops there. ode45 ' ...
                           'would chatter, perhaps for minutes; to have it do so, set ' ...
                           'options.Fallback = @ode45.'], time);
        motion.warnings(end, :) = {'hg:incomplete', message};
    elseif ~(strcmp(id, 'hg:blowUp') && has_blown_up(motion))
        refusal = struct('is_impure', false, 'cause', ...
                         sprintf('its equations cannot be followed to the end (%s)', message));
    end
end

function blown = has_blown_up(motion)
    growth = 1e6;
    early = motion.y(motion.t <= (motion.t(1) + motion.stop(1)) / 2, :);
    blown = norm(motion.stop(2:end), Inf) > growth * norm(early(:), Inf);
end
