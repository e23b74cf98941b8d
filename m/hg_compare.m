function varargout = hg_compare(model, p, varargin)
    % HG_COMPARE  Every method's frequency over a sweep, with its error and its usable range.
    %   T = HG_COMPARE(MODEL, P) solves a free oscillator by each method that applies. MODEL and P
    %   are as for HG_FREQ; one parameter, or the option Amplitude, may be a vector. T has
    %     methods       the names of the methods, as a cell row
    %     parameter     the name of what is swept, and values, its values as a column
    %     omega         points by methods; NaN where a method has no answer
    %     omega_exact   from the event-driven integrator, and rel_error, each method's signed error
    %     usable        methods by 2: the range in which the error stays within 2 %. Its ends are
    %                   located between the points, and do not pass those of the sweep. Of several
    %                   ranges it is the one nearest to 0; if there is none it is NaN.
    %     reasons       points by methods: why omega is NaN
    %     left_out      a struct array with the method and the reason, for those that do not apply
    %   Without an output, HG_COMPARE prints all this as a table.
    %
    %   T = HG_COMPARE(MODEL, P, NAME, VALUE, ...) passes each option of HG_FREQ, such as Order or
    %   Harmonics, to the methods that it is for. It also takes
    %     Methods   a cell of names. An element may be a cell of a name and options of its own, such
    %               as {'hb', 'Harmonics', [1 3]}. By default all are tried, but ode45, which is
    %               slow, only for up to 100 points.
    %     Within    the relative error that still counts as usable (0.02)
    %
    %   Example:
    %     hg_compare('heaviside', 0:6)
    %     T = hg_compare('heaviside', 0:0.1:6, 'Methods', {'hg', 'lp', {'lp', 'Order', 4}});
    %     hg_plot(T, 'error');
    %
    %   See also HG_FREQ, HG_SOLVE, HG_PLOT, HG_EXPORT.

    if nargin < 1
        raise('hg:argument', 'Give a model and its parameters: hg_compare(''heaviside'', 0:6).');
    elseif nargin < 2
        p = [];
    end
    [own, rest] = hgosc.input.take_options(varargin, {'Methods', 'Method', 'Within'});
    [entries, shared] = comparison_methods(own, rest);
    sweep = comparison_sweep(model, p, shared);
    T = struct('type', 'comparison', 'format', 1, 'methods', {cell(1, 0)}, ...
               'parameter', sweep.name, 'values', sweep.values, 'omega', [], ...
               'omega_exact', exact_frequencies(sweep), 'rel_error', [], 'usable', [], ...
               'within', usable_error(own), 'reasons', {{}}, ...
               'left_out', struct('method', {}, 'reason', {}), 'model', sweep.model);
    for entry = entries
        T = add_method(T, sweep, entry);
    end
    if isempty(T.methods)
        raise('hg:notApplicable', 'No method applies. %s', T.left_out(1).reason);
    end
    T.checksum = hg_core('checksum', T);
    if nargout > 0
        varargout = {T};
    else
        print_comparison(T);
    end
end

function within = usable_error(own)
    within = 0.02;
    if isfield(own, 'Within')
        within = own.Within;
        if ~(isnumeric(within) && isscalar(within) && isreal(within) && within > 0 && within < 1)
            raise('hg:option', 'Within must be a relative error between 0 and 1, such as 0.02.');
        end
    end
    within = double(within);
end

function omega = exact_frequencies(sweep)
    % Where nothing oscillates, hg_solve raises the cause; where some points fail, hg_freq warns.
    exact = {'Method', 'exact'};
    omega = quiet_frequencies(sweep, sweep.values, exact);
    inputs = sweep.inputs(sweep.values(find([isfinite(omega(1:end - 1)); true], 1)));
    sol = hg_solve(inputs{:}, exact{:});
    if sol.forced
        raise('hg:notApplicable', ['A forced oscillator has the frequency of its force, by any ' ...
                                   'method. Compare the curves of hg_response instead.']);
    elseif any(isnan(omega))
        inputs = sweep.inputs(sweep.values);
        omega = hg_freq(inputs{:}, exact{:});
    end
end

function [omega, info] = quiet_frequencies(sweep, values, options)
    % Large errors and failed points are the subject here, and the result holds them.
    restore = hgosc.mute_warnings('hg:accuracy', 'hg:failedPoints', 'hg:notConverged'); %#ok<NASGU>
    inputs = sweep.inputs(values);
    [omega, info] = hg_freq(inputs{:}, options{:});
end

function T = add_method(T, sweep, entry)
    slow = strcmp(entry.name, 'ode45');
    reason = '';
    if slow && ~entry.asked_for && numel(sweep.values) > 100
        reason = 'It is slow, and runs on more than 100 points only if Methods names it.';
    else
        try
            [omega, info] = quiet_frequencies(sweep, sweep.values, entry.options);
            if ~isequal(size(omega), size(sweep.values))
                raise('hg:option', 'H must be one number here. hg_freq sweeps it.');
            elseif all(isnan(omega))
                reason = info.reason{find(isfinite(T.omega_exact), 1)};
            end
        catch failure
            if ~strcmp(failure.identifier, 'hg:notApplicable')
                rethrow(failure);
            end
            reason = failure.message;
        end
    end
    if ~isempty(reason)
        T.left_out(end + 1) = struct('method', entry.label, 'reason', reason);
        return
    end
    errors = omega ./ T.omega_exact - 1;
    usable_at = @(values) abs(error_at(sweep, values, entry.options)) <= T.within;
    T.methods{end + 1} = entry.label;
    T.omega = [T.omega, omega];
    T.rel_error = [T.rel_error, errors];
    T.reasons = [T.reasons, info.reason];
    T.usable = [T.usable; usable_range(sweep.values, abs(errors) <= T.within, usable_at, slow)];
end

function errors = error_at(sweep, values, options)
    % A probe between the points may lie where the method does not apply.
    try
        [~, info] = quiet_frequencies(sweep, values, options);
        errors = info.rel_error;
    catch failure
        if ~strcmp(failure.identifier, 'hg:notApplicable')
            rethrow(failure);
        end
        errors = NaN(size(values));
    end
end
