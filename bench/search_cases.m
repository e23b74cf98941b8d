function cases = search_cases()
    % SEARCH_CASES  Rows of a name, and a function of further options that counts what it finds.

    orbits = @(varargin) @(more) numel(hg_orbits(varargin{:}, 'Threads', 1, more{:}));
    pieces = @(varargin) @(more) max(getfield(hg_response(varargin{:}, 'Branches', 'all', ...
                                                          more{:}), 'piece'));
    duffing = 'xdd + 0.05*v + x + x^3 = 2*cos(W*t)';
    stop = 'xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)';
    link = 'q%d'''' + 0.05*q%d'' + 3*q%d - q%d - q%d + q%d^3 = %d*cos(t)';
    chain = arrayfun(@(k) sprintf(link, k, k, k, mod(k, 6) + 1, mod(k + 4, 6) + 1, k, k == 1), ...
                     1:6, 'UniformOutput', false);
    cases = {'Duffing, periods 1 and 3', orbits(duffing, 3.6, 'Cycles', [1 3])
             'Chaotic twin well, periods to 3', ...
             orbits('xdd + 0.2*v - x + x^3 = 0.3*cos(t)', [], 'Cycles', 1:3)
             'Stop', orbits(stop, 1.25)
             'Wall, periods to 3', ...
             orbits('xdd + x = cos(2.8*t)', [], 'Barrier', 'x >= 0', 'Restitution', 0.8, ...
                    'Cycles', 1:3)
             'Sticking', orbits('xdd + 0.05*v + x + 0.6*sign(v) = cos(0.4*t)', [])
             'Jenkins', orbits('xdd + 0.05*v + x + jenkins(x, 3, 0.5) = 0.8*cos(1.2*t)', [])
             'Hertz contact', orbits('xdd + 0.1*v + 20*max(x, 0)^1.5 - 1 = 0.8*cos(2*t)', [])
             'Ring of six masses', orbits(chain, [])
             'Two limit cycles', orbits('xdd + (0.1 - x^2 + 0.3*x^4)*v + x', [])
             'Clock', orbits('xdd + 0.1*v + sin(x)', [], 'Reset', {'x > 0', 'v = v + 0.3'})
             'All branches of Duffing', pieces(duffing, [], [3 7])
             'All branches with a stop', pieces(stop, [], [0.5 2.5])};
end
