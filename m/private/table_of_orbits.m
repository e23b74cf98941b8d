function [names, columns] = table_of_orbits(orbits)
    % TABLE_OF_ORBITS  What hg_export writes of the result of hg_orbits.

    names = [{'cycles', 'period', 'amplitude', 'stable', 'largest_multiplier'}, ...
             orbits(1).model.states(:).'];
    rows = arrayfun(@(sol) [sol.cycles, sol.period, sol.amplitude, sol.stable, ...
                            max(abs(sol.multipliers)), sol.y(1, :)], ...
                    orbits, 'UniformOutput', false);
    [names, columns] = with_drift(orbits(1).model, orbits, names, {vertcat(rows{:})});
end
