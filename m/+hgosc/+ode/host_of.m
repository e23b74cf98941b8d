function host = host_of(core)
    % HOST_OF  What the MEX file needs for reading functions; CORE is a handle to it.

    persistent folder library
    if isempty(folder)
        folder = [fileparts(mfilename('fullpath')) filesep()];
        library = '';
        if exist('OCTAVE_VERSION', 'builtin')
            library = canonicalize_file_name(feval('__octave_config_info__', 'fcnfiledir'));
            library = [library, filesep()];
            library = library(1:end * (numel(library) > 1));
        end
    end
    host = struct('core', core, 'folder', folder, 'library', library, ...
                  'is_octave', double(exist('OCTAVE_VERSION', 'builtin') > 0));
end
