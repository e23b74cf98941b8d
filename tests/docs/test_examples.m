function tests = test_examples()
    % Everything that a reader is shown as code must run as it stands.
    tests = localfunctions();
end

function test_blocks_of_the_manual()
    run_all(manual_pages(), @matlab_blocks);
end

function test_examples_in_help_texts()
    % That of hg_paper is slow, and that of hg_explore needs a screen. They have tests of their own.
    apart = [files_like('m/hg_paper.m'); files_like('m/hg_explore.m')];
    run_all(setdiff(files_like('m/*.m'), apart), @help_example);
end

function test_example_scripts()
    % The tests of hg_paper run the scripts in examples/paper.
    scripts = setdiff([files_like('examples/*.m'); files_like('examples/*/*.m')], ...
                      files_like('examples/paper/*.m'));
    run_all(scripts, @(file) sprintf('source(''%s'');', strrep(file, '''', '''''')));
end

function test_every_help_text_is_complete()
    for file = setdiff(files_like('m/*.m'), files_like('m/hg_core.m')).'
        [~, name] = fileparts(file{1});
        text = get_help_text(name);
        assert(strncmp(strtrim(text), upper(name), numel(name)), '%s has no summary', name);
        assert(~isempty(strfind(text, 'See also')), '%s has no "See also"', name);
        assert(~isempty(strtrim(help_example(file{1}))), '%s has no example', name);
    end
end

function test_the_list_by_task_is_complete()
    listed = regexp(evalc('hg_help'), '(hg_\w+) +- ', 'tokens');
    public = regexprep(files_like('m/*.m'), '.*[/\\]|\.m$', '');
    assert(isequal(sort([listed{:}, {'hg_core', 'hg_help'}]), sort(public.')));
end

function test_links_of_the_manual_lead_somewhere()
    for page = manual_pages().'
        prose = regexprep(fileread(page{1}), '```.*?```|`[^`\n]*`', '');
        for link = regexp(prose, '\]\(([^):#]+)[)#]', 'tokens')
            target = fullfile(fileparts(page{1}), link{1}{1});
            assert(exist(target, 'file') > 0, '%s links to %s', page{1}, link{1}{1});
        end
    end
end

function test_no_page_of_the_reference_is_long()
    for page = [files_like('docs/reference.md'); files_like('docs/reference/*.md')].'
        assert(numel(fileread(page{1})) <= 20000, '%s has more than 20 KB', page{1});
    end
end

function test_cited_sources_are_listed()
    % A citation is "Name (year)", "Name and Name (year)" or "Name and others (year)".
    listed = strrep(strrep(fileread(char(files_like('docs/references.md'))), ...
                           char([195, 182]), 'o'), char([195, 188]), 'u');
    files = files_under('src', '\.[ch]$');
    citation = '([A-Z][a-zA-Z]+)(?: and others)?(?: \(|, )(19\d\d|20\d\d)\)';
    count = 0;
    for file = files.'
        text = regexprep(fileread(file{1}), '\n \* ', ' ');
        for found = regexp(text, citation, 'tokens')
            entry = ['\n\|[^|]*' found{1}{1} '[^|]*\(' found{1}{2} '\)'];
            assert(~isempty(regexp(listed, entry, 'once')), '%s cites %s (%s)', file{1}, ...
                   found{1}{:});
            count = count + 1;
        end
    end
    assert(count > 10);
end

function test_expected_constants_have_a_source()
    % One of eight or more digits is in known_values.py, or has a comment in or above its function.
    leading = @(text) regexprep(regexp(text, '\d\.\d{7,}', 'match'), '^(.{8}).*', '$1');
    known = leading(fileread(char(files_like('tests/known_values.py'))));
    known{end + 1} = '0.123456'; % an input that shows whether digits are lost
    lacking = '';
    for file = files_under('tests', 'test_\w+\.[mc]$').'
        for part = regexp(fileread(file{1}), '\n(end|\})\n', 'split')
            if isempty(regexp(part{1}, '(^|\s)(% |/\* )', 'once'))
                for number = setdiff(leading(part{1}), known)
                    lacking = sprintf('%s\n%s: %s', lacking, file{1}, number{1});
                end
            end
        end
    end
    assert(isempty(lacking), 'Say where these come from:%s', lacking);
end

function pages = manual_pages()
    pages = [files_like('README.md'); files_like('docs/*.md'); files_like('docs/*/*.md')];
end

function root = project_root()
    root = fileparts(fileparts(which('hg_solve')));
end

function files = files_like(pattern)
    found = dir(fullfile(project_root(), pattern));
    files = strcat({found.folder}, filesep(), {found.name}).';
end

function files = files_under(folder, ending)
    files = [files_like([folder '/*/*.*']); files_like([folder '/*/*/*.*'])];
    files = files(~cellfun('isempty', regexp(files, ending, 'once')));
    assert(~isempty(files));
end

function code = matlab_blocks(page)
    % The blocks of one page continue each other.
    blocks = regexp(fileread(page), '^ *```matlab *\n(.*?)^ *```', 'tokens', 'lineanchors');
    code = strjoin([{''}, blocks{:}], newline());
end

function code = help_example(file)
    [~, name] = fileparts(file);
    found = regexp(get_help_text(name), 'Examples?:[^\n]*\n(.*?)(\n *\n|\n *See also|$)', 'tokens');
    code = strjoin(cellfun(@(token) token{1}, found, 'UniformOutput', false), newline());
end

function run_all(files, code_of)
    assert(~isempty(files));
    failures = '';
    for k = 1:numel(files)
        try
            run_in_scratch_folder(code_of(files{k}));
        catch failure
            failures = sprintf('%s\n%s: %s', failures, files{k}, failure.message);
        end
    end
    assert(isempty(failures), '%s', failures);
end

function run_in_scratch_folder(code)
    % An example may show a warning, and may start with addpath('m') as if in the checkout.
    clean_up = scratch_folder(); %#ok<NASGU>
    [saved_path, saved_warnings] = deal(path(), warning());
    restore_path = onCleanup(@() path(saved_path));
    restore_warnings = onCleanup(@() warning(saved_warnings));
    symlink(fullfile(project_root(), 'm'), 'm');
    symlink(fullfile(project_root(), 'examples'), 'examples');
    run_in_own_workspace(code);
    lastwarn('', '');
end

function run_in_own_workspace(example_code)
    evalc(example_code);
end
