function hg_export(result, file, part)
    % HG_EXPORT  Write a result as a CSV file with a header row, in full precision.
    %   HG_EXPORT(RESULT, FILE) writes the main table of RESULT to the file named by the text FILE.
    %   If that fails, a file of that name stays as it was. The columns are, for a result of
    %     hg_solve, hg_balance, hg_simulate   t, the positions, the velocities, the other states
    %     hg_bvp                              the variable, and each unknown with its derivatives
    %     hg_compare                          the swept value, the exact omega, each method's omega,
    %                                         each method's relative error
    %     hg_response, hg_backbone            omega, the amplitudes, stable, the largest modulus of
    %                                         the multipliers, piece; with Over, Cycles or
    %                                         Branches the parameter first and cycles last, and
    %                                         with Damped the damping last; with Equilibria the
    %                                         largest real part of the eigenvalues too
    %     hg_orbits                           a row for each orbit: cycles, period, amplitude,
    %                                         stable, the largest multiplier's modulus, its start
    %     hg_chart                            a row for each edge: both parameters, and whether
    %                                         zero is stable above it
    %     hg_boundaries                       a row for each point: its curve, kind, cycles, both
    %                                         parameters, omega, stable, the start
    %     hg_poincare                         a row for each point: the run, its parameters, its
    %                                         period, t, the state
    %     hg_ensemble, hg_lyapunov's INFO     a row for each run: its parameters, and the final
    %                                         state and the peaks, or the exponents and their errors
    %     hg_basins                           a row for each start: x, v, the attractor
    %   Curves and orbits that have a drift end with that of each coordinate.
    %
    %   HG_EXPORT(RESULT, FILE, PART) writes another table of it. PART is one of
    %     'events'        of hg_simulate and hg_bvp: t, kind, and the state as above
    %     'forces'        of hg_simulate and hg_solve: t, and the normal force on each barrier
    %     'impulses'      of the same: t, the number of the barrier, and the impulse of each impact
    %     'convergence'   of restarted HG: any omega, and the estimated error, by round
    %     'usable'        of hg_compare: each method's range
    %     'bifurcations'  of hg_response and hg_backbone: kind, omega, the amplitudes
    %     'points'        of hg_boundaries: kind, the two curves, cycles, both parameters
    %     'waveform'      of hg_ensemble: a row for each run and time
    %     'attractors'    of hg_basins: period, share and start
    %
    %   Example:
    %     file = [tempname() '.csv'];
    %     hg_export(hg_solve('heaviside', 3.2), file);
    %     delete(file);
    %
    %   See also HG_PLOT, HG_EVAL, SAVE.

    if nargin < 2 || (ischar(result) && isstruct(file))
        raise('hg:argument', 'Give a result and a file name: hg_export(result, ''name.csv'').');
    end
    kind = result_kind(result, 'hg_export');
    file = file_name(file, 'FILE');
    of_motions = {'waveform', @waveform; 'convergence', @convergence
                  'forces', @forces; 'impulses', @impulses};
    tables = struct('solution', {of_motions}, 'run', {[of_motions; {'events', @event_list}]}, ...
                    'bvp', {{'waveform', @waveform; 'events', @event_list
                             'convergence', @convergence}}, ...
                    'comparison', {{'frequency', @frequencies; 'usable', @usable}}, ...
                    'curve', {{'amplitude', @curve; 'bifurcations', @bifurcations}}, ...
                    'orbits', {{'orbits', @table_of_orbits}}, ...
                    'chart', {{'edges', @table_of_chart}}, ...
                    'boundaries', {{'curves', @boundary_curves; 'points', @boundary_points}}, ...
                    'ensemble', {of_runs({'final'; 'waveform'})}, ...
                    'section', {of_runs({'points'})}, ...
                    'exponents', {of_runs({'exponents'})}, ...
                    'basins', {of_runs({'index'; 'attractors'})});
    tables = tables.(kind);
    if nargin < 3
        part = tables{1, 1};
    end
    part = hgosc.input.choose_name(part, tables(:, 1).', 'part');
    tabulate = tables{strcmp(part, tables(:, 1)), 2};
    [names, columns] = tabulate(result);
    write_csv(file, names, columns);
end

function tables = of_runs(parts)
    tables = [parts, cellfun(@(part) @(result) table_of_runs(result, part), parts, ...
                             'UniformOutput', false)];
end

function [names, columns] = waveform(result)
    [names, columns] = state_table(result.model, result);
    [names, columns] = deal([variable(result.model), names], [{result.t}, columns]);
end

function [names, columns] = event_list(result)
    [names, columns] = state_table(result.model, result.events);
    names = [variable(result.model), {'kind'}, names];
    columns = [{result.events.t, result.events.kind}, columns];
end

function [names, columns] = forces(result)
    count = numel(hgosc.result.barriers_of(result));
    names = [{'t'}, arrayfun(@(k) {sprintf('force_%d', k)}, 1:count)];
    columns = {result.t, result.contact_force};
end

function [names, columns] = impulses(result)
    [~, struck] = hgosc.result.barriers_of(result);
    table = [result.events.t(:), struck, result.events.impulse(:)];
    [names, columns] = deal({'t', 'barrier', 'impulse'}, {table(struck > 0, :)});
end

function name = variable(model)
    name = {'t'};
    if isfield(model, 'variable')
        name = {model.variable};
    end
end

function [names, columns] = state_table(model, states)
    if isfield(model, 'conditions')
        names = strrep(regexprep(model.states(:).', '(''+)$', '_$1'), '''', 'd');
        columns = {states.y};
        return
    end
    [positions, velocities, others, places] = hgosc.result.state_names(model);
    [names, columns] = deal([positions, velocities], {states.x, states.v});
    if isfield(model, 'velocities') && isempty(model.velocities)
        [names, columns] = deal(positions, {states.x});
    elseif ~isempty(others)
        [names, columns] = deal([names, others], [columns, {states.y(:, places)}]);
    end
end

function [names, columns] = convergence(sol)
    history = hgosc.result.convergence_history(sol);
    names = {'iteration', 'error_estimate'};
    columns = {(1:numel(history.error_estimate)).', history.error_estimate};
    if isfield(history, 'omega')
        names = [names(1), {'omega'}, names(2)];
        columns = [columns(1), {history.omega}, columns(2)];
    end
end

function [names, columns] = frequencies(T)
    names = [{T.parameter, 'omega_exact'}, strcat('omega_', T.methods), ...
             strcat('rel_error_', T.methods)];
    columns = {T.values, T.omega_exact, T.omega, T.rel_error};
end

function [names, columns] = usable(T)
    names = {'method', [T.parameter '_from'], [T.parameter '_to']};
    columns = {T.methods(:), T.usable};
end

function [names, columns] = curve(c)
    if isempty(c.stable)
        [c.stable, c.multipliers] = deal(NaN(size(c.omega)));
    end
    names = [{'omega'}, amplitude_names(c), {'stable', 'largest_multiplier', 'piece'}];
    columns = {c.omega, c.amplitude, c.stable, abs(c.multipliers(:, 1)), c.piece};
    [names, columns] = with_axis(c, 1:numel(c.omega), names, columns, 0);
    if isfield(c, 'eigenvalues')
        [names{end + 1}, columns{end + 1}] = deal('largest_real_part', real(c.eigenvalues(:, 1)));
    end
    [names, columns] = with_drift(c.model, c, names, columns);
end

function [names, columns] = bifurcations(c)
    names = [{'kind', 'omega'}, amplitude_names(c)];
    found = c.bifurcations;
    columns = {{found.kind}.', [found.omega].', vertcat(found.amplitude)};
    [names, columns] = with_axis(c, [found.index], names, columns, 1);
end

function [names, columns] = boundary_curves(d)
    names = [{'curve', 'kind', 'cycles'}, d.names.', {'omega', 'stable'}, d.model.states(:).'];
    curves = d.curves;
    numbers = arrayfun(@(k) repmat(k, size(curves(k).omega)), 1:numel(curves), ...
                       'UniformOutput', false);
    numbers = vertcat(numbers{:});
    columns = {numbers, {curves(numbers).kind}.', [curves(numbers).cycles].', ...
               vertcat(curves.values), vertcat(curves.omega), vertcat(curves.stable), ...
               vertcat(curves.start)};
end

function [names, columns] = boundary_points(d)
    names = [{'kind', 'first_curve', 'second_curve', 'cycles'}, d.names.'];
    between = reshape([{}, d.points.between], 2, []).';
    columns = {{d.points.kind}.', between(:, 1), between(:, 2), [d.points.cycles].', ...
               vertcat(d.points.values)};
end

function [names, columns] = with_axis(c, rows, names, columns, after)
    if strcmp(c.type, 'diagram')
        names = [names(1:after), {c.over}, names(after + 1:end), {'cycles'}];
        columns = [columns(1:after), {c.value(rows)}, columns(after + 1:end), {c.cycles(rows)}];
    elseif isfield(c, 'damping')
        [names, columns] = deal([names, {'damping'}], [columns, {c.damping(rows)}]);
    end
end

function names = amplitude_names(c)
    names = strcat('amplitude_', hgosc.result.state_names(c.model));
end
