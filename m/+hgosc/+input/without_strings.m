function values = without_strings(values, depth)
    % WITHOUT_STRINGS  A cell whose MATLAB strings are characters, also inside cells and structs.

    if nargin < 2
        depth = 3;
    end
    for k = find(~cellfun('isclass', values(:)', 'char'))
        value = values{k};
        if isa(value, 'string') && isscalar(value)
            values{k} = char(value);
        elseif isa(value, 'string')
            values{k} = cellstr(value);
        elseif iscell(value) && depth > 1
            values{k} = hgosc.input.without_strings(value, depth - 1);
        elseif isstruct(value) && depth > 1 && isscalar(value) && ~isfield(value, 'checksum')
            fields = struct2cell(value);
            if ~all(cellfun('isclass', fields, 'double'))
                fields = hgosc.input.without_strings(fields, depth - 1);
                values{k} = cell2struct(fields, fieldnames(value), 1);
            end
        end
    end
end
