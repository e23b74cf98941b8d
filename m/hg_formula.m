function [text, deviation, true_error] = hg_formula(varargin)
    % HG_FORMULA  A solution as a formula in t, for Octave, MATLAB or LaTeX.
    %   TEXT = HG_FORMULA(SOL) writes a result of HG_SOLVE or HG_BALANCE as one expression that
    %   needs nothing but t, which may be an array and lie in any period. EVAL(TEXT) has the shape
    %   of t or, with several coordinates, a column for each.
    %
    %   First-order HG of a piecewise-polynomial equation gives its closed form, piece by piece, and
    %   harmonic balance its Fourier sum. Any other solution gives a Fourier series or a piecewise
    %   Chebyshev series, whichever is shorter.
    %
    %   A result of HG_BVP, or of HG_SIMULATE with 'Method', 'hg', gives a formula in its variable
    %   that holds over its span. It keeps no more digits than the result has, so with few
    %   Iterations it is a short polynomial on each piece.
    %
    %   TEXT = HG_FORMULA(SOL, STYLE) takes 'octave' (the default; also 'matlab') or 'latex'. The
    %   LaTeX text goes in math mode and needs the package amsmath.
    %
    %   [TEXT, DEVIATION, TRUE_ERROR] = HG_FORMULA(...) also gives how far the formula may be from
    %   HG_EVAL, and from the exact solution. The last is NaN for a periodic solution.
    %
    %   HG_FORMULA(..., 'Tol', TOL) allows a deviation of TOL times the amplitude, for a shorter
    %   formula. The default is 1e-12, or 1e-5 for LaTeX.
    %
    %   Example:
    %     sol = hg_solve('heaviside', 3.2);
    %     t = linspace(0, 10, 200);
    %     x = eval(hg_formula(sol));
    %     hg_formula(sol, 'latex')
    %     early = hg_simulate('heaviside', 3.2, [0 4], [1 0], 'Method', 'hg', 'Iterations', 1);
    %     hg_formula(early)
    %
    %   See also HG_SOLVE, HG_BALANCE, HG_SIMULATE, HG_BVP, HG_EVAL.

    if nargin < 1
        raise('hg:argument', 'hg_formula needs a solution, as in hg_formula(sol, ''latex'').');
    end
    rest = hgosc.input.plain_options(varargin(2:end));
    if nargin == 1 || isstruct(rest{1}) || (ischar(rest{1}) && strcmpi(rest{1}, 'Tol'))
        rest = [{'octave'}, rest];
    end
    [written, deviation, true_error] = hg_core('formula', varargin{1}, rest{:});
    if nargout > 0
        text = written;
    elseif isnan(true_error)
        fprintf('%s\n%% within %.2g of hg_eval\n', written, deviation);
    else
        fprintf('%s\n%% within %.2g of the exact solution, and %.2g of hg_eval\n', ...
                strrep(written, ') + (', sprintf(') + ...\n(')), true_error, deviation);
    end
end
