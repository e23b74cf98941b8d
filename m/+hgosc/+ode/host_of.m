function host = host_of(core)
    % HOST_OF  What the MEX file needs for reading functions; CORE is a handle to it.

    persistent folder
    if isempty(folder)
        folder = [fileparts(mfilename('fullpath')) filesep()];
    end
    host = struct('core', core, 'folder', folder, ...
                  'is_octave', double(exist('OCTAVE_VERSION', 'builtin') > 0));
end
