function options = chosen(problem)
    % CHOSEN  The options with which hg_plot draws the chosen coordinate alone.

    options = {};
    if ~isscalar(problem.model.coordinates)
        options = {'Coordinates', problem.coordinate};
    end
end
