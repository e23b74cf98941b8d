function restore = time_limit(seconds)
    % TIME_LIMIT  Cut calls of the MEX file short.
    %   RESTORE = TIME_LIMIT(SECONDS) starts a clock, which runs until RESTORE is cleared.
    %   TIME_LIMIT() raises hg:timeLimit if that time is over. SHOW_PROGRESS calls it.

    persistent started allowed
    if nargin > 0
        [started, allowed] = deal(tic(), seconds);
        if nargout > 0
            restore = onCleanup(@() hgosc.time_limit([]));
        end
    elseif ~isempty(allowed) && toc(started) > allowed
        error('hg:timeLimit', 'The call was cut short.');
    end
end
