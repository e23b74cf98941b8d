function [model, p] = stand_in_model(equations, barriers, p, tables)
    % STAND_IN_MODEL  A model of some texts of a larger problem, and its share of the parameters.
    %   TABLES is a struct of that problem's tables; P may hold further ones.

    for name = fieldnames(p).'
        if ~(isnumeric(p.(name{1})) && isscalar(p.(name{1})))
            tables.(name{1}) = p.(name{1});
        end
    end
    words = regexp(strjoin([equations(:); barriers(:)].', ' '), '[a-zA-Z_]\w*', 'match');
    options = struct('Tables', rmfield(tables, setdiff(fieldnames(tables), words)), ...
                     'Barrier', {barriers});
    model = hg_model(equations, options);
    p = rmfield(p, setdiff(fieldnames(p), model.parameters));
end
