function [system, count] = by_running(job)
    % BY_RUNNING  The system of a JOB with the steps that its function takes on objects of class
    %   SPELLED, or []; and the COUNT of its states.
    %   That needs no source, and sees the true values of persistent variables. But it cannot see a
    %   branch, so every condition must reach the result. The state must be positions and
    %   velocities.

    values = num2cell(1 + 1 ./ (3 + (1:numel(job.parameters))));
    [t, y] = deal(0.37, fitting_state(job, values));
    [system, count] = deal(job.system, numel(y));
    clean_up = onCleanup(@() hgosc.ode.spelled.noted()); %#ok<NASGU>
    try
        assert(~isempty(y));
        inputs = [{t, y}, values];
        for k = 1:numel(inputs)
            inputs{k} = hgosc.ode.spelled(inputs{k}, k);
        end
        hgosc.ode.spelled.noted();
        hgosc.ode.spelled.noted(numel(inputs));
        uplus(rates_of(job.system, inputs{:}));
        steps = hgosc.ode.spelled.noted();
        assert(uses_each_condition(steps(2:end), numel(inputs)));
        system.steps = steps(2:end);
    catch
        system = [];
    end
end

function rates = rates_of(system, t, y, varargin)
    n = numel(y) / 2;
    if system.is_acceleration
        v = y(n + 1:2 * n);
        rates = vertcat(v, reshape(system.rates(y(1:n), v, t, varargin{:}, system.extra{:}), ...
                                   [], 1));
    else
        rates = system.rates(t, y, varargin{:}, system.extra{:});
    end
end

function y = fitting_state(job, values)
    for n = job.counts(mod(job.counts, 2) == 0)
        y = 1 ./ (2:n + 1)';
        try
            rates = hgosc.ode.outputs(job.system, 0.37, y, values);
        catch failure
            % No other count brings a missing function, and the host is slow to tell of one.
            if any(strcmp(failure.identifier, {'Octave:undefined-function', ...
                                               'MATLAB:UndefinedFunction'}))
                break
            end
            continue
        end
        if isnumeric(rates) && all(abs(rates(1:n / 2) - y(n / 2 + 1:n)) < 1e-12)
            return
        end
        break
    end
    y = [];
end

function uses = uses_each_condition(steps, input_count)
    needed = (1:input_count + numel(steps)) == input_count + numel(steps);
    uses = ~isempty(steps);
    for k = numel(steps):-1:1
        [name, ~, sources] = steps{k}{:};
        if needed(input_count + k)
            needed(sources(sources > 0)) = true;
        else
            uses = uses && ~any(strcmp(name, {'gt', 'ge', 'lt', 'le', 'and', 'or', 'not'}));
        end
    end
end
