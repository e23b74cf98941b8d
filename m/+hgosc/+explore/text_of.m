function text = text_of(script)
    % TEXT_OF  A script as code that makes its results, and draws its panels in a new figure.

    [lines, drawn] = deal({});
    places = {'2, 1, 1', '2, 2, 3', '2, 2, 4'};
    plots = script.steps(strcmp({script.steps.name}, 'hg_plot'));
    for step = script.steps
        if isempty(step.name)
            lines{end + 1} = assignment(step.output, step.inputs{1}); %#ok<AGROW>
        elseif ischar(step.output)
            lines{end + 1} = [step.output ' = ' invocation(script, step)]; %#ok<AGROW>
        end
    end
    for panel = unique([plots.output])
        calls = arrayfun(@(step) {invocation(script, step)}, plots([plots.output] == panel));
        if ~isscalar(calls)
            calls = [calls(1), {'hold on'}, calls(2:end), {'hold off'}];
        end
        drawn = [drawn, {['subplot(' places{panel} ');']}, calls]; %#ok<AGROW>
    end
    text = sprintf('%s\n', lines{:}, 'figure;', drawn{:});
end

function text = invocation(script, step)
    words = {};
    for input = step.inputs
        if ~iscell(input{1})
            words{end + 1} = literal(input{1}); %#ok<AGROW>
        elseif ~strcmp(input{1}, 'options')
            words(end + 1) = input{1}; %#ok<AGROW>
        elseif ~isempty(script.values.options)
            words{end + 1} = 'options{:}'; %#ok<AGROW>
        end
    end
    text = [step.name '(' strjoin(words, ', ') ');'];
end

function text = assignment(name, value)
    % What is too long to read, or cannot be written, is kept for the rest of the session.
    try
        text = [name ' = ' literal(value) ';'];
    catch
        text = '';
    end
    if isempty(text) || numel(text) > 2000
        number = 1;
        while isappdata(0, key(number)) && ~is_same(getappdata(0, key(number)), value)
            number = number + 1;
        end
        setappdata(0, key(number), value);
        text = sprintf('%s = getappdata(0, ''%s'');  %% kept for this session', name, key(number));
    end
end

function name = key(number)
    name = sprintf('hg_explore_%d', number);
end

function yes = is_same(a, b)
    % Handles that look alike may hold different values.
    yes = ~isa(a, 'function_handle') && isequal(a, b);
end

function text = literal(value)
    if ischar(value) && size(value, 1) <= 1
        text = quoted(value);
    elseif isa(value, 'double') && isreal(value) && ismatrix(value) && numel(value) <= 1000
        text = bracketed(arrayfun(@number, full(value), 'UniformOutput', false), '[]');
        text = regexprep(text, '^\[([^,;]+)\]$', '$1');
    elseif iscell(value) && ismatrix(value)
        text = bracketed(cellfun(@literal, value, 'UniformOutput', false), '{}');
    elseif isstruct(value) && isscalar(value) && isfield(value, 'checksum')
        text = model_literal(value);
    elseif isstruct(value) && isscalar(value)
        pairs = [fieldnames(value), struct2cell(value)].';
        cells = cellfun('isclass', pairs, 'cell');
        pairs(cells) = num2cell(pairs(cells));
        text = ['struct(' strjoin(cellfun(@literal, pairs(:).', 'UniformOutput', false), ', ') ')'];
        text = regexprep(text, '^struct\(\)$', '[]');
    else
        text = handle_literal(value);
    end
end

function text = quoted(value)
    [parts, breaks] = regexp(strrep(value, '''', ''''''), '[\t\n\r]', 'split', 'match');
    breaks = cellfun(@(mark) sprintf(''', char(%d), ''', mark), breaks, 'UniformOutput', false);
    text = [parts; breaks, {''}];
    text = ['''' text{:} ''''];
    if ~isempty(breaks)
        text = ['[' text ']'];
    end
end

function text = number(value)
    for digits = 15:17
        text = sprintf('%.*g', digits, value);
        if sscanf(text, '%f') == value
            return
        end
    end
end

function text = bracketed(words, brackets)
    rows = arrayfun(@(k) {strjoin(words(k, :), ', ')}, 1:size(words, 1) * ~isempty(words));
    text = [brackets(1), strjoin([{}, rows], '; '), brackets(2)];
end

function text = model_literal(model)
    inputs = {model.equations.', 'Barrier', model.barriers.', 'Restitution', model.restitution.'};
    inputs = inputs(1:1 + 2 * ~isempty(model.barriers) + 2 * ~isempty(model.restitution));
    if isfield(model, 'friction')
        rows = model.friction(:, 1:2);
        planar = ~cellfun('isempty', model.friction(:, 3));
        rows(planar, 2) = num2cell(model.friction(planar, 2:3), 2);
        inputs = [inputs, {'Friction', rows}];
    elseif ~isempty(model.name)
        inputs = {model.name};
    end
    assert(isequal(hg_model(inputs{:}), model));
    text = ['hg_model(' strjoin(cellfun(@literal, inputs, 'UniformOutput', false), ', ') ')'];
end

function text = handle_literal(handle)
    % Only one that means the same at the prompt: it holds no values, and calls nothing hidden.
    about = functions(handle);
    text = regexprep(func2str(handle), '^@?', '@', 'once', 'emptymatch');
    if strcmp(about.type, 'anonymous')
        assert(all(cellfun(@(values) isempty(fieldnames(values)), about.workspace)));
        assert(isequal(hg_model(hgosc.ode.handle_from(text)), hg_model(handle)));
    else
        assert(strcmp(about.type, 'simple') && any(exist(text(2:end), 'file') == [2, 6]));
    end
end
