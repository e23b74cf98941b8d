% A drill string. A motor holds the table, of angle a, near the speed w. The pipe is a spring,
% and the friction on the bit, of angle b, is largest at rest. The units are kg, m and s.

pipe = '470*(a - b) + 140*(adot - bdot)';
rock = '(5000 + 3000*exp(-0.4*abs(bdot)))*sign(bdot)';
string = {['2100*addot + 8000*(adot - w) + ' pipe ' = 0']
          ['370*bddot + ' rock ' = ' pipe]};
orbit = hg_solve(string, 4, 'Method', 'exact');
fprintf('In each %.4f s both ends turn by %.4f.\n', orbit.period, orbit.drift(1));

t = linspace(0, 3 * orbit.period, 1000).';
[~, speeds] = hg_eval(orbit, t);
hg_plot(subplot(1, 2, 1), t, speeds(:, 1), 'Label', 'table');
hold('on');
hg_plot(gca(), t, speeds(:, 2), 'Label', 'bit');
xlabel('t');
ylabel('speed');

c = hg_response(string, [], [2, 12], 'Over', 'w');
hg_plot(subplot(1, 2, 2), c, 'Coordinates', 1);
ylabel('swing of the table');
title('');
