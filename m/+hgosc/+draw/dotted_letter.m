function text = dotted_letter(letter, dots)
    % DOTTED_LETTER  The letter 'x' or 'y' with one or two dots above it, in Unicode.

    bytes = struct('x', {[225, 186, 139], [225, 186, 141]}, 'y', {[225, 186, 143], [195, 191]});
    text = native2unicode(uint8(bytes(dots).(letter)), 'UTF-8');
end
