function names = rate_names(model)
    % RATE_NAMES  The velocities as a picture names them: as typed, or the position with a dot.

    [positions, names] = hgosc.result.state_names(model);
    if isequal(names, {'v'}) && ~(isfield(model, 'velocities') && isequal(model.velocities, {'v'}))
        names = strcat(positions, '_dot');
    end
end
