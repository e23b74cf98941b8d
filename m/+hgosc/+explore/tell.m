function tell(box, errors, notes)
    % TELL  Show two cells of texts in the box for messages, in red if there are ERRORS.

    lines = regexprep([errors, notes], '\s+', ' ');
    if isempty(lines)
        set(box, 'String', '', 'Visible', 'off');
        return
    end
    colours = [0.45, 0.28, 0; 0.75, 0, 0];
    set(box, 'String', unique(lines, 'stable'), 'Visible', 'on', ...
        'ForegroundColor', colours(1 + ~isempty(errors), :));
end
