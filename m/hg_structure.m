function model = hg_structure(M, C, K, varargin)
    % HG_STRUCTURE  A model from mass, damping and stiffness matrices, with contacts and loads.
    %   MODEL = HG_STRUCTURE(M, C, K, NAME, VALUE, ...) is the model of
    %       M q'' + C q' + K q + sum of w law = sum of f load
    %   in the coordinates q1, q2, and so on. M, C and K are real square matrices, full or sparse.
    %   M is symmetric and positive definite. K may be singular, and C may be anything, or [].
    %   Every function that takes a model takes MODEL. Without an output a summary is printed.
    %
    %   The options are below. w and f are vectors, or the index of one coordinate.
    %     Element      a cell with rows {w, law}. The law is text in x = w'q, v = w'q', t and
    %                  parameters, with any function of the language, jenkins and friction too.
    %                  A row {{w1, w2}, {law1, law2}} has several directions: law k acts along wk,
    %                  and is in x1, v1, x2 and v2. A definition, as in 'N := 4*x2; ...', serves
    %                  the later laws of its element.
    %     Linear       a cell with rows {A, text}: the matrix A times q or q', with a factor in the
    %                  parameters, as in 'W*v' or '-W^2*x'
    %     Load         a cell with rows {f, text in t and parameters}
    %     Stop         a cell with rows {w, inequality in x}: rigid barriers
    %     Restitution  of the stops, as for HG_MODEL
    %     Friction     a cell with a row {mu, w} for each stop, which slides along w; {mu, {w1, w2}}
    %                  in a plane, and {[], []} for a smooth one. A text for mu may hold v = w'q'.
    %     Modes        keep this many linear modes, and a static correction for the rest
    %     Tables       as for HG_MODEL
    %
    %   Harmonic balance solves for the directions w and f alone, and recovers all of q exactly. It
    %   is by far the quickest method, so give HG_RESPONSE the option Harmonics. For other methods a
    %   large or stiff structure without Modes is reduced to enough modes for an error near 1e-6,
    %   and the warning hg:accuracy says if it stays above 1e-4. States list q and then q'. Results
    %   hold all of q, and their field reduction has modes, error and a note on what is estimated.
    %
    %   Example:
    %     K = 100 * toeplitz([2, -1, zeros(1, 48)]);
    %     chain = hg_structure(eye(50), 0.05 * eye(50), K, 'Load', {20, 'cos(W*t)'}, ...
    %                          'Element', {25, 'jenkins(x, 20, 0.3)'});
    %     sol = hg_balance(chain, 0.7, 'Harmonics', 9);
    %
    %   See also HG_BALANCE, HG_RESPONSE, HG_SIMULATE, HG_MODEL.

    if nargin < 3 || (ischar(K) && nargin > 3)
        raise('hg:argument', ['hg_structure needs the matrices M, C and K, as in ' ...
                              'hg_structure(1, 0.1, 1, ''Element'', {1, ''x^3''}). ' ...
                              'Without damping, give [] for C.']);
    end
    names = {'Element', 'Load', 'Stop', 'Restitution', 'Friction', 'Linear', 'Modes', 'Tables'};
    given = hgosc.input.take_options(varargin, names);
    n = size(M, 1);
    if isnumeric(C) && (isequal(size(C), [0, 0]) || isequal(C, 0))
        C = sparse(n, n);
    end
    [elements, places] = attachments(given, 'Element', n);
    parts = struct('type', 'structure', 'format', 1, 'size', n, 'M', entries(M, 'M', n), ...
                   'C', entries(C, 'C', n), 'K', entries(K, 'K', n), ...
                   'elements', elements, 'loads', attachments(given, 'Load', n), ...
                   'stops', attachments(given, 'Stop', n), 'modes', mode_count(given, n), ...
                   'restitution', {{}}, 'parameters', {{}});
    if any(places)
        parts.places = places;
    end
    if isfield(given, 'Linear') && ~isempty(given.Linear)
        parts.linear = linear_terms(given.Linear, n);
    end
    parts.checksum = hg_core('checksum', parts);
    [others, ~] = hgosc.input.take_options({given}, {'Restitution', 'Friction', 'Tables'});
    if isfield(others, 'Friction')
        others.Friction = without_sparse(others.Friction);
    end
    if nargout > 0
        model = hg_model(parts, others);
    else
        hg_model(parts, others);
    end
end

function value = without_sparse(value)
    if iscell(value)
        value = cellfun(@without_sparse, value, 'UniformOutput', false);
    elseif issparse(value)
        value = full(value);
    end
end

function table = entries(A, name, n)
    if ~(isnumeric(A) && isreal(A) && ismatrix(A))
        raise('hg:argument', '%s must be a real numeric matrix.', name);
    elseif size(A, 1) ~= size(A, 2) || (isempty(A) && strcmp(name, 'M'))
        raise('hg:argument', '%s must be square and not empty, but it is %d-by-%d.', name, size(A));
    elseif size(A, 1) ~= n
        raise('hg:argument', '%s must be %d-by-%d like M, but it is %d-by-%d.', ...
              name, n, n, size(A));
    end
    [i, j, values] = find(A);
    table = [i(:), j(:), double(values(:))];
