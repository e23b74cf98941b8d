function y = linear_contact_run(s, last)
    % LINEAR_CONTACT_RUN  The state at the time LAST of a system like the WOODPECKER.
    %   It shares nothing with hgosc: each phase is a matrix exponential, whose events are found by
    %   fzero, and each impact is solved by cases. Only one barrier may be touched at a time.
    y = [s.start(:); 1];
    [t, held, side] = deal(0);
    while t < last
        [A, watches] = phase_of(s, held, side);
        [span, event] = first_event(A, watches, y, last - t);
        y = expm(A * span) * y;
        t = t + span;
        if event > 0 && event <= 3
            [y, side] = strike(s, event, y);
            held = event * (s.e(event) == 0);
        elseif event == 4
            held = 0;
        elseif event > 4
            side = (side == 0) * (11 - 2 * event);
        end
        if held > 0
            [held, side] = settle(s, held, side, y, event);
        end
    end
    y = y(1:end - 1).';
end

function [held, side] = settle(s, held, side, y, event)
    [~, watches] = phase_of(s, held, side);
    if side == 0 && any(watches(5:6, :) * y < 0)
        side = sign((watches(6, :) - watches(5, :)) * y);
        [~, watches] = phase_of(s, held, side);
    end
    held = held * (event == 4 || watches(4, :) * y > 0);
end

function [A, watches] = phase_of(s, held, side)
    % The watches stay positive: the gaps, the normal force, and the slip or the two margins.
    forces = [-s.K, zeros(3), s.f];
    watches = [s.G, zeros(3), -s.h; zeros(3, 6), ones(3, 1)];
    if held == 0
        a = s.M \ forces;
    else
        [g, t] = deal(s.G(held, :), s.T(held, :));
        law = [t * (side == 0), -side * s.mu, abs(side)];
        unknowns = [s.M, -g.', t.'; g, 0, 0; law] \ [forces; zeros(2, 7)];
        a = unknowns(1:3, :);
        watches([held, 4], :) = [watches(6, :); unknowns(4, :)];
        if side == 0
            watches(5:6, :) = s.mu * unknowns(4, :) + [-1; 1] * unknowns(5, :);
        else
            watches(5, :) = [0 0 0, side * t, 0];
        end
    end
    A = [zeros(3), eye(3), zeros(3, 1); a; zeros(1, 7)];
end

function [span, event] = first_event(A, watches, y, most)
    step = 2e-5;
    advance = expm(A * step);
    [span, event, count, z] = deal(most, 0, 0, advance * y);
    while all(watches * z > 0) && count * step < most
        [count, z] = deal(count + 1, advance * z);
    end
    for k = find(watches * z <= 0).'
        root = fzero(@(t) watches(k, :) * expm(A * t) * y, step * [max(count, 1e-3), count + 1], ...
                     optimset('TolX', 1e-18));
        if root < span
            [span, event] = deal(root, k);
        end
    end
end

function [y, side] = strike(s, j, y)
    rows = [s.G(j, :); s.T(j, :)];
    W = rows * (s.M \ rows.');
    b = [1 + s.e(j); 1] .* (rows * y(4:6));
    impulse = -W \ b;
    side = -sign(impulse(2)) * (abs(impulse(2)) > s.mu * impulse(1));
    if side ~= 0
        impulse = -b(1) / (W(1, :) * [1; -side * s.mu]) * [1; -side * s.mu];
    end
    y(4:6) = y(4:6) + s.M \ (rows.' * impulse);
end
