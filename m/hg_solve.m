function sol = hg_solve(varargin)
    % HG_SOLVE  The periodic response of an oscillator, with its true error.
    %   SOL = HG_SOLVE(MODEL, P) gives the first-order homotopy-Galerkin (HG) solution. MODEL is a
    %   catalogue name, equation text, a function handle or the result of HG_MODEL. P gives the
    %   parameters: a struct of numbers, [] if there are none, or one number for eps or for a sole
    %   parameter. Without an output a summary is printed. Errors beyond 2 % raise the warning
    %   hg:accuracy.
    %
    %   SOL = HG_SOLVE(MODEL, P, NAME, VALUE, ...) takes these options, in any case:
    %     Amplitude   x(0), default 1; for a limit cycle only a start
    %     Method      'hg' (default), 'exact', 'hb', 'lp', 'ham', 'nstt' or 'ode45'
    %     Tol         restart HG until the relative error is this small, such as 1e-10
    %     Iterations  restart HG this many times
    %     Weights     of first-order HG: 'step', 'tsin' or 'galerkin'
    %     Switching   of first-order HG: 'newton' (default), 'frozen' or 'exact'
    %     Operator    of HG with a barrier: 'damped' (default) or 'undamped'
    %     Order       of 'lp' (default 2) and 'ham' (default 3)
    %     H           the convergence control of 'ham'
    %     Harmonics   of 'hb': a count N for 0 to N, or a list such as [1 3]
    %     Guess       a state such as [x0 v0], to pick one of several orbits, or a rotation
    %     Cycles      k for a subharmonic, whose least period is k forcing periods; its omega is W/k
    %     Mode        the linear mode to start from, for free motion in several coordinates
    %     Check       false skips the exact reference, and so the true error and the stability
    %     RelTol, AbsTol        of 'ode45'
    %     Barrier, Restitution, Friction, Reset, Tables   as for HG_MODEL
    %   With forcing, several coordinates, first-order states, sticking or impacts (but for the
    %   paper's impact pendulum), 'hg' is always restarted HG. An orbit may repeat but for an
    %   advance, as a pendulum that goes over the top, a drill string or a pulled block does.
    %
    %   The main fields of SOL are:
    %     omega, period, amplitude
    %     t, x, v, y              columns over one period from t = 0; y is the whole state
    %     h                       [h1 h2] of first-order HG
    %     omega_exact, rel_error  from event-driven integration; omega / omega_exact - 1
    %     converged, iterations, error_estimate, history
    %     stable, multipliers     of a forced orbit or a limit cycle
    %     drift                   how far each coordinate advances in a period; 2*pi for a turn
    %     contact_force, events   with barriers: their forces at the times t; the impacts and more
    %
    %   Example:
    %     hg_solve('heaviside', 3.2)
    %     hg_solve('xdd + 0.2*v + sin(x) = 1.2', [], 'Method', 'exact')
    %     p = struct('m', 2, 'k', 50, 'F', 3);
    %     sol = hg_solve('m*xdd + k*x + F*sign(x) = 0', p, 'Amplitude', 0.1, 'Tol', 1e-10);
    %
    %   See also HG_EVAL, HG_FREQ, HG_BALANCE, HG_COMPARE, HG_FORMULA, HG_PLOT.

    % A call in a loop would spend a fifth of its time in solve_any, so the usual one goes round.
    texts = cellfun('isclass', varargin, 'char');
    if nargin > 1 && texts(1) && isrow(varargin{1}) && ...
       all(texts | cellfun('isclass', varargin, 'double')) && ~any(strcmpi(varargin, 'ode45'))
        result = hg_core('solve', varargin{:});
    else
        result = solve_any(varargin);
    end
    if nargout > 0
        sol = result;
    else
        print_solution(result);
    end
end

function result = solve_any(inputs)
    if numel(inputs) < 2
        inputs = with_parameters(inputs, 'hg_solve');
    end
    inputs = plain_inputs(inputs, [], true);
    [by_ode45, options] = hgosc.by_ode45.is_wanted(inputs(3:end));
    if by_ode45
        result = hgosc.by_ode45.solve(@hg_core, inputs{1}, inputs{2}, options);
    else
        result = hg_core('solve', inputs{:});
    end
end
