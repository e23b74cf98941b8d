function tests = test_explore_refusals()
    % What hg_explore does before it needs a window. These tests have no display.
    tests = localfunctions();
end

function test_it_says_what_is_needed()
    assert_error(@() hg_explore('heaviside', 3.2), 'hg:graphics', 'needs a display');
    assert(isempty(findall(0, 'Type', 'figure')));
end

function test_bad_input()
    assert_error(@() hg_explore(), 'hg:argument', 'needs a model');
    assert_error(@() hg_explore('heaviside', 'Time', 3), 'hg:argument', 'follow the parameters');
    assert_error(@() hg_explore('heaviside'), 'hg:parameter', 'eps');
    assert_error(@() hg_explore('heaviside', [1, 2]), 'hg:parameter', 'eps');
    assert_error(@() hg_explore('xdd + (x'), 'hg:syntax', '');
    for row = {'Range', [], 'Ranges'
               'Ranges', [0, 1], 'struct'
               'Ranges', struct('eps', [1, 1]), 'rising'
               'Ranges', struct('eps', [0, Inf]), 'rising'
               'Ranges', struct('k', [0, 1]), 'no parameter'
               'Start', [1, 0, 0], '2 numbers'
               'Start', 1, '2 numbers'
               'Start', [1, NaN], 'real numbers'
               'Time', 0, 'positive'
               'TimeLimit', 'long', 'positive'
               'View', 'spektrum', 'spectrum'}.'
        assert_error(@() hg_explore('heaviside', 3.2, row{1:2}), 'hg:option', row{3});
    end
end
