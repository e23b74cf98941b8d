function bench_ode()
    % BENCH_ODE  Time hg_ode beside the host's solvers, and print a table.
    %   Times are those of the processor. The short runs take ode45 about 20 steps.

    root = fileparts(fileparts(mfilename('fullpath')));
    folder = tempname();
    mkdir(folder);
    addpath(fullfile(root, 'tests', 'ode', 'corpus'), folder);
    clean_up = onCleanup(@() remove(folder));
    fprintf('\n| Work | ode45, ms | hg_ode, ms | Ratio |\n|---|---|---|---|\n');
    loops();
    fresh_start(root);
    first_calls(folder);
    long_runs();
end

function remove(folder)
    rmpath(folder);
    delete(fullfile(folder, '*.m'));
    rmdir(folder);
end

function row(name, peer, ours)
    fprintf('| %s | %.1f | %.1f | %.3g |\n', name, 1e3 * [peer, ours], peer / ours);
end

function seconds = timed(solver, varargin)
    start = cputime();
    [~, ~] = solver(varargin{:});
    seconds = cputime() - start;
end

function loops()
    global damping %#ok<GVMIS>
    kinds = {'captured', 'in a struct', 'in a matrix', 'a further argument', 'a global', ...
             'a property of an object'};
    for k = 1:numel(kinds)
        [peer, ours] = in_turn(@(solver, c) timed_with(solver, k, c));
        row(['A new value in each call: ' kinds{k}], peer, ours);
    end
    clear('-global', 'damping');
    [peer, ours] = in_turn(@restarts);
    row('A restart loop with Events, for each pass', peer, ours);
end

function [peer, ours] = in_turn(work)
    % The mean of calls that alternate, after one of each.
    seconds = zeros(21, 2);
    for k = 1:size(seconds, 1)
        seconds(k, :) = [work(@ode45, 0.2 + k / 1000), work(@hg_ode, 0.2 + k / 1000)];
    end
    [peer, ours] = deal(mean(seconds(2:end, 1)), mean(seconds(2:end, 2)));
end

function seconds = timed_with(solver, kind, c)
    global damping %#ok<GVMIS>
    [damping, p, A, body] = deal(c, struct('c', c, 'F', 0.3), [0, 1; -1, -c], sprung_mass());
    body.k = 1 + c;
    calls = {{@(t, y) [y(2); 0.3 * cos(t) - c * y(2) - y(1) - y(1)^3]}
             {@(t, y) [y(2); p.F * cos(t) - p.c * y(2) - y(1) - y(1)^3]}
             {@(t, y) A * y + [0; 0.3 * cos(t) - y(1)^3]}
             {@duffing, odeset(), c}
             {@duffing_by_global}
             {@(t, y) body.rates(t, y)}};
    seconds = timed(solver, calls{kind}{1}, [0, 11], [1; 0], calls{kind}{2:end});
end

function dy = duffing(t, y, c)
    dy = [y(2); 0.3 * cos(t) - c * y(2) - y(1) - y(1)^3];
end

function dy = duffing_by_global(t, y)
    global damping %#ok<GVMIS>
    dy = [y(2); 0.3 * cos(t) - damping * y(2) - y(1) - y(1)^3];
end

function seconds = restarts(solver, c)
    % An oscillator charges a store that is emptied when full. The time of odeset is left out.
    state = warning('off', 'integrate_adaptive:unexpected_termination');
    [t, y, seconds, passes] = deal(0, [1, 0, 0], 0, 3);
    for k = 1:passes
        level = 1 + 1e-3 * k;
        options = odeset('Events', @(t, y) deal(y(3) - level, 1, 1));
        f = @(t, y) [y(2); 0.3 * cos(t) - c * y(2) - y(1) - y(1)^3; 0.085 + y(1)^2 / 50];
        start = cputime();
        [t, y, ~] = solver(f, t(end) + [0, 100], [y(end, 1:2), 0], options);
        seconds = seconds + (cputime() - start) / passes;
    end
    warning(state);
end

