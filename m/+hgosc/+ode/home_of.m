function file = home_of(f, too_many)
    % HOME_OF  The file in which Octave's anonymous function F was made, or ''.
    %   Octave tells only in an error. That for the cell of TOO_MANY inputs comes before anything is
    %   done.

    try
        f(too_many{:});
    catch failure
        file = failure.stack(1).file;
    end
end
