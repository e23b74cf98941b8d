function print_runs(result)
    % PRINT_RUNS  The summary that hg_ensemble, hg_poincare and hg_lyapunov show.

    most_listed = 8;
    count = numel(result.failed);
    switch result.type
        case 'ensemble'
            fprintf('Ensemble from t = %.10g to %.10g', result.t([1, end]));
            describe = @(k) ['final' numbers(result.final(k, :)), ...
                             ', peak' numbers(result.peak(k, :))];
        case 'section'
            fprintf('Poincare section of %d points', size(result.t, 1));
            [points, name] = hgosc.result.section_values(result, 1);
            describe = @(k) describe_section(points(:, k), name, result.period(k));
        otherwise
            fprintf('Lyapunov exponents');
            describe = @(k) describe_exponents(result.exponents(k, :), result.error(k, :));
    end
    fprintf(', %d run%s\n', count, repmat('s', 1, count ~= 1));
    print_model(result.model, result.parameters);
    [names, values] = hgosc.result.run_parameters(result);
    for k = unique(round(linspace(1, count, min(count, most_listed))))
        label = sprintf('run %d', k);
        if any(numel(names) == [1, 2])
            pairs = [names; num2cell(values(k, :))];
            label = regexprep(sprintf('%s = %.6g, ', pairs{:}), ', $', '');
        end
        text = 'failed';
        if ~result.failed(k)
            text = describe(k);
        end
        fprintf('  %-11s %s\n', label, text);
    end
    if count > most_listed
        fprintf('  and %d more; %d of all failed\n', count - most_listed, nnz(result.failed));
    end
    print_reduction(result);
end

function text = numbers(values)
    text = [sprintf(' %.8g', values(1:min(end, 4))), repmat(' ...', 1, numel(values) > 4)];
end

function text = describe_section(x, name, period)
    if period > 0
        text = sprintf('period %d, %s =%s', period, name, numbers(x(end - period + 1:end)));
    else
        text = sprintf('no period, %s from %.6g to %.6g', name, min(x), max(x));
    end
end

function text = describe_exponents(exponents, errors)
    shown = 1:min(numel(exponents), 4);
    text = sprintf('%.6g +- %.1g, ', [exponents(shown); errors(shown)]);
    text = [strrep(text(1:end - 2), 'Inf +- 0', 'Inf'), repmat(', ...', 1, numel(exponents) > 4)];
end
