function planes = phase_planes(model, chosen)
    % PHASE_PLANES  For each chosen coordinate a row: the columns of y with it and its velocity.

    model = hg_model(model);
    [~, positions] = ismember(model.coordinates(chosen), model.states);
    velocities = zeros(size(positions));
    if ~isempty(model.velocities)
        [~, velocities] = ismember(model.velocities(chosen), model.states);
    end
    planes = [positions(:), velocities(:)];
end
