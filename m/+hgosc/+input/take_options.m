function [given, rest] = take_options(options, names)
    % TAKE_OPTIONS  Pick some options out of name-value pairs and structs of them.
    %   [GIVEN, REST] = TAKE_OPTIONS(OPTIONS, NAMES) gives a struct with a field for each of NAMES
    %   that appears, in any case, and the other pairs. Without REST, other names are an error.

    given = struct();
    rest = {};
    for pair = hgosc.input.option_pairs(hgosc.input.plain_options(options))
        if isempty(pair)
            continue
        elseif nargout < 2 || any(strcmpi(pair{1}, names))
            given.(hgosc.input.choose_name(pair{1}, names, 'option')) = pair{2};
        else
            rest = [rest, pair.']; %#ok<AGROW>
        end
    end
end
