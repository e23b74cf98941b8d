function picture = of_boundaries(d, ~, ~)
    % OF_BOUNDARIES  A colour for each kind of curve, dashed where the motion is unstable anyway.

    kinds = {'fold', 'flip', 'torus', 'graze', 'branch', 'hopf'};
    colours = [1, 2, 3, 7, 4, 6];
    series = [];
    for k = find(ismember(kinds, {d.curves.kind}))
        curves = d.curves(strcmp({d.curves.kind}, kinds{k}));
        [stable, unstable] = deal(stretches(curves, true), stretches(curves, false));
        solid = hgosc.picture.new_series(stable(:, 1), stable(:, 2), kinds{k}, colours(k));
        [solid.style, solid.marker] = deal('-', 'none');
        dashed = solid;
        [dashed.x, dashed.y, dashed.style, dashed.width] = ...
            deal(unstable(:, 1), unstable(:, 2), '--', 1.2);
        dashed.label = repmat([kinds{k} ', unstable'], 1, all(isnan(stable(:))));
        series = [series, solid, dashed]; %#ok<AGROW>
    end
    marks = {'cusp', 'cusp', 'hopf'; 'meeting', 'meeting', 'fold'; 'graze', 'on a graze', 'graze'};
    for mark = marks(ismember(marks(:, 1), {d.points.kind}), :).'
        at = vertcat(d.points(strcmp({d.points.kind}, mark{1})).values);
        series(end + 1) = hgosc.picture.new_series(at(:, 1), at(:, 2), mark{2:3}); %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', d.names{1}, 'y_label', d.names{2}, ...
                     'frame', d.ranges, 'either_way', true);
    if isempty(d.curves)
        picture.series = hgosc.picture.new_series(d.ranges(1, :), [NaN, NaN], '', 1);
        picture.note = 'no boundaries';
    end
end

function points = stretches(curves, stable)
    % The points of the steps that are stable at both ends, or of the others, with gaps between.
    points = NaN(1, 2);
    for curve = curves(:).'
        steps = (curve.stable(1:end - 1) & curve.stable(2:end)) == stable;
        values = [curve.values; NaN, NaN];
        points = [points; values(hgosc.picture.rows_along(steps), :)]; %#ok<AGROW>
    end
end
