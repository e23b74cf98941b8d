function tests = test_arguments()
    tests = localfunctions();
end

function omega = heaviside_omega(epsilon)
    omega = 2 ./ (1 + 1 ./ sqrt(1 + epsilon));
end

function values = unusable_numbers()
    values = {NaN, Inf, -Inf, 1 + 2i, sparse(1), '1', true, {1}, [1 2], @sin, struct('a', {1, 2})};
end

function test_unusable_parameters_are_refused()
    for value = [unusable_numbers(), {[]}]
        assert_error(@() hg_solve('heaviside', value{1}), 'hg:parameter');
        p.eps = value{1};
        assert_error(@() hg_solve('heaviside', p), 'hg:parameter', 'eps');
    end
    assert_error(@() hg_solve('heaviside', [1 2]), 'hg:parameter', 'hg_freq');
end

function test_unusable_option_values_are_refused()
    for name = {'Amplitude', 'Tol', 'Iterations'}
        for value = [unusable_numbers(), {[]}]
            assert_error(@() hg_solve('heaviside', 1, name{1}, value{1}), 'hg:option', name{1});
        end
    end
    assert_error(@() hg_solve('heaviside', 1, 'Iterations', 2.5), 'hg:option', 'whole number');
    assert_error(@() hg_solve('heaviside', 1, 'Method', 3), 'hg:option', 'text');
    assert_error(@() hg_solve('heaviside', 1, 'Guess', [1 0 0]), 'hg:option', '2 numbers');
    assert_error(@() hg_balance('heaviside', 1, 'Harmonics', [1 -3]), 'hg:option', '-3');
    assert_error(@() hg_balance('heaviside', 1, 'Harmonics', []), 'hg:option', 'empty');
end

function test_unusable_models_are_refused()
    for model = {1, [], true, {1}, {'xdd + x', 2}, ['xdd+x'; 'ydd+y'], struct('a', 1), ...
                 ['xdd + x' char(0) '+ x^3']}
        assert_error(@() hg_solve(model{1}, []), 'hg:argument');
    end
    assert_error(@() hg_solve(hg_solve('signum', 1), 1), 'hg:argument', 'field model');
end

function test_missing_arguments_are_named()
    assert_error(@() hg_solve(), 'hg:argument', 'needs a model');
    assert_error(@() hg_freq(), 'hg:argument', 'needs a model');
    assert_error(@() hg_balance(), 'hg:argument', 'needs a model');
    assert_error(@() hg_eval(1), 'hg:argument', 'times');
    assert_error(@() hg_simulate('xdd + x', [], [0 1]), 'hg:argument', 'start');
    assert_error(@() hg_solve('heaviside'), 'hg:parameter', 'eps');
    assert_error(@() hg_solve('xdd + x', 'Amplitude', 2), 'hg:parameter', '[]');
end

function test_integers_and_singles_convert()
    for convert = {@int8, @uint16, @int32, @uint64, @single}
        sol = hg_solve('heaviside', convert{1}(3), 'Method', 'exact', 'Amplitude', convert{1}(2));
        assert_close(sol.omega, heaviside_omega(3), 1e-12, 'frequency');
        assert_close(hg_eval(sol, convert{1}(0)), 2, 1e-14, 'amplitude');
        assert(isa(sol.omega, 'double') && isa(sol.parameters.eps, 'double'));
    end
end

function test_options_ignore_case_and_the_last_wins()
    sol = hg_solve('HEAVISIDE', 3, 'method', 'lp', 'METHOD', 'Exact');
    assert(strcmp(sol.method, 'exact') && isequal(fieldnames(sol.options), {'Method'}));
end

function test_misspelt_names_get_the_nearest()
    assert_error(@() hg_solve('signum', 1, 'Amplitdue', 2), 'hg:option', 'mean ''Amplitude''');
    assert_error(@() hg_solve('signum', 1, 'Method', 'exakt'), 'hg:option', 'mean ''exact''');
    assert_error(@() hg_solve('xdd + stiffness*x', struct('stifness', 1)), 'hg:parameter', ...
                 'mean ''stiffness''');
    assert_error(@() hg_solve('signum', 1, 'Amplitude'), 'hg:option', 'no value');
    assert_error(@() hg_solve('signum', 1, 2), 'hg:option', 'pairs');
end

function test_options_without_effect_are_refused()
    assert_error(@() hg_solve('signum', 1, 'Threads', 1), 'hg:option', 'Threads');
    assert_error(@() hg_solve('signum', 1, 'RelTol', 1e-6), 'hg:option', 'RelTol');
    assert_error(@() hg_solve('signum', 1, 'Order', 2), 'hg:option', 'Order');
    assert_error(@() hg_balance('signum', 1, 'Method', 'lp'), 'hg:option', 'Method');
    assert_error(@() hg_simulate('signum', 1, [0 1], [1 0], 'Amplitude', 2), 'hg:option');
    assert_error(@() hg_model('signum', 'Tol', 1e-3), 'hg:option', 'Barrier');
    assert_error(@() hg_solve('xdd + x', 2), 'hg:parameter', '[]');
end

function test_a_number_is_eps_or_the_only_parameter()
    assert_close(hg_freq('xdd + k*x', 9, 'Method', 'exact'), 3, 1e-12, 'the only parameter');
    assert_error(@() hg_solve('xdd + k*x + eps*x^3', 1), 'hg:parameter', 'given for k.');
    assert_error(@() hg_solve('m*xdd + k*x', 1), 'hg:parameter', 'm and k');
end

