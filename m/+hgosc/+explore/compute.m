function [script, headings, errors, kept] = compute(problem, kept)
    % COMPUTE  The script of the three panels: the time history, the phase plane and the view.
    %   A panel that fails has no picture, and a text in the cell ERRORS. KEPT spares the work of
    %   an unchanged response curve; it is [] at first.

    headings = {problem.heading, 'Phase plane: a click sets the start', ...
                hgosc.explore.title_of(problem.view)};
    errors = {};
    script = hgosc.explore.new_script(problem);
    try
        script = with_motion(script, problem);
    catch failure
        errors = {explained(failure, problem, 'The run', 'run', 'Shorten the time')};
        return
    end
    script.clock = tic();
    try
        if strcmp(problem.view, 'response')
            [script, detail, kept] = hgosc.explore.view_response(script, problem, kept);
            if ~isempty(kept.failure)
                rethrow(kept.failure);
            end
        else
            [script, detail] = feval(['hgosc.explore.view_' problem.view], script, problem);
        end
        headings{3} = [headings{3}, detail];
    catch failure
        errors = {explained(failure, problem, headings{3}, 'view', 'Choose another')};
    end
end

function script = with_motion(script, problem)
    [script, motion] = hgosc.explore.call(script, 'motion', 'hg_simulate', {'model'}, {'p'}, ...
                                          [0, problem.time], {'start'}, {'options'}, ...
                                          'MaxEvents', 5000);
    chosen = hgosc.explore.chosen(problem);
    script = hgosc.explore.call(script, 1, 'hg_plot', {'motion'}, 'waveform', chosen{:});
    plane = hgosc.explore.plane_of(problem);
    if isempty(problem.model.velocities) && plane(2) > 0
        chosen = {'Coordinates', plane};
    end
    script = hgosc.explore.call(script, 2, 'hg_plot', {'motion'}, 'phase', chosen{:});
    point = [problem.start(plane(1)), motion.v(1, problem.coordinate)];
    point(plane > 0) = problem.start(plane(plane > 0));
    script = hgosc.explore.with_mark(script, 2, point, 'start');
end

function text = explained(failure, problem, subject, part, advice)
    text = [subject ': ' failure.message];
    if strcmp(failure.identifier, 'hg:timeLimit')
        text = sprintf('The %s was cut short after %g s. %s, or give a longer TimeLimit.', part, ...
                       problem.limit, advice);
    end
end
