function refusal = as_refusal(failure)
    % AS_REFUSAL  The refusal for an error of the host during a reading. One of hgosc is raised
    %   again. Octave has one for an object of an old class that the MEX file puts into a cell or a
    %   struct.

    if strncmp(failure.identifier, 'hg:', 3)
        rethrow(failure);
    end
    refusal = struct('id', 'hg:handle', 'may_run', true, 'is_impure', false, 'cause', ...
                     sprintf('it has a value that cannot be passed on (%s)', failure.message));
end
