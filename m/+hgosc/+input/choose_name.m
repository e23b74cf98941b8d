function name = choose_name(text, names, what)
    % CHOOSE_NAME  The one of NAMES that TEXT spells, in any case, or an error with the nearest.
    %   WHAT says what the names are of, such as 'option'.

    if isstring(text) && isscalar(text)
        text = char(text);
    end
    if ~ischar(text) || ~isrow(text)
        hgosc.refuse('hg:option', 'The %s must be text, one of: %s.', what, strjoin(names, ', '));
    end
    known = strcmpi(text, names);
    if ~any(known)
        text = text(1:min(end, 40));
        hgosc.refuse('hg:option', 'There is no %s ''%s'' here.%s The choices: %s.', ...
                     what, text, suggestion(lower(text), names), strjoin(names, ', '));
    end
    name = names{known};
end

function words = suggestion(text, names)
    % Only a name that is near: a slip of a few letters, or one that is cut short or drawn out.
    distances = cellfun(@(name) edit_distance(text, lower(name)), names);
    begins_alike = cellfun(@(name) strncmpi(text, name, min(numel(text), numel(name))), names);
    distances(distances > min(1 + numel(text) / 3, 3) & ~begins_alike) = Inf;
    [least, k] = min(distances);
    words = '';
    if isfinite(least)
        words = sprintf(' Did you mean ''%s''?', names{k});
    end
end

function distance = edit_distance(a, b)
    offsets = 0:numel(b);
    row = offsets;
    for i = 1:numel(a)
        row = [i, min(row(2:end) + 1, row(1:end - 1) + (b ~= a(i)))];
        row = cummin(row - offsets) + offsets;
    end
    distance = row(end);
end
