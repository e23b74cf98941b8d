function tests = test_rare_constructs()
    % What few function files do.
    tests = localfunctions();
end

function test_constructs_that_few_files_have()
    % Each line makes k = 2 in a way of its own, for the rate -k y. So y(1) is exp(-2).
    clean_up = scratch_folder(); %#ok<NASGU>
    assignin('base', 'rare_gain', 2);
    forget = onCleanup(@() evalin('base', 'clear rare_gain'));
    state = warning('error', 'hg:blackBox');
    restore = onCleanup(@() warning(state));
    lines = {'f = str2func(''abs''); k = 2 * f(y) / y;'
             'k = 2 * isargout(1) + isargout(2);'
             'k = 2 * strncmp(mfilename(), ''rare'', 4);'
             'k = evalin(''base'', ''rare_gain'');'
             'k = numel(colon(1, 2));'
             's = [struct(''a'', y, ''b'', 1), struct(''b'', 2, ''a'', y)]; k = s(2).b;'
             'if y > 0.5, f = @abs; else, f = @abs; end, k = 2 * f(y) / y;'};
    for j = 1:numel(lines)
        name = sprintf('rare%d', j);
        write_function(name, ['function d = ' name '(t, y)'], lines{j}, 'd = -k * y;');
        assert_close(last_state(name, [0, 1], 1), exp(-2), 1e-14, lines{j});
    end
end

function test_a_clock_makes_a_black_box()
    clean_up = scratch_folder(); %#ok<NASGU>
    write_function('timed', 'function d = timed(t, y)', 'c = tic(); d = -y - 1e-30 * toc(c);');
    assert_warning(@() last_state('timed', [0, 1], 1), 'hg:blackBox');
end

function test_a_formula_that_declines()
    % The 2-norm of a matrix needs its singular values.
    message = assert_warning(@() last_state(@(t, y) -norm([y, 1; 1, 0]), [0, 0.01], 1), ...
                             'hg:blackBox');
    assert(~isempty(strfind(message, 'norm')));
end
