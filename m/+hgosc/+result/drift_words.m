function words = drift_words(sol, digits)
    % DRIFT_WORDS  How far the coordinates of a solution advance in a period; '' if none does.

    words = '';
    if ~isfield(sol, 'drift') || ~any(sol.drift)
        return
    end
    moving = find(sol.drift(:).');
    parts = arrayfun(@(k) {sprintf('%s by %s', sol.model.coordinates{k}, ...
                                   distance(sol.drift(k), digits))}, moving(1:min(end, 3)));
    words = [strjoin(parts, ', '), repmat(', ...', 1, numel(moving) > 3)];
end

function text = distance(drift, digits)
    turns = drift / (2 * pi);
    text = sprintf('%.*g', digits, drift);
    if round(turns) ~= 0 && abs(turns - round(turns)) < 1e-12 * abs(turns)
        text = sprintf('%d pi', 2 * round(turns));
    end
end
