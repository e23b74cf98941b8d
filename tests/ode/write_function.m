function write_function(name, varargin)
    % WRITE_FUNCTION  Write the lines of the function NAME in the present folder, and have it
    %   loaded.

    id = fopen([name '.m'], 'w');
    fprintf(id, '%s\n', varargin{:});
    fclose(id);
    clear(name);
    rehash();
end
