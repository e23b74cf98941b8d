function words = title_of(view)
    % TITLE_OF  The name of a view in the window.

    titles = struct('steady', 'Steady motion', 'spectrum', 'Spectrum', 'section', 'Section', ...
                    'response', 'Response curve', 'approximations', 'Approximations');
    words = titles.(view);
end
