function inputs = with_model(core, inputs, state_count, is_steady)
    % WITH_MODEL  Replace a function of (t, y) or (x, v, t) by its model, or raise hg:handle.
    %   It is the first of the cell INPUTS, and the second, if any, is p. CORE is a handle to the
    %   MEX file. STATE_COUNT is the length of the state, or [] to take the least that the function
    %   accepts. If the motion IS_STEADY, the function counts as it is from t = 0 on, where rem is
    %   mod.

    most_states = 400;
    host = hgosc.ode.host_of(core);
    given = [inputs, {[]}];
    [system, parameters] = system_of(host, given{1:2});
    counts = (1 + system.is_acceleration):(1 + system.is_acceleration):most_states;
    is_given = counts == max([state_count, 0]);
    job = struct('system', system, 'recorded', [], 'parameters', {parameters}, 'non_negative', ...
                 [], ...
                 'counts', [counts(is_given), counts(~is_given)], 'is_steady', double(is_steady));
    [refusal, model] = deal([]);
    [message, id] = lastwarn();
    evalc('[refusal, model] = by_any_means(host, job);');
    lastwarn(message, id);
    if ~isempty(refusal) && strcmp(refusal.id, 'hg:limit')
        hgosc.refuse('hg:limit', 'This function is too large to be turned into equations: %s.', ...
                     refusal.cause);
    elseif ~isempty(refusal)
        reject(refusal.cause);
    end
    inputs{1} = model;
    if ~isempty(system.extra)
        inputs{2} = [];
    end
    for k = 1 + find(strcmpi(inputs(1:end - 1), 'Events') | strcmpi(inputs(1:end - 1), 'Barrier'))
        for j = 1:numel(model.states) * (ischar(inputs{k}) || iscellstr(inputs{k}))
            inputs{k} = regexprep(inputs{k}, sprintf('(?<!\\w)y\\(\\s*%d\\s*\\)', j), ...
                                  ['(' model.states{j} ')']);
        end
    end
end

function reject(cause)
    hgosc.refuse('hg:handle', ...
                 ['This function cannot be turned into equations: %s.\nA model may ' ...
                  'be a function as for ode45, @(t, y), or give accelerations, ' ...
                  '@(x, v, t).\nFurther arguments are scalar parameters; pass ' ...
                  'others as in @(t, y) f(t, y, p).'], cause);
end

function [refusal, model] = by_any_means(host, job) %#ok<DEFNU>
    % Where the source does not tell all, running the function may. The first refusal is the
    % clearer.
    try
        [refusal, model] = host.core('translate', host, job);
    catch failure
        [refusal, model] = deal(hgosc.ode.as_refusal(failure), []);
    end
    if ~isempty(refusal) && refusal.may_run
        restore = hgosc.ode.untouched(); %#ok<NASGU>
        [job.recorded, job.counts] = hgosc.ode.by_running(job);
        if ~isempty(job.recorded)
            [second, model] = host.core('translate', host, job);
            refusal = refusal(~isempty(second));
        end
    end
end

function [system, parameters] = system_of(host, handle, given)
    % The GIVEN p goes to the function whole if it is itself the one further argument of a named
    % one.
    [names, is_named, has_defaults] = signature(host, handle);
    if numel(names) < 2
        reject('its arguments are neither (t, y) nor (x, v, t)');
    end
    is_acceleration = ~(numel(names) == 2 || any(strcmp(names{1}, {'t', 'time'})) || ...
                        (is_named && any(strcmp(names{1}, {'~', 'tau'})) && ...
                         ~any(strcmp(names{3}, {'t', 'time', 'tau', '~'}))));
    parameters = names(3 + is_acceleration:end);
    is_whole = is_named && isscalar(parameters) && isstruct(given) && ...
        numel(fieldnames(given)) > 0 && ~isfield(given, parameters{1});
    if is_whole || (has_defaults && isempty(given))
        parameters = {};
    elseif has_defaults && isstruct(given)
        parameters = parameters(1:find(isfield(given, parameters), 1, 'last'));
    end
    if ~all(cellfun('isempty', regexp(parameters, '^(x\d*|v|t|pi|~)$', 'once')))
        reject('its arguments are neither (t, y) nor (x, v, t), with parameters after them');
    end
    extra = {given};
    system = struct('rates', handle, 'events', [], 'mass', [], 'extra', {extra(is_whole)}, ...
                    'flag', {{}}, 'sense', 1, 'is_acceleration', is_acceleration);
end

function [names, is_named, has_defaults] = signature(host, handle)
    [refusal, answers] = host.core('signature', host, handle);
    if ~isempty(refusal)
        answers = {names_by_count(handle, refusal.cause), true, false};
    end
    [names, is_named, has_defaults] = answers{:};
    if ~isempty(names) && strcmp(names{end}, 'varargin')  % it stays empty once there are two
        names = [names(1:end - 1), repmat({'~'}, 1, 3 - numel(names))];
    end
    has_defaults = has_defaults && numel(names) > 2;
end

function names = names_by_count(handle, cause)
    % Of a function without a source, as in a p-file or a live script.
    try
        forms = {{'t', 'y'}, {'x', 'v', 't'}};
        names = forms{nargin(handle) - 1};
    catch
        reject(cause);
    end
end
