function [names, columns] = with_drift(model, results, names, columns)
    % WITH_DRIFT  Add the drift of each coordinate to a table, if any of RESULTS has one.

    if isfield(results, 'drift')
        drift = vertcat(results.drift);
        if any(abs(drift(:)) > 0)
            names = [names, strcat('drift_', hgosc.result.state_names(model))];
            columns{end + 1} = drift;
        end
    end
end
