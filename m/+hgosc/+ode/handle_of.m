function f = handle_of(hg_description, host)
    % HANDLE_OF  A handle that the host can call, for one that a reading has made.
    %   Only the MEX file can reach the subfunctions that it may call, so that follows each call.

    if hg_description.text(1) ~= '@' && ...
            strcmp(hgosc.ode.whereabouts(hg_description.text, ''), 'library') && ...
            isempty(regexp(hgosc.ode.text_of(hg_description.file), ...
                           ['function[^\n(]*\W' hg_description.text '\W'], 'once'))
        f = hgosc.ode.handle_from(hg_description.text);
    else
        f = @(varargin) followed(host, hg_description, varargin);
    end
end

function varargout = followed(host, description, inputs)
    [refusal, varargout] = host.core('follow', host, description, nargout, inputs);
    if ~isempty(refusal)
        error(refusal.id, '%s', refusal.cause);
    end
end
