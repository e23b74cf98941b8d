function text = period_words(attractor)
    % PERIOD_WORDS  The period of an attractor, for a legend or a summary.

    text = 'no period';
    if attractor.period > 0
        text = sprintf('period %d', attractor.period);
    end
end
