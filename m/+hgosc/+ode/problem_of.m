function problem = problem_of(inputs, output_count)
    % PROBLEM_OF  The arguments of HG_ODE, checked, as a struct.
    %   PROBLEM.system has the functions, as OUTPUTS takes them, PROBLEM.times and
    %   PROBLEM.start are columns, and PROBLEM.options has every field that is followed.

    if numel(inputs) < 3
        hgosc.refuse('hg:argument', ['hg_ode needs a function, the times and the start, as in ' ...
                                     'hg_ode(@(t, y) -y, [0 1], 1).']);
    end
    [f, times, start] = inputs{1:3};
    given = [];
    extra = inputs(4:end);
    if ~isempty(extra) && ((isstruct(extra{1}) && isscalar(extra{1})) || ...
                           (isnumeric(extra{1}) && ~any(size(extra{1}))))
        given = extra{1};
        extra = extra(2:end);
    end
    if ~isnumeric(times) || ~isreal(times) || ~isvector(times) || numel(times) < 2 || ...
            ~all(isfinite(times(1:end - 1))) || ~(all(diff(times) > 0) || all(diff(times) < 0))
        hgosc.refuse('hg:argument', 'tspan must be two or more times that only rise or only fall.');
    elseif ~(isnumeric(start) || islogical(start)) || ~isvector(start) || isempty(start) || ...
            ~all(isfinite(start))
        hgosc.refuse('hg:argument', 'y0 must be a vector of finite numbers.');
    end
    times = full(double(times(:)));
    start = full(double(start(:)));
    if output_count == 1
        times = times([1, end]);
    end
    options = read_options(given, start);
    if output_count == 0 && isempty(options.OutputFcn)
        options.OutputFcn = @(t, y, flag, varargin) odeplot(t, y, flag);
    end
    system = struct('rates', as_function(f, 'hg:argument', 'odefun'), 'extra', {extra}, ...
                    'mass', options.Mass, 'events', options.Events, ...
                    'mass_has_state', ~strcmpi(options.MStateDependence, 'none'), ...
                    'sense', sign(times(end) - times(1)), 'is_acceleration', false, ...
                    'flag', {{}});
    if (ischar(f) || isa(f, 'string')) && takes_flag(system.rates, numel(extra))
        system.flag = {''};
    end
    problem = struct('system', system, 'times', times, 'rising_times', system.sense * times, ...
                     'start', start, 'options', options, 'non_negative', options.NonNegative, ...
                     'wants_run', output_count == 1, 'has_singular_mass', false);
    if ~isempty(options.Mass) && has_singular_mass(system, times(1), start)
        problem.has_singular_mass = true;
        if isempty(options.Fallback)
            hgosc.refuse('hg:option', ...
                         ['Mass is singular at the start. Like ode45, hg_ode solves ' ...
                          'no algebraic equations: eliminate them, or name ode15s ' ...
                          'as the Fallback.']);
        end
    end
end

function singular = has_singular_mass(system, t, y)
    % A division by a singular matrix would give some least squares, and no motion.
    mass = system.mass;
    if ~isnumeric(mass)
        restore = hgosc.ode.untouched(); %#ok<NASGU>
        inputs = [{t}, repmat({y}, 1, system.mass_has_state), system.extra];
        mass = mass(inputs{:});
    end
    if size(mass, 1) ~= size(mass, 2) || ~any(size(mass, 1) == [1, numel(y)])
        hgosc.refuse('hg:option', 'Mass must give a square matrix with a row for each state.');
    end
    singular = is_singular(double(mass));
end

function singular = is_singular(A)
    % Whatever the units of its rows and columns.
    [rows, n] = deal(full(max(abs(A), [], 2)), size(A, 1));
    singular = any(rows == 0) || ~all(any(A, 1));
    if ~singular
        A = spdiags(1 ./ rows, 0, n, n) * sparse(A);
        [~, U, ~, ~] = lu(A * spdiags(1 ./ full(max(abs(A), [], 1))', 0, n, n));
        singular = any(abs(diag(U)) < n * eps());
    end
end

function options = read_options(given, start)
    persistent names blank
    if isempty(names)
        names = {'AbsTol', 'BDF', 'Events', 'Fallback', 'InitialSlope', 'InitialStep', ...
                 'JConstant', ...
                 'JPattern', 'Jacobian', 'MStateDependence', 'Mass', 'MassSingular', 'MaxOrder', ...
                 'MaxStep', 'MinStep', 'MvPattern', 'NonNegative', 'NormControl', 'OutputFcn', ...
                 'OutputSel', 'Refine', 'RelTol', 'Stats', 'Vectorized'};
        blank = cell2struct(cell(size(names)), names, 2);
    end
    options = blank;
    if isempty(given)
        return
    end
    fields = fieldnames(given);
    values = struct2cell(given);
    for k = find(~cellfun('isempty', values))'
        known = strcmpi(names, fields{k});
        if any(known)
            options.(names{known}) = checked(names{known}, values{k}, start);
        elseif ~isfield(given, 'MvPattern')  % or else odeset has made it, and has warned
            hgosc.refuse('hg:option', ['%s is no field of odeset. Further arguments of the ' ...
                                       'function come after the options, which may be [].'], ...
                         fields{k});
        end
    end
end

function value = checked(name, value, start)
    if isa(value, 'function_handle') && any(strcmp(name, {'Events', 'OutputFcn', 'Mass', ...
                                                          'Fallback'}))
        return
    elseif isa(value, 'string')
        value = char(value);
    end
    n = numel(start);
    is_positive = isnumeric(value) && isreal(value) && all(value(:) > 0);
    counts = is_positive && all(mod(value(:), 1) == 0);
    rule = {true};
    switch name
        case {'RelTol', 'MaxStep'}
            rule = {is_positive && isscalar(value), 'a positive number'};
        case 'AbsTol'
            rule = {is_positive && any(numel(value) == [1, n]), ...
                    'a positive number, or one for each state'};
        case 'Refine'
            rule = {counts && isscalar(value), 'a positive whole number'};
        case 'OutputSel'
            rule = {counts && all(value(:) <= n), 'indices of states'};
        case 'NonNegative'
            rule = {counts && all(value(:) <= n) && all(start(value) >= 0), ...
                    'indices of states that do not start below zero'};
        case {'Events', 'OutputFcn', 'Mass', 'Fallback'}
            if strcmp(name, 'Mass') && isnumeric(value)
                rule = {isscalar(value) || isequal(size(value), [n, n]), ...
                        'a function, or a square matrix with a row for each state'};
            else
                value = as_function(value, 'hg:option', name);
            end
    end
    if ~rule{1}
        hgosc.refuse('hg:option', '%s must be %s.', name, rule{2});
    end
end

function takes = takes_flag(f, extra_count)
    % MATLAB's ode45 gives a function that it knows by name the flag '' before the further
    % arguments.
    try
        count = nargin(f);
    catch
        count = -1;
    end
    takes = ~exist('OCTAVE_VERSION', 'builtin') && (count < 0 || count > 2 + extra_count);
end

function f = as_function(f, id, name)
    if isa(f, 'function_handle')
        return
    elseif isa(f, 'string')
        f = char(f);
    end
    if ischar(f) && isrow(f)
        f = regexprep(f, '\.m$', '');
        if isempty(hgosc.ode.whereabouts(f, ''))
            hgosc.refuse(id, '%s names no function that is on the path: %s.', name, f);
        end
        f = hgosc.ode.handle_from(f);
    elseif ~isa(f, 'inline')
        hgosc.refuse(id, '%s must be a function handle or the name of a function.', name);
    end
end
