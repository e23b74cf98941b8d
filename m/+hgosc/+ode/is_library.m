function library = is_library(file)
    % IS_LIBRARY  Whether FILE belongs to the host, to a package of Octave's, or to this toolbox.

    persistent roots
    if isempty(roots)
        roots = {fileparts(fileparts(fileparts(mfilename('fullpath')))), ...
                 [matlabroot() filesep() 'toolbox']};
        if exist('OCTAVE_VERSION', 'builtin')
            % Octave resolves links and short names in its path, but not in its configuration.
            own = {feval('__octave_config_info__', 'fcnfiledir'), ...
                   feval('__octave_config_info__', 'octfiledir')};
            roots = [roots(1), own, cellfun(@canonicalize_file_name, own, 'UniformOutput', false)];
        end
        roots = cellfun(@(root) {[strrep(root, '\', '/') '/']}, roots(~strcmp(roots, '')));
    end
    file = strrep(file, '\', '/');
    for k = 1:numel(roots)
        library = strncmp(file, roots{k}, numel(roots{k}));
        if library
            return
        end
    end
    library = exist(regexprep(file, '(private/)?[^/]+$', 'packinfo', 'once'), 'dir') > 0;
end