function fresh_start(root)
    % Each in an Octave of its own, the best of three.
    if ~exist('OCTAVE_VERSION', 'builtin')
        return
    end
    call = ['"%s" --norc --no-history --quiet --path "%s" --eval "s = cputime; [t, y] = ' ...
            '%s(@(t, y) [y(2); 0.3*cos(t) - 0.2*y(2) - y(1) - y(1)^3], [0 11], [1; 0]); ' ...
            'disp(cputime - s)" 2>&1'];
    [solvers, seconds] = deal({'ode45', 'hg_ode'}, zeros(3, 2));
    for k = 1:numel(seconds)
        [~, text] = system(sprintf(call, fullfile(OCTAVE_HOME(), 'bin', 'octave-cli'), ...
                                   fullfile(root, 'm'), solvers{ceil(k / 3)}));
        seconds(k) = sscanf(text, '%f', 1);
    end
    row('The first call in a fresh Octave', min(seconds(:, 1)), min(seconds(:, 2)));
end

function first_calls(folder)
    write_pendulum(fullfile(folder, 'ten_links.m'), 10);
    id = fopen(fullfile(folder, 'sea_state.m'), 'w');
    fprintf(id, '%s\n', 'function dy = sea_state(t, y, a, w, phase)', 'force = 0;', ...
            'for k = 1:numel(a)', 'force = force + a(k) * cos(w(k) * t + phase(k));', 'end', ...
            'dy = [y(2); force - 0.1 * y(2) - y(1) - 0.2 * y(1)^3];');
    fclose(id);
    rehash();
    links = {@ten_links, [0, 1], [0.3 * ones(10, 1); zeros(10, 1)]};
    ten_links(0, links{3});  % the host parses the file for neither
    ours = timed(@hg_ode, links{:});
    row('The first call for a ten-link pendulum', timed(@ode45, links{:}), ours);
    [w, phase] = deal(linspace(0.3, 2, 1e4), (1:1e4).^2);
    a = exp(-(w - 0.8).^2) / sqrt(1000);
    sea = @(k) {@(t, y) sea_state(t, y, a(k), w(k), phase(k)), [0, 10], [0; 0]};
    [some, all_waves] = deal(sea(1:10:1e4), sea(1:1e4));
    ours = timed(@hg_ode, some{:});
    row('The first call for a sum of 1,000 cosines', timed(@ode45, some{:}), ours);
    longer = timed(@hg_ode, all_waves{:});
    fprintf('| The same for 10,000 | | %.1f | | %.1f times that of 1,000 |\n', 1e3 * longer, ...
            longer / ours);
end

function write_pendulum(file, n)
    % As a symbolic toolbox writes it: every entry spelt out, with one term for each mass.
    id = fopen(file, 'w');
    fprintf(id, 'function dy = ten_links(t, y)\nM = zeros(%d); f = zeros(%d, 1);\n', n, n);
    fprintf(id, 'm%d = 1; l%d = 0.5; q%d = y(%d, :); u%d = y(%d, :);\n', ...
            [repmat(1:n, 5, 1); n + (1:n)]);
    for i = 1:n
        fprintf(id, 'f(%d) = 0%s;\n', i, sprintf(' - m%d.*9.81.*l%d.*sin(q%d)', ...
                                                 [i:n; i + zeros(2, n - i + 1)]));
        for j = 1:n
            masses = max(i, j):n;
            others = repmat([i; j; i; j], 1, numel(masses));
            fprintf(id, 'M(%d, %d) = 0%s;\n', i, j, ...
                    sprintf(' + m%d.*l%d.*l%d.*cos(q%d - q%d)', [masses; others]));
            fprintf(id, 'f(%d) = f(%d)%s;\n', i, i, ...
                    sprintf(' - m%d.*l%d.*l%d.*sin(q%d - q%d).*u%d.^2', ...
                            [masses; others; others(2, :)]));
        end
    end
    fprintf(id, 'dy = [y(%d:end); M \\ f];\n', n + 1);
    fclose(id);
end

function long_runs()
    tight = odeset('RelTol', 1e-8, 'AbsTol', 1e-8);
    block = {@rocking_block, [0, 100], [0.2; 0], tight};
    row('A rocking block to t = 100, ode45 at 1e-8', timed(@ode45, block{:}), ...
        timed(@hg_ode, block{:}));
    bristles = {@(t, q) lugre(t, q, 1e5, sqrt(1e5), 0.4, 1, 1.5, 1e-3), [0, 25], [0; 0; 0]};
    row('LuGre friction, beside ode23s', timed(@ode23s, bristles{:}), timed(@hg_ode, bristles{:}));
end
