function [compose, options, views] = views_of(kind)
    % VIEWS_OF  For a kind of result: the function that describes its pictures, the names of that
    %   function's options, and its views, of which the first is the default.
    %   PICTURE = COMPOSE(RESULT, VIEW, OPTIONS) gives what HGOSC.DRAW.LAYERS draws. Besides the
    %   user's options, the struct OPTIONS has handles of the MEX file, core, and of kind_of.

    kinds = {'solution', 'of_solution', 'Coordinates Periods Reference Barriers', ...
             'waveform error phase convergence state spectrum loop force impulse'
             'data', 'of_data', 'Method', 'line markers points'
             'ode', 'of_ode', 'Coordinates Span', 'waveform state phase'
             'run', 'of_run', 'Coordinates Span Barriers', ...
             'waveform velocity phase state spectrum loop convergence force impulse'
             'bvp', 'of_bvp', 'Coordinates', 'waveform slope state convergence'
             'comparison', 'of_comparison', '', 'frequency error'
             'curve', 'of_curve', 'Coordinates', 'amplitude damping'
             'orbits', 'of_orbits', 'Coordinates', 'phase waveform'
             'chart', 'of_chart', '', 'stability'
             'boundaries', 'of_boundaries', '', 'boundaries'
             'ensemble', 'of_runs', 'Coordinates', 'natural peak waveform map'
             'section', 'of_runs', 'Coordinates', 'natural diagram section map'
             'exponents', 'of_runs', '', 'exponents map'
             'basins', 'of_basins', '', 'basins'};
    row = kinds(strcmp(kinds(:, 1), kind), :);
    compose = str2func(['hgosc.picture.' row{2}]);
    options = regexp(row{3}, '\w+', 'match');
    views = regexp(row{4}, '\w+', 'match');
end
