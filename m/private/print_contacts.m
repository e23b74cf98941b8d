function print_contacts(result, format)
    % PRINT_CONTACTS  The largest contact force and impulse of a run or a solution, if it has any.
    %   FORMAT takes a name and a text.

    if ~isfield(result, 'contact_force') || all(isnan(result.contact_force(:)))
        return
    end
    [names, struck] = hgosc.result.barriers_of(result);
    [force, place] = max(result.contact_force(:));
    if force > 0
        [row, barrier] = ind2sub(size(result.contact_force), place);
        fprintf(format, 'force', sprintf('up to %.6g among the samples, on %s at t = %.6g', ...
                                         force, names{barrier}, result.t(row)));
    end
    [impulse, row] = max([result.events.impulse(:); 0]);
    if impulse > 0
        fprintf(format, 'impulse', sprintf('up to %.10g, on %s at t = %.10g', impulse, ...
                                           names{struck(row)}, result.events.t(row)));
    end
end
