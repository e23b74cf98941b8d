function tests = test_plot()
    tests = localfunctions();
end

function test_every_view_is_labelled()
    clean_up = scratch_folder(); %#ok<NASGU>
    sol = hg_solve('heaviside', 3.2, 'Iterations', 3);
    motion = hg_simulate('xdd = -1', [], [0, 5], [1, 0], 'Barrier', 'x >= 0', 'Restitution', 0.5);
    T = hg_compare('heaviside', 0:3, 'Methods', {'hg', 'lp', 'ham', 'nstt', 'hb'});
    forced = hg_balance('xdd + 0.1*v + x + x^3 = cos(2*t)', []);
    cases = {sol, 'waveform', 3; sol, 'error', 1; sol, 'phase', 2; sol, 'convergence', 2
             motion, 'waveform', 3; motion, 'velocity', 3; motion, 'phase', 3
             T, 'frequency', 6; T, 'error', 6; forced, 'waveform', 3
             hg_backbone('xdd + x + x^3', [], [0.1, 2]), 'amplitude', 1};
    for row = cases.'
        lines = hg_plot(row{1}, row{2});
        looks = strcat(get(lines, {'LineStyle'}), get(lines, {'Marker'}), ...
                       cellfun(@num2str, get(lines, {'LineWidth'}), 'UniformOutput', false));
        assert(numel(lines) == row{3} && numel(unique(looks)) == row{3}, row{2});
        for label = [get(gca(), 'XLabel'), get(gca(), 'YLabel')]
            assert(~isempty(get(label, 'String')));
        end
    end
end

function test_unstable_part_is_dashed_between_the_folds()
    clean_up = scratch_folder(); %#ok<NASGU>
    hg_plot(hg_response('xdd + 0.1*v + x + 4*max(x - 1, 0) = 0.5*cos(W*t)', [], [1, 1.5]));
    omega = get(findobj(gca(), 'Type', 'line', 'LineStyle', '--'), 'XData');
    % The small, linear motion exists down to where it reaches the stop, and folds just below.
    grazing = fzero(@(W) abs(1 - W^2 + 0.1i * W) - 0.5, [1, 2]);
    assert(min(omega) <= grazing && min(omega) > grazing - 0.005);
    assert_close(max(omega), 1.299294168890, 1e-8, 'upper fold');
    assert(numel(get(findobj(gca(), 'DisplayName', 'fold'), 'XData')) == 2);
end

function test_axes_and_hold_are_respected()
    clean_up = scratch_folder(); %#ok<NASGU>
    sol = hg_solve('heaviside', 1);
    [first, second] = deal(subplot(2, 1, 1), subplot(2, 1, 2));
    own = plot(second, 1:2);
    hg_plot(first, sol);
    assert(numel(findobj(first, 'Type', 'line')) == 3 && isequal(get(second, 'Children'), own));
    assert_error(@() hg_plot(second, sol, 'phaze'), 'hg:option', 'mean ''phase''');
    assert_error(@() hg_plot(second, 3), 'hg:argument');
    hold(second, 'on');
    hg_plot(sol, 'phase', 'Parent', second);
    assert(any(get(second, 'Children') == own));
end

function test_hold_keeps_limits_free_and_colours_apart()
    clean_up = scratch_folder(); %#ok<NASGU>
    swing = @(x0) hg_simulate('xdd + x', [], [0, 20], [x0, 0]);
    first = hg_plot(swing(1), 'Label', 'small');
    hold('on');
    second = hg_plot(swing(3), 'Label', 'large');
    plot(1, 50);
    assert(~isequal(get(first, 'Color'), get(second, 'Color')));
    assert(min(ylim()) <= -3 && max(ylim()) >= 50);
end

function test_a_method_has_one_colour_and_a_name_in_words()
    clean_up = scratch_folder(); %#ok<NASGU>
    T = hg_compare('heaviside', 0:2, 'Methods', {{'hb', 'Harmonics', [1, 3]}, 'hg'});
    compared = get(hg_plot(T), {'Color', 'DisplayName'});
    assert(strcmp(compared{2, 2}, 'Harmonic balance, 1st and 3rd'));
    alone = get(hg_plot(hg_solve('heaviside', 1), 'error'), 'Color');
    curve = hg_plot(hg_response('xdd + v + x = cos(W*t)', [], [1, 1.2], 'Harmonics', 1));
    assert(isequal(compared(2:3, 1), {get(curve(1), 'Color'); alone}));
