function varargout = hg_paper(folder)
    % HG_PAPER  Redo the tables and the plots of Desai and Marathe.
    %   HG_PAPER(FOLDER) writes into the folder named by the text FOLDER, which it creates if need
    %   be: the two tables as CSV, the eleven figures as PNG and as PDF, one or two of a journal's
    %   columns wide, and report.md, which sets the paper's values beside ours. Files of those names
    %   are replaced. It needs no display. Each table and figure comes from a short script in
    %   examples/paper, which can be copied and changed.
    %
    %   HG_PAPER() writes into the folder hg_paper_results.
    %
    %   FILES = HG_PAPER(...) prints nothing, and gives the names of the files as a cell column:
    %   the tables, the PNG files, the PDF files and the report.
    %
    %   The paper: J. Desai and A. Marathe, Natural response of non-smooth oscillators using
    %   homotopy analysis combined with Galerkin projections, arXiv:1811.09814.
    %
    %   Example:
    %     hg_paper('out')
    %
    %   See also HG_SOLVE, HG_COMPARE, HG_PLOT, HG_PRINT.

    if nargin < 1
        folder = 'hg_paper_results';
    end
    folder = file_name(folder, 'FOLDER');
    scripts = paper_scripts();
    [made, message] = mkdir(folder);
    if ~made
        raise('hg:file', 'Cannot create the folder "%s": %s.', folder, message);
    end
    restore = work_unseen(); %#ok<NASGU>

    report = sprintf(['# The paper, recomputed by hgosc\n\nFigures 1 and 12 are sketches. ' ...
                      'Errors are those of the frequency, against the exact one.\n']);
    files = {};
    for k = 1:numel(scripts)
        [section, file] = reproduce(scripts{k}, folder);
        report = [report, section]; %#ok<AGROW>
        files = [files; file]; %#ok<AGROW>
    end
    pictures = files(~cellfun('isempty', regexp(files, '\.png$')));
    files = [files; regexprep(pictures, 'png$', 'pdf'); {fullfile(folder, 'report.md')}];
    replace_file(files{end}, @(fid) write_text(fid, report));
    if nargout > 0
        varargout = {files};
    else
        fprintf('Wrote %d files. Start with %s.\n', numel(files), files{end});
    end
end

function scripts = paper_scripts()
    % The examples are beside this folder in a checkout, and inside it in an installed package.
    here = fileparts(mfilename('fullpath'));
    folder = fullfile(here, 'examples', 'paper');
    if ~isfolder(folder)
        folder = fullfile(fileparts(here), 'examples', 'paper');
    end
    if ~isfolder(folder)
        raise('hg:file', 'hg_paper runs the scripts in %s, which is missing.', folder);
    end
    found = what(folder);
    names = sort(found(1).m(:));
    is_figure = strncmp(names, 'figure', 6);
    scripts = fullfile(folder, [names(~is_figure); names(is_figure)]);
end

function [section, file] = reproduce(script, folder)
    [~, name] = fileparts(script);
    before = allchild(0);
    close_new = onCleanup(@() delete(setdiff(allchild(0), before)));
    code = fileread(script);
    [printed, contents, width] = run_script(code);

    % The comment that opens a script is its heading and its note.
    comment = regexprep(regexp(code, '^(%[^\n]*\n)+', 'match', 'once'), '(^|(?<=\n))% ', '');
    [heading, note] = strtok(comment, newline());
    section = sprintf('\n## %s\n%s\n', regexprep(heading, '\.\s*$', ''), note);
    if ~isempty(printed)
        section = sprintf('%s```text\n%s```\n', section, printed);
    end
    file = {};
    if ~isempty(contents)
        file = {fullfile(folder, [name '.csv'])};
        write_csv(file{1}, contents{:});
    elseif strncmp(name, 'figure', 6)
        file = {fullfile(folder, [name '.png'])};
        hg_print([file, {fullfile(folder, [name '.pdf'])}], 'Width', width);
        section = sprintf('%s\n![](%s.png)\n', section, name);
    end
    section = regexprep(section, '\n{3,}', '\n\n');
end

function [script_output, contents, width] = run_script(script_code)
    % A table's script leaves its header in the variable names, and its body in columns. A
    % figure's may set its width, in inches.
    width = 3.5;
    [names, columns] = deal({});
    script_output = evalc(script_code);
    contents = {};
    if ~isempty(columns)
        contents = {names, columns};
    end
end

function restore = work_unseen()
    [visible, current] = deal(get(0, 'DefaultFigureVisible'), get(0, 'CurrentFigure'));
    [muted, toolkit] = deal([], '');
    if exist('OCTAVE_VERSION', 'builtin')
        muted = hgosc.mute_warnings('Octave:gnuplot-graphics');
        toolkit = graphics_toolkit();
        % Of Octave's toolkits, fltk cannot print a figure that is not on the screen.
        if ~strcmp(toolkit, 'qt') && any(strcmp(available_graphics_toolkits(), 'gnuplot'))
            graphics_toolkit('gnuplot');
        elseif ~strcmp(toolkit, 'qt')
            raise('hg:graphics', ['Figures need gnuplot. On Debian: apt-get install ' ...
                                  'gnuplot-nox ghostscript fonts-freefont-otf.']);
        end
    end
    restore = {onCleanup(@() put_back(visible, current, toolkit)), muted};
    set(0, 'DefaultFigureVisible', 'off');
end

function put_back(visible, current, toolkit)
    set(0, 'DefaultFigureVisible', visible);
    if ~isempty(current) && ishghandle(current)
        set(0, 'CurrentFigure', current);
    end
    if ~isempty(toolkit)
        graphics_toolkit(toolkit);
    end
end
