/* Lemke's method on polygonal cones, in the form of Anitescu and Potra (1997), finds which contacts
 * stick and which slide. Newton's method on the function of Alart and Curnier (1991) then gives all
 * digits, with round cones. Both work in p times, and w over, the root of the diagonal of W. */
#include "numerics/coulomb.h"

#include "base/constants.h"
#include "numerics/lemke.h"
#include "numerics/linear.h"
#include "numerics/precision.h"

#include <gsl/gsl_linalg.h>

#include <math.h>
#include <string.h>

enum { FIRST_CORNERS = 8, MOST_CORNERS = 32, MAX_NEWTON = 30 };

static const double COMPLIANCE = 1e-9;  /* lets redundant contacts share their load */
static const double WIDEST_RATIO = 1e4; /* of sliding to approach, that Lemke's method sees */
static const double DEPENDENT = 1e-11;  /* a pivot of the Jacobian */
/* Impulses beyond so many times the speeds lock a wedge, and do not excuse a larger residual. */
static const double LARGEST_GAIN = 100.0;
static const double STALLED = 1e5; /* times rounding: a residual that will do at the end */

hg_coulomb hg_coulomb_new(hg_context *context, int count, int size) {
    double *const rows = HG_SCRATCH(context, double, 5 * size);
    return (hg_coulomb){.cones = HG_SCRATCH(context, hg_cone, count),
                        .matrix = HG_SCRATCH(context, double, size *size),
                        .b = rows,
                        .slack = rows + size,
                        .p = rows + 2 * size,
                        .w = rows + 3 * size,
                        .scales = rows + 4 * size,
                        .factors = HG_SCRATCH(context, double, size *(size + 1)),
                        .order = HG_SCRATCH(context, size_t, size)};
}

static void find_scales(const hg_coulomb *c) {
    for (int i = 0; i < c->size; i++) {
        const double diagonal = c->matrix[i * c->size + i];
        c->scales[i] = diagonal > 0.0 ? sqrt(diagonal) : 1.0;
    }
    for (int k = 0; k < c->count; k++) {
        if (c->cones[k].directions == 2) {
            double *const pair = &c->scales[c->cones[k].first];
            pair[0] = pair[1] = fmax(pair[0], pair[1]);
        }
    }
}

static double scaled_entry(const hg_coulomb *c, int i, int j) {
    return c->matrix[i * c->size + j] / (c->scales[i] * c->scales[j]);
}

static double scaled_mu(const hg_coulomb *c, int k, double mu) {
    return mu * c->scales[c->cones[k].first] / c->scales[k];
}

static double length_of(const double *vector, int count) {
    return count == 2 ? hypot(vector[0], vector[1]) : (count == 1 ? fabs(vector[0]) : 0.0);
}

/* ---- the first guess ---- */

/* An unknown of the linear problem: an impulse along a row or an edge, or a speed of sliding. */
typedef struct {
    int contact;
    int rows[2];
    double weights[2];
    enum { NORMAL, EDGE, SPEED } role;
} generator;

static int list_generators(const hg_coulomb *c, const double *b, int corners, generator *list) {
    int count = 0;
    for (int k = 0; k < c->count; k++) {
        const hg_cone *const cone = &c->cones[k];
        if (!isfinite(c->b[k])) {
            continue;
        }
        list[count++] = (generator){k, {k, k}, {1.0, 0.0}, NORMAL};
        const int last = cone->first + cone->directions - 1;
        const bool plane = cone->directions == 2;
        const double first_angle = plane ? atan2(b[last], b[cone->first]) : 0.0;
        const int edges = plane ? corners : 2 * cone->directions;
        for (int j = 0; j < edges; j++) {
            const double angle = first_angle + 2.0 * HG_PI * j / edges;
            list[count++] =
                (generator){k, {cone->first, last}, {cos(angle), plane ? sin(angle) : 0.0}, EDGE};
        }
        if (edges > 0) {
            list[count++] = (generator){k, {k, k}, {0.0, 0.0}, SPEED};
        }
    }
    return count;
}

