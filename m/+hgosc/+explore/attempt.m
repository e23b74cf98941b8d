function [result, note, failure] = attempt(work, inputs, seconds)
    % ATTEMPT  Call WORK(INPUTS{:}) in silence, for at most some SECONDS.
    %   NOTE is the text of its last warning, or ''. FAILURE is its error, or []; RESULT is then [].

    [result, failure] = deal([]);
    [message, id] = lastwarn();
    lastwarn('', '');
    restore = hgosc.time_limit(seconds); %#ok<NASGU>
    try
        evalc('result = work(inputs{:});');
    catch caught
        failure = caught;
    end
    note = lastwarn();
    lastwarn(message, id);
end
