function tests = test_structure_model()
    tests = localfunctions();
end

function test_bad_matrices_are_named()
    for n = [2, 60] % a dense solver, then a sparse one
        I = speye(n);
        corner = sparse(n, n, 1, n, n);
        calls = {{I, speye(n + 1), I}, 'C must be'
                 {I, I, ones(n, n + 1)}, 'K must be square'
                 {I, I, I + NaN * corner}, 'K must be finite'
                 {I, Inf * corner, I}, 'C must be finite'
                 {I + NaN * corner, I, I}, 'M must be finite'
                 {I - corner, I, I}, 'M must be positive definite'
                 {I - 2 * corner, I, I}, 'M must be positive definite'
                 {ones(n), I, I}, 'M must be positive definite'
                 {I + sparse(1, 2, 0.1, n, n), I, I}, 'M must be symmetric'
                 {I, 1i * I, I}, 'C must be a real'
                 {'M', I, I}, 'M must be a real'
                 {[], [], []}, 'M must be square'
                 {I, I}, 'M, C and K'};
        for k = 1:size(calls, 1)
            assert_error(@() hg_structure(calls{k, 1}{:}), 'hg:argument', calls{k, 2});
        end
    end
end

function test_bad_options_are_named()
    calls = {{'Element', {4, 'x^3'}}, 'hg:option', 'index of Element 1'
             {'Load', {1, 't'; 0, 't'}}, 'hg:option', 'index of Load 2'
             {'Stop', {1.5, 'x <= 1'}}, 'hg:option', 'index of Stop 1'
             {'Element', {[1, 2], 'x'}}, 'hg:option', 'direction of Element 1'
             {'Load', {[1, NaN, 0], 't'}}, 'hg:option', 'direction of Load 1'
             {'Stop', {[0, 0, 0], 'x <= 1'}}, 'hg:option', 'Stop 1 is zero'
             {'Element', 'x^3'}, 'hg:option', 'Element must be a cell'
             {'Element', {1, 3}}, 'hg:option', 'must be text'
             {'Element', {1, 'x +* 2'}}, 'hg:syntax', 'Element 1'
             {'Element', {1, 'x; x'}}, 'hg:syntax', 'one expression'
             {'Element', {1, 'xdd'}}, 'hg:model', 'Element 1'
             {'Load', {1, 'x*t'}}, 'hg:model', 'is an Element'
             {'Modes', 4}, 'hg:option', 'Modes'
             {'Restitution', 0.5}, 'hg:option', 'needs a Stop'
             {'Elements', {}}, 'hg:option', 'Element'};
    for k = 1:size(calls, 1)
        message = assert_error(@() hg_structure(eye(3), [], eye(3), calls{k, 1}{:}), calls{k, 2:3});
        assert(isempty(strfind(message, 'f_')));
    end
    model = hg_structure(eye(3), [], eye(3));
    assert_error(@() hg_simulate(model, [], [0, 1], [1, 0]), 'hg:argument', '6 numbers');
    assert_error(@() hg_simulate(model, [], [0, 1], 1:6, 'Barrier', 'q1 < 1'), 'hg:option', 'Stop');
    assert_error(@() hg_bvp(model, [], [0, 1], {'q1(0) = 0'}), 'hg:notApplicable', 'structure');
end

function test_limits()
    I = speye(100001);
    assert_error(@() hg_structure(I, [], I), 'hg:limit', '100000');
    I = speye(300);
    assert_error(@() hg_structure(I, [], I, 'Modes', 101), 'hg:limit', 'Modes');
    assert_error(@() hg_structure(I, [], 0 * I), 'hg:limit', 'without stiffness');
    rows = [num2cell(1 + mod(0:1000, 300)).', repmat({'x^3'}, 1001, 1)];
    assert_error(@() hg_structure(I, [], I, 'Element', rows), 'hg:limit', '1000 rows');
    assert_error(@() hg_structure(I, [], I, 'Load', rows(1:101, :)), 'hg:limit', '100 rows');
    [M, K] = mass_chain(30);
    model = hg_structure(M, M, K, 'Element', rows(1:30, :), 'Load', {1, 'cos(t)'});
    assert_error(@() hg_balance(model, [], 'Harmonics', 50), 'hg:limit', 'Harmonics');
end

function test_any_numeric_class_will_do()
    model = hg_structure(single(eye(2)), int8([1, 0; 0, 1]), sparse([2, -1; -1, 2]), ...
                         'Load', {[true; false], 'cos(t)'}, 'element', {uint8(2), 'x'});
    sol = hg_balance(model, [], 'Harmonics', 1);
    Q = [1 + 1i, -1; -1, 2 + 1i] \ [1; 0];
    assert_close(sol.x(1, :), real(Q).', 1e-12, 'the response');
end

function test_structures_and_their_results_survive_save()
    [M, C, K] = cantilever(8);
    model = hg_structure(M, C, K, 'Element', {7, 'jenkins(x, k, 1)'}, 'Load', {15, 'cos(3*t)'});
    sol = hg_balance(model, 40, 'Harmonics', 9);
    run = hg_simulate(model, 40, [0, 0.05], zeros(1, 32));
    clean_up = scratch_folder(); %#ok<NASGU>
    for format = {'-v7', '-text'}
        file = 'beam.mat';
        save(format{1}, file, 'model', 'sol', 'run');
        back = load(file);
        again = hg_balance(back.model, back.sol.parameters, back.sol.options);
        assert(isequal(again.x, sol.x));
        assert(isequal(hg_eval(back.sol, 0.3), hg_eval(sol, 0.3)));
        assert(isequal(hg_eval(back.run, 0.03), hg_eval(run, 0.03)));
    end
    model.K(1, 3) = 1;
    assert_error(@() hg_balance(model, 40), 'hg:corrupt', 'K');
end

function test_summaries_say_what_is_estimated()
    [M, C, K] = cantilever(8);
    model = hg_structure(M, C, K, 'Element', {7, 'x^3'}, 'Load', {15, 'cos(W*t)'}); %#ok<NASGU>
    assert(~isempty(strfind(evalc('hg_model(model)'), 'element on q7: x^3')));
    assert(~isempty(strfind(evalc('hg_balance(model, 2)'), 'is an estimate')));
    assert(~isempty(strfind(evalc('hg_simulate(model, 2, [0 1], zeros(1, 32))'), 'reduced to')));
    curve = evalc('hg_response(model, [], [2 2.1], ''Harmonics'', 3)');
    assert(~isempty(strfind(curve, 'estimated relative error')));
end
