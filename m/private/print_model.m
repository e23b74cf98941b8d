function print_model(model, parameters)
    % PRINT_MODEL  The equations and barriers of a model, with values of parameters if given.

    if ~isempty(model.name)
        fprintf('  model       %s\n', model.name);
    end
    print_lines('equation', model.equations);
    if isempty(model.velocities) || ~isequal(model.states, [model.coordinates; model.velocities])
        print_lines('state', {strjoin(model.states', ', ')});
    end
    barriers = model.barriers;
    for k = 1:numel(barriers)
        restitution = '1';
        if ~isempty(model.restitution)
            restitution = model.restitution{min(k, end)};
        end
        barriers{k} = [barriers{k} ', restitution ' restitution friction_words(model, k)];
    end
    print_lines('barrier', barriers);
    tables = fieldnames(model.tables)';
    names = model.parameters';
    if nargin > 1
        names = setdiff(fieldnames(parameters)', tables, 'stable');
        for k = 1:numel(names)
            value = parameters.(names{k});
            if isscalar(value)
                names{k} = sprintf('%s = %.10g', names{k}, value);
            else
                names{k} = sprintf('%s from %.10g to %.10g', names{k}, min(value(:)), ...
                                   max(value(:)));
            end
        end
    end
    if ~isempty(tables)
        print_lines('tables', {strjoin(tables, ', ')});
    end
    if ~isempty(names)
        print_lines('parameters', {strjoin(names, ', ')});
    end
end

function words = friction_words(model, k)
    words = '';
    if ~isfield(model, 'friction') || k > size(model.friction, 1) || isempty(model.friction{k, 1})
        return
    end
    words = [', friction ' model.friction{k, 1}];
    % A structure slides along directions, which have no text.
    if ~strcmp(model.type, 'structure')
        slips = model.friction(k, 2:end);
        words = [words ' on ' strjoin(slips(~cellfun('isempty', slips)), ' and ')];
    end
end
