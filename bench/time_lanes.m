function time_lanes(has_widths)
    % TIME_LANES  Print the microseconds for a period of each case of BENCH_LANES, on one thread.
    %   The columns are 64 runs by default, on 16, 8 and 4 lanes, and singly; one run; and 64
    %   exponents. The widths are NaN unless HAS_WIDTHS is true.

    periods = 100;
    for one = lane_cases().'
        [name, model, W, options] = one{:};
        starts = [linspace(3, 0.1, 64).', zeros(64, 1 + strcmp(name, 'jenkins'))];
        count = periods;
        if strcmp(name, 'Hertz')
            [starts, count] = deal(0.1 + starts / 15, periods / 5);
        end
        span = count * 2 * pi / W;
        many = @(y0, span, varargin) hg_ensemble(model, [], [0 span], y0, 'Threads', 1, ...
                                                 options{:}, varargin{:});
        seconds = NaN(1, 7);
        seconds(1) = processor_time(@() many(starts, span));
        for column = 2:1 + 3 * has_widths
            seconds(column) = processor_time(@() many(starts, span, 'Lanes', 64 / 2^column));
        end
        seconds(5) = 4 * processor_time(@() many(starts(1:4:end, :), span, 'Lanes', false));
        seconds(6) = 4 * processor_time(@() many(starts(end, :), 16 * span));
        seconds(7) = processor_time(@() hg_lyapunov(model, [], starts, 'Threads', 1, options{:}, ...
                                                    'Transient', span / 10, 'Time', 0.9 * span));
        fprintf('%g ', 1e6 * seconds / (64 * count));
        fprintf('\n');
    end
end
