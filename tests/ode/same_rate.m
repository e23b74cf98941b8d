function same_rate(f, points)
    % SAME_RATE  Fail unless the scalar function F is translated to its own value at each column of
    %   POINTS. The state p stands still, so that q' = f(p) gives q(1) = f(p).

    still = zeros(size(points, 1), 1);
    for p = points
        y = last_state(@(t, y) [still; f(y(1:end - 1))], [0, 1], [p; 0]);
        assert_close(y(end), double(f(p)), 1e-13, sprintf('%s at %s', func2str(f), mat2str(p)));
    end
end
