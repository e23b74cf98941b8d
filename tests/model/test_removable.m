function tests = test_removable()
    % The rates of ion channels are 0 / 0 at one voltage, and smooth there.
    tests = localfunctions();
end

function test_every_spelling_passes_its_zero()
    % The integral of w / (exp(w) - 1) from -1 to 1 is 2 times the sum of B_2k / (2k + 1)!, with
    % the Bernoulli numbers B.
    B = [1, 1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];
    whole = 2 * sum(B ./ factorial(1:2:17));
    rates = {'(t - 1)/(exp(t - 1) - 1)', '-0.5*(2 - 2*t)/(1 - exp(1 - t))', ...
             '(0.1*t - 0.1)/(0.1*(exp(t - 1) - 1))', 'k*(t - 1)/k/(1 - exp(-k*(t - 1)/k))'};
    for j = 1:numel(rates)
        p = repmat(3, 1, any(rates{j} == 'k'));
        first = hg_simulate(['u'' = ' rates{j}], p, [0 1], 0);
        second = hg_simulate(['u'' = ' rates{j}], p, [1 2], first.y(end));
        assert_close(second.y(end), whole, 1e-14, rates{j});
        assert(first.steps + second.steps < 8 && isempty(second.events.t));
    end
end

function test_hodgkin_and_huxley()
    % The periods are from DOP853 at a tolerance of 1e-11.
    neuron = {'V'' = I - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)'
              'm'' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m'
              'h'' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))'
              'n'' = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n'};
    rest = [-65 0.05 0.6 0.32];
    for known = [10, 12; 14.63832479, 13.71535512]
        sol = hg_solve(neuron, known(1), 'Method', 'exact', 'Guess', rest);
        assert_close(sol.period, known(2), 1e-9, 'the period');
    end
    runs = hg_ensemble(neuron, 7:22, [0 100], rest);
    assert(~any(runs.failed));
end
