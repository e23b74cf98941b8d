function cases = lane_cases()
    % LANE_CASES  The forced oscillators of the long runs: name, equation, frequency and options.

    cases = {'twin well', 'xdd + 0.25v - x + x^3 = 0.4cos(t)', 1, {}
             'pendulum', 'xdd + 0.5v + sin(x) = 1.15cos(2t/3)', 2 / 3, {}
             'stop', 'xdd + 0.1v + x + 4max(x - 1, 0) = 0.5cos(1.25t)', 1.25, {}
             'backlash', ['xdd + 0.1v + (1 + 0.2cos(0.9t))*(max(x - 1, 0) + min(x + 1, 0)) = ' ...
                          '0.1 + 0.1cos(0.9t)'], 0.9, {}
             'wall', 'xdd + x = cos(2.8t)', 2.8, {'Barrier', 'x >= 0', 'Restitution', 0.8}
             'sticking', 'xdd + 0.05v + x + 0.6sign(v) = cos(0.4t)', 0.4, {}
             'jenkins', 'xdd + 0.05v + x + jenkins(x, 3, 0.5) = 0.8cos(1.2t)', 1.2, {}
             'Hertz', 'xdd + 0.1v + 20max(x, 0)^1.5 - 1 = 0.8cos(2t)', 2, {}};
end
