function tests = test_hosts()
    % Where the hosts differ. MATLAB and later Octaves are stand-ins, made from their documentation.
    tests = localfunctions();
end

function clean_up = as_matlab()
    here = fileparts(fileparts(mfilename('fullpath')));
    folder = fullfile(here, 'mex', 'stand_ins');
    hgosc.ode.is_library('');  % which keeps where Octave's own files are
    addpath(folder);
    clean_up = {stand_in('exist', @without_octave), onCleanup(@() rmpath(folder))};
    mkdir(fileparts(which('exist')), 'packinfo');  % so that it counts as the host's own
    clean_up = [{onCleanup(@() rmdir(fullfile(fileparts(which('exist')), 'packinfo')))}, clean_up];
end

function kind = without_octave(name, varargin)
    % Octave's own files may still ask.
    frames = dbstack('-completenames');
    kind = builtin('exist', name, varargin{:});
    if strcmp(name, 'OCTAVE_VERSION') && ~isempty(regexp(frames(3).file, ...
                                                         '[\\/](\+ode|m)[\\/]\w+\.m$', 'once'))
        kind = 0;
    end
end

function outputs = followed(name, varargin)
    % The first output of a function as it is read, and not as Octave runs it.
    folder = cd(fullfile(fileparts(which('hg_ode')), 'private'));
    core = @hg_core;
    cd(folder);
    about = struct('text', name, 'file', fullfile(pwd(), [name '.m']), 'captured', struct(), ...
                   'shared', struct());
    [refusal, outputs] = core('follow', hgosc.ode.host_of(core), about, 1, varargin);
    if ~isempty(refusal)
        error(refusal.id, '%s', refusal.cause);
    end
    outputs = outputs{1};
end

function test_home_behind_a_link()
    if ispc()
        return
    end
    clean_up = scratch_folder(); %#ok<NASGU>
    symlink(OCTAVE_HOME(), 'home');
    code = [['warning(''error'', ''hg:blackBox''); [t, y] = hg_ode(@(t, y) interp1([0 1], [0 ' ...
             '2], t) + '] ...
            'mean([t, t]) + fliplr(t), [0 1], 0); fprintf(''%.12g;'', y(end))'];
    [~, text] = system(sprintf(['OCTAVE_HOME="%s/home" "%s/bin/octave-cli" --norc -q --path ' ...
                                '"%s" --eval "%s" 2>&1'], ...
                               pwd(), OCTAVE_HOME(), fileparts(which('hg_ode')), code));
    unlink('home');
    assert(strncmp(text, '2;', 2), '%s', text);
end

function test_degrees_and_a_row_times_a_matrix()
    M = @(y) [y(1), 0; 2, y(2)];
    same_rate(@(y) sind(y(1)) + cosd(y(2)) * tand(y(1)) + sum([0, ...
                                                               1] * M(y)) + sum(M(y) * [1; 0]), ...
              [30; 7]);
    assert_close(last_state(@(t, y) -sind(y), [0, 1], 1), ...
                 360 / pi * atan(tand(0.5) * exp(-pi / 180)), ...
                 1e-14, 'the closed form');
end

function test_blocks_of_arguments()
    clean_up = scratch_folder(); %#ok<NASGU>
    for heading = {'arguments', 'arguments (Input)', 'arguments % the inputs'}
        id = fopen('declared.m', 'w');  % which Octave 7 cannot load
        fprintf(id, '%s\n', 'function d = declared(x, k, options)', heading{1}, ...
                'x (1, :) double {mustBeReal, mustBeInRange(x, 0, 9)}', ...
                'k (1, 1) double = 2 * x % a default', 'options.gain = 10', 'end', ...
                'arguments (Output)', 'd double', 'end', ...
                'd = options.gain * k + sub(x);', 'end', ...
                'function r = sub(x)', 'r = x;', 'end');
        fclose(id);
        assert(isequal([followed('declared', 3), followed('declared', 3, 1), ...
                        followed('declared', 3, 1, 'gain', 5)], [63, 13, 8]));
    end
end

