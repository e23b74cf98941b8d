function restore = untouched()
    % UNTOUCHED  Put back globals, random numbers and the last warning when the result is cleared.
    %   RESTORE.has_drawn() tells whether random numbers have been drawn meanwhile.

    names = who('global');
    values = {};
    if ~isempty(names)
        values = globals(sprintf('%s ', names{:}));
    end
    random = random_state();
    [message, id] = lastwarn();
    restore.has_drawn = @() ~is_same(random_state(), random);
    restore.clean_up = onCleanup(@() put_back(names, values, random, message, id));
end

function varargout = globals(varargin)
    % Reads those of a list, or sets them. There are no variables here, since they may have any
    % name.
    if nargin == 1
        eval(sprintf('global %s; varargout = {struct2cell(struct(%s))};', varargin{1}, ...
                     regexprep(varargin{1}(1:end - 1), {' ', '(\w+)'}, {',', '''$1'',{$1}'})));
    else
        eval(sprintf('global %s; [%s] = varargin{2}{:};', varargin{1}, varargin{1}));
    end
end

function state = random_state()
    if exist('OCTAVE_VERSION', 'builtin')
        state = [rand('state'), randn('state'), rande('state'), randg('state'), randp('state')];
    else
        state = rng();
    end
end

function same = is_same(a, b)
    if isstruct(a)
        same = isequal(a, b);
    else
        same = all(a(:) == b(:));
    end
end

function put_back(names, values, random, message, id)
    if ~isempty(names)
        globals(sprintf('%s ', names{:}), values);
    end
    present = who('global');
    for k = 1:numel(present) * (numel(present) > numel(names))
        if ~any(strcmp(names, present{k}))
            clear('-global', present{k});
        end
    end
    if isstruct(random)
        rng(random);
    else
        generators = {'rand', 'randn', 'rande', 'randg', 'randp'};
        for k = find(any(random_state() ~= random, 1))  % setting one ends the use of its 'seed'
            feval(generators{k}, 'state', random(:, k));
        end
    end
    lastwarn(message, id);
end
