function e = hg_ensemble(varargin)
    % HG_ENSEMBLE  Many runs of one model at once, on all cores and their vector lanes.
    %   E = HG_ENSEMBLE(MODEL, P, TSPAN, Y0) integrates as HG_SIMULATE does, once for each row of
    %   the matrix Y0, or for each element of the arrays in P, which broadcast as in HG_FREQ. If
    %   both are many they are taken in pairs. Without an output a summary is printed.
    %
    %   The fields of E have a row for each run:
    %     final    the state at the last time
    %     peak     the largest abs(x) of each coordinate at any time, between the samples too
    %     failed   true where the run could not be finished; its numbers are NaN, with one warning
    %   If TSPAN lists more than two times, E.y holds the states there: times by runs by states.
    %
    %   E = HG_ENSEMBLE(..., NAME, VALUE) takes these options:
    %     RelTol, AbsTol   numbers; without them the error is that of rounding
    %     MaxEvents        a run fails after this many events (default 2e6)
    %     Threads          the most threads to use; no result depends on it
    %     Lanes            false leaves the vector instructions unused; 4, 8 or 16 is their width
    %     Barrier, Restitution, Friction, Reset, Tables   as for HG_MODEL
    %
    %   Example: a response spectrum
    %     p = struct('w', 2 * pi ./ (0.1:0.05:4), 'ag', [0 0; 0.2 3; 0.5 -2; 1 0]);
    %     e = hg_ensemble('xdd + 0.1*w*v + w^2*x = -ag(t)', p, [0 10], [0 0]);
    %     hg_plot(e);
    %
    %   See also HG_SIMULATE, HG_POINCARE, HG_BASINS, HG_PLOT, HG_EXPORT.

    if nargin < 4 || ischar(varargin{4})
        raise('hg:argument', ['hg_ensemble needs a model, its parameters or [], the times and ' ...
                              'the starts: hg_ensemble(model, p, tspan, Y0).']);
    end
    inputs = plain_inputs(varargin, start_length(varargin{4}));
    result = hg_core('ensemble', inputs{:});
    if nargout > 0
        e = result;
    else
        print_runs(result);
    end
end
