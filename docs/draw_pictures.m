function draw_pictures(only)
    % DRAW_PICTURES  Redraw the pictures of the manual in docs/images, for "make gallery".
    %   DRAW_PICTURES(ONLY) takes the pages and scripts whose paths hold the text ONLY.
    %
    %   A picture that follows a matlab block of a page is what that block draws. The scripts in
    %   examples/gallery give gallery_NAME.png, and examples/readme_picture.m gives front.png.

    docs = fileparts(mfilename('fullpath'));
    root = fileparts(docs);
    is_chosen = @(file) isempty(only) || ~isempty(strfind(file(numel(root) + 2:end), only));
    target = @(name) fullfile(docs, 'images', name);
    set(0, 'DefaultFigureVisible', 'off');
    warning('off', 'Octave:gnuplot-graphics');
    % Examples write files, and may start with addpath('m').
    scratch = tempname();
    mkdir(scratch);
    start = cd(scratch);
    clean_up = onCleanup(@() leave(start, scratch));
    symlink(fullfile(root, 'm'), 'm');
    symlink(fullfile(root, 'examples'), 'examples');

    for page = [{fullfile(root, 'README.md')}, files_like(fullfile(docs, '*.md'))]
        if is_chosen(page{1})
            draw(page_steps(fileread(page{1}), target));
        end
    end
    for script = files_like(fullfile(root, 'examples', 'gallery', '*.m'))
        [~, name] = fileparts(script{1});
        if is_chosen(script{1})
            draw({fileread(script{1}); target(['gallery_' name '.png'])});
        end
    end
    script = fullfile(root, 'examples', 'readme_picture.m');
    if is_chosen(script)
        draw({fileread(script); target('front.png')});
    end
end

function files = files_like(pattern)
    found = dir(pattern);
    files = strcat({found.folder}, filesep(), {found.name});
end

function steps = page_steps(text, target)
    % A column for each block up to the last picture: its code, and its picture's file or ''.
    [blocks, after] = regexp(text, '^ *```matlab *\n(.*?)^ *```', 'tokens', 'split', 'lineanchors');
    steps = [[{}, blocks{:}]; regexp(after(2:end), '^\s*!\[[^\]]*\]\([^)]*\)', 'match', 'once')];
    pictured = find(~cellfun('isempty', steps(end, :)));
    for k = pictured
        steps{2, k} = target(regexp(steps{2, k}, '[^/]*(?=\)$)', 'match', 'once'));
    end
    steps = steps(:, 1:max([0, pictured]));
end

function draw(steps_to_draw)
    % The blocks of a page continue each other, so they share this workspace.
    for step_to_draw = steps_to_draw
        if ~strncmp(step_to_draw{1}, 'hold', 4)
            close('all');
        end
        evalc(step_to_draw{1});
        if ~isempty(step_to_draw{2})
            save_picture(step_to_draw{2});
        end
    end
end

function save_picture(file)
    frames = get(findobj(gcf(), 'Type', 'axes', '-not', 'Tag', 'legend'), {'Position'});
    columns = numel(unique(round(10 * cellfun(@(frame) frame(1), frames))));
    widths = [5.4, 7, 8];
    hg_print('draft.png', 'Width', widths(min(columns, 3)), 'Resolution', 120);
    [index, palette] = few_colours(double(imread('draft.png')), 32);
    imwrite(uint8(index - 1), palette / 255, file, 'Quality', 90);
    found = dir(file);
    fprintf('%-36s %3.0f kB\n', found.name, found.bytes / 1000);
end

function leave(start, scratch)
    close('all');
    cd(start);
    confirm_recursive_rmdir(false, 'local');
    rmdir(scratch, 's');
end
