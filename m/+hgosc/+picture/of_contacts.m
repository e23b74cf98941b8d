function picture = of_contacts(result, span, view, options)
    % OF_CONTACTS  The normal force on each barrier against time, or the impulses of its impacts.

    [names, struck] = hgosc.result.barriers_of(result);
    [times, impulses] = deal(result.events.t(:), result.events.impulse(:));
    loaded = ismember(1:numel(names), struck);
    if strcmp(view, 'force')
        loaded = any(result.contact_force ~= 0, 1);
    end
    chosen = chosen_barriers(options, loaded);

    series = [];
    for k = 1:numel(chosen)
        next = hgosc.picture.new_series(result.t, result.contact_force(:, chosen(k)), ...
                                        names{chosen(k)}, k);
        if strcmp(view, 'impulse')
            next = stems(next, times(struck == chosen(k)), impulses(struck == chosen(k)));
        end
        series = [series, next]; %#ok<AGROW>
    end
    picture = struct('x_label', 't', 'y_label', ['normal ' view], 'x_bounds', span);
    if strcmp(view, 'force')
        times = times(ismember(struck, chosen) | (struck > 0 & ~isfield(options, 'Barriers')));
        series(end + 1) = hgosc.picture.new_series(times, 0 * times, 'impact', 'impact');
    else
        picture.guides = hgosc.picture.new_series(span, [0, 0], '', 'switch');
    end
    picture.series = series;
end

function chosen = chosen_barriers(options, loaded)
    chosen = find(loaded | ~any(loaded), 7);
    if isfield(options, 'Barriers')
        chosen = options.Barriers;
        if ~(isnumeric(chosen) && ~isempty(chosen) && all(ismember(chosen(:), 1:numel(loaded))))
            hgosc.refuse('hg:option', 'Barriers must be whole numbers from 1 to %d.', ...
                         numel(loaded));
        end
        chosen = double(chosen(:).');
    end
end

function series = stems(series, times, heights)
    gaps = NaN(size(times));
    series.x = reshape([times, times, gaps].', [], 1);
    series.y = reshape([0 * times, heights, gaps].', [], 1);
    [series.style, series.marker] = deal('-', 'none');
end
