function [names, is_folder, changed] = folder_entries(folder)
    % FOLDER_ENTRIES  Rows of the names in a FOLDER, their kinds, and when they changed, in seconds.
    %   Octave's dir formats every date, which would double the time of a first call of the toolbox.

    if ~exist('OCTAVE_VERSION', 'builtin')
        entries = dir(folder);
        [names, is_folder] = deal({entries.name}, [entries.isdir]);
        changed = 86400 * [entries.datenum];
        return
    end
    names = readdir(folder)';
    about = cellfun(@stat, strcat({[folder '/']}, names), 'UniformOutput', false);
    names = names(~cellfun('isempty', about));
    about = [about{:}];
    [is_folder, changed] = deal(false(1, 0), zeros(1, 0));
    if ~isempty(about)
        is_folder = strncmp({about.modestr}, 'd', 1);
        changed = [about.mtime];
    end
end
