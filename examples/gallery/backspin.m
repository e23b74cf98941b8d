% A ball is thrown forward with backspin. Friction at the floor turns it round.

ball = hg_model({'xdd = 0', 'ydd = -g', '0.4*r^2*thdd = 0'}, 'Barrier', 'y >= r', ...
                'Restitution', 0.75, 'Friction', {0.15, 'xd + r*thd'});
motion = hg_simulate(ball, struct('g', 9.81, 'r', 0.1), [0, 4], [0, 1, 0, 1.5, 0, 90]);
fprintf('It rolls back at %.4f m/s.\n', -motion.v(end, 1));

hg_plot(subplot(1, 2, 1), motion.x(:, 1), motion.x(:, 2));
xlabel('x');
ylabel('y');
hg_plot(subplot(1, 2, 2), motion.t, motion.v(:, 1) + 0.1 * motion.v(:, 3));
xlabel('t');
ylabel('speed of sliding');