static double coupling(const hg_coulomb *c, const generator *row, const generator *column) {
    if (row->role == SPEED || column->role == SPEED) {
        if (row->contact != column->contact || row->role == column->role || row->role == NORMAL) {
            return 0.0;
        }
        return column->role == NORMAL ? scaled_mu(c, row->contact, c->cones[row->contact].mu)
                                      : (row->role == EDGE ? 1.0 : -1.0);
    }
    double sum = 0.0;
    for (int i = 0; i < 4; i++) {
        const int from = row->rows[i / 2];
        const int to = column->rows[i % 2];
        sum += row->weights[i / 2] * column->weights[i % 2] *
               (scaled_entry(c, from, to) + (from == to ? COMPLIANCE : 0.0));
    }
    return sum;
}

/* b scaled, with speeds of sliding that do not drown those of approach. Returns their size. */
static double moderate(const hg_coulomb *c, bool provoked, double *b) {
    double approach = 0.0;
    double sliding = 0.0;
    for (int i = 0; i < c->size; i++) {
        b[i] = isfinite(c->b[i]) ? c->b[i] / c->scales[i] : 0.0;
        approach = i < c->count ? fmax(approach, -b[i]) : approach;
        sliding = i < c->count ? sliding : fmax(sliding, fabs(b[i]));
    }
    approach = provoked ? fmax(approach, sliding / WIDEST_RATIO) : approach;
    for (int k = 0; k < c->count; k++) {
        double *const slip = &b[c->cones[k].first];
        const double speed = length_of(slip, c->cones[k].directions);
        for (int i = 0; i < c->cones[k].directions && speed > WIDEST_RATIO * approach; i++) {
            slip[i] *= WIDEST_RATIO * approach / speed;
        }
        b[k] -= provoked ? approach : 0.0;
    }
    return approach;
}

/* Leaves p, and the w that goes with it for the moderate b. */
static void guess(hg_context *context, const hg_coulomb *c, bool provoked, int corners) {
    generator *const list = HG_SCRATCH(context, generator, c->count * (corners + 2));
    double *const b = HG_SCRATCH(context, double, c->size);
    const double unit = moderate(c, provoked, b);
    const int size = unit > 0.0 ? list_generators(c, b, corners, list) : 0;
    double *const matrix = HG_SCRATCH(context, double, size *(size + 2));
    double *const q = matrix + size * size;
    double *const z = q + size;
    for (int i = 0; i < size; i++) {
        const generator *const g = &list[i];
        const double tie_breaker = COMPLIANCE * (0.1 + 0.1 * fmod(0.618034 * i, 1.0));
        q[i] = (g->weights[0] * b[g->rows[0]] + g->weights[1] * b[g->rows[1]]) / unit + tie_breaker;
        for (int j = 0; j < size; j++) {
            matrix[i * size + j] = coupling(c, g, &list[j]);
        }
    }
    (void)hg_lemke(context, size, matrix, q, z); /* even the start of a ray may do */
    memset(c->p, 0, (size_t)c->size * sizeof *c->p);
    for (int i = 0; i < 2 * size; i++) {
        const int row = list[i / 2].rows[i % 2];
        c->p[row] += unit * z[i / 2] * list[i / 2].weights[i % 2] / c->scales[row];
    }
    for (int i = 0; i < c->size; i++) {
        c->w[i] = b[i] * c->scales[i] + hg_inner(&c->matrix[i * c->size], c->p, c->size);
    }
}

/* ---- Newton's method ---- */

static double trial(const hg_coulomb *c, int row) {
    return c->p[row] * c->scales[row] - c->w[row] / c->scales[row];
}

