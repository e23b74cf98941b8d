function [entries, shared] = comparison_methods(own, options)
    % COMPARISON_METHODS  The methods of a comparison, each with the options that are for it.
    %   ENTRIES is a struct row of name, label, options and asked_for. SHARED holds the options
    %   that describe the problem itself.

    % The exact method is the reference: it comes last, only if asked for, and inherits no option.
    known = hg_core('methods');
    exact = structfun(@(method) method.exact, known).';
    uses = structfun(@(method) method.options.', known, 'UniformOutput', false);
    names = fieldnames(known).';
    uses.(names{exact}) = {};
    names = [names(~exact), names(exact)];
    first_order_only = {'Weights', 'Switching'};
    all_uses = struct2cell(uses);
    [specific, shared] = hgosc.input.take_options(options, unique([all_uses{:}]));
    [list, asked_for] = method_list(own, names(1:end - 1));

    entries = struct('name', {}, 'label', {}, 'options', {}, 'asked_for', {});
    unused = fieldnames(specific);
    for k = 1:numel(list)
        item = list{k};
        if ~iscell(item) || isempty(item)
            item = {item};
        end
        name = hgosc.input.choose_name(item{1}, names, 'method');
        [~, extra] = hgosc.input.take_options(item(2:end), {});
        inherited = rmfield(specific, setdiff(fieldnames(specific), uses.(name)));
        if any(strcmpi('Tol', extra) | strcmpi('Iterations', extra))
            inherited = rmfield(inherited, intersect(fieldnames(inherited), first_order_only));
        end
        unused = setdiff(unused, uses.(name));
        entries(k) = struct('name', name, 'label', label_of(name, extra), ...
                            'options', {[{inherited}, extra, {'Method', name}]}, ...
                            'asked_for', asked_for);
    end
    if ~isempty(unused)
        raise('hg:option', '%s would have no effect: it is for none of these Methods.', unused{1});
    end
end

function [list, asked_for] = method_list(own, list)
    asked_for = isfield(own, 'Methods') || isfield(own, 'Method');
    if isfield(own, 'Methods')
        list = own.Methods;
    elseif asked_for
        list = own.Method;
    end
    if ~iscell(list) || isempty(list)
        list = {list};
    end
end

function label = label_of(name, options)
    label = name;
    for k = 1:numel(options)
        if ischar(options{k}) || isstring(options{k})
            label = sprintf('%s %s', label, options{k});
        elseif isnumeric(options{k}) && ismatrix(options{k})
            label = sprintf('%s %s', label, mat2str(options{k}, 6));
        end
    end
end
