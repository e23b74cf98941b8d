function width = show_progress(name, fraction, seconds, width)
    % SHOW_PROGRESS  Called by the MEX file ten times a second during long work.
    %   Running any statement lets the host act on Ctrl-C. In an interactive session, work that has
    %   lasted a while also shows a line, of which WIDTH characters are on the screen. SECONDS = 0
    %   erases it.

    if seconds > 0
        hgosc.time_limit();
    end
    line = '';
    if seconds > 2 && (width > 0 || is_interactive())
        if isnan(fraction)
            line = sprintf('%s: %.0f s (Ctrl-C stops it)', name, seconds);
        else
            line = sprintf('%s: %.0f %% in %.0f s (Ctrl-C stops it)', name, 100 * fraction, ...
                           seconds);
        end
    end
    if width > 0 || ~isempty(line)
        back = repmat(char(8), 1, width);
        fprintf('%s', [back, blanks(width), back, line]);
        if exist('OCTAVE_VERSION', 'builtin')
            fflush(1);
        end
    end
    width = numel(line);
end

function answer = is_interactive()
    if exist('OCTAVE_VERSION', 'builtin')
        [output, failed] = stat('/dev/stdout');
        to_terminal = ~failed && S_ISCHR(output.mode);
        scripted = any(strncmp(argv(), '--eval', 6)) || ~strncmp(program_name(), 'octave', 6);
        answer = isguirunning() || (to_terminal && ~scripted);
    else
        answer = usejava('desktop');
    end
end
