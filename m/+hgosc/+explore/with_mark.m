function script = with_mark(script, panel, point, label)
    % WITH_MARK  Mark one point in a panel.

    mark = hgosc.picture.new_series(point(1), point(2), label, 'impact');
    [mark.colour, mark.filled, mark.size] = deal([0.85, 0, 0], true, 1.3);
    script = hgosc.explore.with_line(script, panel, mark, point(1), point(2), 'markers', ...
                                     'Label', label, 'Color', mark.colour);
end
