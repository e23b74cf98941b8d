function series = coordinate_series(x, y, result, names, k)
    % COORDINATE_SERIES  The series for the K-th of NAMES. A lone one has its method's colour.

    series = hgosc.picture.new_series(x, y, names{k}, k);
    if ~isfield(result, 'method') || (strcmp(result.method, 'exact') && ~isfield(result, 'period'))
        return
    end
    words = hgosc.picture.method_words(result);
    if isscalar(names)
        series = hgosc.picture.new_series(x, y, words, result.method);
    elseif k == 1
        series.label = [names{k} ', ' words];
    end
end
