function window = new_window(problem)
    % NEW_WINDOW  The figure with its controls and three empty panels. Each has a Tag.
    %   Its appdata hg_explore holds the handles, the problem, and what is shown.

    screen = get(0, 'ScreenSize');
    extent = min([1120, 720], max(screen(3:4) - [20, 100], [640, 400]));
    toolkit = {};
    if exist('OCTAVE_VERSION', 'builtin')
        toolkit = {'__graphics_toolkit__', 'qt'};
    end
    % Hidden from gcf, so that the user's own plots go elsewhere.
    current = get(0, 'CurrentFigure');
    window = figure(toolkit{:}, 'Name', 'hg_explore', 'NumberTitle', 'off', 'MenuBar', 'none', ...
                    'ToolBar', 'none', 'Color', 'w', 'Units', 'pixels', 'Visible', 'off', ...
                    'Position', [max((screen(3:4) - extent) / 2, 1), extent], ...
                    'HandleVisibility', 'off', 'Tag', 'hg_explore');
    state = struct('problem', problem, 'page', 1, 'busy', false, 'stale', true, 'kept', [], ...
                   'script', []);
    state.panels = [hgosc.draw.new_panel(window, [0.31, 0.665, 0.675, 0.255], 2, 'history'), ...
                    hgosc.draw.new_panel(window, [0.31, 0.16, 0.285, 0.31], 4, 'phase'), ...
                    hgosc.draw.new_panel(window, [0.665, 0.16, 0.32, 0.31], 4, 'view')];
    set(state.panels(2).axes, 'ButtonDownFcn', @(~, ~) hgosc.explore.respond(window, 'click', 1));
    state.controls = new_controls(window, problem);
    setappdata(window, 'hg_explore', state);
    set(window, 'Visible', 'on');
    set(0, 'CurrentFigure', current);
end

function controls = new_controls(window, problem)
    model = problem.model;
    several = ~isscalar(model.coordinates);
    controls.message = control(window, 'edit', [0.012, 0.008, 0.976, 0.082], 'message', 0);
    set(controls.message, 'Max', 2, 'Enable', 'inactive', 'Visible', 'off');

    views = cellfun(@(view) {hgosc.explore.title_of(view)}, problem.views);
    rows = {'edit', 'start', 'Start', ''
            'edit', 'time', 'Time', ''
            'popupmenu', 'coordinate', 'Coordinate', model.coordinates
            'popupmenu', 'view', 'View', views
            'popupmenu', 'over', 'Curve over', problem.overs};
    rows = rows([true, true, several, true, numel(problem.overs) > 1], :);
    top = 0.985;
    for row = rows.'
        top = top - 0.043;
        set(control(window, 'text', [0.012, top, 0.075, 0.034], 'label', 0), 'String', row{3});
        controls.(row{2}) = control(window, row{1}, [0.087, top, 0.153, 0.036], row{2}, 1);
        set(controls.(row{2}), 'String', row{4});
    end
    set(controls.start, 'TooltipString', strjoin(model.states(1:min(end, 12)).', ', '));
    controls.print = control(window, 'pushbutton', [0.012, 0.1, 0.228, 0.042], 'print', 1);
    set(controls.print, 'String', 'Print the call', 'BackgroundColor', [0.9, 0.9, 0.9]);

    top = top - 0.015;
    count = min(numel(problem.names), 8);
    if numel(problem.names) > count
        top = top - 0.043;
        firsts = 1:count:numel(problem.names);
        lasts = min(firsts + count - 1, numel(problem.names));
        controls.page = control(window, 'popupmenu', [0.012, top, 0.228, 0.036], 'page', 1);
        set(controls.page, 'String', ...
            strcat(problem.names(firsts), {' ... '}, problem.names(lasts)));
    end
    pitch = min(0.085, (top - 0.15) / count);
    controls.parameters = cell(count, 3);
    for k = 1:count
        y = top - k * pitch;
        controls.parameters(k, :) = ...
            {control(window, 'text', [0.012, y + 0.029, 0.135, 0.032], 'name', 0), ...
             control(window, 'edit', [0.15, y + 0.029, 0.09, 0.034], 'box', k), ...
             control(window, 'slider', [0.012, y + 0.002, 0.228, 0.025], 'slider', k)};
        set(controls.parameters{k, 3}, 'SliderStep', [0.005, 0.05], ...
            'BackgroundColor', [0.9, 0.9, 0.9]);
    end
end

function handle = control(window, style, position, role, index)
    % A control with an INDEX answers the user.
    handle = uicontrol('Parent', window, 'Style', style, 'Units', 'normalized', ...
                       'Position', position, 'Tag', role, 'BackgroundColor', 'w', ...
                       'HorizontalAlignment', 'left', 'FontSize', 10, 'String', ' ');
    if index > 0
        set(handle, 'Callback', @(~, ~) hgosc.explore.respond(window, role, index));
    end
end
