function count = label_length(ax, letter)
    % LABEL_LENGTH  The letters in the longest tick label of the axis 'X' or 'Y'.

    labels = hgosc.draw.without_markup(cellstr(get(ax, [letter 'TickLabel'])));
    count = max([1; cellfun('length', labels(:))]);
end
