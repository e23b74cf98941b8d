function outputs = sampled(name, inputs, position, count)
    % SAMPLED  The cell of COUNT outputs of the function NAME for some number at a POSITION among
    %   its INPUTS; or [] unless they are real doubles. If an array stands there, the function must
    %   treat its elements one by one.

    shape = size(inputs{position});
    for x = [0.5, 1.5, 0, 10]
        try
            outputs = called(name, inputs, position, x, count);
            if prod(shape) > 1
                spread = x + reshape(0:prod(shape) - 1, shape) / (4 * prod(shape));
                whole = called(name, inputs, position, spread, count);
                for k = 1:count
                    assert(isequal(size(whole{k}), shape) && isequal(whole{k}(1), outputs{k}));
                end
                last = called(name, inputs, position, spread(end), count);
                assert(isequal(cellfun(@(values) {values(end)}, whole), last));
            end
            return
        catch
            outputs = [];
        end
    end
end

function outputs = called(name, inputs, position, x, count)
    inputs{position} = x;
    outputs = cell(1, count);
    [outputs{:}] = feval(name, inputs{:});
    assert(all(cellfun('isclass', outputs, 'double') & cellfun('isreal', outputs) & ...
               ~cellfun('isempty', outputs)));
end
