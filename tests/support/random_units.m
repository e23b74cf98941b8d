function u = random_units(seed)
    % RANDOM_UNITS  A seeded change of units, origin, clock and order of equations.
    %   U = RANDOM_UNITS(SEED) has the fields length and origin, each for the unknowns x, y and z,
    %   time, delay (in units of time) and reversed. SEED 0 changes nothing. Odd seeds move the
    %   origin, by 10 to 1000 lengths. U.text(TEMPLATE) writes equations, barriers or resets in the
    %   new units: there $x, $x' and $x'' are the old x and its rates, $t is the old time, and $s
    %   the new time with the delay, for a forcing such as cos(W*$s). #x2 is the new x for an old 2.

    u = struct('length', [1 1 1], 'origin', [0 0 0], 'time', 1, 'delay', 0, 'reversed', false);
    if seed > 0
        r = uniform_numbers(seed, 12);
        u.length = 10.^(18 * r(1) - 10 + 4 * r(2:4) - 2);
        u.origin = mod(seed, 2) * u.length .* sign(r(5:7) - 0.5) .* 10.^(1 + 2 * r(8:10));
        u.time = 10^(12 * r(11) - 8);
        u.delay = 7 * r(12);
        u.reversed = mod(seed, 4) > 1;
    end
    u.text = @(template) written(template, u);
end

function text = written(text, u)
    names = 'xyz';
    for k = 1:3
        [name, L] = deal(names(k), u.length(k));
        text = strrep(text, ['$' name ''''''], sprintf('(%.17g*%s'''')', u.time^2 / L, name));
        text = strrep(text, ['$' name ''''], sprintf('(%.17g*%s'')', u.time / L, name));
        text = strrep(text, ['$' name], sprintf('((%s - (%.17g))/%.17g)', name, u.origin(k), L));
        text = strrep(text, ['#' name], sprintf('%.17g + %.17g*', u.origin(k), L));
    end
    text = strrep(text, '$t', sprintf('(t/%.17g + %.17g)', u.time, u.delay));
    text = strrep(text, '$s', sprintf('(t + %.17g)', u.time * u.delay));
end
