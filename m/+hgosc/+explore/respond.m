function respond(window, role, index)
    % RESPOND  Take the news of one control into the problem, and bring the window up to date.
    %   ROLE is the control's Tag, 'click' for the phase plane, or 'open'.

    state = getappdata(window, 'hg_explore');
    if strcmp(role, 'print')
        if ~isempty(state.script)
            fprintf('%s', hgosc.explore.text_of(state.script));
        end
        return
    end
    before = state.problem;
    [state, complaint] = with_news(state, role, index);
    show_controls(state, role, index);
    if ~isempty(complaint)
        hgosc.explore.tell(state.controls.message, {complaint}, {});
    elseif ~strcmp(role, 'page') && ~(strcmp(role, 'slider') && isequal(before.p, state.problem.p))
        state.stale = true;
    end
    setappdata(window, 'hg_explore', state);
    hgosc.explore.refresh(window);
end

function [state, complaint] = with_news(state, role, index)
    [problem, controls, complaint] = deal(state.problem, state.controls, '');
    k = (state.page - 1) * size(controls.parameters, 1) + index;
    switch role
        case 'slider'
            range = problem.ranges(k, :);
            value = range(1) + diff(range) * get(controls.parameters{index, 3}, 'Value');
            value = hgosc.explore.rounded(value, diff(range), 4);
            problem.p.(problem.names{k}) = min(max(value, range(1)), range(2));
        case 'box'
            value = problem.p.(problem.names{k});
            [value, complaint] = typed(controls.parameters{index, 2}, 1, value);
            problem.p.(problem.names{k}) = value;
            problem.ranges(k, :) = [min(problem.ranges(k, 1), value), ...
                                    max(problem.ranges(k, 2), value)];
        case 'start'
            [problem.start, complaint] = typed(controls.start, numel(problem.start), problem.start);
        case 'time'
            [time, complaint] = typed(controls.time, 1, problem.time);
            if time > 0
                problem.time = time;
            else
                complaint = 'The time must be positive.';
            end
        case 'click'
            problem.start = clicked(problem, state.panels(2).axes);
        case 'view'
            problem.view = problem.views{get(controls.view, 'Value')};
        case {'coordinate', 'over'}
            problem.(role) = get(controls.(role), 'Value');
        case 'page'
            state.page = get(controls.page, 'Value');
    end
    state.problem = problem;
end

function [values, complaint] = typed(box, count, values)
    % The text is only read as numbers, never run.
    text = char(get(box, 'String'));
    found = str2double(regexp(text(:).', '[^\s,;\[\]]+', 'match'));
    complaint = '';
    if numel(found) == count && isreal(found) && all(isfinite(found))
        values = found;
    elseif count == 1
        complaint = 'Type one number, such as 0.25 or 2e3.';
    else
        complaint = sprintf('Type %d numbers, with blanks between them.', count);
    end
end

function start = clicked(problem, ax)
    point = get(ax, 'CurrentPoint');
    point = hgosc.explore.rounded(point(1, 1:2), [diff(get(ax, 'XLim')), diff(get(ax, 'YLim'))], 3);
    plane = hgosc.explore.plane_of(problem);
    start = problem.start;
    start(plane(plane > 0)) = point(plane > 0);
end

function show_controls(state, role, index)
    % A slider that is being dragged is left to the mouse.
    [problem, controls] = deal(state.problem, state.controls);
    rows = 1:size(controls.parameters, 1);
    if any(strcmp(role, {'slider', 'box'}))
        rows = index;
    else
        set(controls.start, 'String', strtrim(sprintf('%.15g ', problem.start)));
        set(controls.time, 'String', sprintf('%.15g', problem.time));
        set(controls.view, 'Value', find(strcmp(problem.views, problem.view)));
        if isfield(controls, 'over')
            states = {'off', 'on'};
            set(controls.over, 'Value', problem.over, ...
                'Enable', states{1 + strcmp(problem.view, 'response')});
        end
        rows = rows(1:end * any(strcmp(role, {'open', 'page'})));
    end
    for row = rows
        k = (state.page - 1) * size(controls.parameters, 1) + row;
        [name, box, slider] = controls.parameters{row, :};
        if k > numel(problem.names)
            set([name, box, slider], 'Visible', 'off');
            continue
        end
        [value, range] = deal(problem.p.(problem.names{k}), problem.ranges(k, :));
        set(box, 'String', sprintf('%.15g', value), 'Visible', 'on');
        if ~strcmp(role, 'slider')
            set(name, 'String', sprintf('%s  (%.4g to %.4g)', problem.names{k}, range), ...
                'Visible', 'on');
            set(slider, 'Value', (value - range(1)) / diff(range), 'Visible', 'on');
        end
    end
end
