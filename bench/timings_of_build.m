function table = timings_of_build(build, call, columns)
    % TIMINGS_OF_BUILD  The numbers that a call prints in an Octave of its own, in so many columns.
    %   BUILD is the folder of a build of hgosc, and CALL the text of a call of a function in bench.

    [status, text] = system(sprintf('"%s" --norc --quiet --path "%s" --path "%s" --eval "%s"', ...
                                    fullfile(matlabroot(), 'bin', 'octave-cli'), ...
                                    fullfile(build, 'm'), fileparts(mfilename('fullpath')), call));
    table = sscanf(text, '%f', [columns, Inf]).';
    assert(status == 0 && ~isempty(table), 'The build in %s could not be timed.', build);
end
