function share = share_of(ax, letter, values)
    % SHARE_OF  Where values lie along the axis 'X' or 'Y': 0 and 1 at its two ends.

    limits = get(ax, [letter 'Lim']);
    if strcmp(get(ax, [letter 'Scale']), 'log')
        values(values * limits(2) <= 0) = NaN;
        [values, limits] = deal(log(abs(values)), log(abs(limits)));
    end
    share = (values - limits(1)) / diff(limits);
    if strcmp(get(ax, [letter 'Dir']), 'reverse')
        share = 1 - share;
    end
end
