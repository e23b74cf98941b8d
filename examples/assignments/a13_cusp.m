% Assignment 13: designing a jump away.

mount = 'xdd + c*v + x + x^3 = F*cos(W*t)';

% (a) The folds meet in a cusp.
d = hg_boundaries(mount, struct('c', 0.1), {'W', [0.9, 2]}, {'F', [0.02, 0.4]});
figure();
hg_plot(d);

% (b) With u = 3 A^2 / 4, one harmonic gives u ((1 - W^2 + u)^2 + (c W)^2) = 3 F^2 / 4. At the cusp
% this cubic has a triple root, where F^2 = 32 (c W)^3 / (9 sqrt(3)) and W^2 - 1 = sqrt(3) c W.
W = max(roots([1, -sqrt(3) * 0.1, -1]));
fprintf('The cusp is at W = %.4f, F = %.5f; one harmonic gives %.4f, %.5f\n', d.points.values, ...
        W, sqrt(32 * (0.1 * W)^3 / (9 * sqrt(3))));

% (c) The same question, in another plane.
d = hg_boundaries(mount, struct('F', 0.2), {'W', [0.9, 2]}, {'c', [0.1, 0.4]});
fprintf('With F = 0.2 there is no jump from c = %.4f on\n', d.points.values(2));
