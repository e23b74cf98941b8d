function [script, detail] = view_section(script, problem)
    % VIEW_SECTION  The state once in each period of the forcing; without one, at each maximum of
    %   the coordinate, or where it rises through its mean if it has no velocity.

    [model, k] = deal(problem.model, problem.coordinate);
    if problem.forced
        [options, counts, detail] = deal({}, 1000, ' once a period');
    else
        if isempty(model.velocities)
            x = script.values.motion.x(:, k);
            level = hgosc.explore.rounded(mean(x(ceil(end / 2):end)), max(x) - min(x), 2);
            condition = sprintf('%s > %.15g', model.coordinates{k}, level);
        else
            condition = [model.velocities{k} ' < 0'];
            k = 1 + mod(k, numel(model.coordinates)); % this one is at rest there
        end
        % A motion in a plane needs few returns, and one that dies out has only its first.
        options = {'Section', condition, 'Skip', 0};
        counts = [repmat(500, 1, numel(model.states) > 2), 12, 6, 3, 2];
        detail = [' where ' condition ' begins'];
    end
    for count = counts
        [tried, section] = hgosc.explore.call(script, 'section', 'hg_poincare', {'model'}, ...
                                              {'p'}, {'start'}, {'options'}, options{:}, ...
                                              'Points', count);
        if ~section.failed
            break
        end
    end
    if section.failed
        error('hg:failedPoints', '%s', tried.notes{end});
    end
    chosen = {};
    if numel(model.velocities) > 1
        chosen = {'Coordinates', k};
    end
    script = hgosc.explore.call(tried, 3, 'hg_plot', {'section'}, 'section', chosen{:});
    if section.period > 0
        detail = sprintf('%s: period %d', detail, section.period);
    end
end
