function time_searches(options)
    % TIME_SEARCHES  Print the processor time of each of search_cases, and the number that it finds.
    %   OPTIONS is a cell of further options for all of them.

    cases = search_cases();
    [~] = hg_solve('heaviside', 3.2); % loads the core
    for k = 1:size(cases, 1)
        before = cputime();
        found = cases{k, 2}(options);
        fprintf('%g %d\n', cputime() - before, found);
    end
end
