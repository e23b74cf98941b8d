function varargout = hg_ode(varargin)
    % HG_ODE  Solve what ode45 solves, to full precision and with every switch located.
    %   [T, Y] = HG_ODE(ODEFUN, TSPAN, Y0) integrates y' = ODEFUN(t, y) from the vector Y0. ODEFUN
    %   is a function handle or the name of a function. TSPAN = [T0 T1] gives samples dense enough
    %   to plot, and more than two times give exactly those. Time may run backward.
    %
    %   [T, Y, TE, YE, IE] = HG_ODE(ODEFUN, TSPAN, Y0, OPTIONS, ...) takes a struct from ODESET, or
    %   []. It follows Mass, MStateDependence, Events, NonNegative, Refine, MaxStep, OutputFcn,
    %   OutputSel and Stats. Whatever the tolerances, the error is that of rounding. Further
    %   arguments go to ODEFUN and to the functions among the options.
    %
    %   SOL = HG_ODE(...) gives a struct with the fields x and y, and with Events also xe, ye and
    %   ie. HG_DEVAL, HG_EVAL and HG_PLOT take it. Without an output the solution is plotted.
    %
    %   ODEFUN is translated into equations, in which each branch on t or y is a switch. A function
    %   that cannot be translated is solved by ode45, with the warning hg:blackBox, which says why.
    %   OPTIONS.Fallback = @ode15s names another solver for that.
    %
    %   Example:
    %     friction = @(t, y) [y(2); -y(1) - 0.1 * sign(y(2))];
    %     [t, y] = hg_ode(friction, [0 20], [1; 0]);
    %
    %   See also HG_DEVAL, HG_SIMULATE, HG_MODEL, ODE45, ODESET.

    problem = hgosc.ode.problem_of(varargin, nargout);
    try
        [motion, refusal] = hgosc.ode.by_core(@hg_core, problem);
    catch failure
        if strncmp(failure.identifier, 'hg:', 3)
            raise(failure.identifier, '%s', failure.message);
        end
        check_argument_count(problem.system);
        hgosc.refuse(failure);
    end
    if isempty(refusal)
        motion = shown(motion, problem);
    else
        solver = problem.options.Fallback;
        if isempty(solver)
            solver = @ode45;
        end
        warning('hg:blackBox', '%s solves this problem, to its own tolerances: %s.', ...
                func2str(solver), refusal.cause);
        motion = hgosc.ode.black_box(problem, solver);
    end
    if nargout > 1
        varargout = {motion.t, motion.y, motion.te, motion.ye, motion.ie};
    elseif nargout == 1
        varargout = {as_struct(motion, problem, refusal)};
    end
end

function check_argument_count(system)
    try
        taken = nargin(system.rates);
    catch
        return  % a compiled function does not tell
    end
    given = 2 + numel(system.flag) + numel(system.extra);
    if taken >= 0 && taken < 2
        raise('hg:argument', 'odefun must take the time and the state, as in @(t, y) -y.');
    elseif taken >= 0 && taken < given
        raise('hg:argument', ['odefun takes %d arguments, but t, y and the further ones are ' ...
                              '%d. Options go in one struct, as in odeset(''RelTol'', 1e-6).'], ...
              taken, given);
    end
end

function motion = shown(motion, problem)
    % OutputFcn sees the samples in turn, and may end them.
    for k = 1:size(motion.warnings, 1)
        warning(motion.warnings{k, 1}, '%s', motion.warnings{k, 2});
    end
    motion.t = problem.system.sense * motion.t;
    motion.te = problem.system.sense * motion.te;
    options = problem.options;
    if ~isempty(options.OutputFcn)
        [chosen, extra] = deal(options.OutputSel, problem.system.extra);
        if isempty(chosen)
            chosen = 1:size(motion.y, 2);
        end
        options.OutputFcn(problem.times([1, end]), motion.y(1, chosen).', 'init', extra{:});
        for k = 2:numel(motion.t)
            if options.OutputFcn(motion.t(k), motion.y(k, chosen).', [], extra{:})
                kept = abs(motion.te - motion.t(1)) <= abs(motion.t(k) - motion.t(1));
                [motion.t, motion.y, motion.te, motion.ye, motion.ie] = ...
                    deal(motion.t(1:k), motion.y(1:k, :), motion.te(kept), motion.ye(kept, :), ...
                         motion.ie(kept));
                break
            end
        end
        options.OutputFcn([], [], 'done', extra{:});
    end
    if strcmpi(options.Stats, 'on')
        fprintf('%d samples, %d events\n', numel(motion.t), numel(motion.te));
    end
end

function sol = as_struct(motion, problem, refusal)
    sol = struct('x', motion.t.', 'y', motion.y.', 'solver', 'hg_ode');
    if ~isempty(problem.options.Events)
        [sol.xe, sol.ye, sol.ie] = deal(motion.te, motion.ye, motion.ie);
        if ~exist('OCTAVE_VERSION', 'builtin') || sscanf(version(), '%d', 1) >= 8
            [sol.xe, sol.ye, sol.ie] = deal(sol.xe.', sol.ye.', sol.ie.');
        end
    end
    if strcmpi(problem.options.Stats, 'on')
        sol.stats = struct('nsteps', numel(sol.x) - 1, 'nfailed', 0);
    end
    sol.idata = struct('run', [], 'sense', problem.system.sense, 'slopes', []);
    if isempty(refusal)
        names = event_kinds();
        sol.idata.run = motion.run;
        sol.idata.run.events.kind = names(motion.kinds + 1);
    elseif ~refusal.is_impure && ~problem.has_singular_mass
        evalc('sol.idata.slopes = slopes_at(problem.system, sol.x, sol.y);');
    end
end

function slopes = slopes_at(system, t, y) %#ok<DEFNU>
    restore = hgosc.ode.untouched(); %#ok<NASGU>
    [system.events, system.sense, slopes] = deal([], 1, y);
    for k = 1:numel(t)
        slopes(:, k) = hgosc.ode.outputs(system, t(k), y(:, k), {});
    end
end
