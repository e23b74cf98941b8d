function extent = legend_entry(names, style)
    % LEGEND_ENTRY  The width and height in points that the widest of NAMES takes in a legend.

    seen = hgosc.draw.without_markup(names);
    % The mean letter is 0.6 as wide as the type is high; the sample of the line takes 6.5 letters.
    extent = [0.6 * style.legend_font * (max(cellfun('length', seen)) + 6.5), style.legend_row];
end
