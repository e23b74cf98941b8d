function d = hg_boundaries(varargin)
    % HG_BOUNDARIES  The curves in a plane of two parameters on which the motion changes.
    %   D = HG_BOUNDARIES(MODEL, P, {NAME1, [LO HI]}, {NAME2, [LO HI]}) follows the folds, flips,
    %   torus points, branch points and grazing points of periodic orbits through that rectangle.
    %   Without forcing the orbits are limit cycles, and the equilibria have boundaries too, among
    %   them Hopf curves. MODEL is equation text, a function handle, or the result of HG_MODEL or
    %   HG_STRUCTURE. P is a number, a struct of named numbers, or [], and leaves both names out.
    %
    %   The curves start from the bifurcations on the edges and on three lines across each way. A
    %   loop that lies between those lines is missed; a smaller rectangle shows it.
    %
    %   D = HG_BOUNDARIES(..., NAME, VALUE, ...) takes these options:
    %     Kinds     one of 'fold', 'flip', 'torus', 'graze', 'branch' and 'hopf', or a cell of them
    %     At        values of NAME2 at which every curve gets a point
    %     Cycles    the longest period of the orbits, in forcing periods (default 1)
    %     Starts    the number of starts of the search, over all the lines (default 128)
    %     Guess     [x0 v0] near an orbit that the search might miss
    %     Rotations true: the search also gives orbits with a drift, such as rotations
    %     Threads   the most that the search may use; the result does not depend on it
    %     Barrier, Restitution, Friction, Reset, Tables, as for HG_MODEL
    %
    %   D.curves is a struct array. Each has a kind, cycles (0 for equilibria), closed, and a row
    %   for each point of
    %     values    the two parameters
    %     start     [x0 v0] at t = 0; give it to HG_SOLVE as Guess, or to HG_SIMULATE
    %     omega     the frequency of the forcing, of the limit cycle, or at the Hopf point
    %     stable    true where nothing else makes the motion unstable, so that the change is seen
    %   D.points is a struct array with values, cycles, between (the kinds of two curves) and kind:
    %     'cusp'      two folds meet
    %     'meeting'   the same orbit lies on two curves, or one curve ends on the other
    %     'graze'     likewise, where one of them is of grazing
    %   If something could not be followed, D.complete is false and the warning hg:incomplete
    %   names it.
    %
    %   Example:
    %     duffing = 'xdd + 0.1*v + x + x^3 = F*cos(W*t)';
    %     hg_boundaries(duffing, [], {'W', [0.9 2]}, {'F', [0.02 0.4]})
    %     hg_plot(hg_boundaries('xdd + (a - 2*q*cos(2*t))*x + 0.1*v', [], ...
    %                           {'a', [-1 6]}, {'q', [0 2]}));
    %
    %   See also HG_RESPONSE, HG_CHART, HG_POINCARE, HG_PLOT, HG_EXPORT.

    if nargin < 4 || ~iscell(varargin{3})
        raise('hg:argument', ['hg_boundaries needs a model, its parameters or [], and two ' ...
                              'axes: hg_boundaries(model, p, {name1, [lo hi]}, ' ...
                              '{name2, [lo hi]}).']);
    end
    inputs = plain_inputs(varargin, [], true);
    result = hg_core('boundaries', inputs{:});
    if nargout > 0
        d = result;
    else
        print_boundaries(result);
    end
end
