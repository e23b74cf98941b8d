function series = colour_key(label, colour, filled)
    % COLOUR_KEY  A series that only shows a colour of a map in the legend.

    series = hgosc.picture.new_series(NaN, NaN, label, 'stick');
    [series.colour, series.filled, series.size] = deal(colour, filled, 1.4);
end
