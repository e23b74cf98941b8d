function text = sum_text(factors, suffix)
    % SUM_TEXT  The sum of FACTORS (double row) times x1, x2, ..., each name with SUFFIX (char).
    used = find(factors);
    text = sprintf([' + (%.17g)*x%d' suffix], [factors(used); used]);
end
