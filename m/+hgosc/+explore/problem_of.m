function problem = problem_of(host, source, p, given)
    % PROBLEM_OF  All that a window shows follows from this struct, which its controls change.
    %     host             handles of private functions, for HGOSC.PICTURE.DESCRIBE
    %     source, options  the model as it was given, with its options as pairs; model is as read
    %     p                a struct. names are its numbers, and ranges has a row for each.
    %     forced           whether time drives the model
    %     start, time      of the run
    %     coordinate       the one that the panels show
    %     view, over       one of views; the parameter of the response curve, one of overs
    %     heading          of the time history
    %     limit            the seconds that a panel may take
    %   GIVEN holds the options of HG_EXPLORE.

    of_model = rmfield(given, intersect(fieldnames(given), ...
                                        {'Ranges', 'Start', 'Time', 'View', 'TimeLimit'}));
    problem = struct('host', host, 'source', {source}, 'coordinate', 1, ...
                     'limit', positive(given, 'TimeLimit', 2), 'time', positive(given, 'Time', []));
    problem.options = reshape([fieldnames(of_model), struct2cell(of_model)].', 1, []);
    ranges = checked_ranges(given);
    problem.start = checked_start(given);
    [problem.model, problem.p] = read_model(problem, with_middles(p, ranges));
    problem.names = {};
    for name = fieldnames(problem.p).'
        value = problem.p.(name{1});
        if isnumeric(value) && isscalar(value) && isreal(value)
            problem.names(end + 1) = name;
            problem.p.(name{1}) = double(value);
        end
    end
    unknown = setdiff(fieldnames(ranges), problem.names);
    if ~isempty(unknown)
        hgosc.refuse('hg:option', 'Ranges has %s, which is no parameter of the model.', unknown{1});
    end
    problem = hgosc.explore.with_defaults(problem, ranges);
    equations = hgosc.picture.heading(struct('model', setfield(problem.model, 'name', '')));
    problem.heading = regexprep(['Time history of  ' equations], ' of  $', '');
    problem = with_views(problem, given);
end

function value = positive(given, name, value)
    if isfield(given, name)
        value = given.(name);
        if ~(isnumeric(value) && isscalar(value) && isreal(value) && value > 0 && ...
             (isfinite(value) || strcmp(name, 'TimeLimit')))
            hgosc.refuse('hg:option', '%s must be one positive number.', name);
        end
        value = double(value);
    end
end

function yes = is_real(value)
    yes = isnumeric(value) && isreal(value) && isvector(value) && all(isfinite(value));
end

function ranges = checked_ranges(given)
    ranges = struct();
    if isfield(given, 'Ranges')
        ranges = given.Ranges;
    end
    is_range = @(range) is_real(range) && numel(range) == 2 && range(1) < range(2);
    if ~(isstruct(ranges) && isscalar(ranges) && all(structfun(is_range, ranges)))
        hgosc.refuse('hg:option', ...
                     'Ranges must be a struct with a rising [lo hi] for some of the parameters.');
    end
    ranges = structfun(@(range) full(double(range(:).')), ranges, 'UniformOutput', false);
end

function start = checked_start(given)
    start = [];
    if isfield(given, 'Start')
        if ~is_real(given.Start)
            hgosc.refuse('hg:option', 'Start must be a state: a vector of real numbers.');
        end
        start = full(double(given.Start(:).'));
    end
end

function p = with_middles(p, ranges)
    % A parameter that has only a range starts in its middle.
    for name = fieldnames(ranges).'
        if isempty(p)
            p = struct();
        end
        if isstruct(p) && isscalar(p) && ~isfield(p, name{1})
            p.(name{1}) = mean(ranges.(name{1}));
        end
    end
end

function [model, p] = read_model(problem, p)
    count = numel(problem.start);
    inputs = problem.host.plain_inputs([{problem.source, p}, problem.options], count(count > 0));
    model = problem.host.core('declare', inputs{:});
    % Only a run checks the parameters. What else may stop it is for the window to tell.
    inputs = [{problem.source, p, [0, 1e-9], zeros(size(model.states))}, problem.options];
    [~, ~, failure] = hgosc.explore.attempt(@hg_simulate, inputs, 0);
    if ~isempty(failure) && strcmp(failure.identifier, 'hg:parameter')
        hgosc.refuse(failure);
    end
    if isempty(p)
        p = struct();
    elseif isnumeric(p)
        p = struct(model.parameters{1}, p);
    end
    % The forces of jenkins elements may be left out, and the first run says if more is.
    if count > numel(model.states) || (count > 0 && count < numel(model.coordinates))
        hgosc.refuse('hg:option', 'Start must have %d numbers, not %d.', numel(model.states), ...
                     count);
    end
end

function problem = with_views(problem, given)
    model = problem.model;
    problem.overs = problem.names(ismember(problem.names, model.parameters));
    if ~isempty(model.velocities) && ~problem.forced
        problem.overs{end + 1} = 'the amplitude';
    end
    problem.over = [find(strcmp(problem.overs, 'W')), 1];
    problem.over = problem.over(1);

    views = {'steady', 'spectrum', 'section', 'response', 'approximations'};
    problem.views = views([true(1, 3), ~isempty(problem.overs), isscalar(model.velocities)]);
    problem.view = 'steady';
    if isfield(given, 'View')
        problem.view = hgosc.input.choose_name(given.View, problem.views, 'view');
    elseif any(strcmp(model.name, hg_model()))
        problem.view = 'approximations';
    else
        script = hgosc.explore.compute(problem, []);
        problem.view = views{1 + isempty(script.pictures{3})};
    end
end
