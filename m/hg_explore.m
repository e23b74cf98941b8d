function varargout = hg_explore(model, p, varargin)
    % HG_EXPLORE  A window in which you drag the parameters and watch the motion.
    %   HG_EXPLORE(MODEL, P) opens a figure with a slider and a box for each number in P, the time
    %   history with its events, and the phase plane with its switches, where a click sets the
    %   start. MODEL is a catalogue name, equation text, a function handle, or the result of
    %   HG_MODEL or HG_STRUCTURE. P is a number, a struct, or []. A third panel shows the view
    %     'steady'          the periodic motion to which the start leads
    %     'spectrum'        the frequencies in the motion
    %     'section'         the state once in each period of the forcing, or at each maximum
    %     'response'        the response curve over one slider's range, with the present point
    %     'approximations'  HG and the other methods over the exact motion, each with its error
    %   The button prints the calls that make all three. Errors and warnings show in the window.
    %
    %   HG_EXPLORE(MODEL, P, NAME, VALUE, ...) takes these options:
    %     Ranges     a struct with [lo hi] for some sliders; others go from 0 to twice their value.
    %                A number typed outside a range widens it.
    %     Start      the state at t = 0
    %     Time       the length of the time history; by default some swings
    %     View       the view at first; 'approximations' for the catalogue, and else 'steady', or
    %                'spectrum' if there is no such motion
    %     TimeLimit  the seconds after which the run or the view is cut short (default 2)
    %     Barrier, Restitution, Friction, Reset, Tables   as for HG_MODEL
    %
    %   WINDOW = HG_EXPLORE(...) gives the figure. It needs a display, and in Octave the qt toolkit,
    %   which "octave" has and "octave-cli" lacks.
    %
    %   Example:
    %     hg_explore('heaviside', 3.2);
    %     p = struct('F', 0.5, 'W', 1.25);
    %     hg_explore('xdd + 0.1*v + x + 4*max(x - 1, 0) = F*cos(W*t)', p, 'View', 'response', ...
    %                'Ranges', struct('W', [0.5 2]));
    %
    %   See also HG_SIMULATE, HG_SOLVE, HG_RESPONSE, HG_POINCARE, HG_PLOT.

    if nargin < 1
        raise('hg:argument', 'hg_explore needs a model, as in hg_explore(''heaviside'', 3.2).');
    elseif nargin < 2
        p = [];
    elseif ischar(p) || isstring(p)
        raise('hg:argument', 'Options follow the parameters: hg_explore(model, [], name, value).');
    end
    names = {'Ranges', 'Start', 'Time', 'View', 'TimeLimit', ...
             'Barrier', 'Restitution', 'Friction', 'Reset', 'Tables'};
    given = hgosc.input.take_options(varargin, names);
    inputs = hgosc.input.plain_options({model, p});
    host = struct('core', @hg_core, 'kind_of', @result_kind, 'plain_inputs', @plain_inputs, ...
                  'titles', false);
    problem = hgosc.explore.problem_of(host, inputs{:}, given);
    check_display();

    window = hgosc.explore.new_window(problem);
    hgosc.explore.respond(window, 'open', 1);
    varargout = repmat({window}, 1, nargout > 0);
end

function check_display()
    if ~exist('OCTAVE_VERSION', 'builtin')
        has_controls = feature('ShowFigureWindows');
        advice = 'Start MATLAB with one, and without -nodisplay or -noFigureWindows';
    else
        has_controls = have_window_system() && any(strcmp(available_graphics_toolkits(), 'qt'));
        advice = ['In Octave it also needs the qt toolkit: on a desktop, or over "ssh -X", ' ...
                  'start "octave" and not "octave-cli"'];
    end
    if ~has_controls
        raise('hg:graphics', ['hg_explore needs a display. %s. Without one, hg_plot and ' ...
                              'hg_print write pictures to files.'], advice);
    end
end