static void classify(const hg_coulomb *c, bool kept_states) {
    for (int k = 0; k < c->count; k++) {
        hg_cone *const cone = &c->cones[k];
        double y[2] = {0.0, 0.0};
        for (int i = 0; i < cone->directions; i++) {
            y[i] = trial(c, cone->first + i);
        }
        const double length = length_of(y, cone->directions);
        const double mu = cone->directions > 0 ? scaled_mu(c, k, cone->mu) : 0.0;
        if (!kept_states) {
            const bool open = !isfinite(c->b[k]) || !(cone->bilateral || trial(c, k) > 0.0);
            const bool stuck = cone->welded || length <= mu * trial(c, k);
            cone->state = open ? HG_CONE_OPEN : (stuck ? HG_CONE_STUCK : HG_CONE_SLIDING);
        }
        if (!kept_states && cone->bilateral && !cone->welded && trial(c, k) < 0.0) {
            cone->state = HG_CONE_SLIDING; /* a pull has no friction */
            cone->heading[0] = cone->heading[1] = cone->turning = 0.0;
        } else if (cone->state == HG_CONE_SLIDING && length > 0.0 &&
                   (!kept_states || cone->directions == 2)) {
            cone->heading[0] = y[0] / length;
            cone->heading[1] = y[1] / length;
            cone->turning = cone->directions == 2 ? mu * c->p[k] * c->scales[k] / length : 0.0;
        }
    }
}

/* The function for the present states, which is linear in the scaled p and w as long as no heading
 * turns. With slopes it is the derivative instead. */
static void apply(const hg_coulomb *c, const double *p, const double *w, bool slopes, double *f) {
    for (int k = 0; k < c->count; k++) {
        const hg_cone *const cone = &c->cones[k];
        const int t = cone->first;
        f[k] = cone->state == HG_CONE_OPEN ? p[k] : w[k];
        for (int i = 0; i < cone->directions; i++) {
            f[t + i] = cone->state == HG_CONE_STUCK ? w[t + i] : p[t + i];
            if (cone->state == HG_CONE_SLIDING) {
                f[t + i] -= scaled_mu(c, k, cone->mu) * p[k] * cone->heading[i];
            }
        }
        if (slopes && cone->state == HG_CONE_SLIDING && cone->directions == 2) {
            const double *const n = cone->heading;
            const double across = n[0] * (p[t + 1] - w[t + 1]) - n[1] * (p[t] - w[t]);
            f[t] += cone->turning * across * n[1];
            f[t + 1] -= cone->turning * across * n[0];
        }
    }
}

static void factor(hg_coulomb *c, double *work) {
    const int n = c->size;
    double *const p = work;
    double *const w = work + n;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            p[i] = i == j;
            w[i] = scaled_entry(c, i, j);
        }
        apply(c, p, w, true, work + 2 * n);
        for (int i = 0; i < n; i++) {
            c->factors[i * n + j] = work[2 * n + i];
        }
    }
    gsl_matrix_view qr = gsl_matrix_view_array(c->factors, n, n);
    gsl_vector_view tau = gsl_vector_view_array(c->factors + n * n, n);
    gsl_vector_view norms = gsl_vector_view_array(work, n);
    gsl_permutation order = {n, c->order};
    int sign = 0;
    gsl_linalg_QRPT_decomp(&qr.matrix, &tau.vector, &order, &sign, &norms.vector);
    c->rank = gsl_linalg_QRPT_rank(&qr.matrix, DEPENDENT);
}

/* Overwrites f with the change of p that takes it away. Dependent impulses are left as they are. */
static void cancel(const hg_coulomb *c, double *f, double *work) {
    const int n = c->size;
    const gsl_matrix_view qr = gsl_matrix_view_array(c->factors, n, n);
    const gsl_vector_view tau = gsl_vector_view_array(c->factors + n * n, n);
    const gsl_vector_view right = gsl_vector_view_array(f, n);
    gsl_vector_view x = gsl_vector_view_array(work, n);
    gsl_vector_view left_over = gsl_vector_view_array(work + n, n);
    const gsl_permutation order = {n, c->order};
    memset(work, 0, (size_t)n * sizeof *work);
    if (c->rank > 0) {
        gsl_linalg_QRPT_lssolve2(&qr.matrix, &tau.vector, &order, &right.vector, c->rank, &x.vector,
                                 &left_over.vector);
    }
    for (int i = 0; i < n; i++) {
        f[i] = -work[i] / c->scales[i];
    }
}

