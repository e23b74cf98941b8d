function motion = black_box(problem, solver)
    % BLACK_BOX  The columns t, y, te, ye and ie of a PROBLEM of HG_ODE, by a SOLVER of the host's.
    %   The further arguments are applied here, since Octave 7 gives them twice to a function of
    %   mass. So is the mass for ode45, since that passes over a constant one.

    [system, options] = deal(problem.system, problem.options);
    [extra, flag] = deal(system.extra, system.flag);
    [system.events, system.sense] = deal([], 1);
    rates = @(t, y) reshape(system.rates(t, y, flag{:}, extra{:}), [], 1);
    if ~isempty(system.mass) && any(strcmp(func2str(solver), {'ode45', 'ode23'}))
        [rates, options.Mass] = deal(@(t, y) hgosc.ode.outputs(system, t, y, {}), []);
    end
    for name = {'Events', 'Jacobian', 'Mass', 'OutputFcn'}
        f = options.(name{1});
        if isa(f, 'function_handle') && ~isempty(extra)
            options.(name{1}) = @(varargin) f(varargin{:}, extra{:});
        end
    end
    % Octave warns of every early end, a terminal event too.
    state = warning('off', 'integrate_adaptive:unexpected_termination');
    restore = onCleanup(@() warning(state));
    outputs = cell(1, 5);
    [outputs{1:2 + 3 * ~isempty(options.Events)}] = ...
        solver(rates, problem.times, problem.start, rmfield(options, {'MinStep', 'Fallback'}));
    motion = cell2struct(outputs, {'t', 'y', 'te', 'ye', 'ie'}, 2);
    [last, span] = deal(motion.t(end), problem.times([1, end]));
    if (span(2) - last) * sign(diff(span)) > 0 && ~any(motion.te == last) && ...
        isempty(options.OutputFcn)
        warning('hg:incomplete', '%s stopped at t = %.15g, before the end.', func2str(solver), ...
                last);
    end
end
