function varargout = hg_plot(varargin)
    % HG_PLOT  Draw any result, or your own arrays in the same style.
    %   HG_PLOT(RESULT) draws the natural picture of RESULT in the current axes, and respects hold.
    %
    %   HG_PLOT(RESULT, VIEW) draws the picture named by the text VIEW; the first is the default.
    %     hg_solve, hg_balance      'waveform' (beside the exact one, with the error), 'error',
    %                               'phase', 'spectrum', 'loop', 'state', 'convergence' (needs
    %                               Tol or Iterations), 'force', 'impulse'
    %     hg_simulate               'waveform' (with the events marked), 'velocity', 'phase',
    %                               'spectrum', 'loop', 'state' (the entries of y), 'convergence'
    %                               (of 'Method', 'hg'), 'force', 'impulse'
    %     hg_ode                    the same; if it is a black box or runs backward, 'waveform' (of
    %                               all states) and 'phase' (of the first two Coordinates)
    %     hg_bvp                    'waveform' (with the events marked), 'slope', 'state',
    %                               'convergence'
    %     hg_compare                'frequency', 'error'
    %     hg_response, hg_backbone  'amplitude' (unstable parts dashed, bifurcations marked),
    %                               'damping' (of a damped mode)
    %     hg_orbits                 'phase', 'waveform' (unstable orbits dashed)
    %     hg_chart                  'stability' (unstable regions shaded)
    %     hg_boundaries             'boundaries' (dashed where the motion is unstable anyway)
    %     hg_poincare               'diagram' (for a swept parameter), 'section'
    %     hg_ensemble               'peak', 'waveform' (the default for many starts and times)
    %     hg_lyapunov's INFO        'exponents'
    %     hg_basins                 'basins' (with the points of the attractors)
    %
    %   Where two parameters of hg_poincare, hg_lyapunov or hg_ensemble form a grid, the default is
    %   'map': the period, the largest exponent or the peak over their plane. With hold, the curves
    %   of hg_boundaries lie on top of it, whichever parameter came first.
    %
    %   'phase' shows the switches and barriers too, and 'loop' is force against displacement.
    %   'force' is the normal force on each barrier, and 'impulse' that of each impact.
    %
    %   HG_PLOT(X, Y) draws your own real arrays in the same style, a line for each column. Their
    %   other views are 'markers', and 'points', for a cloud of any size.
    %
    %   HG_PLOT(AX, RESULT, ...) draws in the axes AX, as does HG_PLOT(RESULT, AX, ...).
    %
    %   HG_PLOT(..., NAME, VALUE) takes the options
    %     Coordinates   the numbers of the coordinates, or entries of y, to draw (the first four)
    %     Barriers      the numbers of those in 'force' and 'impulse' (the first seven with a load)
    %     Periods       how many periods of a solution to draw
    %     Reference     a solution to set beside a solution, in place of the exact one
    %     Span          [T0 T1], the part of a simulation to draw
    %     Label, Color  the text in the legend and the [red green blue] of the first line; or a
    %                   cell of texts and rows of colours, for the first few
    %     Method        for X and Y: the method, such as 'hb', whose colour and name they take
    %     Parent        the axes
    %
    %   [LINES, OTHERS] = HG_PLOT(...) gives columns of handles: those of the data, in the order of
    %   the legend, and those of all else that was drawn, such as barriers.
    %
    %   Example:
    %     sol = hg_solve('heaviside', 3.2);
    %     hg_plot(subplot(2, 1, 1), sol, 'Periods', 2);
    %     hg_plot(subplot(2, 1, 2), sol, 'phase');
    %
    %   See also HG_PRINT, HG_SOLVE, HG_SIMULATE, HG_COMPARE, HG_RESPONSE, HG_EXPORT.

    [ax, inputs] = take_axes(hgosc.input.plain_options(varargin));
    % The picture is complete before the axes are touched, so that an error leaves them alone.
    host = struct('core', @hg_core, 'kind_of', @result_kind, 'titles', true);
    [picture, options] = hgosc.picture.describe(host, inputs);
    if isfield(picture, 'guides_within')
        picture.guides = picture.guides_within(picture.extent{:});
    end
    if isfield(options, 'Parent')
        ax = options.Parent;
        if ~is_axes(ax)
            raise('hg:option', 'Parent must be the handle of one axes.');
        end
    end
    [lines, others] = hgosc.draw.layers(ax, picture);
    varargout = {lines, others};
    varargout = varargout(1:min(nargout, 2));
end

function [ax, inputs] = take_axes(inputs)
    ax = [];
    for k = 1:numel(inputs)
        follows_parent = k > 1 && any(strcmpi(inputs(k - 1), {'Parent'}));
        if ~follows_parent && is_axes(inputs{k}) && (k <= 2 || k == numel(inputs))
            ax = inputs{k};
            inputs(k) = [];
            return
        end
    end
end

function yes = is_axes(value)
    yes = isscalar(value) && (isnumeric(value) || isobject(value)) && ishghandle(value) && ...
          strcmp(get(value, 'Type'), 'axes');
end
