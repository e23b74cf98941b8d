function varargout = global_value(varargin)
    % GLOBAL_VALUE  GLOBAL_VALUE(NAME) reads a global, and gives [] if there is none.
    %   There are no other variables here, since a global may have any name.

    varargout = {[]};
    if any(strcmp(who('global'), varargin{1}))
        eval(sprintf('global %s; varargout = {%s};', varargin{1}, varargin{1}));
    end
end
