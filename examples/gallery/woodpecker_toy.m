% The woodpecker toy, with the data of Glocker: a sleeve on a pole, and a bird on a spring.
% y is the height, and m and s are the angles of the sleeve and the bird.

equations = {'4.8e-3*ydd + 4.5e-5*mdd + 6.75e-5*sdd = -4.8e-3*g'
             '4.5e-5*ydd + 4.55e-7*mdd + 6.75e-7*sdd = -4.5e-5*g + c*(s - m)'
             '6.75e-5*ydd + 6.75e-7*mdd + 1.7125e-6*sdd = -6.75e-5*g + c*(m - s)'};
gaps = {'0.02*s <= 0.0024', '0.0058*m >= -0.0006', '0.0058*m <= 0.0006'};
friction = {'mu', 'yd + 0.01*md - 0.0051*sd'; 'mu', 'yd + 0.0031*md'; 'mu', 'yd + 0.0031*md'};
toy = hg_model(equations, 'Barrier', gaps, 'Restitution', [0.5, 0, 0], 'Friction', friction);
p = struct('g', 9.81, 'c', 0.0056, 'mu', 0.3);
start = [0, -0.1034, -0.2788, -0.3411, 0, -7.4583];

motion = hg_simulate(toy, p, [0, 0.6], start);
cycle = hg_solve(toy, p, 'Method', 'exact', 'Guess', start);
fprintf('It pecks every %.6f s, and drops %.4f mm each time.\n', cycle.period, ...
        -1e3 * cycle.drift(1));

hg_plot(subplot(1, 2, 1), motion.t, 1e3 * motion.x(:, 1));
xlabel('t');
ylabel('height (mm)');
hg_plot(subplot(1, 2, 2), cycle.x(:, 3), cycle.v(:, 3));
xlabel('angle of the bird');
ylabel('its rate');
