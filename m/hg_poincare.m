function s = hg_poincare(varargin)
    % HG_POINCARE  Poincare sections and bifurcation diagrams.
    %   S = HG_POINCARE(MODEL, P, Y0) starts from the state Y0 at t = 0 and takes the state once in
    %   each period of the forcing. There is a run for each row of Y0, or for each element of the
    %   arrays in P, as in HG_ENSEMBLE; an array of parameters makes S a bifurcation diagram.
    %   Without an output a summary is printed.
    %
    %   S = HG_POINCARE(..., NAME, VALUE) takes these options, and those of HG_ENSEMBLE:
    %     Section   text: a condition such as 'v < 0', which counts when it becomes true; an
    %               equation such as 'x = 0', which counts at every crossing; or 'impact', for the
    %               state on arrival at a barrier. The states of a function are y(1), y(2), ...
    %     Skip      the number of returns that are left out at first (default 200)
    %     Points    the number of those that are then kept (default 100)
    %     Carry     true starts each run where the last one ended, as in a slow sweep
    %
    %   The fields of S are:
    %     t, x, v, y   the times, positions, velocities and states: points by runs by entries
    %     period       for each run, the returns after which it repeats to six digits, or 0
    %     drift        for each run, how far each coordinate advances in that period; else NaN
    %     failed       true for a run that blew up or did not return; its numbers are NaN
    %     angles       true for a coordinate in which the equations have the period 2*pi: it is
    %                  compared and drawn modulo that
    %
    %   Example:
    %     twin_well = 'xdd + 0.3*v - x + x^3 = F*cos(1.2*t)';
    %     hg_poincare(twin_well, [0.2 0.28 0.29 0.37], [1 0])
    %     hg_plot(hg_poincare(twin_well, 0.2:0.001:0.5, [1 0]));
    %
    %   See also HG_LYAPUNOV, HG_BASINS, HG_ENSEMBLE, HG_RESPONSE, HG_PLOT.

    if nargin < 3 || ischar(varargin{3})
        raise('hg:argument', ['hg_poincare needs a model, its parameters or [], and a start: ' ...
                              'hg_poincare(model, p, y0).']);
    elseif nargin > 3 && isnumeric(varargin{4})
        raise('hg:argument', ['hg_poincare takes no time span: hg_poincare(model, p, y0). ' ...
                              'The option Points sets the length of the run.']);
    end
    inputs = plain_inputs(varargin, start_length(varargin{3}));
    if isa(varargin{1}, 'function_handle')
        for k = 4 + find(strcmpi(inputs(4:end - 1), 'Section'))
            inputs{k} = with_state_names(inputs{k}, getfield(hg_model(inputs{1}), 'states'));
        end
    end
    result = hg_core('poincare', inputs{:});
    if nargout > 0
        s = result;
    else
        print_runs(result);
    end
end

function text = with_state_names(text, names)
    for k = 1:numel(names) * ischar(text)
        text = regexprep(text, sprintf('(?<!\\w)[a-zA-Z]\\(\\s*%d\\s*\\)', k), ['(' names{k} ')']);
    end
end
