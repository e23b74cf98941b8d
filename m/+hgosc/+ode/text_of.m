function text = text_of(file)
    % TEXT_OF  What a function file holds now, or '' if there is no such file.

    text = '';
    if numel(file) > 2 && strcmp(file(end - 1:end), '.m')
        id = fopen(file, 'r');
        if id >= 0
            text = fread(id, [1, Inf], '*char');
            fclose(id);
        end
    end
end
