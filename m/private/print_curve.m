function print_curve(c)
    % PRINT_CURVE  The summary that hg_response and hg_backbone show when no output is asked for.

    most_listed = 20;
    titles = struct('response', 'Forced response', 'diagram', 'Periodic orbits', ...
                    'backbone', 'Backbone');
    if isfield(c, 'damping')
        titles.backbone = 'Damped mode';
    end
    if isfield(c, 'eigenvalues')
        titles.diagram = 'Equilibria and limit cycles';
    end
    known = hg_core('methods');
    [values, name, field] = hgosc.result.curve_axis(c);
    fprintf('%s, by %s\n', titles.(c.type), known.(c.method).curve_title);
    print_model(c.model, c.parameters);
    if isfield(c, 'damping')
        fprintf('  %d points; damping ratio from %.6g to %.6g', numel(values), min(c.damping), ...
                max(c.damping));
    elseif isempty(c.stable)
        fprintf('  %d points, not checked for stability', numel(values));
    else
        fprintf('  %d points, %d of them stable', numel(values), sum(c.stable));
    end
    fprintf('; %s from %.6g to %.6g\n', name, min(values), max(values));
    [largest, at] = max(c.amplitude(:, 1));
    fprintf('  largest %s on the curve: %.6g, at %s = %.6g\n', c.model.coordinates{1}, ...
            largest, name, values(at));
    for k = 1:min(numel(c.bifurcations), most_listed)
        point = c.bifurcations(k);
        fprintf('  %-6s at %s = %-13.10g amplitude = %.7g', point.kind, name, point.(field), ...
                point.amplitude(1));
        if point.cycles == 0
            fprintf(', of an equilibrium');
        elseif any(c.cycles > 1)
            fprintf(', period %d', point.cycles);
        end
        fprintf('\n');
    end
    if numel(c.bifurcations) > most_listed
        fprintf('  and %d more bifurcations\n', numel(c.bifurcations) - most_listed);
    end
    if isfield(c, 'eigenvalues')
        fprintf('  pieces: %d of equilibria, %d of cycles\n', ...
                numel(unique(c.piece(c.cycles == 0))), numel(unique(c.piece(c.cycles > 0))));
    elseif strcmp(c.type, 'diagram') && (c.piece(end) > 1 || c.cycles(1) > 1)
        periods = sprintf(', %d', unique(c.cycles));
        fprintf('  pieces: %d; periods: %s\n', c.piece(end), periods(3:end));
    elseif c.complete && c.piece(end) > 1
        fprintf('  the curve leaves the range, and is in %d pieces\n', c.piece(end));
    end
    if ~c.complete
        fprintf('  the curve is incomplete\n');
    end
    if isfield(c, 'error_estimate')
        fprintf('  estimated relative error up to %.1e\n', c.error_estimate);
    elseif strcmp(c.method, 'hb') && isfield(c, 'closure') && ~isnan(c.closure)
        fprintf('  in the equations its orbits close to %.1e of their swing\n', c.closure);
    end
    print_reduction(c);
end
