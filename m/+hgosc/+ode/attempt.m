function varargout = attempt(varargin)
    % ATTEMPT  [MESSAGE, OUTPUTS...] = ATTEMPT(NAME, INPUTS...) calls a function for the MEX file.
    %   MESSAGE is that of its error, or []. There are no other variables, since they hide names.

    varargout = cell(1, nargout);
    try
        if nargout > 1
            [varargout{2:nargout}] = feval(varargin{:});
        else
            feval(varargin{:});
        end
    catch failure
        varargout{1} = ['' failure.message];
    end
end
