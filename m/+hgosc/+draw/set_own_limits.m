function set_own_limits(ax, natural, widened)
    % SET_OWN_LIMITS  Set the y limits, and note that a legend may widen the NATURAL ones again.

    if nargin < 3
        widened = natural;
    end
    set(ax, 'YLim', widened);
    setappdata(ax, 'hg_natural', natural);
    setappdata(ax, 'hg_widened', widened);
end
