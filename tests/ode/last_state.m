function y = last_state(varargin)
    % LAST_STATE  The row at which HG_ODE ends for these arguments.

    [~, y] = hg_ode(varargin{:});
    y = y(end, :);
end
