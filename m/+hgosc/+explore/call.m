function [script, result] = call(script, output, name, varargin)
    % CALL  Add the line OUTPUT = NAME(...) to a script, and run it.
    %   An input {'x'} stands for the variable x, and {'options'} for the members of that cell.
    %   Without a NAME the one input is assigned. For hg_plot, OUTPUT is the number of a panel.

    script.steps(end + 1) = struct('output', output, 'name', name, 'inputs', {varargin});
    if isempty(name)
        [result, script.values.(output)] = deal(varargin{1});
        return
    end
    inputs = {};
    for k = 1:numel(varargin)
        if ~iscell(varargin{k})
            inputs{end + 1} = varargin{k}; %#ok<AGROW>
        elseif strcmp(varargin{k}{1}, 'options')
            inputs = [inputs, script.values.options]; %#ok<AGROW>
        else
            inputs{end + 1} = script.values.(varargin{k}{1}); %#ok<AGROW>
        end
    end
    if strcmp(name, 'hg_plot')
        result = hgosc.picture.describe(script.host, inputs);
        if isempty(script.pictures{output})
            script.pictures{output} = result;
        else
            script.pictures{output}.series = [script.pictures{output}.series, result.series];
        end
        return
    end
    [result, note, failure] = hgosc.explore.attempt(str2func(name), inputs, ...
                                                    script.limit - toc(script.clock));
    if ~isempty(failure)
        rethrow(failure);
    end
    script.values.(output) = result;
    if ~isempty(note)
        script.notes{end + 1} = note;
    end
end
