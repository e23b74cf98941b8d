function restore = mute_warnings(varargin)
    % MUTE_WARNINGS  Switch off the warnings with these identifiers until the result is cleared.

    states = warning();
    [message, id] = lastwarn();
    restore = onCleanup(@() put_back(states, message, id));
    for k = 1:nargin
        warning('off', varargin{k});
    end
end

function put_back(states, message, id)
    % Setting 'all' first drops the entries that were added since.
    warning(states(strcmp({states.identifier}, 'all')).state, 'all');
    warning(states);
    lastwarn(message, id);
end