function test_messages_are_not_formats()
    assert_error(@() hg_solve('signum', 1, '%s%n\n%d', 1), 'hg:option', '%s%n\n%d');
end

function test_restitution_takes_numbers_and_text()
    walls = {'x >= 0', 'x <= 1'};
    forms = {[1 / 3, 0.5], {1 / 3, '1/2'}, {'1/3', '0.5'}};
    for k = 1:numel(forms)
        run = hg_simulate('xdd = 0', [], [0 3], [0.5 -1], 'Barrier', walls, 'Restitution', ...
                          forms{k});
        assert_close(run.v(end), 1 / 3, eps, 'speed after the first wall');
    end
    assert_error(@() hg_model('xdd = 0', 'Barrier', walls, 'Restitution', 1.5), 'hg:option', '1.5');
end

function test_summaries_print_only_without_outputs()
    text = evalc('hg_solve(''heaviside'', 3.2)');
    for part = {'1.3371095540', '-0.7046510187', '-1.188116', '1.3441311543', '-0.52 %'}
        assert(~isempty(strfind(text, part{1})), 'the summary lacks %s', part{1});
    end
    calls = {'hg_model()', 'hg_model(''impact'')', 'hg_freq(''signum'', 1:30)', ...
             'hg_balance(''signum'', 1)', 'hg_solve(''signum'', 1, ''Tol'', 1e-8)', ...
             'hg_simulate(''impact'', -1.5, [0 9], [1 0])'};
    for call = calls
        text = evalc(call{1});
        assert(~isempty(text) && isempty(strfind(text, 'ans =')), call{1});
        assert(isempty(evalc(['result = ' call{1} ';'])), call{1});
    end
end

function test_strings_become_characters()
    % Octave has no class string, so a stand-in with MATLAB's conversions takes its place.
    folder = fullfile(fileparts(mfilename('fullpath')), 'stand_ins');
    if exist('OCTAVE_VERSION', 'builtin')
        addpath(folder);
        restore = onCleanup(@() rmpath(folder));
    end
    run = hg_simulate({string('xdd = -2')}, [], [0 1.5], [1 0], string('Barrier'), ...
                      string({'x >= 0', 'x <= 2'}), struct('Events', string('x - 0.75')));
    assert_close(run.events.t, [0.5; 1; 1.5], 1e-14, 'event times');
end

function test_a_forgotten_argument_shows_the_call()
    wall = {'Barrier', 'x >= 0'};
    assert_error(@() hg_simulate('xdd + x', [0 1], [1 0], wall{:}), 'hg:argument', 'or []');
    assert_error(@() hg_ensemble('xdd + x', [0 1], [1 0], wall{:}), 'hg:argument', 'or []');
    assert_error(@() hg_bvp('xdd = 1', [0 1], 'x(0) = x(1) = 0', wall{:}), 'hg:argument', 'or []');
    assert_error(@() hg_structure(1, 1, 'Load', {1, 'cos(t)'}), 'hg:argument', '[] for C');
end

function test_arguments_in_the_wrong_place_are_named()
    motion = hg_simulate('xdd + x', [], [0 1], [1 0]);
    assert_error(@() hg_solve(3.2, 'heaviside'), 'hg:argument', 'model comes first');
    assert_error(@() hg_eval(1, motion), 'hg:argument', 'a result and the times');
    assert_error(@() hg_eval([motion; motion], 1), 'hg:argument', 'Pick one');
    assert_error(@() hg_export('name.csv', motion), 'hg:argument', 'a result and a file');
    assert_error(@() hg_poincare('xdd = cos(t)', [], [0 9], [1 0]), 'hg:argument', 'Points');
    assert_error(@() hg_lyapunov('xdd = cos(t)', [], [0 9], [1 0]), 'hg:argument', 'Time');
    assert_error(@() hg_plot([0.1, -0.2]), 'hg:argument', 'second output');
    assert_error(@() hg_plot(ode45(@(t, y) -y, [0 1], 1)), 'hg:argument', 'hg_ode');
end

function test_a_law_in_q_is_refused()
    element = @(law) hg_structure(eye(2), [], eye(2), 'Element', {1, law});
    assert_error(@() element('9max(q2 - q1, 0)'), 'hg:option', 'in x and v');
    model = element('q1*max(x, 0)');
    assert(isequal(model.parameters, {'q1'}));
end

function test_only_a_near_name_is_suggested()
    motion = hg_simulate('xdd + x', [], [0 1], [1 0]);
    assert_error(@() hg_plot(motion, 'phase portrait'), 'hg:option', 'mean ''phase''');
    assert_error(@() hg_plot(motion, 'LineWidth', 2), 'hg:option', 'here. The choices');
    assert_error(@() hg_help('simulat'), 'hg:option', 'mean ''hg_simulate''');
    assert(strcmp(evalc('hg_help(''solve'')'), help('hg_solve')));
end

function test_mistakes_in_a_function_for_hg_ode()
    assert_error(@() hg_ode(@(y) -y, [0 1], 1), 'hg:argument', '@(t, y)');
    assert_error(@() hg_ode(@(t, y) -y, [0 1], 1, 'RelTol', 1e-6), 'hg:argument', 'odeset');
    names = {};
    try
        [~, ~] = hg_ode(@(t, y) error('own:id', '100 %% mine'), [0 1], 1);
    catch failure
        assert(strcmp(failure.identifier, 'own:id') && strcmp(failure.message, '100 % mine'));
        names = {failure.stack.name};
    end
    assert(any(strcmp(names, 'hg_ode')) && ~any(strncmp(names, 'ode_', 4)));
end