static void find_speeds(const hg_coulomb *c) {
    for (int i = 0; i < c->size; i++) {
        c->w[i] =
            (isfinite(c->b[i]) ? c->b[i] : 0.0) + hg_inner(&c->matrix[i * c->size], c->p, c->size);
    }
}

/* Writes the function, and returns its size over that of its rounding. */
static double measure(const hg_coulomb *c, double *f, double *work) {
    double rounding = DBL_MIN;
    double speed = 0.0;
    for (int i = 0; i < c->size; i++) {
        work[i] = c->p[i] * c->scales[i];
        work[c->size + i] = c->w[i] / c->scales[i];
        rounding += HG_ROUNDING * fabs(work[i]);
        speed = isfinite(c->b[i]) ? fmax(speed, fabs(c->b[i]) / c->scales[i]) : speed;
    }
    rounding = fmin(rounding, LARGEST_GAIN * HG_ROUNDING * speed + DBL_MIN);
    apply(c, work, work + c->size, false, f);
    double worst = 0.0;
    for (int i = 0; i < c->size; i++) {
        const double excess = fabs(f[i]) / (rounding + c->slack[i] / c->scales[i] / STALLED);
        worst = excess <= worst ? worst : excess;
    }
    return worst;
}

static void clear_open_contacts(const hg_coulomb *c) {
    for (int k = 0; k < c->count; k++) {
        const hg_cone *const cone = &c->cones[k];
        if (cone->state == HG_CONE_OPEN) {
            c->p[k] = 0.0;
            memset(&c->p[cone->first], 0, (size_t)cone->directions * sizeof *c->p);
        }
    }
}

/* The first states are those of the w that is given. */
static bool iterate(hg_context *context, hg_coulomb *c, bool kept_states) {
    double *const f = HG_SCRATCH(context, double, 4 * c->size);
    double *const work = f + c->size;
    classify(c, kept_states);
    find_speeds(c);
    (void)measure(c, f, work);
    double last = INFINITY;
    for (int count = 0; count < MAX_NEWTON; count++) {
        factor(c, work);
        cancel(c, f, work);
        hg_add_scaled(c->p, 1.0, f, c->size);
        find_speeds(c);
        classify(c, kept_states);
        const double excess = measure(c, f, work);
        if (excess <= 1.0 || (excess <= STALLED && excess > 0.5 * last)) {
            factor(c, work);
            clear_open_contacts(c);
            return true;
        }
        last = excess;
        hg_poll(context);
    }
    return false;
}

bool hg_coulomb_solve(hg_context *context, hg_coulomb *problem, bool provoked) {
    bool solved = false;
    find_scales(problem);
    for (int corners = FIRST_CORNERS; corners <= MOST_CORNERS && !solved; corners *= 2) {
        const hg_mark mark = hg_scratch_mark(context);
        guess(context, problem, provoked, corners);
        solved = iterate(context, problem, false);
        hg_release(context, mark);
    }
    return solved;
}

bool hg_coulomb_refine(hg_context *context, hg_coulomb *problem, bool kept_states) {
    const hg_mark mark = hg_scratch_mark(context);
    find_scales(problem);
    find_speeds(problem);
    const bool solved = iterate(context, problem, kept_states);
    hg_release(context, mark);
    return solved;
}

void hg_coulomb_vary(hg_context *context, const hg_coulomb *problem, double *b, const double *mu) {
    const int n = problem->size;
    const hg_mark mark = hg_scratch_mark(context);
    double *const work = HG_SCRATCH(context, double, 2 * n);
    for (int i = 0; i < n; i++) {
        work[n + i] = b[i] / problem->scales[i];
    }
    apply(problem, work, work + n, true, b);
    for (int k = 0; k < problem->count; k++) {
        const hg_cone *const cone = &problem->cones[k];
        for (int i = 0; i < cone->directions && cone->state == HG_CONE_SLIDING; i++) {
            b[cone->first + i] -=
                mu[k] * problem->p[k] * problem->scales[cone->first] * cone->heading[i];
        }
    }
    cancel(problem, b, work);
    hg_release(context, mark);
}
