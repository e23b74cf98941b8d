function values = boundary_values(d, kind, at)
    % BOUNDARY_VALUES  The points of all boundaries of one KIND, in rows. With AT, the rising values
    %   of the first parameter at that of the second, as a row.

    values = vertcat(zeros(0, 2), d.curves(strcmp({d.curves.kind}, kind)).values);
    if nargin > 2
        values = sort(values(values(:, 2) == at, 1)).';
    end
end