function test_layout_of_events()
    solve = @() hg_ode(@(t, y) [y(2); -y(1); 0], [0, 6], [1, 0, 0], odeset('Events', ...
                                                                           @(t, y) deal(y(1), ...
                                                                                        0, 0)));
    sizes = @(sol) [size(sol.xe), size(sol.ye), size(sol.ie)];
    for row = {'7.3.0', [2, 1, 2, 3, 2, 1]; '8.1.0', [1, 2, 3, 2, 1, 2]; '10.2.0', ...
               [1, 2, 3, 2, 1, 2]}'
        clean_up = stand_in('version', @() row{1}); %#ok<NASGU>
        assert(isequal(sizes(solve()), row{2}), '%s', row{1});
        clear('clean_up');
    end
end

function test_flag_of_a_function_given_by_name()
    clean_up = {scratch_folder(), as_matlab()}; %#ok<NASGU>
    write_function('flagged', 'function d = flagged(t, y, flag, k)', 'd = -k * y + numel(flag);');
    write_function('plain', 'function d = plain(t, y, k)', 'd = -k * y;');
    assert_close([last_state('flagged', [0, 1], 1, [], 2), last_state('plain', [0, 1], 1, [], ...
                                                                      2), ...
                  last_state(@flagged, [0, 1], 1, [], '', 2)], exp(-2), 1e-14, 'the decay');
end

function test_strings_name_options_fields_and_cases()
    clean_up = {scratch_folder(), as_matlab()}; %#ok<NASGU>
    write_function('quoting', 'function d = quoting(t, y)', 'p.k = 2;', ...
                   ['switch "soft", case {"hard", "stiff"}, k = 9; case "soft", k = p.("k"); ' ...
                    'end'], ...
                   'c = arrayfun(@(j) j * y, 1:2, "UniformOutput", false);', ...
                   ['d = -k * feval("abs", c{1}) + interp1([0 1], [0 0], t, "linear", ' ...
                    '"extrap");'], ...
                   'if exist("nothing", "var"), d = 0; end');
    assert_close(last_state(@quoting, [0, 1], 1), exp(-2), 1e-14, 'the decay');
end

function test_assignment_into_a_logical_array()
    clean_up = {scratch_folder()};
    write_function('filling', 'function r = filling(x)', 'r = false(1, 2); r(2) = x;');
    assert(isequal(followed('filling', 5), [0, 5]));
    clean_up{2} = as_matlab(); %#ok<NASGU>
    assert(isequal(followed('filling', 5), [false, true]));
end

function test_cross_of_a_row_and_a_column()
    state = warning('off', 'all');
    restore = onCleanup(@() warning(state));
    f = @(y) sum(sum(cross(y', [1; 2; 3]) .* [1, 10, 100]));
    same_rate(f, [0.3; -0.8; 1.9]);
    clean_up = as_library('cross', 'c = cross(a, b)', ...
                          ['c = builtin(''reshape'', a([2 3 1])(:) .* b([3 1 2])(:) - a([3 1 ' ...
                           '2])(:) .* b([2 3 1])(:), 1, 3);']); %#ok<NASGU>
    same_rate(f, [0.3; -0.8; 1.9]);
end

function clean_up = as_library(name, heading, body)
    % A folder with packinfo is a package of Octave's.
    clean_up = scratch_folder();
    mkdir('packinfo');
    write_function(name, ['function ' heading], body);
end

function test_makima_gives_its_own_pieces()
    state = warning('off', 'Octave:shadowed-function');
    restore = onCleanup(@() warning(state));
    clean_up = as_library('makima', 'pp = makima(x, y)', 'pp = pchip(x, y);'); %#ok<NASGU>
    write_function('interp1', 'function v = interp1(x, y, at, method)', 'assert(~ischar(at));', ...
                   'v = ppval(makima(x, y), at);', 'v(at < x(1) | at > x(end)) = NaN;');
    same_rate(@(y) interp1([0, 1, 3, 4], [2, -1, 0.5, 3], y, 'makima'), [0.4, 2.2]);
end

function file = live_path(name)
    about = feval('__which__', name);
    file = regexprep(about.file, 'lesson\.m$', 'lesson.mlx');
end

function test_function_in_a_live_script()
    clean_up = {scratch_folder(), as_matlab()};
    write_function('lesson', 'function d = lesson(t, y)', 'd = [y(2); -4 * y(1)];');
    clean_up{3} = stand_in('which', @live_path); %#ok<NASGU>
    message = assert_warning(@() last_state(@(t, y) lesson(t, y), [0, 1], [1, 0]), 'hg:blackBox');
    assert(~isempty(strfind(message, 'live script')), '%s', message);
    assert_close(hg_freq(@(t, y) lesson(t, y), []), 2, 1e-13, 'as a model');
end
