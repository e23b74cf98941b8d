function orbits = hg_orbits(varargin)
    % HG_ORBITS  The periodic orbits that coexist, stable or not.
    %   ORBITS = HG_ORBITS(MODEL, P) gives the orbits with the period of the forcing, as a column of
    %   exact solutions like those of HG_SOLVE, by rising amplitude. MODEL is equation text, a
    %   function handle or the result of HG_MODEL. P is a number, a struct of named numbers, or [].
    %   Without forcing the orbits are limit cycles. Shifts of an orbit in time count once.
    %
    %   ORBITS = HG_ORBITS(MODEL, P, NAME, VALUE, ...) takes these options:
    %     Cycles     a list of the least periods to seek, in forcing periods (default 1). Each
    %                solution has its own in the field cycles.
    %     Rotations  true also gives the orbits whose angles go round, by the field drift. Else
    %                those come only if there is no other, and the motion from rest goes round.
    %     Starts     the number of starts of the search (default 128)
    %     Guess      a state such as [x0 v0]: one more start, which also sets the size of the
    %                others. Its orbit may have a drift.
    %     Threads    at most this many; the result does not depend on it
    %     Lanes      false leaves the vector instructions out; 4, 8 or 16 sets their width
    %     Barrier, Restitution, Friction, Reset, Tables, as for HG_MODEL
    %
    %   The starts are seeded. Their centre and their sizes come from the model, so its units and
    %   its origin do not matter. Half of them stay near the orbits found so far.
    %   Newton's method is tried from each, and wherever 100 periods of its transient nearly repeat.
    %   A search cannot prove that it found everything: Starts widens it. ORBITS may be empty.
    %
    %   Example:
    %     hg_orbits('xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)', 1.25)
    %     orbits = hg_orbits('xdd + 0.05*v + x + x^3 = 2*cos(W*t)', 3.6, 'Cycles', [1 3]);
    %     hg_plot(orbits);
    %     hg_orbits('xdd + 0.1*v + (1 + cos(2*t))*sin(x) = 0', [], 'Rotations', true)
    %
    %   See also HG_SOLVE, HG_RESPONSE, HG_PLOT, HG_EXPORT.

    if nargin < 2
        varargin = with_parameters(varargin, 'hg_orbits');
    end
    inputs = plain_inputs(varargin, [], true);
    found = hg_core('orbits', inputs{:});
    result = vertcat(found{:});
    if isempty(found)
        none = cell(0, 1);
        result = struct('omega', none, 'period', none, 'cycles', none, 'amplitude', none, ...
                        'stable', none, 'multipliers', none, 'drift', none);
    end
    if nargout > 0
        orbits = result;
    else
        print_orbits(result);
    end
end
