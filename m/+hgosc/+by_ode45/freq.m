function [w, info] = freq(core, model, p, options)
    % FREQ  hg_freq with the host's ode45, one point after the other.
    %   The exact sweep checks the arguments and gives the grid and the reference.

    pairs = hgosc.input.option_pairs(options);
    own = strcmpi(pairs(1, :), 'RelTol') | strcmpi(pairs(1, :), 'AbsTol');
    shared = pairs(:, ~own);
    [w, info] = exact_sweep(model, p, shared(:)');
    pairs(:, strcmpi(pairs(1, :), 'Threads')) = [];
    is_amplitude = strcmpi(pairs(1, :), 'Amplitude');

    states = [warning('off', 'hg:accuracy'), warning('off', 'hg:notConverged')];
    restore = onCleanup(@() warning(states));
    for k = find(~info.failed(:)')
        at_point = @(array) element(array, size(w), k);
        here = pairs;
        here(2, is_amplitude) = cellfun(at_point, pairs(2, is_amplitude), 'UniformOutput', false);
        try
            sol = hgosc.by_ode45.solve(core, model, at_point(p), here(:)');
            w(k) = sol.omega;
            info.converged(k) = sol.converged;
            info.amplitude(k) = sol.amplitude;
        catch failure
            if ~strncmp(failure.identifier, 'hg:', 3) || strcmp(failure.identifier, 'hg:option')
                rethrow(failure);
            end
            [w(k), info.amplitude(k), info.omega_exact(k)] = deal(NaN);
            [info.failed(k), info.converged(k)] = deal(true, false);
            [info.reason{k}, info.identifier{k}] = deal(failure.message, failure.identifier);
        end
    end
    clear('restore');
    info.rel_error = w ./ info.omega_exact - 1;
    info.error_estimate(:) = NaN;
    warn_once(info);
end

function [w, info] = exact_sweep(model, p, options)
    states = [warning('off', 'hg:failedPoints'), warning('off', 'hg:accuracy')];
    restore = onCleanup(@() warning(states));
    [w, info] = hg_freq(model, p, options{:}, 'Method', 'exact');
end

function value = element(array, shape, k)
    % The element of a broadcast array, or of each in a struct, at the point K of the grid.
    if isstruct(array)
        value = structfun(@(field) element(field, shape, k), array, 'UniformOutput', false);
    elseif isempty(array)
        value = array;
    else
        place = cell(size(shape));
        [place{:}] = ind2sub(shape, k);
        sizes = [size(array), ones(1, numel(shape) - ndims(array))];
        place = num2cell(min([place{:}], sizes));
        value = array(place{:});
    end
end

function warn_once(info)
    points = numel(info.failed);
    off = nnz(abs(info.rel_error) > hgosc.result.usable_error());
    inaccurate = '';
    if off > 0
        inaccurate = sprintf('%d of %d points came out more than %g %% off. ', off, points, ...
                             100 * hgosc.result.usable_error());
    end
    first = find(info.failed, 1);
    if ~isempty(first)
        warning('hg:failedPoints', '%d of %d points failed and gave NaN. %sAt point %d: %s', ...
                nnz(info.failed), points, inaccurate, first, info.reason{first});
    elseif off > 0
        warning('hg:accuracy', '%sGive a smaller RelTol.', inaccurate);
    end
end
