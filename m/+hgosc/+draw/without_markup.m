function texts = without_markup(texts)
    % WITHOUT_MARKUP  Typeset texts with one character for each that is seen, to measure them.

    texts = regexprep(texts, {'\\[a-zA-Z]+', '\{[.\d]+\.\}', '[{}_^~]', '[^ -~]'}, ...
                      {'w', '', '', 'w'});
end
