function variables = loaded(varargin)
    % LOADED  The struct of the variables that LOAD without an output would make.

    variables = load(varargin{:});
    if ~isstruct(variables)  % a file of numbers gives its name to them
        inputs = cellfun(@char, varargin, 'UniformOutput', false);
        [~, stem] = fileparts(inputs{find(~strncmp(inputs, '-', 1), 1)});
        variables = struct(stem, variables);
    end
end
