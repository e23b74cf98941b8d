function tests = test_maps()
    % Maps of runs over two parameters, and the summaries, pictures and tables of boundaries.
    tests = localfunctions();
end

function d = cusp()
    d = hg_boundaries('xdd + v + x^3 - a*x = b', [], {'a', [-1 2]}, {'b', [-1.5 1.5]});
end

function labels = axis_labels()
    labels = {get(get(gca(), 'XLabel'), 'String'), get(get(gca(), 'YLabel'), 'String')};
end

function pixels = map_of(result)
    clf();
    hg_plot(result);
    pixels = double(get(findobj(gca(), 'Tag', 'hg_map'), 'CData'));
end

function test_boundaries_are_printed_saved_and_exported()
    clean_up = scratch_folder(); %#ok<NASGU>
    d = cusp();
    summary = evalc('hg_boundaries(d.model, [], {''a'', [-1 2]}, {''b'', [-1 1]})');
    assert(~isempty(regexp(summary, 'fold.*cusp', 'once')), summary);
    save('-v7', 'd.mat', 'd');
    loaded = load('d.mat');
    hg_export(loaded.d, 'curves.csv');
    lines = strsplit(strtrim(fileread('curves.csv')), newline());
    assert(numel(lines) == 1 + size(d.curves.values, 1) && ~isempty(strfind(lines{1}, 'a,b')));
    hg_export(loaded.d, 'points.csv', 'points');
    assert(~isempty(strfind(fileread('points.csv'), 'cusp')));
    figure('Visible', 'off');
    hg_plot(hg_boundaries('xdd + c*v + x = cos(W*t)', [], {'W', [1 2]}, {'c', [1 2]}));
    assert(isequal([xlim(), ylim()], [1 2 1 2]));
end

function test_boundaries_take_the_axes_of_a_map()
    clean_up = scratch_folder(); %#ok<NASGU>
    figure('Visible', 'off');
    d = cusp();
    for order = {'a', 'b'; 'b', 'a'}
        [p.(order{1}), p.(order{2})] = meshgrid(-1:2, -1:1);
        clf();
        hg_plot(hg_ensemble(d.model, p, [0 1], [0 0]));
        hold('on');
        lines = hg_plot(d);
        assert(isequal(axis_labels(), order.'));
        across = d.curves.values(:, strcmp(d.names, order{1}));
        assert_close(max(get(lines(1), 'XData')), max(across), 0, 'the curve');
    end
end

function test_each_run_colours_its_own_cell()
    clean_up = scratch_folder(); %#ok<NASGU>
    figure('Visible', 'off');
    % The peak is a*b, so the map darkens to the right and upwards, in whichever order a comes.
    [a, b] = meshgrid([3 1 2], 1:2);
    shade = sum(map_of(hg_ensemble('xdd = 2*a*b', struct('a', a, 'b', b), [0 1], [0 0])), 3);
    assert(isequal(size(shade), [2 3]) && all(diff(shade) < 0) && all(all(diff(shade, 1, 2) < 0)));
    % The exponent is a + b.
    [a, b] = meshgrid([-2 0 2], [0 0.5]);
    [~, info] = hg_lyapunov('x'' = (a + b)*x', struct('a', a, 'b', b), 0, 'Time', 20);
    pixels = map_of(info);
    assert(isequal(sign(round(100 * (pixels(:, :, 1) - pixels(:, :, 3)))), [-1 0 1; -1 1 1]));
    % The period doubles at F = 0.2656.
    [F, c] = meshgrid([0.25 0.28], [0.3 0.301]);
    wells = 'xdd + c*v - x + x^3 = F*cos(1.2*t)';
    pixels = map_of(hg_poincare(wells, struct('F', F, 'c', c), [1 0]));
    assert(isequal(pixels(1, :, :), pixels(2, :, :)) && ~isequal(pixels(:, 1, :), pixels(:, 2, :)));
end

function test_a_map_needs_a_grid()
    clean_up = scratch_folder(); %#ok<NASGU>
    figure('Visible', 'off');
    line = hg_ensemble('xdd = a*b', struct('a', 1:4, 'b', 1:4), [0 1], [0 0]);
    assert_error(@() hg_plot(line, 'map'), 'hg:option', 'grid');
end

function test_equilibria_are_drawn_and_exported()
    clean_up = scratch_folder(); %#ok<NASGU>
    figure('Visible', 'off');
    c = hg_response('xdd - (mu - x^2)*v + x', [], [-1 0.2], 'Over', 'mu', 'Equilibria', true);
    labels = get(hg_plot(c), 'DisplayName');
    assert(all(ismember({'equilibrium, unstable', 'cycle, stable'}, labels)));
    hg_export(c, 'c.csv');
    assert(size(dlmread('c.csv', ',', 1, 0), 1) == numel(c.value));
end
