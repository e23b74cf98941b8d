function draw_window()
    % DRAW_WINDOW  Photograph hg_explore for the tutorial. "make gallery" gives it an X screen.
    %   print and getframe leave out the controls, so the picture is taken from the screen.

    window = hg_explore('heaviside', 3.2);
    pause(2);
    file = [tempname() '.xwd'];
    assert(system(['xwd -silent -name hg_explore -out ' file]) == 0);
    pixels = imread(file);
    delete(file);
    close(window);
    % The box for messages is empty.
    [index, palette] = few_colours(double(pixels(1:round(0.92 * end), :, :)), 64);
    imwrite(uint8(index - 1), palette / 255, ...
            fullfile(fileparts(mfilename('fullpath')), 'images', 'tutorial_explore.png'));
end
