function picture = of_curve(c, view, options)
    % OF_CURVE  Amplitudes along a curve: stable parts solid, unstable parts dashed.

    chosen = options.Coordinates;
    names = hgosc.result.state_names(c.model);
    [x, x_label] = hgosc.result.curve_axis(c);
    if strcmp(view, 'damping')
        if ~isfield(c, 'damping')
            hgosc.refuse('hg:argument', ...
                         'The view ''damping'' is for hg_backbone with ''Damped'', true.');
        end
        [x, x_label] = deal(c.damping, 'damping ratio');
    end
    joined = c.piece(1:end - 1) == c.piece(2:end);
    if isempty(c.stable)
        parts = {'unchecked', joined, '-'};
    elseif isfield(c, 'damping')
        % Its multipliers belong to the equations with the added term.
        parts = {'damped', joined, '-'};
    else
        stable = c.stable(1:end - 1) & c.stable(2:end);
        parts = {'stable', joined & stable, '-'; 'unstable', joined & ~stable, '--'};
    end
    cycles = ones(size(joined));
    if strcmp(c.type, 'diagram')
        cycles = c.cycles(2:end);
    end
    periods = unique(cycles(:)).';
    by_period = any(periods ~= 1);

    series = [];
    for k = 1:numel(chosen)
        points = [x, c.amplitude(:, chosen(k)); NaN, NaN];
        for period = periods
            for part = parts.'
                rows = hgosc.picture.rows_along(part{2} & cycles == period);
                next = hgosc.picture.new_series(points(rows, 1), points(rows, 2), part{1}, k);
                if by_period
                    label = [family_name(period, periods) ', ' part{1}];
                    if period > periods(1) && strcmp(part{3}, '--') && isscalar(chosen) && ...
                            any(parts{1, 2} & cycles == period)
                        % The first period has shown what dashes mean.
                        label = '';
                    end
                    next = hgosc.picture.new_series(next.x, next.y, label, find(periods == period));
                    next.marker = 'none';
                end
                next.style = part{3};
                if isfield(c, 'method') && ~strcmp(c.method, 'exact') && ~by_period && ...
                        isscalar(chosen)
                    label = [hgosc.picture.method_words(c) ', ' part{1}];
                    next = hgosc.picture.new_series(next.x, next.y, label, c.method);
                    next.style = part{3};
                end
                % The line's style is taken, so further coordinates differ by their markers.
                if numel(chosen) > 1
                    markers = {'none', 'x', '+', '^'};
                    next.marker = markers{1 + mod(k - 1, 4)};
                    next.label = [names{chosen(k)} ', ' next.label];
                elseif strcmp(c.type, 'backbone')
                    next.label = [part{1} ' backbone'];
                end
                if strcmp(c.type, 'backbone')
                    % It is often drawn over a response curve.
                    next.width = 1.3;
                    if k == 1
                        next.colour = getfield(hgosc.picture.figure_style(), 'ink');
                        next.any_colour = false;
                    end
                end
                series = [series, next]; %#ok<AGROW>
            end
        end
    end
    kinds = unique({c.bifurcations.kind});
    for k = 1:numel(kinds)
        rows = [c.bifurcations(strcmp({c.bifurcations.kind}, kinds{k})).index];
        series(end + 1) = hgosc.picture.new_series(repmat(x(rows), size(chosen)), ...
                                                   c.amplitude(rows, chosen), kinds{k}, ...
                                                   kinds{k}); %#ok<AGROW>
    end
    if strcmp(x_label, 'omega')
        x_label = 'frequency omega';
    end
    picture = struct('series', series, 'x_label', x_label, ...
                     'y_label', ['largest ' strjoin(names(chosen), ', ')]);
end

function name = family_name(period, periods)
    name = sprintf('period %d', period);
    if period == 0
        name = 'equilibrium';
    elseif isequal(periods, [0, 1])
        name = 'cycle';
    end
end
