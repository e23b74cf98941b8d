function pairs = option_pairs(options)
    % OPTION_PAIRS  Options as a cell with names above values. Structs give their set fields.

    pairs = cell(2, 0);
    k = 1;
    while k <= numel(options)
        if isstruct(options{k}) && isscalar(options{k})
            fields = [fieldnames(options{k}), struct2cell(options{k})]';
            pairs = [pairs, fields(:, ~cellfun('isempty', fields(2, :)))]; %#ok<AGROW>
            k = k + 1;
        elseif ischar(options{k}) && k < numel(options)
            pairs(:, end + 1) = options(k:k + 1); %#ok<AGROW>
            k = k + 2;
        else
            hgosc.refuse('hg:option', 'Options come in pairs: a name, then its value.');
        end
    end
end
