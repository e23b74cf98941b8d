function [values, name] = section_values(s, coordinate)
    % SECTION_VALUES  A coordinate on a section, points by runs, and its name.
    %   If the section fixes it, its velocity takes its place, or else the next state.

    [positions, velocities] = hgosc.result.state_names(s.model);
    candidates = {s.x, positions, coordinate; s.v, velocities, coordinate};
    if isempty(s.model.velocities) && numel(positions) > 1
        candidates(2, :) = {s.x, positions, 1 + mod(coordinate, numel(positions))};
    end
    pages = cellfun(@(table, k) table(:, :, k), candidates(:, 1), candidates(:, 3), ...
                    'UniformOutput', false);
    spread = max(pages{1}(:)) - min(pages{1}(:));
    fixed = isfield(s.options, 'Section') && ~isempty(spread) && ...
            spread <= 1e-12 * max(abs([pages{1}(:); pages{2}(:)]));
    [values, name] = deal(pages{1 + fixed}, candidates{1 + fixed, 2}{candidates{1 + fixed, 3}});
    if s.angles(coordinate) && ~fixed
        values = mod(values + pi, 2 * pi) - pi;
    end
end
