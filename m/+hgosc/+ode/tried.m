function [own, remark] = tried(system, points, needed, n, count, is_guarded)
    % TRIED  The COUNT outputs of a SYSTEM with N states at each column [t; y; parameters] of
    %   POINTS. They are NaN where it fails or is not real, and [] if it gives another count. A slow
    %   function is spared the points after those NEEDED. REMARK is 'fails' if it fails at the first
    %   point, 'draws' if it draws random numbers, or ''. If it IS_GUARDED, what it changes is put
    %   back.

    remark = '';
    if is_guarded
        restore = hgosc.ode.untouched();
    end
    own = NaN(count, size(points, 2));
    timer = tic();
    for k = 1:size(points, 2)
        if k > needed && toc(timer) > 0.005 && any(all(isfinite(own), 1))
            break
        end
        try
            values = hgosc.ode.outputs(system, points(1, k), points(2:n + 1, k), ...
                                       num2cell(points(n + 2:end, k)));
        catch
            values = own(:, k);
            if k == 1
                remark = 'fails';
            end
        end
        if numel(values) ~= count || ~isnumeric(values)
            own = [];
            return
        elseif isreal(values)
            own(:, k) = values;
        end
    end
    if is_guarded && restore.has_drawn()
        remark = 'draws';
    end
end
