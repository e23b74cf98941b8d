function print_basins(b)
    % PRINT_BASINS  The summary that hg_basins shows when no output is asked for.

    most_listed = 12;
    fprintf('Basins of attraction, from %d by %d starts\n', numel(b.xs), numel(b.vs));
    print_model(b.model, b.parameters);
    for k = 1:min(numel(b.attractors), most_listed)
        found = b.attractors(k);
        fprintf('  %-11d %6.2f %%, %s, through%s\n', k, 100 * found.share, ...
                hgosc.result.period_words(found), sprintf(' %.8g', found.start(1:min(end, 6))));
    end
    if numel(b.attractors) > most_listed
        fprintf('  and %d more\n', numel(b.attractors) - most_listed);
    end
    if any(b.index(:) == 0)
        fprintf('  %-11s %6.2f %%\n', 'none', 100 * mean(b.index(:) == 0));
    end
    print_reduction(b);
end
