function values = rounded(values, scale, digits)
    % ROUNDED  Numbers with so many DIGITS of a SCALE, so that they are short when written.
    %   Where the scale is 0, they stay as they are.

    unit = 10.^(floor(log10(abs(scale))) + 1 - digits);
    short = round(values ./ unit) .* unit;
    known = isfinite(short);
    values(known) = sscanf(sprintf('%.15g ', short(known)), '%f') + 0;
end
