function inputs = plain_inputs(inputs, state_count, is_steady)
    % PLAIN_INPUTS  The arguments of a public function, in the forms that the MEX file reads.
    %   INPUTS is a cell with the model first. A handle there becomes a model, for STATE_COUNT
    %   states if that is given, and for a periodic motion if IS_STEADY is. MATLAB strings become
    %   characters, also inside cells and structs.

    if isnumeric(inputs{1}) && numel(inputs) > 1 && ischar(inputs{2})
        raise('hg:argument', 'The model comes first, and then its parameters or [].');
    end
    others = ~(cellfun('isclass', inputs, 'char') | cellfun('isclass', inputs, 'double'));
    if any(others(2:end)) || (others(1) && ~isstruct(inputs{1}))
        if isa(inputs{1}, 'function_handle')
            if nargin < 2
                state_count = [];
            end
            inputs = hgosc.ode.with_model(@hg_core, inputs, state_count, nargin > 2 && is_steady);
        end
        inputs(others) = hgosc.input.without_strings(inputs(others));
    end
end
