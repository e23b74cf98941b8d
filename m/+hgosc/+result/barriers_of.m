function [names, struck] = barriers_of(result)
    % BARRIERS_OF  A name for each column of contact_force; for each event, the barrier that it
    %   strikes, or 0.

    names = result.model.barriers(:).';
    count = size(result.contact_force, 2);
    if numel(names) ~= count || any(cellfun('length', names) > 24)
        % One text can be two barriers.
        names = arrayfun(@(k) {sprintf('barrier %d', k)}, 1:count);
    end
    before = 0;
    if isfield(result.options, 'Events')
        before = numel(cellstr(result.options.Events));
    end
    struck = (result.events.surface(:) - before) .* (result.events.impulse(:) > 0);
end
