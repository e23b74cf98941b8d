function print_boundaries(d)
    % PRINT_BOUNDARIES  The summary that hg_boundaries shows when no output is asked for.

    most_listed = 20;
    fprintf('Boundaries, for %s from %.6g to %.6g and %s from %.6g to %.6g\n', ...
            d.names{1}, d.ranges(1, :), d.names{2}, d.ranges(2, :));
    print_model(d.model, d.parameters);
    if isempty(d.curves)
        fprintf('  none was found\n');
    end
    for curve = d.curves(1:min(end, most_listed)).'
        course = sprintf('from (%.6g, %.6g) to (%.6g, %.6g)', curve.values([1, end], :).');
        if curve.closed
            course = sprintf('a loop through (%.6g, %.6g)', curve.values(1, :));
        end
        fprintf('  %-7s %s, %d points%s\n', curve.kind, course, size(curve.values, 1), ...
                owner(curve.cycles));
    end
    print_rest(numel(d.curves) - most_listed, 'curves');
    for point = d.points(1:min(end, most_listed)).'
        between = sprintf(': %s and %s', point.between{:});
        fprintf('  %-7s at %s = %.10g, %s = %.10g%s%s\n', point.kind, d.names{1}, ...
                point.values(1), d.names{2}, point.values(2), ...
                between(1:end * ~strcmp(point.kind, 'cusp')), owner(point.cycles));
    end
    print_rest(numel(d.points) - most_listed, 'points');
    if ~d.complete
        fprintf('  the boundaries are incomplete\n');
    end
    print_reduction(d);
end

function text = owner(cycles)
    text = '';
    if cycles == 0
        text = ', of equilibria';
    elseif cycles > 1
        text = sprintf(', period %d', cycles);
    end
end

function print_rest(count, what)
    if count > 0
        fprintf('  and %d more %s\n', count, what);
    end
end
