classdef spelled
    % SPELLED  Not for users: an array that notes what is done to it, for BY_RUNNING.

    properties
        value   % on plain numbers, for its size
        source  % its place among the inputs and the results of the steps
    end

    methods (Static)

        function answer = noted(step)
            % Appends a STEP and gives its place; the first is the count of inputs. Without one it
            % gives them all, and forgets them.
            persistent steps
            most_steps = 1e5;
            if nargin == 0
                [answer, steps] = deal(steps, {});
                return
            end
            steps{end + 1} = step;
            answer = steps{1} + numel(steps) - 1;
            assert(numel(steps) < most_steps);
        end

        function result = applied(name, inputs)
            % Notes the step {name, plain inputs, the source of each other input}.
            sources = zeros(size(inputs));
            for k = find(cellfun(@(input) isa(input, 'hgosc.ode.spelled'), inputs))
                [inputs{k}, sources(k)] = opened(inputs{k});
            end
            plain = inputs{1};
            if strcmp(name, 'subsref')
                plain = plain(inputs{2:end});
            elseif strcmp(name, 'subsasgn')
                plain(inputs{3:end}) = inputs{2};
            else
                plain = feval(name, inputs{:});
            end
            result = hgosc.ode.spelled(plain, hgosc.ode.spelled.noted({name, inputs, sources}));
        end

    end

    methods

        function self = spelled(value, source)
            self.value = value;
            self.source = source;
        end

        function [value, source] = opened(self)
            [value, source] = deal(self.value, self.source);
        end

        function varargout = size(self, varargin)
            [varargout{1:max(nargout, 1)}] = size(self.value, varargin{:});
        end

        function count = numel(self, varargin)
            count = 1;
            if nargin == 1
                count = numel(self.value);
            end
        end

        function count = length(self)
            count = length(self.value);
        end

        function last = end(self, position, count)
            last = size(self.value, position);
            if count == 1
                last = numel(self.value);
            end
        end

        function r = subsref(self, index)
            assert(isscalar(index) && strcmp(index.type, '()'));
            r = hgosc.ode.spelled.applied('subsref', [{self}, index.subs]);
        end

        function r = subsasgn(self, index, part)
            r = hgosc.ode.spelled.applied('subsasgn', [{self}, {part}, index.subs]);
        end

        function r = vertcat(varargin)
            r = hgosc.ode.spelled.applied('vertcat', varargin);
        end

        function r = horzcat(varargin)
            r = hgosc.ode.spelled.applied('horzcat', varargin);
        end

        function r = reshape(varargin)
            r = hgosc.ode.spelled.applied('reshape', varargin);
        end

        function r = transpose(varargin)
            r = hgosc.ode.spelled.applied('transpose', varargin);
        end

        function r = ctranspose(varargin)
            r = hgosc.ode.spelled.applied('ctranspose', varargin);
        end

        function r = plus(varargin)
            r = hgosc.ode.spelled.applied('plus', varargin);
        end

        function r = minus(varargin)
            r = hgosc.ode.spelled.applied('minus', varargin);
        end

        function r = uminus(varargin)
            r = hgosc.ode.spelled.applied('uminus', varargin);
        end

        function r = uplus(varargin)
            r = hgosc.ode.spelled.applied('uplus', varargin);
        end

        function r = times(varargin)
            r = hgosc.ode.spelled.applied('times', varargin);
        end

        function r = rdivide(varargin)
            r = hgosc.ode.spelled.applied('rdivide', varargin);
        end

        function r = power(varargin)
            r = hgosc.ode.spelled.applied('power', varargin);
        end

        function r = mtimes(varargin)
            r = hgosc.ode.spelled.applied('mtimes', varargin);
        end

        function r = mrdivide(varargin)
            r = hgosc.ode.spelled.applied('mrdivide', varargin);
        end

        function r = mldivide(varargin)
            r = hgosc.ode.spelled.applied('mldivide', varargin);
        end

        function r = mpower(varargin)
            r = hgosc.ode.spelled.applied('mpower', varargin);
        end

        function r = sum(varargin)
            r = hgosc.ode.spelled.applied('sum', varargin);
        end

        function r = sin(varargin)
            r = hgosc.ode.spelled.applied('sin', varargin);
        end

        function r = cos(varargin)
            r = hgosc.ode.spelled.applied('cos', varargin);
        end

        function r = tan(varargin)
            r = hgosc.ode.spelled.applied('tan', varargin);
        end

        function r = atan(varargin)
            r = hgosc.ode.spelled.applied('atan', varargin);
        end

        function r = exp(varargin)
            r = hgosc.ode.spelled.applied('exp', varargin);
        end

        function r = log(varargin)
            r = hgosc.ode.spelled.applied('log', varargin);
        end

        function r = log10(varargin)
            r = hgosc.ode.spelled.applied('log10', varargin);
        end

        function r = sqrt(varargin)
            r = hgosc.ode.spelled.applied('sqrt', varargin);
        end

        function r = cbrt(varargin)
            r = hgosc.ode.spelled.applied('cbrt', varargin);
        end

        function r = nthroot(varargin)
            r = hgosc.ode.spelled.applied('nthroot', varargin);
        end

        function r = tanh(varargin)
            r = hgosc.ode.spelled.applied('tanh', varargin);
        end

        function r = sinh(varargin)
            r = hgosc.ode.spelled.applied('sinh', varargin);
        end

        function r = cosh(varargin)
            r = hgosc.ode.spelled.applied('cosh', varargin);
        end

        function r = double(varargin)
            r = hgosc.ode.spelled.applied('double', varargin);
        end

        function r = abs(varargin)
            r = hgosc.ode.spelled.applied('abs', varargin);
        end

        function r = sign(varargin)
            r = hgosc.ode.spelled.applied('sign', varargin);
        end

        function r = max(varargin)
            r = hgosc.ode.spelled.applied('max', varargin);
        end

        function r = min(varargin)
            r = hgosc.ode.spelled.applied('min', varargin);
        end

        function r = gt(varargin)
            r = hgosc.ode.spelled.applied('gt', varargin);
        end

        function r = ge(varargin)
            r = hgosc.ode.spelled.applied('ge', varargin);
        end

        function r = lt(varargin)
            r = hgosc.ode.spelled.applied('lt', varargin);
        end

        function r = le(varargin)
            r = hgosc.ode.spelled.applied('le', varargin);
        end

        function r = and(varargin)
            r = hgosc.ode.spelled.applied('and', varargin);
        end

        function r = or(varargin)
            r = hgosc.ode.spelled.applied('or', varargin);
        end

        function r = not(varargin)
            r = hgosc.ode.spelled.applied('not', varargin);
        end

    end
end
