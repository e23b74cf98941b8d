function bench_explore()
    % BENCH_EXPLORE  The seconds that hg_explore takes to redraw, in each view of the catalogue.
    %   Each is the median of nine moves of the slider. "work" ends when the callback returns.
    %   "painted" adds a getframe, which waits for a whole frame and copies its pixels.

    views = {'steady', 'spectrum', 'section', 'response', 'approximations'};
    fprintf('\n%-27s%s\n', 'hg_explore: work, painted', sprintf('%16s', views{:}));
    for entry = {'heaviside', 'signum', 'modulus', 'inverse_modulus', 'impact'; 3.2, 1, 1, 1, -1.8}
        fprintf('%-27s', entry{1});
        for view = views
            window = hg_explore(entry{:}, 'View', view{1});
            fprintf('%10.3f%6.3f', median(redraws(window)));
            close(window);
        end
        fprintf('\n');
    end
end

function seconds = redraws(window)
    slider = findall(window, 'Tag', 'slider');
    respond = get(slider, 'Callback');
    getframe(window);
    seconds = zeros(9, 2);
    for k = 1:9
        set(slider, 'Value', 0.1 * k);
        started = tic();
        respond(slider, []);
        seconds(k, 1) = toc(started);
        getframe(window);
        seconds(k, 2) = toc(started);
    end
end
