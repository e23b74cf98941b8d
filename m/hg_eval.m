function [x, v, a, y] = hg_eval(result, t, varargin)
    % HG_EVAL  Position, velocity and acceleration of a solution or a simulation at any times.
    %   [X, V, A] = HG_EVAL(RESULT, T) evaluates the result of HG_SOLVE, HG_BALANCE or HG_SIMULATE.
    %   T is a real array of any shape and order. The outputs have a row for each element of T and a
    %   column for each coordinate. At an impact or a switch they hold the values just after it,
    %   unless a simulation ends there.
    %
    %   [X, V, A, Y] = HG_EVAL(RESULT, T) also gives the whole state, in the order of
    %   RESULT.model.states.
    %
    %   A result of HG_BVP gives the unknowns and their first two derivatives, on its interval.
    %
    %   The struct of HG_ODE gives what HG_SIMULATE would for its function. If it is a black box or
    %   runs backward, X holds all the states.
    %
    %   A solution is known at all times, and one with a drift advances by that in each period. A
    %   simulation is known over its span alone. One too long to keep its whole motion is run again,
    %   so ask for all the times in one call.
    %
    %   Example:
    %     sol = hg_solve('heaviside', 3.2, 'Tol', 1e-10);
    %     [x, v] = hg_eval(sol, linspace(0, 3 * sol.period, 500));
    %
    %   See also HG_SOLVE, HG_SIMULATE, HG_FORMULA.

    if nargin ~= 2 || (isnumeric(result) && isstruct(t))
        raise('hg:argument', 'hg_eval needs a result and the times, as in hg_eval(sol, 0:0.1:5).');
    end
    if isfield(result, 'solver') && hgosc.ode.is_solution(result)
        [x, v, a, y] = of_ode(result, t);
    elseif is_repeated(result, t)
        tables = repeat(result, t, max(nargout, 1));
        [x, v, a, y] = tables{:};
    elseif nargout > 3
        [x, v, a, y] = hg_core('eval', result, t);
    elseif nargout > 2
        [x, v, a] = hg_core('eval', result, t);
    elseif nargout > 1
        [x, v] = hg_core('eval', result, t);
    else
        x = hg_core('eval', result, t);
    end
end

function [x, v, a, y] = of_ode(sol, t)
    [y, v, a, positions] = hgosc.ode.states_at(@hg_core, sol, t);
    [x, v] = deal(y(:, positions), v(:, positions));
end

function yes = is_repeated(run, t)
    yes = isscalar(run) && all(isfield(run, {'span', 'motion', 't', 'x'})) && ...
          isempty(run.motion) && isfloat(t) && isreal(t) && ~isempty(t) && ~issparse(t);
end

function tables = repeat(run, t, count)
    % A run without its motion is simulated again. Another processor or release rounds differently,
    % which chaos magnifies, so the next of the run's own samples is the check.
    hg_core('check', run);
    sample = find(run.t == min([run.t(run.t >= max(t(:))); run.t(end)]), 1, 'last');
    tables = cell(1, 4);
    [tables{1:count}] = hg_core('eval', run, [double(t(:)); run.t(sample)]);
    apart = max(abs(tables{1}(end, :) - run.x(sample, :)));
    if apart > 1e-6 * max(abs(run.x(:))) && run.t(sample) > run.t(1)
        warning('hg:accuracy', ['This run was too long to keep, and simulated again it is %.2g ' ...
                                'away by t = %.6g. It is sensitive to rounding, which differs ' ...
                                'between machines and releases.'], apart, run.t(sample));
    end
    tables(1:count) = cellfun(@(table) table(1:end - 1, :), tables(1:count), 'UniformOutput', ...
                              false);
end
