function varargout = handle_from(varargin)
    % HANDLE_FROM  STR2FUNC where it can capture no variable and see no private function.

    varargout = {str2func(varargin{1})};
end
