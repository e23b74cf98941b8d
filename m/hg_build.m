function hg_build(varargin)
    % HG_BUILD  Compile the core of hgosc from inside Octave or MATLAB, without make.
    %   HG_BUILD() compiles the C sources beside this toolbox into one MEX file. It needs a C11
    %   compiler (in Octave, mkoctfile; in MATLAB, see "mex -setup C") and the GNU Scientific
    %   Library. Call it once after fetching hgosc, and again after each update.
    %
    %   HG_BUILD(GSL_FOLDER) looks for the library in GSL_FOLDER/include and GSL_FOLDER/lib.
    %   GSL_FOLDER is text, such as '/opt/homebrew'.
    %
    %   HG_BUILD(..., 'OpenMP', TF) builds with threads or without; TF is true or false. By default
    %   Octave has them if it was itself built with OpenMP, and MATLAB does not. In MATLAB, true
    %   uses MATLAB's own OpenMP runtime, which needs Linux or Visual Studio.
    %
    %   Example:
    %     try
    %         hg_model('heaviside');
    %     catch
    %         hg_build();
    %     end
    %
    %   See also HG_SOLVE, MEX.

    [gsl_folder, openmp] = read_arguments(varargin);
    root = fileparts(fileparts(mfilename('fullpath')));
    sources = hgosc.core_sources(root);
    sources = sources(~cellfun('isempty', regexp(sources, '\.c$', 'once')));
    if isempty(sources)
        raise('hg:build', ['There are no C sources in %s. An installed package is rebuilt by ' ...
                           'installing it again with pkg install.'], root);
    end
    in_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
    if in_octave
        [compile, link] = octave_flags(openmp);
    else
        [compile, link] = matlab_flags(isequal(openmp, true));
    end
    compile = [compile, {'-Iinclude', '-Isrc'}];
    if ~isempty(gsl_folder)
        [word, restore] = hand_over(gsl_folder, in_octave); %#ok<ASGLU>
        compile{end + 1} = ['-I' fullfile(word, 'include')];
        link{end + 1} = ['-L' fullfile(word, 'lib')];
    end
    link = [link, {'-lgsl', '-lgslcblas'}];

    % Relative names keep the spaces of the folder's own name away from the compiler's shell.
    start = cd(root);
    go_back = onCleanup(@() cd(start));
    work = fullfile('build', ['hg_build_' mexext()]);
    fprintf('Compiling %d C files.\n', numel(sources));
    try
        if in_octave
            build_in_octave(sources, compile, link, work);
        else
            build_in_matlab(sources, compile, link, work);
        end
    catch failure
        raise('hg:build', ['The build failed: %s\nIt needs a C compiler and the GNU Scientific ' ...
                           'Library (on Debian: apt-get install octave-dev libgsl-dev). If the ' ...
                           'library is in an unusual place, call hg_build(gsl_folder).'], ...
              failure.message);
    end
    put_in_place(work, root);
end

function [gsl_folder, openmp] = read_arguments(inputs)
    [gsl_folder, openmp] = deal([]);
    inputs = hgosc.input.plain_options(inputs);
    if mod(nnz(~cellfun('isclass', inputs, 'struct')), 2) == 1
        gsl_folder = checked_gsl_folder(inputs{1});
        inputs(1) = [];
    end
    given = hgosc.input.take_options(inputs, {'OpenMP'});
    if isfield(given, 'OpenMP')
        if ~isequal(given.OpenMP, true) && ~isequal(given.OpenMP, false)
            raise('hg:option', 'OpenMP must be true or false.');
        end
        openmp = isequal(given.OpenMP, true);
    end
end

function folder = checked_gsl_folder(folder)
    if ~ischar(folder) || ~isrow(folder) || ...
            ~isfile(fullfile(folder, 'include', 'gsl', 'gsl_errno.h'))
        raise('hg:argument', 'GSL_FOLDER must name the folder that holds include/gsl and lib.');
    end
    start = cd(folder);
    folder = cd(start);
end

