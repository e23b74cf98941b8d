function yes = shows_states(model, view)
    % SHOWS_STATES  Whether a view is drawn from y. Without velocities, a phase portrait is.

    no_pairs = isfield(model, 'velocities') && isempty(model.velocities);
    yes = strcmp(view, 'state') || (strcmp(view, 'phase') && no_pairs && numel(model.states) > 1);
end
