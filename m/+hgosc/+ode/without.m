function x = without(x, varargin)
    % WITHOUT  The array X with the part at these subscripts deleted. The hosts differ on its shape.

    x(varargin{:}) = [];
end
