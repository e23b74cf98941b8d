function by_elements()
    % BY_ELEMENTS  Not for calling: formulas for functions of the host that work element by element.
    %   Where a function is given the state, the MEX file reads own_<name> from this file, from
    %   OF_MATRICES or from BY_SEARCH in its place. It never runs them, and gives them these:
    %     is_traced(...)                whether any input depends on the state
    %     is_octave()
    %     decline()                     leaves the call to the host's source, or to a table
    %     decide(mask)                  its plain values; the statement is read again for each case
    %     lines_at(x, y, at)            a table joined by straight lines, and held beyond its ends
    %     pieces_at(breaks, coefs, at)  a scalar piecewise polynomial
    %     levels_at(levels, edges, at)  steps, with one more level than there are edges
    %     [count, leads] = thresholds(mask)  how many hold of comparisons of one value with rising
    %                                   numbers, or []; and whether those come first
    %     [nodes, at] = distances(x)    if x is abs(nodes - at) for rising nodes, or []
    %     index_run(first, last, count) indices of which only the ends and the count can be read
end

function y = own_deg2rad(x)
    y = x * (pi / 180);
end

function y = own_rad2deg(x)
    y = x * (180 / pi);
end

function y = own_sind(x)
    y = sin(x * (pi / 180));
end

function y = own_cosd(x)
    y = cos(x * (pi / 180));
end

function y = own_tand(x)
    y = tan(x * (pi / 180));
end

function y = own_secd(x)
    y = 1 ./ cosd(x);
end

function y = own_cscd(x)
    y = 1 ./ sind(x);
end

function y = own_cotd(x)
    y = cosd(x) ./ sind(x);
end

function y = own_asind(x)
    y = asin(x) * (180 / pi);
end

function y = own_acosd(x)
    y = acos(x) * (180 / pi);
end

function y = own_atand(x)
    y = atan(x) * (180 / pi);
end

function y = own_atan2d(a, b)
    y = atan2(a, b) * (180 / pi);
end

function y = own_sinpi(x)
    y = sin(pi * x);
end

function y = own_cospi(x)
    y = cos(pi * x);
end

function y = own_sec(x)
    y = 1 ./ cos(x);
end

function y = own_csc(x)
    y = 1 ./ sin(x);
end

function y = own_cot(x)
    y = cos(x) ./ sin(x);
end

function y = own_acot(x)
    y = atan(1 ./ x);
end

function y = own_sech(x)
    y = 1 ./ cosh(x);
end

function y = own_csch(x)
    y = 1 ./ sinh(x);
end

function y = own_coth(x)
    y = 1 ./ tanh(x);
end

function y = own_log2(x)
    y = log(x) / log(2);
end

function y = own_pow2(x)
    y = 2.^x;
end

function y = own_reallog(x)
    y = log(x);
end

function y = own_realpow(x, n)
    y = x.^n;
end

function y = own_logical(x)
    y = x ~= 0;
end

function y = own_isfinite(x)
    y = ~isnan(x) & ~isinf(x);
end

function y = own_xor(a, b)
    y = a & ~b | ~a & b;
end

function y = own_wraptopi(x)
    y = mod(x + pi, 2 * pi) - pi;
end

function y = own_wrapto2pi(x)
    y = mod(x, 2 * pi);
end

function y = own_nthroot(x, n)
    if isscalar(n) && ~is_traced(n) && n == 3
        y = cbrt(x);
    else
        y = sign(x) .* abs(x).^(1 ./ n);
    end
end

function y = own_polyval(p, x)
    y = zeros(size(x));
    for k = 1:numel(p)
        y = y .* x + p(k);
    end
end
