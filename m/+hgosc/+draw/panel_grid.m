function cells = panel_grid(panels)
    % PANEL_GRID  For each axes a row: its first and last column, its first and last row.
    %   It is empty if they form no grid, as with an inset, a colour bar or a view in space.

    frames = zeros(numel(panels), 4);
    for k = 1:numel(panels)
        frames(k, :) = get(panels(k), 'Position');
    end
    columns = spans(frames(:, 1), frames(:, 3));
    rows = spans(-frames(:, 2) - frames(:, 4), frames(:, 4));
    cells = [columns, rows];
    meet = @(span) span(:, 1) <= span(:, 2).' & span(:, 2) >= span(:, 1).';
    flat = cellfun(@(view) isequal(view, [0, 90]), get(panels, {'View'}));
    if nnz(meet(columns) & meet(rows)) > numel(panels) || ~all(flat) || ...
            any(strcmp(get(panels, 'Tag'), 'colorbar')) || ...
            ~all(strcmp(get(panels, 'Units'), 'normalized'))
        cells = zeros(0, 4);
    end
end

function span = spans(starts, lengths)
    % Edges closer than this share of the figure are one.
    near = 0.05;
    edges = sort(starts);
    edges = edges([true; diff(edges) > near]).';
    span = [sum(starts >= edges, 2), sum(starts + max(lengths - near, 0) >= edges, 2)];
end
