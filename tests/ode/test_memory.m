function tests = test_memory()
    % A value that is set once is a constant; one that carries the state or time is memory.
    tests = localfunctions();
end

function has_frequency(f, k)
    % Of x'' + x + k max(x, 0), in closed form.
    sol = hg_solve(f, [], 'Method', 'exact');
    assert_close(sol.omega, 2 / (1 + 1 / sqrt(1 + k)), 1e-12, func2str(f));
end

function test_constants_that_are_set_once()
    clean_up = scratch_folder(); %#ok<NASGU>
    bodies = {'persistent c; if isempty(c), c = 3.2; end, k = c;', 'persistent c = 3.2; k = c;', ...
              ['persistent c done; if isempty(done), c.k = max(eig([3.2 0; 0 1])); done = ' ...
               'true; end, k = c.k;'], ...
              'persistent n; if isempty(n), n = 0; end, n = n + 1; k = 3.2;', ...
              'global set_once; if isempty(set_once), set_once = 3.2; end, k = set_once;', ...
              'started = clock(); unused = rand(); k = 3.2;'};
    for k = 1:numel(bodies)
        name = sprintf('stiffness%d', k);
        write_function(name, ['function k = ' name '()'], bodies{k});
        for turn = 1:2
            has_frequency(@(x, v, t) -x - feval(name) * max(x, 0), 3.2);
            assert_close(last_state(@(t, y) -feval(name) * y, [0, 1], 1), exp(-3.2), 1e-14, ...
                         bodies{k});
        end
    end
    assert(isempty(who('global')));
end

function test_what_only_running_can_tell()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('spring', 'function f = spring(x, new)', 'persistent k', ...
                   'if isempty(k), k = 1; end', 'if nargin > 1, k = new; end', ...
                   'f = k * max(x, 0);');
    write_function('counted', 'function k = counted()', 'persistent n c', ...
                   'if isempty(n), n = 0; end', 'n = n + 1;', 'if n == 1, c = 3.2; end', 'k = c;');
    for k = [3.2, 5, 1]
        spring(0, k);
        has_frequency(@(x, v, t) -x - spring(x), k);
        has_frequency(@(t, y) [y(2); -[1, 0] * y - spring(y(1))], k);
    end
    has_frequency(@(x, v, t) -x - counted() * x * (x > 0), 3.2);
    has_frequency(@(x, v, t) -x - numel(get(0, 'ScreenSize')) * max(x, 0), 4);
    spring(0, 2);
    [~, y] = assert_warning(@() last_state(@(t, y) -spring(y), [0, 1], 1), 'hg:blackBox');
    assert_close(y, exp(-2), 1e-3, 'hg_ode, with the value that was set');
end

function test_running_does_not_pass_over_a_branch()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('hidden', 'function a = hidden(x, v, t)', ...
                   'a = -numel(get(0, ''ScreenSize'')) * x;', ...
                   'if abs(x - 0.731) < 1e-6, a = 0; end');
    assert_error(@() hg_model(@hidden), 'hg:handle', 'it calls get');
end

function test_memory_is_refused_and_left_alone()
    clean_up = scratch_folder(); %#ok<NASGU>
    bodies = {'if isempty(m), m = x; end, a = -x - m;', ...
              'if isempty(m), m = 0; end, a = m - x; m = t;', ...
              'if isempty(m) || x > 1, m = 1; end, if x < -1, m = -1; end, a = -x - m;'};
    for k = 1:numel(bodies)
        name = sprintf('remembers%d', k);
        write_function(name, ['function a = ' name '(x, v, t)'], 'persistent m', ...
                       'if nargin == 0, a = m; return, end', bodies{k});
        assert_error(@() hg_model(str2func(name)), 'hg:handle', 'persistent variable m');
        assert(isempty(feval(name)));
    end
end
