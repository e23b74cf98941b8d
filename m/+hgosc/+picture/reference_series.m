function series = reference_series(x, y, reference)
    % REFERENCE_SERIES  A solution that another is measured by: a broad tint of its method's colour.

    style = hgosc.picture.figure_style();
    series = hgosc.picture.new_series(x, y, hgosc.picture.method_words(reference), 0);
    plain = hgosc.picture.new_series([], [], '', reference.method);
    series.colour = style.tint(plain.colour);
end