function [word, restore] = hand_over(folder, in_octave)
    % The word that brings the folder's name to the compiler unchanged. Both mkoctfile and mex put
    % quotes around a name with spaces, but a shell still reads what is between them.
    word = folder;
    restore = {};
    if in_octave && ~ispc()
        % The first of mkoctfile's two shells takes the backslashes, and the second fills this in.
        word = '\"\$HG_GSL_FOLDER\"';
        restore = {set_variable('HG_GSL_FOLDER', folder)};
    elseif (~ispc() && any(ismember(folder, '"$`\'))) || (ispc() && any(folder == '%')) || ...
            (in_octave && ~any(folder == ' ') && any(ismember(folder, '&^')))
        raise('hg:argument', ['The compiler''s shell would misread the name "%s". Copy GSL to ' ...
                              'a folder with a plainer name.'], folder);
    end
    % The linker records this, so that the library is also found when the core is loaded.
    paths = {fullfile(folder, 'lib'), getenv('LD_RUN_PATH')};
    restore{end + 1} = set_variable('LD_RUN_PATH', strjoin(paths(~strcmp(paths, '')), ':'));
end

function restore = set_variable(name, value)
    before = getenv(name);
    if isempty(before) && ~isempty(which('unsetenv'))
        restore = onCleanup(@() unsetenv(name));
    else
        restore = onCleanup(@() setenv(name, before));
    end
    setenv(name, value);
end

function [compile, link] = octave_flags(openmp)
    choices = {'-fno-openmp', '-fopenmp'};
    link = choices(1 + openmp); % neither by default, which leaves it to mkoctfile
    compile = [{'-std=c11', '-O3', '-fexceptions', '-fno-math-errno'}, link];
end

function [compile, link] = matlab_flags(openmp)
    compiler = mex.getCompilerConfigurations('C', 'Selected');
    microsoft = ~isempty(compiler) && strncmp(compiler(1).ShortName, 'MSVC', 4);
    if microsoft && sscanf(compiler(1).Version, '%d', 1) < 16
        raise('hg:build', 'C11 needs Visual Studio 2019 (version 16.8) or later.');
    end
    link = {};
    if microsoft
        compile = {['COMPFLAGS=$COMPFLAGS /std:c11 /utf-8' repmat(' /openmp', 1, openmp)]};
    else
        compile = {['CFLAGS=$CFLAGS -std=c11 -fexceptions -fno-math-errno' ...
                    repmat(' -fopenmp', 1, openmp)], 'COPTIMFLAGS=-O3'};
    end
    % A second OpenMP runtime can hang MATLAB, so the compiler's own is kept from the linker.
    if openmp && microsoft
        link = {'LINKFLAGS=$LINKFLAGS /nodefaultlib:vcomp libiomp5md.lib', ...
                ['-L' runtime_folder('bin/win64', 'libiomp5md.lib')]};
    elseif openmp
        link = {['-L' runtime_folder('sys/os/glnxa64', 'libiomp5.so')], '-liomp5'};
    end
end

function folder = runtime_folder(place, library)
    folder = fullfile(matlabroot(), place);
    if ~isfile(fullfile(folder, library))
        raise('hg:option', ['OpenMP needs MATLAB''s own runtime, with Linux or Visual Studio, ' ...
                            'but %s has no %s. Leave the option out.'], folder, library);
    end
end

function make_folder(folder)
    [made, message] = mkdir(folder);
    if ~made
        raise('hg:build', 'cannot create %s (%s)', folder, message);
    end
end

function build_in_octave(sources, compile, link, work)
    % Objects are numbered: two sources may share a name, and Windows limits a command's length.
    make_folder(work);
    objects = cell(size(sources));
    for k = 1:numel(sources)
        objects{k} = fullfile(work, sprintf('%d.o', k));
        run_mkoctfile([{'-c', sources{k}, '-o', objects{k}}, compile]);
    end
    run_mkoctfile([{'-o', fullfile(work, ['hg_core.' mexext()])}, objects, link]);
end

function run_mkoctfile(words)
    [output, status] = mkoctfile('--mex', words{:});
    if status ~= 0
        raise('hg:build', 'mkoctfile reported an error. %s', output);
    end
end

function build_in_matlab(sources, compile, link, work)
    % mex names an object after its source, so each gets a numbered folder.
    endings = {'.o', '.obj'};
    objects = cell(size(sources));
    for k = 1:numel(sources)
        folder = fullfile(work, sprintf('%d', k));
        make_folder(folder);
        mex('-silent', '-c', '-outdir', folder, compile{:}, sources{k});
        [~, name] = fileparts(sources{k});
        objects{k} = fullfile(folder, [name endings{1 + ispc()}]);
    end
    mex('-silent', '-outdir', work, '-output', 'hg_core', objects{:}, link{:});
end

function put_in_place(work, root)
    name = ['hg_core.' mexext()];
    target = fullfile('m', 'private', name);
    replacing = exist(fullfile(root, target), 'file');
    [moved, message] = movefile(fullfile(work, name), target, 'f');
    if ~moved
        raise('hg:build', 'Cannot write %s (%s). Close every session that uses hgosc.', ...
              fullfile(root, target), message);
    end
    rehash();
    fprintf('Built %s.\n', fullfile(root, target));
    if replacing
        fprintf('A session that has used hgosc keeps the old core until it is restarted.\n');
    end
end
