function rows = rows_along(segments)
    % ROWS_ALONG  The points of each run of chosen segments of a line, and after each run the row
    %   of a gap, which follows its last point.

    gap = numel(segments) + 2;
    edges = diff([0; segments(:); 0]);
    [first, last] = deal(find(edges > 0), find(edges < 0));
    rows = [];
    for k = 1:numel(first)
        rows = [rows, first(k):last(k), gap]; %#ok<AGROW>
    end
end