end

function rows = pairs(rows, name, first, example)
    if ~iscell(rows) || ~ismatrix(rows) || size(rows, 2) ~= 2
        raise('hg:option', '%s must be a cell with a row {%s, text} for each, such as %s.', ...
              name, first, example);
    end
end

function text = checked_text(text, name)
    if isa(text, 'string') && isscalar(text)
        text = char(text);
    end
    if ~ischar(text) || ~isrow(text)
        raise('hg:option', 'The second entry of %s must be text.', name);
    end
end

function terms = linear_terms(rows, n)
    rows = pairs(rows, 'Linear', 'matrix', '{G, ''W*v''}');
    for k = 1:size(rows, 1)
        rows(k, :) = {entries(rows{k, 1}, sprintf('The matrix of Linear %d', k), n), ...
                      checked_text(rows{k, 2}, sprintf('Linear %d', k))};
    end
    terms = struct('matrices', {rows(:, 1)}, 'texts', {rows(:, 2)});
end

function [list, places] = attachments(given, name, n)
    % PLACES numbers the directions of each element that has several, and is 0 for the others.
    list = struct('directions', zeros(0, 3), 'texts', {{}});
    places = [];
    if ~isfield(given, name) || isempty(given.(name))
        return
    end
    rows = pairs(given.(name), name, 'direction', '{1, ''...''; 2, ''...''}');
    most = 1000;
    if size(rows, 1) > most && strcmp(name, 'Element')
        raise('hg:limit', 'Element may have at most %d rows, but it has %d.', most, size(rows, 1));
    end
    [directions, texts, places] = deal(cell(size(rows, 1), 1));
    count = 0;
    for k = 1:size(rows, 1)
        label = sprintf('%s %d', name, k);
        [own, texts{k}, places{k}] = parts_of(rows{k, :}, label);
        for j = 1:numel(own)
            [i, values] = direction(own{j}, label, n);
            count = count + 1;
            directions{k} = [directions{k}; i(:), count + 0 * i(:), values(:)];
            texts{k}{j} = checked_text(texts{k}{j}, label);
        end
        if strcmp(name, 'Element') && ~any(places{k})
            check_names(texts{k}{1}, k);
        end
    end
    list = struct('directions', vertcat(directions{:}), 'texts', {vertcat(texts{:})});
    places = vertcat(places{:});
end

function [directions, texts, places] = parts_of(directions, texts, label)
    if isa(texts, 'string') && ~isscalar(texts)
        texts = cellstr(texts);
    end
    if ~strncmp(label, 'Element', 7) || ~(iscell(directions) || iscell(texts))
        [directions, texts, places] = deal({directions}, {texts}, 0);
    elseif iscell(directions) && iscell(texts) && numel(directions) == numel(texts) && ...
            ~isempty(texts)
        [texts, places] = deal(texts(:), (1:numel(texts)).');
    else
        raise('hg:option', ['%s must have a cell of directions and a cell with a law for each, ' ...
                            'as in {{1, 2}, {''x1*x2'', ''x1^2/2''}}.'], label);
    end
end

function check_names(law, k)
    % A law without x and v is no element, so its q1 or x2 was meant as a coordinate.
    if isempty(regexp(law, '(?<![a-zA-Z_])(q\d|[xv][1-9])', 'once'))
        return
    end
    rest = regexprep(law, {'[a-zA-Z]{3,}\((?!t\))', '(?<![a-zA-Z_])[xv][1-9]\d*\>'}, {'(', ''});
    if any(rest == 'x' | rest == 'v')
        return
    elseif isempty(regexp(law, '(?<![a-zA-Z_])[xv][1-9]', 'once'))
        raise('hg:option', ['Write the law of Element %d in x and v, its own deflection and ' ...
                            'speed, as in {2, ''x^3''} for q2^3. In a law, q2 and the like are ' ...
                            'parameters.'], k);
    end
    raise('hg:model', ['The law of Element %d names a direction that is missing. With one ' ...
                       'direction it is in x and v. For x1 and x2, give a cell of directions ' ...
                       'and a cell of laws.'], k);
end

function [i, values] = direction(w, name, n)
    if ~((isnumeric(w) || islogical(w)) && isreal(w) && isvector(w) && any(numel(w) == [1, n]))
        raise('hg:option', ...
              'The direction of %s must be an index, or a real vector of %d numbers.', name, n);
    end
    w = double(w(:));
    if ~all(isfinite(nonzeros(w)))
        raise('hg:option', 'The direction of %s must be finite.', name);
    elseif ~isscalar(w)
        [i, ~, values] = find(w);
    elseif any(w == 1:n)
        [i, values] = deal(full(w), 1);
    else
        raise('hg:option', 'The index of %s must be a whole number from 1 to %d, but it is %g.', ...
              name, n, full(w));
    end
end

function count = mode_count(given, n)
    count = 0;
    if isfield(given, 'Modes') && ~isequal(given.Modes, [])
        count = given.Modes;
        if ~(isnumeric(count) && isreal(count) && isscalar(count) && any(count == 1:n))
            raise('hg:option', 'Modes must be a whole number from 1 to %d, the size of M.', n);
        end
        count = full(double(count));
    end
end
