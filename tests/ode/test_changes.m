function tests = test_changes()
    % No change from one call to the next leaves a stale translation.
    tests = localfunctions();
end

function count = full_checks(call)
    % Each ends by putting back what the trial calls have changed.
    profile('off'); % make coverage has it on
    profile('clear');
    profile('on');
    call();
    profile('off');
    table = profile('info').FunctionTable;
    count = sum([0, table(strcmp({table.FunctionName}, 'untouched')).NumCalls]);
end

function write_model(gain)
    write_function('helper', 'function r = helper(y)', sprintf('r = %.17g * y;', gain));
    write_function('decay', 'function d = decay(t, y, p, A, body, laws, extra)', 'global scale', ...
                   'k = scale + A(p.row, 2) + body.k + laws{1}(1) + extra + helper(1);', ...
                   'for j = 1:p.count, k = k + p.deep(2).k; end', ...
                   'if p.mode > 0.5, k = 2 * k; end', 'd = -k * y / 20;');
end

function test_seeded_changes_of_every_kind()
    % Most changes are too small for any comparison on plain numbers to notice. Others remove a
    % term, or steer the reading. The rate k gives the closed form exp(-k/20).
    clean_up = with_corpus(); %#ok<NASGU>
    global scale %#ok<GVMIS>
    [v, u, body] = deal(ones(1, 11), reshape(uniform_numbers(22, 3 * 120), 3, []), sprung_mass());
    write_model(1);
    for draw = u
        k = ceil(11 * draw(1));
        others = [v(k) * (1 + 1e-12) + 1e-12, v(k) * (1 - 1e-12), 0, 1, draw(3)];
        v(k) = others(ceil(5 * draw(2)));
        if k == 11
            write_model(v(k));
        end
        [scale, A, body.k, captured] = deal(v(1), [0, v(2); 0, v(3)], v(4), v(5));
        p = struct('row', 1 + round(v(7)), 'count', round(3 * v(8)), 'mode', v(9), ...
                   'deep', struct('k', {7, v(10)}));
        laws = {@(x) captured * x};
        y = last_state(@(t, y, extra) decay(t, y, p, A, body, laws, extra), [0, 1], 1, [], v(6));
        rate = (sum(v([1, 1 + p.row, 4:6, 11])) + p.count * v(10)) * (1 + (v(9) > 0.5));
        assert_close(y, exp(-rate / 20), 3e-15, sprintf('after a change of number %d', k));
    end
    clear('-global', 'scale');
end

function test_only_a_new_structure_is_checked_in_full()
    call = @(c, n) @() last_state(@(t, y) -c * sum(y.^(1:n)) - 0.125, [0, 1], 0.1);
    assert(isequal(cellfun(@full_checks, {call(2, 2), call(3, 2), call(3, 3), call(0, 3), ...
                                          call(5, 2)}), [1, 0, 1, 1, 0]));
end

function test_a_known_structure_is_still_compared()
    % The host's function and its source part ways only for the second value.
    clean_up = stand_in_source('1', 'if k > 2, d = 1.001 * d; end'); %#ok<NASGU>
    assert_close(last_state(@(t, y) two_faced(t, y, 1.5), [0, 1], 1), exp(-1.5), 1e-14, ...
                 'the first');
    message = assert_warning(@() last_state(@(t, y) two_faced(t, y, 3), [0, 1], 1), 'hg:blackBox');
    assert(~isempty(strfind(message, 'other values')), '%s', message);
end

function clean_up = stand_in_source(shown, loaded)
    % Octave keeps running what it has loaded until the next prompt.
    clean_up = scratch_folder();
    write_function('two_faced', 'function d = two_faced(t, y, k)', 'd = -k * y;', loaded);
    two_faced(0, 1, 1);
    id = fopen('two_faced.m', 'w');
    fprintf(id, 'function d = two_faced(t, y, k)\nd = -k * y * %s;\n', shown);
    fclose(id);
end

function test_variable_of_a_parent()
    clean_up = with_corpus(); %#ok<NASGU>
    for k = [1, 1 + 1e-12]
        y = last_state(nested_maker(k), [0, 1], [-1, 0]);
        [~, typed] = hg_simulate('xdd + k*x + k*v/10', k, [0, 1], [-1, 0]);
        assert_close(y, typed(end, :), 1e-14, 'the typed equation');
    end
end