end

function test_phase_portrait_shows_switches_and_barriers()
    clean_up = scratch_folder(); %#ok<NASGU>
    motion = hg_simulate('xdd + x + 0.1*sign(v - 0.5*x) + 0.01*floor(x - 0.25)', [], [0, 9], ...
                         [1, 0], 'Barrier', 'x >= -0.5');
    [lines, others] = hg_plot(motion, 'phase');
    wall = findobj(others, 'DisplayName', 'barrier');
    assert(~any(lines == wall));
    assert_close(max(abs(get(wall, 'XData') + 0.5)), 0, 1e-12, 'wall');
    drawn = get(findobj(others, 'DisplayName', 'switch'), {'XData', 'YData'});
    [x, v] = deal(drawn{1}(isfinite(drawn{1})), drawn{2}(isfinite(drawn{1})));
    [slanted, upright] = deal(abs(v - 0.5 * x) < 1e-12, abs(x - 0.25) < 1e-12);
    assert(any(slanted) && any(upright) && all(slanted | upright));
end

function test_history_shows_a_moving_barrier()
    clean_up = scratch_folder(); %#ok<NASGU>
    motion = hg_simulate('xdd = -1', [], [0, 9], [1, 0], 'Barrier', 'x >= 0.2*sin(t)');
    [lines, others] = hg_plot(motion, 'Span', [1, 8]);
    table = get(findobj(others, 'DisplayName', 'barrier'), {'XData', 'YData'});
    assert(max(abs(table{2} - 0.2 * sin(table{1}))) < 1e-4);
    assert(min(get(lines(1), 'XData')) >= 1 && max(get(lines(1), 'XData')) <= 8);
    assert_error(@() hg_plot(motion, 'Span', [10, 11]), 'hg:option', 'Span');
end

function test_loop_is_the_force_without_inertia_and_load()
    clean_up = scratch_folder(); %#ok<NASGU>
    % The mass stands on the right, and shares a bracket with the load.
    motion = hg_simulate('0 = 2*(xdd - sin(t)) + 3*x + x^3', [], [0, 9], [0, 0]);
    loop = get(hg_plot(motion, 'loop'), {'XData', 'YData'});
    assert(max(abs(loop{2} - 3 * loop{1} - loop{1}.^3)) < 1e-8);
    % While it sticks, friction balances the load.
    stuck = hg_simulate('xdd + x + sign(v) = 0.5*sin(t)', [], [0, 7], [0, 0]);
    assert_close(max(get(hg_plot(stuck, 'loop'), 'YData')), 0.5, 1e-5, 'held force');
    assert_error(@() hg_plot(hg_simulate('x'' = -x', [], [0, 1], 1), 'loop'), 'hg:argument');
end

function test_a_reduced_structure_has_its_stops_and_forces()
    clean_up = scratch_folder(); %#ok<NASGU>
    parts = {'Load', {[3, 0, 0], 'cos(t)'}, 'Modes', 2, 'Element', {[2, 0, 0], 'max(x - 1, 0)'}};
    motion = hg_simulate(hg_structure(diag([2, 1, 1]), [], diag([5, 7, 90]), parts{:}), [], ...
                         [0, 5], zeros(1, 6));
    [~, others] = hg_plot(motion, 'phase', 'Coordinates', 1);
    assert(max(abs(get(findobj(others, 'DisplayName', 'switch'), 'XData') - 0.5)) < 1e-12);
    loop = get(hg_plot(motion, 'loop', 'Coordinates', 1), {'XData', 'YData'});
    assert(max(abs(loop{2} - 5 * loop{1} - 2 * max(2 * loop{1} - 1, 0))) < 1e-7);
end

