function tests = test_translation()
    % What is translated and what is not, and what the translation leaves alone.
    tests = localfunctions();
end

function r = angle_by_cells(y)
    c = cell(1, 2);
    [c{:}] = deal(y(1), y(2));
    r = atan2(c{:});
end

function test_functions_of_the_host()
    points = [0.3, -1.7; -0.8, 0.4; 1.9, 0.1];
    for f = {@(y) norm(y, 1) + norm(y, Inf) + norm(y * y', 'fro') + vecnorm(y) + sumsq(y), ...
             @(y) sort(y, 'descend')' * cumprod(y) + trace(kron(y, y')) + sum(sum(y * y', 2)), ...
             @(y) det(toeplitz(y)) + [1, 2, 3] * (y * y' + eye(3))^-2 * y, ...
             @(y) [1, 2] * ([y, y.^2] \ [1; 2; 3]) + pinv(y) * [1; 1; 0] + y' / [1, 2, 3], ...
             @(y) log1p(y(1)^2) + expm1(y(2)) + cot(y(3)) + nthroot(y(2), 5) + 2^y(1), ...
             @(y) nnz(y > 0) + xor(y(1) > 0, y(3) > 1) + sum(y(y < 0.35)) + real(sqrt(y(1))), ...
             @(y) fix(y(1)) + ceil(y(2)) + round(y(3)) + rem(y(1), 0.7) + mod(y(2), -0.3), ...
             @(y) sum(cat(3, y, y.^2), 3)' * y + median(y) + angle_by_cells(y), ...
             @(y) std(y) + y' * (conv(y, [1; -2; 3], 'same') + filter(1, [1, 0.5], y)) + ...
             [1, 2, 4] * gradient([y, y.^2], 2) * [1; 3], ...
             @(y) max(max(y * y', [], 2)) + find(y < 0, 1) + trapz(y) + linspace(y(1), 1, 3) * y}
        same_rate(f{1}, points);
    end
end

function test_interpolation_inside_and_outside()
    [x, v] = deal([0, 1, 3, 4], [2, -1, 0.5, 3]);
    for method = {'linear', 'nearest', 'previous', 'next', 'pchip', 'spline'}
        same_rate(@(y) interp1(x, v, y, method{1}, 7), [-1, 0.4, 2.2, 5]);
    end
    same_rate(@(y) interp1(fliplr(x), v, y, 'linear', 'extrap'), [-1, 2.2, 5]);
    same_rate(@(y) max(interp1(v, y), 0) + interp1(x, v * y, y, 'linear', 0), [0.5, 1, 2.2, 3.5]);
end

function test_searches_in_a_long_table()
    T = 0:0.01:2.5;
    V = cos(1:numel(T));
    [first, last] = deal(@(k) k(1), @(k) k(end));
    for index = {@(t) sum(t >= T), @(t) floor(100 * t) + 1, @(t) find(T > t, 1) - 1, ...
                 @(t) max(find(T <= t)), @(t) last(find(T <= t)), @(t) first(find(T > t)) - 1, ...
                 @(t) numel(find(t >= T)), @(t) lookup(T, t)} %#ok<MXFND>
        assert_close(last_state(@(t, y) V(index{1}(t)), [0, 2], 0), sum(V(1:200)) / 100, 1e-11, ...
                     func2str(index{1}));
    end
end

function test_states_that_rest_on_a_switch()
    for f = {@(y) y == 0, @(y) y ~= 0, @(y) y > 0, @(y) y >= 0, @(y) sign(y) == 0, @(y) ~y, ...
             @(y) round(y), @(y) y == 1 || y == -1}
        same_rate(f{1}, [0, 1]);
    end
end

function test_switches_that_are_undefined_where_they_are_not_reached()
    y = last_state(@(t, y) [1; y(1) > 0 && sqrt(y(1)) > 1], [0, 3], [-1, 0]);
    assert_close(y, [2, 1], 1e-14, 'the time above 1');
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('hertz', 'function d = hertz(t, y)', 'd = 0;', ...
                   'if t > 1, d = max((t - 1)^1.5 - 1, 0); if d > 7, d = 7; end, end');
    assert_close(last_state(@hertz, [0, 6], 0), 0.4 * 31 - 3 + 7, 1e-14, 'the integral');
end

function test_many_branches_cost_their_number()
    clean_up = with_corpus(); %#ok<NASGU>
    length_of = @(n) numel([hg_model(@(t, y) chain_of_stops(t, y, n)).equations{:}]);
    assert(length_of(8) < 2.5 * length_of(4));
end

function test_sliding_through_an_early_return()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('relay', 'function d = relay(t, y)', 'd = [0; 0];', ...
                   'if y(1) > 0, d = [-1; 3]; return, end', 'd = [3; -1];');
    assert_close(last_state(@relay, [0, 2], [1, 0]), [0, 5], 1e-14, 'Filippov''s motion');
end

function test_errors_are_raised_where_the_motion_meets_them()
    clean_up = with_corpus(); %#ok<NASGU>
    assert_error(@() last_state(@guarded_tank, [0, 9], [400, 4]), 'tank:overflow', 'at t = 0.3');
    assert_error(@() last_state(@guarded_tank, [0, 9], [-1, 0]), 'tank:empty');
    write_function('narrow', 'function d = narrow(t, y)', 'd = 1;', ...
                   'if abs(y - 50) < 1e-4, error(''my:band'', ''in the band''); end');
    assert_close(last_state(@narrow, [0, 49], 0), 49, 1e-14, 'before the band');
    assert_error(@() last_state(@narrow, [0, 100], 0), 'my:band');
    write_function('unset', 'function d = unset(t, y)', 'if t < 1, u = 1; end', 'd = u;');
    assert_error(@() last_state(@unset, [0, 2], 0), 'Octave:undefined-function');
    assert_error(@() last_state(@(t, y) y(3), [0, 2], 0), 'Octave:index-out-of-bounds');
    [~, run] = assert_warning(@() hg_simulate(@narrow, [], [0, 100], 0), 'hg:domain');
    assert_close(run.end_time, 50 - 1e-4, 1e-12, 'where the other functions stop');
end

function test_run_stops_where_a_record_ends()
    f = @(t, y) interp1([0, 1, 2], [0, 1, 2], t);
    [message, y] = assert_warning(@() last_state(f, [0, 3], 0), 'hg:domain');
    assert(~isempty(strfind(message, 'NaN from t = 2,')), '%s', message);
    assert_close(y, 2, 1e-9, 'the integral so far');
    [message, ~] = assert_warning(@() hg_simulate(f, [], [0, 3], 0), 'hg:domain');
    assert(~isempty(strfind(message, 'interp1')), '%s', message);
end

function test_waves_in_other_words()
    f = @(t, y) [(-1)^floor(t); (-2)^floor(t); asin(sin(pi * t)) + acos(cos(pi * t))];
    assert_close(last_state(f, [0, 3], [0, 0, 0]), [1, 3, 1.75 * pi], 1e-14, 'the integrals');
end

function test_periodic_forces_by_rem_fix_and_round()
    typed = hg_solve('xdd + 0.2v + 2x = (mod(t, 5) < 2.5)', [], 'Method', 'exact');
    for force = {@(t) rem(t, 5) < 2.5, @(t) rem(fix(t / 2.5), 2) == 0, @(t) t > 5 * round(t / 5)}
        sol = hg_solve(@(x, v, t) force{1}(t) - 0.2 * v - 2 * x, [], 'Method', 'exact');
        assert_close([sol.period, sol.y(1, :)], [5, typed.y(1, :)], 1e-12, func2str(force{1}));
    end
    pulsed = @(x, v, t, W) (rem(W * t, 2 * pi) < pi) - 0.2 * v - 2 * x;
    curve = hg_response(pulsed, [], [0.4 * pi, 2]);
    assert_close(curve.start(1, :), typed.y(1, :), 1e-9, 'a curve');
    [~, y] = hg_simulate(hg_model(@(t, y) rem(t, 1)), [], [-1, 0], 0);
    assert_close(y(end), -0.5, 1e-14, 'before t = 0');
end

function test_no_trial_reaches_a_trap_for_nan()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('trap', 'function d = trap(t, y)', 'd = (exp(y) - exp(2 * y)) / 1e30 - y;', ...
                   'if isnan(d), mkdir(''sprung''); end');
    assert_close(last_state(@trap, [0, 1], 1), exp(-1), 1e-14, 'the decay');
    assert(~exist('sprung', 'dir'));
end

function test_what_cannot_be_translated_goes_to_ode45()
    clean_up = scratch_folder(); %#ok<NASGU>
    cases = {'u = 0 * rand();', 'rand'
             'u = 0 * normest(randn(2));', 'randn'
             'persistent n; n = [n, t]; u = 0 * n(1);', 'persistent variable n'
             'u = y; while u > 1e-3, u = u / 2; end; u = 0;', 'while'
             'u = 0; while true, if y < 9, break, end, end', 'while'
             'u = 0 * max(eig([y, 1; 1, t]));', 'eig'
             'u = 0 * fzero(@(x) x - y, [-9, 9]);', 'fzero'
             'u = 0 * sum(clock());', 'clock'
             'global g; g = [g, t]; u = 0 * g(end);', 'global variable g'
             'u = 0; for k = 1:y, u = 0; end', 'range'
             'u = 0; fclose(fopen(''log.txt'', ''a''));', 'fopen'
             'u = abs(0 * exp(1i * y));', 'complex'};
    for k = 1:size(cases, 1)
        name = sprintf('opaque%d', k);
        write_function(name, ['function d = ' name '(t, y)'], '% A comment.', cases{k, 1}, ...
                       'd = u - y;');
        refusal = assert_error(@() hg_model(str2func(name)), 'hg:handle', cases{k, 2});
        assert(~exist('log.txt', 'file'));
        [message, y] = assert_warning(@() last_state(name, [0, 1], 1), 'hg:blackBox');
        cause = regexp(message, ': (.*)\.$', 'tokens', 'once');
        assert(~isempty(strfind(cause{1}, ['line 3 of ' name '.m'])), '%s', message);
        assert(~isempty(strfind(refusal, cause{1})), '%s', refusal);
        assert_close(y, exp(-1), 1e-3, cases{k, 1});
        delete_if_there('log.txt');
    end
    clear('-global', 'g');
end

function delete_if_there(file)
    if exist(file, 'file')
        delete(file);
    end
end

function test_black_box_keeps_the_options()
    f = @(t, y, w) [y(2); -w^2 * y(1) + 0 * rand()];
    options = odeset('Mass', diag([1, 4]), 'Events', @(t, y, w) deal(y(1), 1, 0), ...
                     'RelTol', 1e-8, 'MaxStep', 0.02);
    [~, sol] = assert_warning(@() hg_ode(f, [0, 9], [1, 0], options, 2), 'hg:blackBox');
    assert_close([sol.xe, sol.x(end)], pi / 2, 1e-5, 'the terminal event');
    [~, y] = assert_warning(@() last_state(@(t, y) 1i * y, [0, pi], 1i), 'hg:blackBox');
    assert_close(y, -1i, 1e-3, 'a complex state');
end

function test_motion_that_the_core_cannot_follow()
    [message, y] = assert_warning(@() last_state(@(t, y) abs(sqrt(1 - t)), [0, 2], 0), ...
                                  'hg:blackBox');
    assert(~isempty(strfind(message, 't = 1')), '%s', message);
    assert_close(y, 4 / 3, 1e-2, 'the integral');
    [~, sol] = assert_warning(@() hg_ode(@(t, y) y^2, [0, 2], 1), 'hg:blowUp');
    assert_close(sol.x(end), 1, 1e-9, 'the pole');
end

function test_a_wrong_translation_is_noticed_on_a_narrow_side()
    % The file changes while Octave keeps running what it has loaded.
    clean_up = scratch_folder(); %#ok<NASGU>
    lines = {'function d = loaded(t, y)', 'd = -y;', ...
             'if abs(y - 7.3) < 1e-5 && t > 2 && t < 2.001, d = 1; end', 'end'};
    id = fopen('maker.m', 'w');
    fprintf(id, '%s\n', '1;', lines{:});
    fclose(id);
    source('maker.m');
    lines{3} = strrep(lines{3}, 'd = 1', 'd = 1.001');
    id = fopen('maker.m', 'w');
    fprintf(id, '%s\n', '1;', lines{:});
    fclose(id);
    assert_error(@() hg_model(str2func('loaded')), 'hg:handle', 'other values');
    clear('loaded');
end

function test_functions_from_scripts_and_the_prompt()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('lesson', '1;', 'function d = in_script(t, y)', ...
                   'if y > 5, error(''it''''s high''); end', 'd = -typed(y);', 'end');
    source('lesson.m');
    eval('function r = typed(x), if x > 0, r = 0.1234567890123456 * x; else, r = 0; end, end');
    assert_close(last_state('in_script', [0, 1], 1), exp(-0.1234567890123456), 1e-15, 'the decay');
    eval('function r = typed(x), r = 2 * x; end');
    assert_close(last_state('in_script', [0, 1], 1), exp(-2), 1e-15, 'after a new definition');
    clear('in_script', 'typed');
end

function test_nothing_of_the_user_changes()
    clean_up = with_corpus(); %#ok<NASGU>
    global stiffness calls %#ok<GVMIS>
    [stiffness, calls] = deal(4, 7);
    before = {path(), who('global'), rand('state'), randn('state'), readdir(pwd()), warning()};
    assert(isempty(evalc('y = last_state(@with_globals, [0, 1], [1 / 3, 0]);')));
    assert_close(y(1), cos(1) / 3, 1e-14, 'the forced motion');
    assert(calls == 7);
    assert(isequal(before, {path(), who('global'), rand('state'), randn('state'), ...
                            readdir(pwd()), warning()}));
    clear('-global', 'stiffness', 'calls');
end

function test_data_that_is_loaded_is_not_cached()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('loading', 'function d = loading(t, y)', 'load data.mat', 'd = -k * y;');
    for k = [1, 1 + 1e-12]
        save('data.mat', 'k', '-v6');
        assert_close(last_state(@loading, [0, 1], 1), exp(-k), 1e-14, 'the decay');
    end
end

function test_data_from_open_files_and_parsed_options()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('scanning', 'function d = scanning(t, y, varargin)', ...
                   'id = fopen(''data.txt''); fgetl(id); k = fscanf(id, ''%f''); fclose(id);', ...
                   'p = inputParser; p.KeepUnmatched = true; p.addParameter(''gain'', 1);', ...
                   'parse(p, varargin{:}); d = -p.Results.gain * k * y;');
    before = fopen('all');
    for k = [1, 1 + 1e-12]
        id = fopen('data.txt', 'w');
        fprintf(id, 'A title\n%.17g\n', k);
        fclose(id);
        assert_close(last_state(@scanning, [0, 1], 1, [], 'gain', 2), exp(-2 * k), 1e-14, 'decay');
    end
    assert(isequal(fopen('all'), before));
end
