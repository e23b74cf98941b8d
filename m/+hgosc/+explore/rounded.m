function values = rounded(values, scale, digits)
    % ROUNDED  Numbers with so many DIGITS of a SCALE, so that they are short when written.

    unit = 10.^(floor(log10(max(abs(scale), 1e-290))) + 1 - digits);
    values(:) = sscanf(sprintf('%.15g ', round(values ./ unit) .* unit), '%f') + 0;
end
