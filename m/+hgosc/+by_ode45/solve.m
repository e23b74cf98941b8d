function sol = solve(core, model, p, options)
    % SOLVE  The method 'ode45' of hg_solve: one cycle by the host's own integrator.
    %   The exact solution only says what kind of motion there is, and gives the error.

    names = {'RelTol', 'AbsTol', 'Tol', 'Amplitude', 'Guess', 'Mode', ...
             'Barrier', 'Restitution', 'Friction', 'Reset', 'Tables'};
    known = hgosc.input.take_options(options, names);
    [given, options] = hgosc.input.take_options({known}, {'RelTol', 'AbsTol', 'Tol'});
    given = checked_tolerances(given);
    if isfield(model, 'friction') || (isfield(known, 'Friction') && ~isempty(known.Friction))
        hgosc.refuse('hg:notApplicable', ...
                     'The method ode45 takes no Friction at a barrier. Use ''Method'', ''exact''.');
    end
    sol = hg_solve(model, p, options{:}, 'Method', 'exact');
    start = starting_state(sol);
    system = hgosc.by_ode45.oscillator(core, sol.model, sol.parameters, start(1), given);
    if isempty(sol.multipliers)
        cycle = follow_cycle(system, start);
    else
        cycle = settle(system, start);
    end

    t = cycle.t;
    [x, v] = deal(cycle.y(:, 1), cycle.y(:, 2));
    % Against a wall at the equilibrium, a period is two flights, and inelastic ones shrink.
    flights = 1;
    [decay, centre] = deal(1, 0);
    if isfield(sol.motion, 'centre')
        centre = sol.motion.centre;
    end
    if ~isempty(sol.model.barriers)
        flights = 1 + (sol.period > 1.5 * t(end));
        if sol.motion.decay < 1
            decay = (cycle.next(1) - centre) / (x(1) - centre);
        end
    end
    a = system.acceleration(cycle.y);
    sol.motion = core('interpolate', t, x, v, a, decay);
    if centre ~= 0
        sol.motion.centre = centre;
    end
    sol.method = 'ode45';
    sol.period = flights * t(end);
    sol.omega = 2 * pi / sol.period;
    sol.amplitude = x(1);
    sol.rel_error = sol.omega / sol.omega_exact - 1;
    sol.error_estimate = NaN;
    sol.converged = true;
    sol.iterations = 0;
    sol.options.Method = 'ode45';
    for name = fieldnames(given).'
        sol.options.(name{1}) = given.(name{1});
    end
    sol = resample(core, sol);
    if abs(sol.rel_error) > hgosc.result.usable_error()
        warning('hg:accuracy', ['The frequency is %.3g %% off the exact one. Give a smaller ' ...
                                '''RelTol'', or ''Tol'' with the method hg.'], 100 * sol.rel_error);
    end
end

function given = checked_tolerances(given)
    if isfield(given, 'Tol')
        hgosc.refuse('hg:option', 'Tol would have no effect here: ode45 takes RelTol and AbsTol.');
    end
    positive = @(value) isnumeric(value) && isreal(value) && all(value(:) > 0 & value(:) < Inf);
    least = 1e-14; % below this, rounding hides the error of a step
    if isfield(given, 'RelTol') && ~(positive(given.RelTol) && isscalar(given.RelTol) && ...
                                     given.RelTol >= least && given.RelTol < 1)
        hgosc.refuse('hg:option', 'RelTol must be one number, at least %g and less than 1.', least);
    end
    if isfield(given, 'AbsTol') && ~(positive(given.AbsTol) && any(numel(given.AbsTol) == [1, 2]))
        hgosc.refuse('hg:option', ...
                     'AbsTol must be one positive number, or one for x and one for v.');
    end
    if isfield(given, 'RelTol')
        least_in_matlab = 100 * eps; % its ode45 raises less to this, and warns at every call
        given.RelTol = max(double(given.RelTol), least_in_matlab);
    end
end

function start = starting_state(exact)
    if ~isscalar(exact.model.velocities) || size(exact.y, 2) ~= 2 || exact.forced || ...
       any(strncmp(exact.model.equations, 'when ', 5))
        hgosc.refuse('hg:notApplicable', ...
                     ['The method ode45 is for free motion with one coordinate. Use ''Method'' ' ...
                      '''hg'', ''hb'' or ''exact''.']);
    end
    start = [1, 0];
    if isfield(exact.options, 'Guess')
        model = exact.model;
        [~, places] = ismember([model.coordinates, model.velocities], model.states);
        start(:) = exact.options.Guess(places);
    elseif isfield(exact.options, 'Amplitude')
        start(1) = exact.options.Amplitude;
    end
    if isempty(exact.multipliers) && start(2) ~= 0
        hgosc.refuse('hg:option', ...
                     ['The method ode45 starts this oscillator from rest, so Guess cannot give ' ...
                      'it a speed. Give Amplitude, or use ''Method'', ''exact''.']);
    elseif ~isempty(exact.multipliers) && ~exact.stable
        hgosc.refuse('hg:notApplicable', ...
                     ['The method ode45 cannot settle on a limit cycle that repels. Use ' ...
                      '''Method'', ''exact''.']);
    end
end

function cycle = follow_cycle(system, start)
    out = hgosc.by_ode45.follow_swing(system, start);
    back = hgosc.by_ode45.follow_swing(system, out.next);
    cycle = struct('t', [out.t; out.t(end) + back.t], 'y', [out.y; back.y], 'next', back.next);
end

function cycle = settle(system, start)
    % A limit cycle starts at its largest x, or at its least if the amplitude is negative.
    state = start;
    for k = 1:2
        swing = hgosc.by_ode45.follow_swing(system, state);
        state = swing.next;
        if (state(1) > swing.y(1, 1)) == (start(1) >= 0)
            break
        end
    end
    % The budget of evaluations bounds this loop.
    drift = Inf;
    settled = 10 * system.rel_tol; % the errors of a cycle's steps add up to about this
    while drift > settled
        cycle = follow_cycle(system, state);
        drift = max(abs(cycle.next - state) ./ (max(cycle.y) - min(cycle.y)));
        state = cycle.next;
    end
end

function sol = resample(core, sol)
    sol.t = sol.t * sol.omega_exact / sol.omega;
    sol.checksum = core('checksum', sol);
    [sol.x, sol.v, ~, sol.y] = hg_eval(sol, sol.t);
    sol.checksum = core('checksum', sol);
end
