function text = heading(result)
    % HEADING  The name or the equations of a result's model, and its parameters, if short.

    model = result.model;
    text = strjoin([model.equations; model.barriers].', ',  ');
    if ~isempty(model.name)
        text = strrep(model.name, '_', ' ');
    elseif numel(text) > 56 || any(text > 127)
        % Not every toolkit prints letters beyond ASCII.
        text = '';
    elseif ~isfield(model, 'variable')
        text = with_dots(text, model);
    end
    if isfield(result, 'parameters') && isstruct(result.parameters)
        for name = fieldnames(result.parameters).'
            value = result.parameters.(name{1});
            if ~(isnumeric(value) && isscalar(value))
                continue
            end
            longer = sprintf('%s,  %s = %.5g', text, name{1}, value);
            if numel(regexprep(longer, '_d?dot', '')) <= 56
                text = regexprep(longer, '^, *', '');
            end
        end
    end
end

function text = with_dots(text, model)
    names = model.coordinates(:).';
    if isfield(model, 'states')
        names = model.states(:).';
    end
    is_parameter = @(name) any(strcmp(name, model.parameters));
    for name = names(cellfun(@isvarname, names))
        start = ['(?<![a-zA-Z_])' name{1}];
        spellings = {'(''''|"|_?dd(ot)?(?!\w))', '_ddot'; '''', '_dot'; 'dot(?!\w)', '_dot'};
        if is_parameter([name{1} 'dd']) || is_parameter([name{1} 'dot'])
            continue
        end
        text = regexprep(text, strcat(start, spellings(:, 1)), strcat(name{1}, spellings(:, 2)));
    end
    if isscalar(model.coordinates) && ~is_parameter('v') && ~any(strcmp('v', names))
        text = regexprep(text, '(?<![a-zA-Z_])v(?!\w)', [model.coordinates{1} '_dot']);
    end
end
