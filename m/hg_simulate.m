function [run, y, te, ye, ie] = hg_simulate(varargin)
    % HG_SIMULATE  The time history of an oscillator, with its switches, impacts and sticking.
    %   RUN = HG_SIMULATE(MODEL, P, TSPAN, Y0) integrates from the state Y0, a row or a column:
    %   all positions, all velocities, then any first-order states, or in a handle's own order.
    %   MODEL is a catalogue name, equation text, a function handle or the result of HG_MODEL. P
    %   is a number, a struct of named numbers, or []. TSPAN = [T0 T1] gives samples dense enough
    %   to plot, and more than two increasing times give exactly those. Without an output a
    %   summary is printed.
    %
    %   RUN has the columns t, x, v and y, the whole state; HG_EVAL gives any time between them.
    %   RUN.events has the same, and surface and kind, a cell of texts: 'cross', 'stick' or 'slip'
    %   at a switch or by friction, 'impact', 'rest' or 'leave' at a barrier, and 'reset'.
    %   RUN.contact_force has the normal force on each barrier, and RUN.events.impulse the normal
    %   impulse of each impact. If the run stops early, a warning says why, RUN.complete is false,
    %   and RUN holds the part up to RUN.end_time.
    %
    %   [T, Y, TE, YE, IE] = HG_SIMULATE(...) gives the outputs of ode45. IE counts the Events
    %   first, then the barriers, then the other switches.
    %
    %   HG_SIMULATE(MODEL, P, TSPAN, Y0, NAME, VALUE, ...) takes these options, or an odeset struct:
    %     RelTol, AbsTol        numbers; without them the error is that of rounding
    %     MaxEvents             stop after this many events (default 2e6)
    %     Events                an expression, or a cell of them, whose zeros are also reported
    %     Direction, Terminal   numbers for those, as from an event function of ode45
    %     Method                'exact' (the default), or 'hg' for restarted HG in windows
    %     Tol, Iterations       for 'hg': the error (default 1e-10), or the corrections on a window.
    %                           RUN then has iterations, history, error_estimate and the true
    %                           state_error, and HG_FORMULA writes it out.
    %     Barrier, Restitution, Friction, Reset, Tables   as for HG_MODEL
    %
    %   Example:
    %     hg_simulate('xdd = -9.81', [], [0 5], [1 0], 'Barrier', 'x >= 0', 'Restitution', 0.7)
    %     [t, y, te] = hg_simulate('xdd + x + 0.1*sign(v) = 0', [], 0:0.1:20, [1; 0]);
    %
    %   See also HG_EVAL, HG_PLOT, HG_MODEL, HG_SOLVE.

    if nargin < 4 || isstruct(varargin{4}) || ischar(varargin{4})
        raise('hg:argument', ['hg_simulate needs a model, its parameters or [], the times and ' ...
                              'the start, as in hg_simulate(''xdd + sign(x)'', [], [0 10], ' ...
                              '[1 0]).']);
    end
    inputs = plain_inputs(varargin, numel(varargin{4}));
    for k = 4 + find(cellfun('isclass', inputs(5:end), 'struct'))
        inputs{k} = from_odeset(inputs{k});
    end
    [result, kinds] = hg_core('simulate', inputs{:});
    if nargout > 1
        run = result.t;
        y = result.y;
        te = result.events.t;
        ye = result.events.y;
        ie = result.events.surface;
        return
    end
    names = event_kinds();
    result.events.kind = names(kinds + 1);
    if nargout > 0
        run = result;
    else
        print_run(result);
    end
end

function options = from_odeset(options)
    % Settings that only steer ode45's steps or its printing have no bearing on the motion.
    advice = {'BDF', 'InitialSlope', 'InitialStep', 'JConstant', 'JPattern', 'Jacobian', ...
              'MStateDependence', 'MassSingular', 'MaxOrder', 'MaxStep', 'MinStep', ...
              'MvPattern', 'NormControl', 'OutputSel', 'Refine', 'Stats', 'Vectorized'};
    refusals = {'Mass', 'Write the masses into the equations, or use hg_ode.'
                'NonNegative', 'Give a Barrier, such as ''x >= 0'', or use hg_ode.'
                'OutputFcn', 'Use the result afterwards, with hg_eval or hg_plot.'};
    for k = find(isfield(options, refusals(:, 1)'))
        if ~isempty([options.(refusals{k, 1})])
            raise('hg:option', 'hg_simulate cannot honour the odeset field %s. %s', refusals{k, :});
        end
    end
    if isscalar(options) && isfield(options, 'Events') && isa(options.Events, 'function_handle')
        raise('hg:option', ['hg_simulate needs no event function: it finds switches and ' ...
                            'impacts itself. Give other Events as text, such as ''x - 1'', ' ...
                            'or use hg_ode.']);
    end
    options = rmfield(options, advice(isfield(options, advice)));
end
