function style = figure_style(ax)
    % FIGURE_STYLE  The colours and sizes of all pictures; with axes AX, in its toolkit's units.

    persistent plain
    if isempty(plain)
        plain = plain_style();
    end
    style = plain;
    style.gnuplot = nargin > 0 && exist('OCTAVE_VERSION', 'builtin') > 0 && ...
                    strcmp(graphics_toolkit(ancestor(ax, 'figure')), 'gnuplot');
    if style.gnuplot
        % Its widths are half points at most. In PostScript, through which Octave's print goes,
        % dashes grow with the width, and a legend's rows with the square of its type.
        [style.line, style.dashed_line, style.marker] = deal(2, 1.25, 6.5);
        [style.font, style.legend_font, style.legend_row] = deal(13, 9, 20);
    end
end

function style = plain_style()
    % After Okabe and Ito, for the colour-blind, in an order in which neighbours differ in grey.
    style.palette = [0, 73, 140; 221, 100, 0; 0, 140, 100; 204, 121, 167
                     86, 170, 225; 225, 170, 20; 90, 60, 20] / 255;
    style.methods = struct('exact', 1, 'hg', 2, 'hb', 3, 'lp', 4, 'nstt', 5, 'ham', 6, 'ode45', 7);
    style.ink = [0.1, 0.1, 0.1];
    style.grey = [0.45, 0.45, 0.45];
    style.tint = @(colour) 0.36 * colour + 0.64;
    style.shade = [0.98, 0.85, 0.73];
    style.font = 11;

    % line and marker turn the width 1 and the size 1 of a series into the toolkit's own numbers.
    [style.line, style.dashed_line, style.marker] = deal(0.75, 0.75, 5.5);
    [style.legend_font, style.legend_row] = deal(10, 17);
end
