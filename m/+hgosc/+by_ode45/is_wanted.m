function [wanted, others] = is_wanted(options)
    % IS_WANTED  Whether the options ask for the method ode45, and all but Method as pairs.

    wanted = any(strcmpi(options, 'ode45')) || any(cellfun('isclass', options, 'struct'));
    others = {};
    if wanted
        pairs = hgosc.input.option_pairs(options);
        is_method = strcmpi(pairs(1, :), 'Method');
        wanted = any(strcmpi(pairs(2, find(is_method, 1, 'last')), 'ode45'));
        others = reshape(pairs(:, ~is_method), 1, []);
    end
end
