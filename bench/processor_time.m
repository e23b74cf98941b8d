function seconds = processor_time(call)
    % PROCESSOR_TIME  The processor time of CALL(), as the better of two rounds.

    seconds = Inf;
    for repeat = 1:2
        start = cputime();
        result = call(); %#ok<NASGU>
        seconds = min(seconds, cputime() - start);
    end
end
