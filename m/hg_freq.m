function [w, info] = hg_freq(varargin)
    % HG_FREQ  The frequency of an oscillator over arrays of parameters, on all cores.
    %   W = HG_FREQ(MODEL, P) gives the omega of HG_SOLVE element by element. P is an array (the
    %   values of eps, or of the only parameter), a struct of named arrays, or []. The arrays
    %   broadcast as they do in A + B, so a row and a column give a table.
    %
    %   W = HG_FREQ(MODEL, P, NAME, VALUE, ...) takes the options of HG_SOLVE. Amplitude and H may
    %   be arrays too. Threads caps the number of threads, on which the results do not depend.
    %
    %   [W, INFO] = HG_FREQ(...) also gives a struct of arrays of the size of W:
    %     failed              true where W is NaN
    %     reason, identifier  cells: the message and the identifier of that error, or ''
    %     converged, omega_exact, rel_error, error_estimate, amplitude, as from HG_SOLVE
    %     h                   h1 of first-order HG, or the h of 'ham'
    %
    %   A point that fails does not stop the others. One warning tells of all that failed
    %   (hg:failedPoints), did not converge (hg:notConverged) or are over 2 % off (hg:accuracy).
    %
    %   Example:
    %     w = hg_freq('modulus', 0:0.01:4);
    %     [w, info] = hg_freq('signum', [1 2 4], 'Amplitude', [0.5; 1], 'Method', 'exact');
    %
    %   See also HG_SOLVE, HG_COMPARE, HG_BACKBONE.

    if nargin < 2
        varargin = with_parameters(varargin, 'hg_freq');
    end
    inputs = plain_inputs(varargin, [], true);
    [by_ode45, options] = hgosc.by_ode45.is_wanted(inputs(3:end));
    if by_ode45
        [omega, info] = hgosc.by_ode45.freq(@hg_core, inputs{1}, inputs{2}, options);
    elseif nargout == 1
        omega = hg_core('freq', inputs{:});
    else
        [omega, info, failures] = hg_core('freq', inputs{:});
        info = with_reasons(info, failures);
    end
    if nargout > 0
        w = omega;
    else
        print_sweep(omega, info);
    end
end

function info = with_reasons(info, failures)
    % The cells share a few texts, so they stay small. Only the first failures have their own.
    shape = size(failures.status);
    kind = failures.status + 1;
    general = strcat(failures.identifiers, ': call hg_solve at this point for the details.');
    general{1} = '';
    info.failed = failures.status > 0;
    info.reason = reshape(general(kind), shape);
    info.reason(find(info.failed, max(numel(failures.reasons), 1))) = failures.reasons;
    info.identifier = reshape(failures.identifiers(kind), shape);
end
