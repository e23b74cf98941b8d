function tests = test_structure_rotors()
    tests = localfunctions();
end

function model = disc(varargin)
    model = hg_structure(eye(2), 0.1 * eye(2), eye(2), 'Linear', {[0, 1; -1, 0], 'g*W*v'}, ...
                         'Load', {1, 'W^2*cos(W*t)'; 2, 'W^2*sin(W*t)'}, varargin{:});
end

function radius = whirl(g, W)
    radius = W.^2 ./ abs(1 - (1 - g) .* W.^2 + 0.1i * W);
end

function test_a_gyroscopic_disc_whirls_on_a_circle()
    for method = {'exact', 'hb'}
        c = hg_response(disc(), struct('g', 0.3), [0.5, 2], 'Method', method{1});
        assert_close(c.amplitude, whirl(0.3, c.omega) * [1, 1], 1e-8, 'over the speed');
    end
    c = hg_response(disc(), struct('W', 1.1), [0, 0.5], 'Over', 'g');
    assert_close(c.amplitude(:, 1), whirl(c.value, 1.1), 1e-8, 'over the factor');
end

function test_linear_terms_on_a_mesh_are_those_of_its_matrices()
    for elements = [4, 15] % a dense solver, then a sparse one
        [m, c, k] = cantilever(elements);
        n = 4 * elements;
        [M, C, K] = deal(kron(eye(2), m), kron(eye(2), c), kron(eye(2), k));
        G = kron([0, 1; -1, 0], m);
        S = kron(eye(2), sqrt(abs(diag(diag(k)))) / elements^2);
        rest = {'Element', {n - 1, '2*x^3 + x^2'}, 'Load', {3, '0.3 + 3*cos(W*t)'}};
        model = hg_structure(M, C, K, rest{:}, 'Linear', {G, '0.2*W*v'; S, 'W^2*x/50'});
        fixed = hg_structure(M, C + 0.5 * G, K + S / 8, rest{:});
        sol = hg_balance(model, 2.5, 'Harmonics', 5);
        plain = hg_balance(fixed, 2.5, 'Harmonics', 5);
        assert_close([sol.cosines; sol.sines], [plain.cosines; plain.sines], 1e-8, 'a balance');
        assert_close(abs(sol.multipliers(1:4)), abs(plain.multipliers(1:4)), 1e-4, 'multipliers');
        curve = hg_response(model, [], [2.3, 2.5], 'Harmonics', 5, 'Check', false);
        assert_close(curve.start(end, :), sol.y(1, :), 1e-7, 'the end of a curve');
        run = hg_simulate(model, 2.5, 0:0.1:0.3, sol.y(1, :), 'RelTol', 1e-3);
        assert_close(run.x, hg_eval(sol, 0:0.1:0.3), 2e-3, 'a time history');
    end
end

function test_a_linear_term_may_hold_a_free_structure()
    [M, C, K] = cantilever(4, true);
    spring = sparse(1, 1, 1, 10, 10);
    rest = {'Element', {9, '50*x + 9*x^2'}, 'Load', {5, '1 + cos(3*t)'}};
    for A = {spring, M}
        model = hg_structure(M, C, K, rest{:}, 'Linear', {A{1}, 'k*x'});
        sol = hg_balance(model, 70, 'Harmonics', 3);
        plain = hg_balance(hg_structure(M, C, K + 70 * A{1}, rest{:}), [], 'Harmonics', 3);
        assert_close(sol.cosines, plain.cosines, 1e-9, 'with its mean');
    end
end

function test_a_rotor_in_full_rub()
    % On a circle the ring adds k (1 - gap / r) (1 + i mu) to the dynamic stiffness.
    laws = {'r := sqrt(x1^2 + x2^2); N := 4*max(1 - 1/r, 0); N*(x1 - 0.05*x2)', 'N*(x2 + 0.05*x1)'};
    rotor = disc('Element', {{1, 2}, laws});
    r = fzero(@(r) abs(1 - 0.7 + 0.1i + 4 * (1 - 1 / r) * (1 + 0.05i)) * r - 1, [1, 2]);
    for method = {'exact', 'hb'}
        sol = hg_solve(rotor, struct('g', 0.3, 'W', 1), 'Method', method{1}, 'Guess', [r, 0, 0, r]);
        assert_close(hypot(sol.x(:, 1), sol.x(:, 2)), r, 1e-9, 'the radius');
    end
end

function test_bad_linear_terms_are_named()
    calls = {{eye(2), 'W*v'}, 'hg:argument', 'Linear 1 must be 3-by-3'
             {NaN(3), 'W*v'}, 'hg:argument', 'Linear 1 must be finite'
             {eye(3), 'x^2'}, 'hg:model', 'Linear 1'
             {eye(3), 'cos(t)*x'}, 'hg:model', 'is an Element'
             {eye(3), 'W*(v + 1)'}, 'hg:model', 'a factor'
             {eye(3), 'W'}, 'hg:model', 'a factor'
             {eye(3), 'xdd'}, 'hg:model', 'belong in M'
             {eye(3), 3}, 'hg:option', 'text'
             eye(3), 'hg:option', 'Linear must be a cell'};
    for k = 1:size(calls, 1)
        assert_error(@() hg_structure(eye(3), [], eye(3), 'Linear', calls{k, 1}), calls{k, 2:3});
    end
end

function test_only_what_an_earlier_release_would_misread_has_the_second_format()
    plain = hg_structure(1, 0.1, 1, 'Element', {1, 'x^3'});
    model = disc('Element', {{1, 2}, {'x1*x2^2', 'x2*x1^2'}});
    assert(plain.format == 1 && ~isfield(plain, 'linear') && model.format == 2);
    sol = hg_balance(model, struct('g', 0.3, 'W', 0.5), 'Harmonics', 3);
    clean_up = scratch_folder(); %#ok<NASGU>
    save('-v7', 'rotor.mat', 'sol');
    back = load('rotor.mat');
    again = hg_balance(back.sol.model, back.sol.parameters, back.sol.options);
    assert(isequal(again.x, sol.x));
    model.linear.matrices{1}(1, 3) = 2;
    assert_error(@() hg_balance(model, sol.parameters), 'hg:corrupt', 'linear');
end
