function print_solution(sol)
    % PRINT_SOLUTION  The summary that hg_solve and hg_balance show when no output is asked for.

    known = hg_core('methods');
    method = known.(sol.method);
    fprintf('%s\n', method_title(method, sol));
    print_model(sol.model, sol.parameters);
    fprintf('  omega     = %s   (period %.10g)\n', ten_digits(sol.omega), sol.period);
    if isfield(sol, 'cycles') && sol.cycles > 1
        fprintf('  cycles    = %d forcing periods\n', sol.cycles);
    end
    fprintf('  amplitude = %.10g\n', sol.amplitude);
    if ~isempty(hgosc.result.drift_words(sol, 10))
        fprintf('  drift     = %s in a period\n', hgosc.result.drift_words(sol, 10));
    end
    if any(strcmp(method.options, 'H')) && ~isempty(sol.h)
        fprintf('  h         = %.10g\n', sol.h(1));
    elseif ~isempty(sol.h)
        fprintf('  h1        = %s\n', ten_digits(sol.h(1)));
    end
    if numel(sol.h) > 1 && ~isnan(sol.h(2))
        fprintf('  h2        = %.7g\n', sol.h(2));
    end
    if ~method.exact && ~(isfield(sol, 'estimated') && sol.estimated)
        print_error(sol);
    end
    if ~isnan(sol.error_estimate)
        fprintf('  estimated relative error %.1e\n', sol.error_estimate);
    end
    if ~sol.converged
        fprintf('  not converged\n');
    end
    if ~isempty(sol.stable)
        words = {'unstable', 'stable'};
        [multipliers, which] = deal(sol.multipliers, 'multiplier');
        if sol.trivial > 0
            % A shift along a free orbit has the multiplier 1, and so has one that changes nothing.
            [~, order] = sort(abs(multipliers - 1));
            multipliers(order(1:min(end, sol.trivial))) = [];
            which = 'multiplier but for the trivial 1';
        end
        fprintf('  %s', words{1 + sol.stable});
        if ~isempty(multipliers)
            fprintf('; the largest %s has modulus %.6g', which, max(abs(multipliers)));
        end
        fprintf('\n');
    end
    print_contacts(sol, '  %-9s = %s\n');
    print_reduction(sol);
end

function print_error(sol)
    if isfield(sol.options, 'Check') && ~sol.options.Check
        fprintf('  not checked against the exact motion\n');
    elseif isnan(sol.omega_exact)
        fprintf('  no exact orbit was found to compare with\n');
    elseif ~isnan(sol.state_error) && sol.rel_error == 0
        fprintf('  error     = %s of the exact orbit''s size, at t = 0\n', ...
                as_error(sol.state_error));
    else
        fprintf('  exact     = %s\n', ten_digits(sol.omega_exact));
        fprintf('  error     = %s\n', as_error(sol.rel_error));
    end
end

function text = as_error(relative)
    if abs(relative) >= 0.1
        text = sprintf('%.0f %%', 100 * relative);
    elseif abs(relative) >= 1e-5
        text = sprintf('%.2g %%', 100 * relative);
    else
        text = sprintf('%.1e (relative)', relative);
    end
end

function text = ten_digits(value)
    if abs(value) >= 0.1 && abs(value) < 100
        text = sprintf('%.10f', value);
    else
        text = sprintf('%.10e', value);
    end
end

function text = method_title(method, sol)
    if ~isempty(method.iterated_title) && ~isempty(sol.history.omega)
        text = sprintf(method.iterated_title, sol.iterations);
    else
        text = strrep(method.title, '%d', sprintf('%d', numel(sol.harmonics)));
    end
end
