function values = outputs(system, t, y, parameters)
    % OUTPUTS  One column: the rates of a SYSTEM, then the values of its events, their terminal
    %   flags and their directions. PARAMETERS is a cell. SYSTEM is a struct:
    %     rates, events    functions; events may be []
    %     mass             [], a matrix, or a function, which takes y too if mass_has_state
    %     extra            a cell of further arguments, after the parameters
    %     flag             a cell of what rates alone takes before those
    %     sense            1, or -1 if T is the negative of time
    %     is_acceleration  whether rates is a function of (x, v, t)
    %     steps            if it has this field, that stands for rates, as SPELLED has recorded it
    %
    %   This function is both run and translated, so it calls ERROR itself.

    t = system.sense * t;
    if isfield(system, 'steps')
        values = replayed(system.steps, [{t, y}, parameters]);
    elseif system.is_acceleration
        v = y(end / 2 + 1:end);
        values = [v; reshape(system.rates(y(1:end / 2), v, t, parameters{:}, system.extra{:}), ...
                             [], 1)];
    else
        values = system.rates(t, y, system.flag{:}, parameters{:}, system.extra{:});
    end
    if numel(values) ~= numel(y)
        error('hg:argument', 'The function gives %d values for %d states.', numel(values), ...
              numel(y));
    end
    if ischar(values)
        error('hg:argument', 'The function gives text.');
    end
    values = system.sense * reshape(values, [], 1);
    mass = system.mass;
    if ~isnumeric(mass) && system.mass_has_state
        mass = mass(t, y, system.extra{:});
    elseif ~isnumeric(mass)
        mass = mass(t, system.extra{:});
    end
    if ~isempty(mass)
        values = mass \ values;
    end
    if ~isempty(system.events)
        [gaps, terminal, direction] = system.events(t, y, system.extra{:});
        if numel(terminal) ~= numel(gaps) || numel(direction) ~= numel(gaps)
            terminal = for_each(gaps, terminal);
            direction = for_each(gaps, direction);
        end
        values = [values; gaps(:); terminal(:); direction(:)];
    end
end

function flags = for_each(values, flags)
    if isempty(flags)
        flags = 0;
    end
    flags = flags(min(1:numel(values), numel(flags)));
end

function result = replayed(steps, results)
    for k = 1:numel(steps)
        [name, inputs, sources] = steps{k}{:};
        inputs(sources > 0) = results(sources(sources > 0));
        result = inputs{1};
        if strcmp(name, 'subsref')
            result = result(inputs{2:end});
        elseif strcmp(name, 'subsasgn')
            result(inputs{3:end}) = inputs{2};
        else
            result = feval(name, inputs{:});
        end
        results{end + 1} = result; %#ok<AGROW>
    end
end
