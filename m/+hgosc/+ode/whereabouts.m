function [kind, file, listing] = whereabouts(name, folder)
    % WHEREABOUTS  What the host finds under a NAME, when it is called from a FOLDER, which may be
    %   ''. KIND is 'library' for the host's own, a package of Octave's or this toolbox; 'file';
    %   'inner' for a private file of a library; 'compiled' for any other without a source; 'typed'
    %   for a function of Octave's prompt or of a script, which has a LISTING; or ''.

    listing = '';
    if ~isempty(folder)
        file = [regexprep(folder, '(?<=[\\/])private[\\/]$', '') 'private' folder(end) name '.m'];
        if exist(file, 'file')
            kind = 'file';
            if hgosc.ode.is_library(file)
                kind = 'inner';
            end
            return
        end
    end
    [kind, file] = on_path(name);
    if strcmp(kind, 'typed')
        listing = feval('__get_cmdline_fcn_txt__', name);
    elseif strcmp(kind, 'file') && hgosc.ode.is_library(file)
        kind = 'library';
    elseif strcmp(kind, 'file') && ~strcmp(file(end - 1:end), '.m')
        kind = 'compiled';
    end
end

function varargout = on_path(varargin)
    % There are no variables here, since they would hide names.
    if exist('OCTAVE_VERSION', 'builtin')
        varargout = {'file', feval('__which__', varargin{1})};  % which takes ten times as long
        varargout{2} = varargout{2}.file;
    else
        varargout = {'file', which(varargin{1})};
    end
    if exist(varargin{1}) == 103 %#ok<EXIST>
        varargout{1} = 'typed';
    elseif isempty(regexp(varargout{2}, '\.(m|p|mlx|oct|mex\w*)$', 'once'))
        varargout = {'', ''};
        if exist(varargin{1}, 'builtin')
            varargout{1} = 'library';
        end
    end
end
