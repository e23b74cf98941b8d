function hg_print(varargin)
    % HG_PRINT  Write a figure as PDF or PNG, at the size it will have in a paper.
    %   HG_PRINT(FILE) writes the current figure to the file named by the text FILE, whose ending
    %   chooses the format. The figure is as wide as a journal's column, with type of 8 points.
    %   Its panels fill the page, and its legends move to where they hide no data at that size.
    %   The figure itself stays as it was. No display is needed.
    %
    %   HG_PRINT(FIG, FILE) writes the figure with the handle FIG. FILE may be a cell of names.
    %
    %   HG_PRINT(..., NAME, VALUE) takes the options
    %     Width        in inches (3.5); two columns are about 7
    %     Height       in inches (by the number of panels)
    %     Resolution   of a PNG file, in dots per inch (300)
    %
    %   Example:
    %     hg_plot(hg_solve('heaviside', 3.2));
    %     hg_print('heaviside.pdf');
    %
    %   See also HG_PLOT, HG_PAPER, HG_EXPORT.

    inputs = hgosc.input.plain_options(varargin);
    fig = get(0, 'CurrentFigure');
    if ~isempty(inputs) && ~ischar(inputs{1}) && ~iscell(inputs{1})
        fig = inputs{1};
        inputs(1) = [];
    end
    if isempty(inputs)
        raise('hg:argument', 'hg_print needs the name of a file, as in hg_print(''figure.pdf'').');
    end
    [files, formats] = files_and_formats(inputs{1});
    options = hgosc.input.take_options(inputs(2:end), {'Width', 'Height', 'Resolution'});
    width = number_option(options, 'Width', 3.5, [1, 20]);
    height = number_option(options, 'Height', [], [1, 20]);
    resolution = number_option(options, 'Resolution', 300, [30, 1200]);
    if ~(isscalar(fig) && (isnumeric(fig) || isobject(fig)) && ishghandle(fig) && ...
         strcmp(get(fig, 'Type'), 'figure') && ~isempty(findobj(fig, 'Type', 'axes')))
        raise('hg:argument', 'There is no figure to print. Draw one first, as with hg_plot.');
    end

    [page, restore] = hgosc.draw.dress_for_print(fig, width, height); %#ok<ASGLU>
    for k = 1:numel(files)
        bytes = printed(fig, formats{k}, page, resolution);
        replace_file(files{k}, @(fid) write_bytes(fid, bytes));
    end
end

function [files, formats] = files_and_formats(files)
    if ~iscell(files) || isempty(files)
        files = {files};
    end
    files = cellfun(@(file) file_name(file, 'FILE'), files, 'UniformOutput', false);
    formats = lower(regexp(files, '(?i)(?<=\.)(pdf|png)$', 'match', 'once'));
    if any(cellfun('isempty', formats))
        raise('hg:argument', 'The name of the file must end in .pdf or .png.');
    end
end

function value = number_option(options, name, value, range)
    if isfield(options, name)
        value = options.(name);
        if ~(isnumeric(value) && isscalar(value) && isreal(value) && value >= range(1) && ...
             value <= range(2))
            raise('hg:option', '%s must be a number from %g to %g.', name, range);
        end
        value = double(value);
    end
end

function count = write_bytes(fid, bytes)
    fwrite(fid, bytes);
    count = numel(bytes);
end

function bytes = printed(fig, format, page, resolution)
    % Octave hands the name to a shell, so it gets one of our own.
    draft = [tempname() '.' format];
    if page.gnuplot
        % Octave's print would go through PostScript, with thin lines and dashes an inch long.
        drawnow(terminal(format, page, resolution), draft);
    else
        flags = {['-d' format], sprintf('-r%d', round(resolution))};
        if exist('OCTAVE_VERSION', 'builtin') && strcmp(format, 'pdf')
            % The first way takes letters beyond ASCII, but drops images.
            ways = {'-svgconvert', '-opengl'};
            flags{end + 1} = ways{1 + ~isempty(findobj(fig, 'Type', 'image'))};
        end
        print(fig, draft, flags{:});
    end
    [fid, bytes] = deal(fopen(draft, 'r'), []);
    if fid >= 0
        bytes = fread(fid, Inf, '*uint8');
        fclose(fid);
        delete(draft);
    end
    if isempty(bytes)
        raise('hg:graphics', 'The figure could not be printed. Is gnuplot installed, with cairo?');
    end
end

function text = terminal(format, page, resolution)
    % Each terminal has its own units. The factors are for type, lines and markers.
    if strcmp(format, 'pdf')
        text = sprintf('pdfcairo size %.4fin,%.4fin', page.inches);
        factors = [0.75, 0.8, 0.4];
    else
        text = sprintf('pngcairo size %d,%d', round(resolution * page.inches));
        factors = resolution ./ [96, 180, 165];
    end
    text = sprintf(['%s background rgb "#ffffff" font "Helvetica,10" fontscale %.4f ' ...
                    'linewidth %.4f pointscale %.4f'], text, page.scale * factors);
end