function test_spectrum_has_the_amplitudes()
    clean_up = scratch_folder(); %#ok<NASGU>
    % The parabolas of x'' + sign(x) = 0 have the odd harmonics 32 / (pi k)^3.
    stems = get(hg_plot(hg_solve('xdd + sign(x)', [], 'Method', 'exact'), 'spectrum'), 'YData');
    assert_close(stems([2, 5, 8]), 32 ./ (pi * [1, 3, 5]).^3, 1e-8, 'harmonics');
    motion = hg_simulate('xdd + v + x = 2*cos(3*t)', [], [0, 100], [0, 0]);
    drawn = get(hg_plot(motion, 'spectrum', 'Span', [40, 100]), {'XData', 'YData'});
    [peak, at] = max(drawn{2});
    assert_close([drawn{1}(at), peak], [3, 2 / abs(3i - 8)], 0.01, 'peak');
end

function test_legend_lies_beside_the_data()
    clean_up = scratch_folder(); %#ok<NASGU>
    t = linspace(0, 100, 2000);
    hg_plot(t, [sin(t); cos(t)].', 'Label', {'one', 'two'});
    assert(strncmp(get(legend(), 'Location'), 'north', 5) && max(ylim()) > 1.3);
    hg_plot([0, 1], [0, 1], 'Label', 'rising');
    assert(strcmp(get(legend(), 'Location'), 'northwest') && isequal(ylim(), [0, 1]));
end

function test_a_long_legend_does_not_pass_the_axes_in_a_plain_print()
    clean_up = scratch_folder(); %#ok<NASGU>
    figure('PaperUnits', 'inches', 'PaperPosition', [0, 0, 6.1, 4.575]);
    hg_plot(hg_response('xdd + 0.3*v - x + x^3 = F*cos(1.2*t)', [], [0.2, 0.3], 'Over', 'F', ...
                        'Branches', 'all'));
    print('-dpng', '-r60', 'plain.png');
    [pixels, palette] = imread('plain.png');
    if ~isempty(palette)
        pixels = 255 * ind2rgb(pixels, palette);
    end
    close();
    % The lines in the lower half begin at the left axis, and labels have no colour.
    coloured = max(pixels, [], 3) - min(pixels, [], 3) > 60;
    assert(find(any(coloured, 1), 1) == find(any(coloured(round(0.45 * end):end, :), 1), 1));
end

function test_many_points_become_an_image()
    clean_up = scratch_folder(); %#ok<NASGU>
    k = (1:3e5).';
    handle = hg_plot(mod(k * sqrt(2), 1), mod(k * sqrt(3), 1), 'points');
    assert(strcmp(get(handle, 'Type'), 'image') && strcmp(get(gca(), 'YDir'), 'normal'));
    handle = hg_plot(mod(k, 2), 3 * mod(k, 2), 'points');
    assert(isequal(get(handle, {'XData', 'YData'}), {[0, 1], [0, 3]}));
    assert_error(@() hg_plot(1:3, 1:4), 'hg:argument');
end

function test_labels_stay_text()
    clean_up = scratch_folder(); %#ok<NASGU>
    handle = hg_plot(1:2, 1:2, 'Label', sprintf('`touch a`";\n!touch b\n@c {~ eps_1 \\'));
    hg_print('it''s `touch d`.png', 'Resolution', 40);
    assert(numel(dir('.')) == 3 && ~isempty(strfind(get(handle, 'DisplayName'), '\epsilon}_{1}')));
end

function test_print_has_the_size_and_leaves_the_figure()
    clean_up = scratch_folder(); %#ok<NASGU>
    assert_error(@() hg_print('a.png'), 'hg:argument', 'no figure');
    lines = hg_plot(hg_solve('heaviside', 1), 'phase');
    state = @() {get(gca(), {'Position', 'XLim', 'YLim', 'YLimMode', 'XTickMode', 'FontSize'}), ...
                 get(lines, {'LineWidth', 'MarkerEdgeColor'}), get(get(gca(), 'YLabel'), 'String')};
    before = state();
    hg_print({'a.png', 'a.pdf'}, 'Width', 4, 'Height', 3, 'Resolution', 50);
    assert(isequal(state(), before));
    assert(isequal(size(imread('a.png')), [150, 200, 3]) && strncmp(fileread('a.pdf'), '%PDF', 4));
    assert_error(@() hg_print('a.txt'), 'hg:argument', '.pdf');
    assert_error(@() hg_print('a.png', 'Width', -1), 'hg:option', 'Width');
end
