function c = hg_response(varargin)
    % HG_RESPONSE  Periodic orbits along a parameter, with stability and bifurcations.
    %   C = HG_RESPONSE(MODEL, P, [WLO WHI]) follows the periodic response as the forcing frequency
    %   W goes from WLO to WHI, through folds and grazing points. MODEL is equation text, a handle
    %   @(x, v, t, W) or the result of HG_MODEL, and repeats in t after 2*pi/W. P is a number, a
    %   struct of named numbers, or [], and leaves W out.
    %
    %   C = HG_RESPONSE(MODEL, P, [LO HI], 'Over', NAME) does so over the parameter NAME, which P
    %   leaves out. Without forcing it follows a limit cycle.
    %
    %   C = HG_RESPONSE(..., 'Branches', 'all') adds the branches that leave at flips, branch points
    %   and grazing points, and isolated ones. Those are sought from seeded starts, four at each of
    %   32 values in the range. A search cannot prove that it found everything; Starts widens it.
    %
    %   C = HG_RESPONSE(..., 'Equilibria', true) adds the equilibria of a model without forcing,
    %   also those on a switch or a barrier, as pieces with 0 cycles. Limit cycles then start from
    %   their Hopf points too, stable or not.
    %
    %   C = HG_RESPONSE(MODEL, P, [LO HI], NAME, VALUE, ...) takes these options:
    %     Over       the name of a parameter of the equations, a barrier or a restitution
    %     Branches   'main' (default) or 'all'
    %     Cycles     with 'all' the longest period, in forcing periods (default 4); without it the
    %                period of the one subharmonic to follow
    %     Starts     the number of starts of the search (default 128)
    %     Equilibria true or false (default)
    %     Rotations  true: the search also gives branches with a drift. A Guess on one gives it
    %                without this.
    %     Lanes      false leaves the vector instructions out; 4, 8 or 16 sets their width
    %     Method     'exact' (shooting; the default) or 'hb' (harmonic balance; no rigid impacts,
    %                and one branch at a time)
    %     Harmonics  a count N for the mean and harmonics 1 to N, or a list; implies 'hb'
    %     Check      false leaves out the stability of 'hb'
    %     Guess      [x0 v0] near the orbit at LO from which to start
    %     Barrier, Restitution, Friction, Reset, Tables, as for HG_MODEL
    %
    %   C has a row for each point, in order along each piece:
    %     value         the parameter, whose name is C.over
    %     omega         the forcing frequency, or that of the limit cycle
    %     cycles        the period, in forcing periods
    %     amplitude     the largest x of each coordinate
    %     stable        true where no Floquet multiplier lies outside the unit circle
    %     multipliers   largest modulus first
    %     eigenvalues   with Equilibria: theirs, largest real part first. Each of the two fields
    %                   is NaN in the rows of the other.
    %     drift         how far each coordinate advances in a period; its amplitude is taken
    %                   without that mean motion
    %     start         [x0 v0] at t = 0; give it to HG_SOLVE as Guess, or to HG_SIMULATE
    %     piece         from 1; it rises with each branch, and at each break in one
    %   C.closure is the most, over its swing, by which a tested orbit missed its start when it was
    %   run over its period.
    %   C.bifurcations is a struct array with kind ('fold', 'flip', 'torus', 'graze', 'branch' or
    %   'hopf'), value, omega, cycles, amplitude and index, its row. If a piece cannot be finished,
    %   C.complete is false and the warning hg:incomplete says where and why.
    %
    %   Example:
    %     model = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)';
    %     hg_response(model, [], [0.5 2.5])
    %     c = hg_response('xdd + 0.1*v + x = cos(W*t)', [], [1.2 3], 'Barrier', 'x <= 1');
    %     c = hg_response(model, [], [0.6 0.9], 'Branches', 'all');
    %     hg_response('xdd - (mu - x^2)*v + x', [], [-1 1], 'Over', 'mu', 'Equilibria', true)
    %
    %   See also HG_BOUNDARIES, HG_ORBITS, HG_CHART, HG_BACKBONE, HG_SOLVE, HG_PLOT, HG_EXPORT.

    inputs = plain_inputs(with_range(varargin, 'hg_response', '[Wlo Whi]'), [], true);
    result = hg_core('response', inputs{:});
    if nargout > 0
        c = result;
    else
        print_curve(result);
    end
end
