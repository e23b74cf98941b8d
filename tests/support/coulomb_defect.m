function defect = coulomb_defect(s, run, k)
    % COULOMB_DEFECT  By how much sample K of a RUN of a ROUGH_ARRANGEMENT fails Coulomb's law.
    %   It is the part of M a - f, over its terms, that neither the reported normal forces nor any
    %   lawful friction explain. The cones of stuck contacts are polygons round the true ones.
    [~, v, a] = hg_eval(run, run.t(k));
    normal = run.contact_force(k, :).';
    rest = s.M * a.' - s.f - s.G.' * normal;
    scale = norm(s.f) + norm(abs(s.G.') * normal);
    [edges, owners] = deal(zeros(numel(rest), 0), zeros(1, 0));
    for j = find(normal > 0).'
        slip = s.T{j} * v.';
        limit = s.mu(j) * normal(j);
        if norm(slip) > 1e-7 * norm(s.T{j}) * max(abs(run.v(:))) + 1e-12
            rest = rest + limit * s.T{j}.' * slip / norm(slip);
        else
            angles = pi * (1:64) / 32;
            corners = {[-1, 1], [cos(angles); sin(angles)] / cos(pi / 64)};
            edges = [edges, limit * s.T{j}.' * corners{numel(slip)}]; %#ok<AGROW>
            owners(end + 1:size(edges, 2)) = j;
        end
    end
    shares = double(reshape(unique(owners), [], 1) == owners);
    system = [edges / scale, 0 * rest; shares, zeros(size(shares, 1), 1)];
    wanted = [rest / scale; ones(size(shares, 1), 1)];
    state = warning('off', 'lsqnonneg:nonunique');
    restore = onCleanup(@() warning(state));
    defect = norm(system * lsqnonneg(system, wanted) - wanted);
end
