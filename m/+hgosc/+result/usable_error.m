function bound = usable_error()
    % USABLE_ERROR  The relative error beyond which a result warns, as USABLE_ERROR in the core.

    bound = 0.02;
end
