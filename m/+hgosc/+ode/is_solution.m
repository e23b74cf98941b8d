function is = is_solution(value)
    % IS_SOLUTION  Whether VALUE is a struct such as HG_ODE and the host's solvers give.

    is = isstruct(value) && isscalar(value) && all(isfield(value, {'x', 'y', 'solver'}));
end
