function [values, name, field] = curve_axis(c)
    % CURVE_AXIS  What a curve is drawn and listed against, its name, and the field that holds it.

    [name, field] = deal('omega');
    if strcmp(c.type, 'diagram')
        [name, field] = deal(c.over, 'value');
    end
    values = c.(field);
end
