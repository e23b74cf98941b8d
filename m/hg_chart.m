function ch = hg_chart(varargin)
    % HG_CHART  The stability chart of the zero solution under parametric forcing.
    %   CH = HG_CHART(MODEL, P, {NAME1, VALUES}, {NAME2, [LO HI]}) finds, for each of the VALUES of
    %   the parameter NAME1, where the zero solution changes its stability as NAME2 goes from LO to
    %   HI. MODEL is equation text, a function handle or the result of HG_MODEL. P is a number, a
    %   struct of named numbers, or [], and leaves both names out.
    %
    %   The model may be damped and nonlinear, have several coordinates, and switch its coefficients
    %   in time. Zero must be a solution at which it has a linearisation: abs(x) has none. If x
    %   appears only as x - c, then c may take the place of zero.
    %
    %   CH = HG_CHART(..., 'Threads', N) uses at most N threads; the result does not depend on it.
    %
    %   The fields of CH are:
    %     edges           a cell; edges{i} is a row of the rising values of NAME2 at which stability
    %                     changes for VALUES(i), or NaN, with a warning, if they were not found
    %     stable          for each value, whether zero is stable at LO
    %     names, values, range
    %
    %   Example:
    %     mathieu = 'xdd + (a - 2*q*cos(2*t))*x';
    %     hg_chart(mathieu, [], {'q', 1}, {'a', [-1 5]})
    %     hg_plot(hg_chart(mathieu, [], {'q', 0:0.1:5}, {'a', [-5 10]}));
    %
    %   See also HG_RESPONSE, HG_PLOT, HG_EXPORT.

    if nargin < 4 || ~iscell(varargin{3})
        raise('hg:argument', ['hg_chart needs a model, its parameters or [], and two axes: ' ...
                              'hg_chart(model, p, {name1, values}, {name2, [lo hi]}).']);
    end
    inputs = plain_inputs(varargin);
    result = hg_core('chart', inputs{:});
    if nargout > 0
        ch = result;
    else
        print_chart(result);
    end
end
