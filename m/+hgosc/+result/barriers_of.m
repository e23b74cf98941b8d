function [names, struck] = barriers_of(result)
    % BARRIERS_OF  A name for each column of contact_force; for each event, the barrier that it
    %   strikes, or 0.

    if ~isfield(result, 'contact_force') || all(isnan(result.contact_force(:)))
        hgosc.refuse('hg:argument', ...
                     ['This result has no contact forces. They need a model with a barrier, ' ...
                      'and ''Method'', ''exact'' of this release.']);
    end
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
