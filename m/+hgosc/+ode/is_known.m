function is = is_known(structure, ~)
    % IS_KNOWN  Whether the number STRUCTURE is that of a translation which has passed its full
    %   check. With a second input it becomes one of the last few hundred that have.

    persistent known
    is = any(known == structure);
    if nargin > 1
        known = [structure, known(1:min(end, 255))];
    end
end
