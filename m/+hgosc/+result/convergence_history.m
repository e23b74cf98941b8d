function history = convergence_history(sol)
    % CONVERGENCE_HISTORY  The rounds of restarted HG, or an error that says how to get them.

    if ~isfield(sol, 'history') || isempty(sol.history) || isempty(sol.history.error_estimate)
        hgosc.refuse('hg:argument', ...
                     ['This solution has no history of convergence. Solve with the method hg ' ...
                      'and ''Tol'' or ''Iterations''.']);
    end
    history = sol.history;
end
