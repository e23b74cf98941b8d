function refresh(window)
    % REFRESH  Draw the problem of a window, unless that is done or being done.
    %   A dragged slider reports faster than that. Its reports are taken in during drawnow, where
    %   they only change the problem, so the next round draws the latest and none pile up.

    state = getappdata(window, 'hg_explore');
    if state.busy
        return
    end
    release = onCleanup(@() set_idle(window));
    while state.stale
        [state.busy, state.stale] = deal(true, false);
        setappdata(window, 'hg_explore', state);
        [script, headings, errors, kept] = hgosc.explore.compute(state.problem, state.kept);
        panels = state.panels;
        for k = 1:3
            panels(k) = hgosc.draw.update_panel(panels(k), script.pictures{k}, headings{k});
        end
        hgosc.explore.tell(state.controls.message, errors, script.notes);

        state = getappdata(window, 'hg_explore');
        [state.panels, state.script, state.kept] = deal(panels, script, kept);
        setappdata(window, 'hg_explore', state);
        drawnow();
        if ~ishghandle(window)
            return
        end
        state = getappdata(window, 'hg_explore');
    end
end

function set_idle(window)
    % Also after Ctrl-C.
    if ishghandle(window)
        state = getappdata(window, 'hg_explore');
        state.busy = false;
        setappdata(window, 'hg_explore', state);
    end
end
