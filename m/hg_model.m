function model = hg_model(varargin)
    % HG_MODEL  Read and check the equations of an oscillator, or list the catalogue.
    %   MODEL = HG_MODEL(SOURCE) reads SOURCE, which is the name of a catalogue entry, equation text
    %   (a cell of texts for several equations), a function handle, or another model. MODEL is a
    %   plain struct that every function takes in place of SOURCE. Its fields coordinates and
    %   parameters show how the equations were understood.
    %
    %   MODEL = HG_MODEL(SOURCE, NAME, VALUE, ...) adds contacts, resets or tables. Every function
    %   that takes a model also takes these options:
    %     Barrier      an inequality in the coordinates and t, such as 'x >= 0', or a cell of them
    %     Restitution  from 0 to 1 (default 1): one for all barriers or one for each, as numbers or
    %                  as text in the parameters
    %     Friction     a cell with a row {mu, slip} for each barrier, or {[], []} for a smooth one.
    %                  mu is a number or text. slip is the speed of sliding, as text that is linear
    %                  in the velocities, or a cell of two in a plane. The sides of the barrier must
    %                  differ by the distance from it.
    %     Reset        a cell with a row {condition, assignments} for each rule, such as
    %                  {'x > 1', 'x = 0; v = v/2'}
    %     Tables       a struct of two-column arrays, for name(expression); P may hold them too
    %
    %   HG_MODEL() lists the catalogue, and NAMES = HG_MODEL() gives its names as a cell.
    %
    %   In an equation the unknowns are the names with a first or second derivative, t is time, and
    %   any other name is a parameter. The state is the positions, their velocities, and then the
    %   first-order states, as MODEL.states lists them. The switches are H, sign, abs, min, max,
    %   comparisons, ifelse, floor and its kin, mod, square, sawtooth, friction(v, kinetic, static)
    %   and jenkins(u, k, limit). In a plane, xd/hypot(xd, yd) sticks as sign does, and
    %   jenkins(u, k, limit, w) is the part along u of an element with one limit for u and w. Inside
    %   single quotes a prime is typed twice, so xdd and xdot are often easier to read.
    %
    %   Example:
    %     ball = hg_model('xdd = -g', 'Barrier', 'x >= 0', 'Restitution', 0.7);
    %     motion = hg_simulate(ball, struct('g', 9.81), [0 2], [1 0]);
    %
    %   See also HG_SOLVE, HG_SIMULATE.

    if nargin == 0
        [names, descriptions] = hg_core('catalogue');
        if nargout > 0
            model = names;
        else
            print_catalogue(names, descriptions);
        end
        return
    end
    inputs = plain_inputs(varargin);
    parsed = hg_core('model', inputs{:});
    if nargout > 0
        model = parsed;
    else
        names = parsed.coordinates';
        if strcmp(parsed.type, 'structure') && numel(names) > 3
            names = [names(1), {'...'}, names(end)];
        end
        fprintf('Model in %s\n', strjoin(names, ', '));
        print_model(parsed);
    end
end

function print_catalogue(names, descriptions)
    for k = 1:numel(names)
        entry = hg_core('model', names{k});
        fprintf('%-16s %s\n', names{k}, strjoin([entry.equations; entry.barriers]', ', '));
        fprintf('%-16s %s\n', '', descriptions{k});
    end
end
