function picture = of_spectrum(result, span, chosen, reference)
    % OF_SPECTRUM  The amplitude at each frequency.
    %   Of a periodic solution, whose SPAN is empty, these are its harmonics, beside those of the
    %   solution REFERENCE unless that is empty. Any other motion is seen through a window.

    names = hgosc.result.state_names(result.model);
    names = names(chosen);
    if isempty(span)
        [omega, amplitude] = harmonics(result, chosen);
    else
        [omega, amplitude] = windowed(result, span, chosen);
    end
    peak = max(amplitude(:));
    if peak == 0
        peak = 1;
    end
    % The picture ends where the amplitudes have fallen to a thousandth, or to a 100,000th.
    bottom = 10^floor(log10(peak) - 4.5);
    last = omega(max([1; find(any(amplitude > 1e-3 * peak, 2), 1, 'last')]));
    [~, main] = max(max(amplitude(2:end, :), [], 2));
    last = max(1.25 * last, 5.5 * omega(1 + main));

    series = [];
    if ~isempty(reference) && isempty(span)
        [exact_omega, exact] = harmonics(reference, chosen);
        series = stems(hgosc.picture.reference_series([], [], reference), exact_omega, exact, ...
                       bottom, last);
    end
    for k = 1:numel(chosen)
        next = hgosc.picture.coordinate_series([], [], result, names, k);
        if isempty(span)
            next = stems(next, omega, amplitude(:, k), bottom, last);
        else
            next.x = omega(omega <= last);
            next.y = max(amplitude(omega <= last, k), bottom);
            next.width = 1.4;
        end
        series = [series, next]; %#ok<AGROW>
    end
    picture = struct('series', series, 'x_label', 'frequency omega', 'y_scale', 'log', ...
                     'y_label', ['amplitude of ' strjoin(names, ', ')], 'y_bounds', [bottom, Inf]);
    if isscalar(series) && strcmp(series.label, names{1})
        picture.series.label = picture.y_label;
    end
end

function [omega, amplitude] = harmonics(sol, chosen)
    count = 2^14;
    shares = (0:count - 1).' / count;
    x = hg_eval(sol, shares * sol.period);
    if isfield(sol, 'drift')
        % What repeats is the motion about its steady advance.
        x = x - shares * sol.drift;
    end
    amplitude = 2 * abs(fft(x(:, chosen))) / count;
    amplitude = [amplitude(1, :) / 2; amplitude(2:count / 8, :)];
    omega = 2 * pi / sol.period * (0:count / 8 - 1).';
end

function [omega, amplitude] = windowed(result, span, chosen)
    % A squared Hann window keeps peaks apart; padding with zeros finds their tops to 1 %.
    detail = numel(result.t);
    if isfield(result, 'steps')
        steps = result.steps * diff(span) / (result.end_time - result.span(1));
        if steps > 2^18
            hgosc.refuse('hg:limit', ...
                         ['A spectrum takes at most %d steps of a run, and this has %.0f. ' ...
                          'Choose a shorter Span.'], 2^18, steps);
        end
        detail = 8 * steps;
    end
    count = 2^min(max(nextpow2(2 * detail), 12), 20);
    x = hg_eval(result, span(1) + diff(span) * (0:count - 1).' / count);
    window = sin(pi * (0:count - 1).' / count).^4;
    x = x(:, chosen) - window.' * x(:, chosen) / sum(window);
    amplitude = 2 * abs(fft(x .* window, 4 * count)) / sum(window);
    amplitude = amplitude(1:2 * count, :);
    omega = 2 * pi / (4 * diff(span)) * (0:2 * count - 1).';
end

function series = stems(series, omega, amplitude, bottom, last)
    omega = repmat(omega, 1, size(amplitude, 2));
    shown = amplitude > bottom & omega <= last;
    [omega, amplitude] = deal(omega(shown).', amplitude(shown).');
    series.x = reshape([omega; omega; NaN(size(omega))], [], 1);
    series.y = reshape([bottom + 0 * omega; amplitude; NaN(size(omega))], [], 1);
    [series.marker, series.width] = deal('none', 1.4 * series.width);
end
