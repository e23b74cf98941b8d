function [words, name] = method_words(source)
    % METHOD_WORDS  A method in words, for a legend, and its short name.
    %   SOURCE is a result with the field method, or a label of HG_COMPARE: 'hb Harmonics [1 3]'.

    label = source;
    if isstruct(source)
        label = label_of(source);
    end
    [name, rest] = strtok(label);
    persistent accent
    if isempty(accent)
        accent = native2unicode(uint8([195, 169]), 'UTF-8');
    end
    known = struct('exact', 'Exact', 'hg', 'Homotopy-Galerkin', 'hb', 'Harmonic balance', ...
                   'lp', ['Lindstedt-Poincar' accent], 'ham', 'Homotopy analysis', ...
                   'nstt', 'Averaging (NSTT)');
    words = name;
    if isfield(known, name)
        words = known.(name);
    end
    for pair = regexp(rest, '(\w+) (\[[^\]]*\]|\S+)', 'tokens')
        words = [words ', ' option_words(pair{1}{:})]; %#ok<AGROW>
    end
end

function label = label_of(result)
    label = result.method;
    if isfield(result, 'harmonics') && ~isempty(result.harmonics)
        label = ['hb Harmonics [' sprintf('%d ', result.harmonics) ']'];
    elseif isfield(result, 'history') && ~isempty(result.history) && strcmp(label, 'hg') && ...
            ~isempty(result.history.error_estimate)
        label = sprintf('hg Iterations %d', result.iterations);
    elseif isfield(result.options, 'Order')
        label = sprintf('%s Order %d', label, result.options.Order);
    end
end

function text = option_words(option, value)
    phrases = struct('order', 'order %s', 'h', 'h = %s', 'tol', 'to %s', 'reltol', 'to %s', ...
                     'iterations', '%s corrections');
    option = lower(option);
    if strcmp(option, 'harmonics')
        text = harmonics_words(value);
    elseif isfield(phrases, option)
        text = regexprep(sprintf(phrases.(option), value), '^1 corrections', '1 correction');
    else
        text = [value ' ' option];
    end
end

function text = harmonics_words(value)
    list = unique(str2double(regexp(value, '\d+', 'match')));
    if value(1) ~= '['
        list = 0:list;
    end
    names = arrayfun(@ordinal, list, 'UniformOutput', false);
    if numel(list) > 3 && list(1) <= 1 && all(diff(list) == 1)
        text = ['up to the ' names{end}];
    elseif numel(list) > 3
        text = sprintf('%d terms up to the %s', numel(list), names{end});
    else
        text = regexprep(strjoin(names, ', '), ', (\w+)$', ' and $1');
    end
end

function text = ordinal(n)
    endings = {'th', 'st', 'nd', 'rd'};
    last = mod(n, 10) * (mod(n, 10) <= 3 && floor(mod(n, 100) / 10) ~= 1);
    text = sprintf('%d%s', n, endings{1 + last});
    if n == 0
        text = 'mean';
    end
end
