function status = run_test_file(file)
    % RUN_TEST_FILE  Run every local function named test_* of one test file.
    %   STATUS = RUN_TEST_FILE(FILE) prints "ok" or "not ok" for each test, and gives 1 if any
    %   failed. A test also fails if it lets an hg: warning through.

    [folder, name] = fileparts(fullfile(pwd(), file));
    addpath(folder);
    set(0, 'DefaultFigureVisible', 'off');
    warning('off', 'Octave:gnuplot-graphics');
    if ~isempty(getenv('HG_CALLED'))
        profile('on');
        noting = onCleanup(@() note_calls(getenv('HG_CALLED')));
    end
    tests = feval(name);
    status = 0;
    for k = 1:numel(tests)
        test_name = func2str(tests{k});
        if ~strncmp(test_name, 'test_', 5)
            continue
        end
        try
            run_without_warnings(tests{k});
            fprintf('ok - %s\n', test_name);
        catch failure
            report(test_name, failure);
            status = 1;
        end
    end
end

function run_without_warnings(test)
    lastwarn('', '');
    test();
    [message, id] = lastwarn();
    if strncmp(id, 'hg:', 3)
        error('test:warning', 'unexpected warning %s: %s', id, message);
    end
end

function note_calls(file)
    % For make coverage.
    found = profile('info');
    stream = fopen(file, 'a');
    fprintf(stream, '%s\n', found.FunctionTable.FunctionName);
    fclose(stream);
end

function report(test_name, failure)
    fprintf('not ok - %s\n  %s\n', test_name, failure.message);
    for frame = reshape(failure.stack, 1, [])
        if isempty(strfind(frame.file, 'run_test_file'))
            fprintf('    in %s, line %d\n', frame.name, frame.line);
        end
    end
end
