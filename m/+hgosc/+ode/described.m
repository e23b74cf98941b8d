function about = described(f)
    % DESCRIBED  The handle F as a struct: its text or name, the file in which it was made or '',
    %   and structs of the variables that it has captured, and of those that it shares with a
    %   parent.

    if ~isa(f, 'function_handle')  % an inline object
        f = hgosc.ode.handle_from(['@(' strjoin(argnames(f)', ', ') ') ' formula(f)]);
    end
    facts = functions(f);
    about = struct('text', facts.function, 'file', facts.file, 'captured', struct(), ...
                   'shared', struct());
    workspaces = {};
    if isfield(facts, 'workspace')
        workspaces = facts.workspace;
    end
    if ~strcmp(facts.type, 'anonymous')
        about.text = regexprep(about.text, '^.*[/>]', '');
    elseif isfield(workspaces{1}, 'hg_description')
        about = workspaces{1}.hg_description;
        return
    else
        about.captured = workspaces{1};
        workspaces = workspaces(2:end);
    end
    for k = numel(workspaces):-1:1
        for name = fieldnames(workspaces{k})'
            about.shared.(name{1}) = workspaces{k}.(name{1});
        end
    end
    if isempty(about.file) && exist('OCTAVE_VERSION', 'builtin')
        about.file = file_of(f, facts.type);
    elseif hgosc.ode.is_library(about.file)
        about.file = '';
    end
end

function file = file_of(f, type)
    file = '';
    if strcmp(type, 'anonymous') && nargin(f) >= 0
        file = hgosc.ode.home_of(f, cell(1, nargin(f) + 1));
    elseif strcmp(type, 'anonymous')
        file = callers_file();
    elseif strcmp(type, 'nested')  % by an error, as in home_of
        try
            many = cell(1, 1000);
            [many{:}] = f(many{:}); %#ok<NASGU>
        catch failure
            frames = failure.stack(1:end - numel(dbstack()));
            if ~isempty(frames)
                file = frames(end).file;
            end
        end
    end
end

function file = callers_file()
    % A function of varargin takes any number. It was most likely made by the toolbox's caller.
    frames = dbstack('-completenames');
    root = fileparts(fileparts(fileparts(mfilename('fullpath'))));
    files = [{frames.file}, {''}];
    file = files{find(~strncmp(files, [root filesep()], numel(root) + 1), 1)};
end
