function tests = test_explore()
    % hg_explore in a real window. run.sh gives this file an X screen of its own, on which xdotool
    % moves the mouse. Where a test is not about the mouse, it calls a control's callback itself.
    tests = localfunctions();
end

function test_the_mouse_and_the_keyboard()
    [window, closing] = opened('heaviside', 3.2); %#ok<ASGLU>
    assert(isempty(get(0, 'CurrentFigure')), 'the next plot would go into the window');
    % The paper's first oscillator: its HG frequency is 0.52 % low.
    assert(~isempty(drawn(window, 'view', 'Homotopy-Galerkin, -0.522 %')));
    names = findall(part(window, 'view_key'), 'Type', 'text', 'Visible', 'on', 'Tag', '');
    assert(nnz(~cellfun('isempty', get(names, 'String'))) == 6, 'the key lacks a method');

    slider = part(window, 'slider');
    steps = arrayfun(@(x) {mouse_at(slider, x, 0.5)}, 0.5:-0.02:0.3);
    act(window, [steps{1} 'mousedown 1 ' steps{2:end} 'mouseup 1'], @() boxed(window) < 2);
    wait_until(@() abs(boxed(window) - 6.4 * get(slider, 'Value')) < 1e-3 && is_idle(window));
    % Half a period at the frequency sqrt(1 + eps), and half at 1.
    assert_close(crossing_period(window), pi + pi / sqrt(1 + boxed(window)), 1e-12, 'dragged');

    act(window, [mouse_at(part(window, 'box'), 0.9, 0.5) 'click 1 key ctrl+a 8 Return'], ...
        @() boxed(window) == 8);
    assert_close(crossing_period(window), pi + pi / 3, 1e-12, 'typed');
    assert(strcmp(get(part(window, 'name'), 'String'), 'eps  (0 to 8)'));

    phase = part(window, 'phase');
    limits = [get(phase, 'XLim'); get(phase, 'YLim')];
    act(window, [mouse_at(phase, 0.3, 0.8) 'click 1'], @() ~isequal(start_of(window), [1, 0]));
    shares = (start_of(window) - limits(:, 1).') ./ diff(limits.');
    assert(all(abs(shares - [0.3, 0.8]) < 0.015), 'the click was at %g, %g', shares);
    motion = drawn(window, 'phase', 'motion');
    assert(isequal(motion(1, :), start_of(window)));
    % The switch x = 0 crosses all of the panel.
    guide = drawn(window, 'phase', 'switch');
    assert(max(abs(guide(:, 1))) < 1e-12 && max(guide(:, 2)) >= max(get(phase, 'YLim')));

    act(window, [mouse_at(part(window, 'view', 'uicontrol'), 0.5, 0.5) 'click 4'], ...
        @() strncmp(heading(window), 'Response', 8));
    point = drawn(window, 'view', 'now');
    assert_close(point, [8, 1.5], 1e-8, 'the present point'); % 2 pi over the period above
    curve = drawn(window, 'view', 'Exact');
    assert_close(curve(:, 2), 2 ./ (1 + 1 ./ sqrt(1 + curve(:, 1))), 1e-10, 'the curve');

    text = evalc('act(window, [mouse_at(part(window, ''print''), 0.5, 0.5) ''click 1''], [])');
    assert(~isempty(strfind(text, 'p = struct(''eps'', 8);')), 'the button printed "%s"', text);
end

