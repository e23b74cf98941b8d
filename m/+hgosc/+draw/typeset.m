function [text, interpreter] = typeset(text, style)
    % TYPESET  Plain text as a label: omega in Greek, x_dot with its dot, x1, k_n and x^3 in TeX.
    %   Nothing else in TEXT is read as markup or as a command. INTERPRETER is 'tex' or 'none'.

    % Octave hands labels to gnuplot in double quotes, where a backtick would start a shell.
    text = strrep(text, '"', '''''');
    text(text == '\') = [];
    text(text < 32 | text == '`' | text == '@') = ' ';
    text = regexprep(text, {'([_^])\{([\w.-]+)\}', '\{', '\}', '&+', '~=', '~'}, ...
                     {'$1$2', '(', ')', ' and ', '!=', 'not '});

    [words, between] = regexp(text, '\^(-?[\d.]+|[a-zA-Z]\w*)?|[a-zA-Z_]\w*|[<>]=|\*', ...
                              'match', 'split');
    % Most words need nothing, and a window sets many in each redraw.
    plain = ~cellfun('isempty', regexp(words, '^[a-zA-Z]+$', 'once'));
    for k = find(~plain | ismember(words, [greek_letters(), {'eps', 'times'}]))
        words{k} = symbol(words{k}, style);
    end
    text = [between; words, {''}];
    text = [text{:}];
    interpreter = 'none';
    if any(text == '\' | text == '{')
        interpreter = 'tex';
    end
end

function text = symbol(word, style)
    signs = {'<=', '\leq'; '>=', '\geq'; '*', ' '; '^', '**'; 'times', '\times'};
    if any(strcmp(word, signs(:, 1)))
        text = signs{strcmp(word, signs(:, 1)), 2};
        return
    elseif word(1) == '^'
        text = ['^{' strrep(word(2:end), '_', ' ') '}'];
        return
    end
    dots = numel(regexp(word, '(?<=._)d?dot$', 'match', 'once')) - 2;
    if dots > 0
        word = word(1:end - dots - 3);
    end
    [stem, index] = strtok(word, '_');
    index = strtrim(strrep(index, '_', ' '));
    numbered = regexp(stem, '^([a-zA-Z]+)(\d+)$', 'tokens', 'once');
    if ~isempty(numbered) && (isscalar(numbered{1}) || ~isempty(greek(numbered{1})))
        [stem, index] = deal(numbered{1}, strtrim([numbered{2} ' ' index]));
    end
    text = stem;
    if ~isempty(greek(stem))
        text = greek(stem);
    end
    % Fonts have a dotted x and y. Over other letters a dot may get lost, so those take primes.
    if dots > 0 && any(strcmp(stem, {'x', 'y'}))
        text = dotted(text, dots, style);
    elseif dots > 0
        text = [text, repmat('''', 1, dots)];
    end
    if ~isempty(index)
        text = [text '_{' index '}'];
    end
end

function letters = greek_letters()
    letters = {'alpha', 'beta', 'gamma', 'delta', 'epsilon', 'zeta', 'eta', 'theta', 'kappa', ...
               'lambda', 'mu', 'nu', 'xi', 'pi', 'rho', 'sigma', 'tau', 'phi', 'chi', 'psi', ...
               'omega', 'Gamma', 'Delta', 'Theta', 'Lambda', 'Sigma', 'Phi', 'Psi', 'Omega'};
end

function text = greek(name)
    name = regexprep(name, '^eps$', 'epsilon');
    text = '';
    if any(strcmp(name, greek_letters()))
        text = ['{\' name '}'];
    end
end

function text = dotted(letter, dots, style)
    if style.gnuplot
        % Its PostScript fonts lack dotted letters, so the dot is printed over the letter.
        text = ['~' letter '{.65' repmat('.', 1, dots) '}'];
    else
        text = hgosc.draw.dotted_letter(letter, dots);
    end
end
