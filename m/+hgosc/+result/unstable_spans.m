function spans = unstable_spans(ch, i)
    % UNSTABLE_SPANS  A column with the two ends of each unstable interval of a chart's value I.

    ends = [ch.range(1), ch.edges{i}, ch.range(2)];
    lower = 1 + ch.stable(i):2:numel(ends) - 1;
    spans = [ends(lower); ends(lower + 1)];
    if any(isnan(ends))
        spans = zeros(2, 0);
    end
end
