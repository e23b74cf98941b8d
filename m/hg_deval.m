function [y, yp] = hg_deval(sol, t, rows)
    % HG_DEVAL  The solution of HG_ODE at any times, as MATLAB's deval gives it.
    %   Y = HG_DEVAL(SOL, T) takes the struct of SOL = HG_ODE(...) and a real vector T within its
    %   span. Y has a column for each time, to full precision. HG_DEVAL(T, SOL) is the same.
    %
    %   Y = HG_DEVAL(SOL, T, ROWS) gives only the states with these indices.
    %
    %   [Y, YP] = HG_DEVAL(...) also gives the rates. At a switch they are those just after it.
    %
    %   The struct of a black box is interpolated between the solver's steps, to about its accuracy.
    %
    %   Example:
    %     sol = hg_ode(@(t, y) [y(2); -y(1)], [0 10], [1; 0]);
    %     [x, v] = hg_deval(sol, linspace(0, 10, 500), 1);
    %
    %   See also HG_ODE, HG_EVAL, HG_PLOT.

    if nargin >= 2 && isstruct(t)
        [sol, t] = deal(t, sol);
    end
    if nargin < 2 || ~hgosc.ode.is_solution(sol)
        raise('hg:argument', ['hg_deval needs the struct of hg_ode and the times, as in ' ...
                              'hg_deval(hg_ode(@(t, y) -y, [0 1], 1), 0:0.1:1).']);
    end
    n = size(sol.y, 1);
    if nargin < 3
        rows = 1:n;
    elseif ~(isnumeric(rows) && isreal(rows) && all(rows(:) >= 1 & rows(:) <= n & ...
                                                    mod(rows(:), 1) == 0))
        raise('hg:argument', 'The rows must be whole numbers from 1 to %d.', n);
    end
    if nargout > 1
        [y, yp] = hgosc.ode.states_at(@hg_core, sol, t);
        yp = yp(:, rows).';
    else
        y = hgosc.ode.states_at(@hg_core, sol, t);
    end
    y = y(:, rows).';
end
