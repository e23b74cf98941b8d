function options = plain_options(options)
    % PLAIN_OPTIONS  A cell of arguments as a row, with characters in place of MATLAB's strings.

    options = options(:).';
    others = ~(cellfun('isclass', options, 'char') | cellfun('isclass', options, 'double'));
    if any(others)
        options(others) = hgosc.input.without_strings(options(others));
    end
end
