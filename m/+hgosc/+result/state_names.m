function [positions, velocities, others, columns] = state_names(model)
    % STATE_NAMES  Rows of names for the coordinates, their velocities, and the other states.
    %   COLUMNS are the places of those others in y. Where x holds all the states, VELOCITIES
    %   names their rates.

    positions = model.coordinates(:).';
    velocities = regexprep(positions, '(.)$', '$1_dot');
    [others, columns] = deal(cell(1, 0), zeros(1, 0));
    if isfield(model, 'velocities') && numel(model.states) > numel(positions)
        typed = cellfun('isempty', strfind(model.velocities, ''''));
        velocities(typed) = model.velocities(typed);
        if numel(model.states) > numel(positions) + numel(model.velocities)
            columns = find(~ismember(model.states(:).', [positions, model.velocities(:).']));
            others = reshape(model.states(columns), 1, []);
        end
    end
    if all(strcmp(velocities, 'x_dot')) && ~any(strcmp([model.parameters(:).', others], 'v'))
        velocities = {'v'};
    end
end
