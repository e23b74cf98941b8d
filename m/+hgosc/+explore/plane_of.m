function plane = plane_of(problem)
    % PLANE_OF  The entries of the state on the two axes of the phase plane.
    %   Without velocities a state is drawn against the next; a lone one against its rate, which is
    %   no entry, and given as 0.

    [model, k] = deal(problem.model, problem.coordinate);
    plane = [find(strcmp(model.states, model.coordinates{k})), 0];
    if ~isempty(model.velocities)
        plane(2) = find(strcmp(model.states, model.velocities{k}));
    elseif ~isscalar(model.states)
        plane(2) = 1 + mod(plane(1), numel(model.states));
    end
end
