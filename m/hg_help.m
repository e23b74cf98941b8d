function hg_help(name)
    % HG_HELP  The functions of hgosc, by task.
    %   HG_HELP prints this list. HG_HELP NAME, like "help NAME", describes one function.
    %
    %   Models
    %     hg_model      - Check a typed equation or a function; list the catalogue
    %     hg_structure  - A model from the matrices M, C and K, with contacts
    %
    %   Motion in time
    %     hg_simulate   - A time history, with every event located
    %     hg_ode        - The same for an ode45 script: change one word
    %     hg_ensemble   - Many runs at once; response spectra
    %
    %   Periodic motion
    %     hg_solve      - One response by the homotopy-Galerkin method, with its true error
    %     hg_balance    - The same by harmonic balance
    %     hg_freq       - Frequencies over arrays of parameters
    %     hg_compare    - The error of every method, side by side
    %     hg_orbits     - The orbits that coexist, stable or not
    %
    %   As a parameter changes
    %     hg_response   - Response curves and branches, with their bifurcations
    %     hg_backbone   - Frequency against amplitude; damped nonlinear modes
    %     hg_boundaries - The curves in a plane of two parameters on which the motion changes
    %     hg_chart      - Stability charts of the Mathieu kind
    %
    %   In the long run
    %     hg_poincare   - Sections and bifurcation diagrams
    %     hg_lyapunov   - Lyapunov exponents
    %     hg_basins     - Attractors and their basins
    %
    %   Boundary values
    %     hg_bvp        - Boundary value problems with switches and obstacles
    %
    %   Results
    %     hg_eval       - Position, velocity and acceleration at any time
    %     hg_deval      - The same for the struct of hg_ode, as MATLAB's deval
    %     hg_formula    - A solution as a formula
    %     hg_plot       - The picture of any result
    %     hg_explore    - A window with a slider for each parameter
    %     hg_print      - A figure as PDF or PNG, for a paper
    %     hg_export     - A table as CSV
    %
    %   The toolbox
    %     hg_paper      - The tables and figures of Desai and Marathe's paper
    %     hg_build      - Compile the core without make
    %
    %   Example:
    %     hg_solve('heaviside', 3.2)
    %
    %   See also HG_SOLVE, HG_SIMULATE.

    if nargin < 1
        name = 'help';
    end
    names = regexp(help('hg_help'), 'hg_\w+(?= +- )', 'match');
    if ischar(name) && isrow(name) && ~strncmpi(name, 'hg_', 3)
        name = ['hg_' name];
    end
    fprintf('%s', help(hgosc.input.choose_name(name, [names, {'hg_help'}], 'function')));
end
