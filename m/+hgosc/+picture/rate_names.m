function names = rate_names(model)
    % RATE_NAMES  The velocities as a picture names them: as typed, or the position with a dot.

    [positions, names] = hgosc.result.state_names(model);
    if all(strcmp(names, 'v')) && ...
            ~(isfield(model, 'velocities') && any(strcmp(model.velocities, 'v')))
        names = {[positions{1} '_dot']};
    end
end
