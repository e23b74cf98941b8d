function panel = new_panel(window, position, rows, tag)
    % NEW_PANEL  Axes for UPDATE_PANEL, and above them a strip of some ROWS for a heading and a key.

    common = {'Parent', window, 'Units', 'normalized', 'XLim', [0, 1], 'ZLim', [-1, 1], ...
              'CLim', [0, 1], 'ALim', [0, 1], 'NextPlot', 'add'};
    strip = [position(1) - 0.035, position(2) + position(4) + 0.005, position(3) + 0.045, ...
             0.029 * rows];
    panel.key = axes(common{:}, 'Position', strip, 'YLim', [0.5, rows + 0.5], 'YDir', 'reverse', ...
                     'XTick', [], 'YTick', [], 'Visible', 'off', 'HitTest', 'off', ...
                     'Tag', [tag '_key']);
    panel.axes = axes(common{:}, 'Position', position, 'YLim', [0, 1], 'Box', 'on', ...
                      'FontSize', 11, 'Tag', tag);
    panel.style = hgosc.picture.figure_style();
    panel.style.line = 0.9;
    panel.rows = rows;
    panel.heading = text(0, 1, '', 'Parent', panel.key, 'FontSize', 12, 'FontWeight', 'bold', ...
                         'HitTest', 'off', 'Tag', 'heading');
    [panel.lines, panel.samples, panel.names] = deal(struct('handle', {}, 'look', {}, 'pairs', {}));
    [panel.labels, panel.limits] = deal({'', '', '', 'linear'}, [0, 1; 0, 1]);
end
