function [y, slopes, bends, positions] = states_at(core, sol, t)
    % STATES_AT  The state of a struct SOL of HG_ODE, and its rates, with a row for each of the
    %   times T. BENDS are the second derivatives of the POSITIONS, which are all states if there is
    %   no pair.

    if ~isfield(sol, 'idata') || ~all(isfield(sol.idata, {'run', 'sense', 'slopes'}))
        hgosc.refuse('hg:argument', ...
                     ['This struct has no data for the times between its samples. ' ...
                      'Make it with sol = hg_ode(...).']);
    elseif ~isnumeric(t) || ~isreal(t)
        hgosc.refuse('hg:argument', 'The times must be real numbers.');
    end
    t = full(double(t(:)));
    span = sort(sol.x([1, end]));
    slack = 4 * eps(max(abs(span)));
    outside = find(~(t >= span(1) - slack & t <= span(2) + slack), 1);
    if ~isempty(outside)
        hgosc.refuse('hg:argument', ...
                     'The solution is known from t = %.15g to %.15g, and not at %.15g.', ...
                     sol.x(1), sol.x(end), t(outside));
    end
    t = min(max(t, span(1)), span(2));
    [run, sense] = deal(sol.idata.run, sol.idata.sense);
    positions = 1:size(sol.y, 1);
    if ~isempty(run) && nargout > 3
        [~, positions] = ismember(run.model.coordinates', run.model.states);
    end
    if isempty(t)
        [y, slopes, bends] = deal(zeros(0, size(sol.y, 1)), zeros(0, size(sol.y, 1)), ...
                                  zeros(0, numel(positions)));
    elseif isempty(run)
        [y, slopes, bends] = hgosc.ode.between_samples(sol, t);
    else
        [~, v, bends, y] = hg_eval(run, sense * t);
        if nargout > 1
            slopes = sense * rates_of(core, run, sense * t, y, [v, bends]);
        end
    end
end

function slopes = rates_of(core, run, t, y, derivatives)
    % Those of the motion, which differ from the equations' where it slides or is held.
    model = run.model;
    [~, places] = ismember(model.states, [model.coordinates; model.velocities]);
    slopes = zeros(size(y));
    slopes(:, places > 0) = derivatives(:, places(places > 0));
    if any(places == 0) && isempty(run.first_order)  % too long to keep, so a short run tells
        for k = 1:numel(t)
            short = hg_simulate(model, [], t(k) + [0, 1e-6 * diff(run.span) / run.steps], y(k, :));
            slopes(k, places == 0) = core('slopes', short.first_order, t(k));
        end
    elseif any(places == 0)
        slopes(:, places == 0) = core('slopes', run.first_order, t);
    end
end
