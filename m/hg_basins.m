function b = hg_basins(varargin)
    % HG_BASINS  The attractors of a model, and which of them each start of a grid reaches.
    %   B = HG_BASINS(MODEL, P, XS, VS) starts at t = 0 from every position in the vector XS with
    %   every velocity in the vector VS. The attractors are found on the way, chaotic ones too. The
    %   model is free or periodically forced. Without an output a summary is printed.
    %
    %   The fields of B are:
    %     index        index(j, i) is the attractor reached from XS(i), VS(j); 0 if the run escapes,
    %                  stays on a saddle or does not settle
    %     attractors   a struct array, the largest basin first, with
    %                    start    a state on it at t = 0
    %                    period   in periods of the forcing, or in maxima of x if there is none;
    %                             1 for rest, and 0 if it never repeats
    %                    drift    how far each coordinate advances in that period; NaN if there
    %                             is none, as in steady sliding
    %                    share    of the starts
    %                    y        its states at such returns, a row each
    %
    %   B = HG_BASINS(..., NAME, VALUE) takes these options, and those of HG_ENSEMBLE:
    %     Coordinate   the number of the coordinate that XS and VS are of (default 1). In a model
    %                  without velocities they are that state and the next.
    %     Start        a state that gives the other entries (default zeros)
    %     Returns      for how many a start is followed (default 1000), and eight times as many if
    %                  no attractor has captured it. A longer chaotic transient counts as one.
    %     Wrap         false tells apart the turns of an angle, such as the wells of a pendulum
    %
    %   Example:
    %     stop = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(1.25*t)';
    %     hg_plot(hg_basins(stop, [], -4:0.1:4, -4:0.1:4));
    %
    %   See also HG_ORBITS, HG_POINCARE, HG_LYAPUNOV, HG_PLOT.

    if nargin < 4 || ischar(varargin{3})
        raise('hg:argument', ['hg_basins needs a model, its parameters or [], and a grid ' ...
                              'of positions and velocities: hg_basins(model, p, xs, vs).']);
    end
    inputs = plain_inputs(varargin);
    result = hg_core('basins', inputs{:});
    if nargout > 0
        b = result;
    else
        print_basins(result);
    end
end
