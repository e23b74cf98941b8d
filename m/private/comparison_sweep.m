function sweep = comparison_sweep(model, p, options)
    % COMPARISON_SWEEP  What a comparison varies.
    %   SWEEP has the parsed model, the name and the values of the swept quantity, and a handle
    %   inputs that gives the arguments of hg_freq for any values of it.

    of_model = {'Barrier', 'Restitution', 'Friction', 'Reset', 'Tables'};
    [model_options, options] = hgosc.input.take_options(options, of_model);
    [given, options] = hgosc.input.take_options(options, {'Amplitude'});
    model = hg_model(model, model_options);
    amplitude = 1;
    if isfield(given, 'Amplitude')
        amplitude = given.Amplitude;
    end

    % Candidates for the sweep; with no vector among them, the first is a sweep of one point.
    if isstruct(p) && isscalar(p)
        [names, candidates] = deal(fieldnames(p).', struct2cell(p).');
    elseif isempty(p)
        [names, candidates] = deal({});
    else
        [names, candidates] = deal({'eps'}, {p});
        if isscalar(model.parameters)
            names = model.parameters;
        end
    end
    names = [names, {'Amplitude'}];
    candidates = [candidates, {amplitude}];
    swept = [find(cellfun(@numel, candidates) ~= 1), 1];
    if numel(swept) > 2
        raise('hg:argument', ['hg_compare sweeps one quantity, but %s and %s are both arrays. ' ...
                              'hg_freq sweeps several.'], names{swept(1:2)});
    end
    swept = swept(1);
    [name, values] = deal(names{swept}, candidates{swept});
    if ~(isnumeric(values) && isreal(values) && isvector(values) && ~isempty(values) && ...
         all(isfinite(values)))
        raise('hg:parameter', '%s must be a vector of finite real numbers.', name);
    end

    if swept == numel(names)
        inputs = @(values) [{model, p, 'Amplitude', values}, options];
    else
        if isstruct(p)
            inputs = @(values) [{model, setfield(p, name, values), given}, options]; %#ok<SFLD>
        else
            inputs = @(values) [{model, values, given}, options];
        end
    end
    sweep = struct('model', model, 'name', name, 'values', full(double(values(:))), ...
                   'inputs', inputs);
end