function test_the_printed_calls_draw_the_same()
    [window, closing] = opened('xdd + c*v + x = cos(W*t)', struct('c', 0.2, 'W', 2), ...
                               'Barrier', 'x <= 0.2', 'Restitution', 0.5, 'Time', 12); %#ok<ASGLU>
    run_text(printed(window));
    copy = gcf();
    shown = {'history', 'x'; 'phase', 'motion'; 'phase', 'impact'; 'view', 'Exact'};
    lines = get(findall(copy, 'Type', 'line'), {'XData', 'YData'});
    close(copy);
    for row = shown.'
        wanted = num2cell(drawn(window, row{:}).', 2).';
        assert(any(arrayfun(@(k) isequaln(lines(k, :), wanted), 1:size(lines, 1))), row{2});
    end
end

function test_two_orbits_on_one_curve()
    % The largest x of both stable orbits are from their exact pieces, in extended precision.
    [window, closing] = opened('xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)', [], ...
                               'Ranges', struct('W', [1, 1.5]), 'View', 'Response'); %#ok<ASGLU>
    assert_close(drawn(window, 'view', 'now'), [1.25, 2.6834972735], 1e-5, 'from rest');
    use(window, 'start', 'String', '[-1, 0]');
    assert_close(drawn(window, 'view', 'now'), [1.25, 0.8677218313], 1e-5, 'from (-1, 0)');
    made = results_of(window);
    assert(isequal(made.curve.value([1, end]), [1; 1.5]));
    assert(all(ismember(without_gaps(drawn(window, 'view', 'unstable')), ...
                        [made.curve.omega, made.curve.amplitude], 'rows')));

    use(window, 'view', 'Value', 2);
    stems = without_gaps(drawn(window, 'view', 'Exact'));
    % The small orbit is that of the linear oscillator.
    assert_close(stems(end, :), [1.25, 0.5 / abs(1 - 1.25^2 + 0.125i)], 1e-9, 'the spectrum');
    use(window, 'view', 'Value', 3);
    points = drawn(window, 'view', '');
    z = 0.5 / (1 - 1.25^2 + 0.125i);
    assert_close(points(end, :), [real(z), -1.25 * imag(z)], 1e-9, 'the section');
end

function test_every_kind_of_model()
    % A function's states are in its own order: here x1, v1, x2, v2.
    rates = @(t, y, k) [y(2); -k * y(1) - 0.2 * y(2) + cos(t); y(4); y(1) - y(3) - y(4)];
    [window, closing] = opened(rates, 2, 'Start', [1, 2, 3, 4], 'Time', 5); %#ok<ASGLU>
    use(window, 'coordinate', 'Value', 2);
    assert(isequal(drawn(window, 'phase', 'start'), [3, 4]));
    made = results_of(window);
    assert(isequal(drawn(window, 'history', 'x2'), [made.motion.t, made.motion.y(:, 3)]));
    x = drawn(window, 'view', 'Exact');
    assert_close(x(1, 2), real(1 / (1 + 0.2i) / 1i), 1e-9, 'the linear response');

    % A window takes a second to open, so the others are only computed.
    host = getfield(getappdata(window, 'hg_explore'), 'problem', 'host');
    stiffness = 3;
    chain = hg_structure(eye(2), 0.2 * eye(2), [2, -1; -1, 2], 'Element', {2, 'k*x^3'}, ...
                         'Load', {1, 'cos(t)'});
    balls = hg_model({'xdd = -1', 'ydd = -1'}, 'Barrier', {'x >= 0', 'y >= x + 1.5'});
    cases = {{'x'' = s*(y - x)', 'y'' = x*(28 - z) - y', 'z'' = x*y - 8/3*z'}, 10, 'section'
             'u'' = 30*(u < 20 + a*sin(t)) - u', 0.5, 'response'
             @(x, v, t) -stiffness * x^3, [], 'approximations'
             balls, [], 'spectrum'
             sprintf('a := k*x\nxdd + a = F(t)'), struct('k', 4, 'F', [0, 0; 1, 2]), 'spectrum'
             {'xdd + 2*x - y + x^3', 'ydd + 2*y - x'}, [], 'response'
             '1e-6*xdd - 1e-3*(1 - 1e4*x^2)*v + x', [], 'steady'
             chain, 1, 'steady'};
    for row = cases.'
        given = struct('View', row{3}, 'TimeLimit', 60);
        [script, ~, errors] = ...
            hgosc.explore.compute(hgosc.explore.problem_of(host, row{1:2}, given), []);
        assert(isempty(errors), '%s', strjoin(errors));
        x = script.values.motion.x(:, 1);
        assert(nnz(diff(sign(diff(x)))) >= 4, 'the default run shows no oscillation');
        made = run_text(regexprep(hgosc.explore.text_of(script), '\nfigure;.*', ''));
        for name = setdiff(fieldnames(script.values).', {'model', 'options', 'p', 'others'})
            assert(isequaln(made.(name{1}), script.values.(name{1})), name{1});
        end
    end
end

function test_failures_show_in_the_window()
    [window, closing] = opened('xdd + k*x = 0', 1, 'Barrier', 'x >= 0', 'Restitution', 0.5, ...
                               'View', 'steady'); %#ok<ASGLU>
    use(window, 'start', 'String', '-1 0');
    assert(~isempty(strfind(told(window), 'barrier')), '%s', told(window));
    assert(isempty([lines_of(window, 'history'); lines_of(window, 'phase')]));
    use(window, 'start', 'String', '1 0');
    assert(isempty(told(window)) && ~isempty(lines_of(window, 'view')));

    for text = {'pi', '1 2', 'Inf', '1i', '', 'error(1)'}
        use(window, 'box', 'String', text{1});
        assert(strncmp(told(window), 'Type one number', 15) && boxed(window) == 1);
    end
    use(window, 'box', 'String', '-1');
    assert(strncmp(told(window), 'Steady motion: ', 15), '%s', told(window));
    assert(isempty(lines_of(window, 'view')) && ~isempty(lines_of(window, 'history')));
end

function test_a_slow_run_is_cut_short()
    [window, closing] = opened('xdd + x + x^3', [], 'TimeLimit', 0.3); %#ok<ASGLU>
    use(window, 'time', 'String', '1e12');
    assert(strncmp(told(window), 'The run was cut short after 0.3 s', 33), '%s', told(window));
    % The limit ends with the call. This one polls, since it takes more than a tenth of a second.
    motion = hg_simulate('xdd + x + x^3', [], [0, 1e4, 3e4], [1, 0]);
    assert(motion.complete);
end

function test_ranges_and_pages()
    names = arrayfun(@(k) {sprintf('k%d', k)}, 1:9);
    p = cell2struct(num2cell([ones(1, 9), 0.8]), [names, {'e'}], 2);
    [window, closing] = opened(['xdd + (' strjoin(names, ' + ') ')*x'], p, 'Time', 3, ...
                               'Barrier', 'x >= 0', 'Restitution', 'e'); %#ok<ASGLU>
    use(window, 'page', 'Value', 2);
    labels = get(findall(window, 'Tag', 'name', 'Visible', 'on'), 'String');
    assert(isequal(sort(labels), {'e  (0 to 1)'; 'k9  (0 to 2)'}));
    use(window, 'box', 'String', '8');
    impacts = drawn(window, 'history', 'impact');
    assert_close(impacts(1), pi / 8, 1e-12, 'a quarter period at the frequency 4');
end

function test_the_examples_of_the_help_and_the_tutorial()
    root = fileparts(fileparts(which('hg_explore')));
    page = fileread(fullfile(root, 'docs', 'tutorial.md'));
    blocks = regexp(page, '```octave\n(.*?)```', 'tokens');
    example = regexp(get_help_text('hg_explore'), 'Example:\n(.*?)\n *\n', 'tokens');
    % The first test has made the call that both begin with.
    code = strjoin([blocks{:}, example{:}], newline());
    run_text(strrep(code, 'hg_explore(''heaviside'', 3.2)', ''));
    windows = findall(0, 'Tag', 'hg_explore');
    close(windows);
    assert(numel(windows) == 2);
end

function test_printing_under_qt()
    % No other test has this toolkit.
    clean_up = scratch_folder(); %#ok<NASGU>
    line = hg_plot([0, 1], [0, 1]);
    width = get(line, 'LineWidth');
    hg_print('line.png', 'Width', 3, 'Height', 2, 'Resolution', 50);
    assert(all(abs(size(imread('line.png'), 1:2) - [100, 150]) <= 1));
    assert(get(line, 'LineWidth') == width);
end

function [window, closing] = opened(model, p, varargin)
    % A loaded machine must not cut the work short.
    window = hg_explore(model, p, 'TimeLimit', 60, varargin{:});
    closing = onCleanup(@() close(window));
end

function handle = part(window, tag, type)
    % Of several rows, the first. findall would take a tenth of a second.
    handle = get(window, 'Children');
    handle = handle(strcmp(get(handle, 'Tag'), tag));
    if nargin > 2
        handle = handle(strcmp(get(handle, {'Type'}), type));
    end
    handle = handle(end);
end

function use(window, tag, property, value)
    control = part(window, tag, 'uicontrol');
    set(control, property, value);
    feval(get(control, 'Callback'), control, []);
end

function words = mouse_at(handle, across, up)
    [outer, inner] = deal(get(get(handle, 'Parent'), 'Position'), get(handle, 'Position'));
    share = inner(1:2) + [across, up] .* inner(3:4);
    words = sprintf('mousemove --window %%1 %.0f %.0f sleep 0.02 ', ...
                    [share(1), 1 - share(2)] .* outer(3:4));
end

function act(window, words, is_done)
    % Without a window manager, nothing else gives a window the keyboard.
    assert(system(['xdotool search --sync --onlyvisible --name hg_explore windowfocus --sync ' ...
                   words]) == 0);
    if isempty(is_done)
        pause(1);
    else
        wait_until(@() is_done() && is_idle(window));
    end
end

function wait_until(is_done)
    started = tic();
    while ~is_done()
        assert(toc(started) < 30, 'the window did not answer');
        pause(0.2);
    end
end

function yes = is_idle(window)
    pause(0.2);
    state = getappdata(window, 'hg_explore');
    yes = ~state.stale && ~state.busy;
end

function value = boxed(window)
    value = str2double(get(part(window, 'box'), 'String'));
end

function start = start_of(window)
    start = sscanf(get(part(window, 'start'), 'String'), '%f').';
end

function text = told(window)
    text = strjoin(cellstr(get(part(window, 'message'), 'String')), ' ');
end

function text = heading(window)
    text = get(findall(part(window, 'view_key'), 'Tag', 'heading'), 'String');
end

function lines = lines_of(window, panel)
    lines = get(part(window, panel, 'axes'), 'Children');
    lines = lines(strcmp(get(lines, {'Visible'}), 'on'));
end

function points = drawn(window, panel, label)
    lines = lines_of(window, panel);
    lines = lines(strcmp(get(lines, {'UserData'}), label));
    assert(isscalar(lines), 'the panel %s has no line "%s". %s', panel, label, told(window));
    points = [get(lines, 'XData'); get(lines, 'YData')].';
end

function points = without_gaps(points)
    points = points(all(isfinite(points), 2), :);
end

function period = crossing_period(window)
    crossings = drawn(window, 'history', 'cross');
    period = crossings(3, 1) - crossings(1, 1);
end

function text = printed(window) %#ok<INUSD>
    text = evalc('use(window, ''print'', ''Value'', 0)');
end

function made = results_of(window)
    % The variables of the printed calls, without their pictures.
    made = run_text(regexprep(printed(window), '\nfigure;.*', ''));
end

function made = run_text(printed_code)
    evalc(printed_code);
    lastwarn('', '');
    for name = who().'
        made.(name{1}) = eval(name{1});
    end
end
