function script = with_line(script, panel, series, varargin)
    % WITH_LINE  Add to a panel a SERIES, which is what hg_plot(...) of these plain arrays draws.
    %   Reading those inputs as hg_plot does would take a fifth of a redraw.

    script.steps(end + 1) = struct('output', panel, 'name', 'hg_plot', 'inputs', {varargin});
    script.pictures{panel}.series(end + 1) = series;
end
