function script = with_mark(script, panel, point, label)
    % WITH_MARK  Mark one point in a panel.

    script = hgosc.explore.call(script, panel, 'hg_plot', point(1), point(2), 'markers', ...
                                'Label', label, 'Color', [0.85, 0, 0]);
    script.pictures{panel}.series(end).filled = true;
    script.pictures{panel}.series(end).size = 1.3;
end
