#include "equilibria/stability.h"

#include "equilibria/cone.h"
#include "numerics/eigen.h"
#include "numerics/precision.h"
#include "numerics/vectors.h"
#include "structure/origin.h"

#include <math.h>
#include <stdlib.h>

/* Of the typical rate. A surface that holds is made to attract with these, which keeps the matrix
 * square and smooth. They are then taken out of its eigenvalues. */
static const double PULLS[] = {1.618034, 2.718282};
/* A relay may act on its own g only through other states, so that it cannot hold it at once. It is
 * then taken for a gain so high that the eigenvalues beyond FAST typical rates are all its own. */
static const double HIGH_GAIN = 1e11;
static const double FAST = 1e4;
static const double SAME_MATRIX = 1e-9; /* of the typical rate */
static const double MET = 1e-4;         /* of their size, for two eigenvalues that have met */
static const double NEGLIGIBLE = 1e-7;  /* of the largest eigenvalue */

/* inertia u = -forces y, where u is the accelerations and then the reactions. */
typedef struct {
    const hg_statics *statics;
    int *places; /* by surface: that of its reaction in u, or -1 */
    bool gains;  /* stand for the switches on first-order states */
    hg_lu inertia;
    double *forces; /* solved: u = forces y */
    double *matrix; /* y' = matrix y */
} linearisation;

static bool is_gain(const linearisation *l, int k) {
    const hg_model *const model = l->statics->axis.model;
    return l->gains && k < hg_first_barrier(model) && model->kinds[k].order == 1 &&
           !model->kinds[k].on_velocity && model->kinds[k].friction == NULL;
}

static void add_pulls(const linearisation *l, int k) {
    const hg_statics *const statics = l->statics;
    const hg_model *const model = statics->axis.model;
    double *const row = &l->forces[l->places[k] * model->state_count];
    const double rate = statics->rate;
    if (is_gain(l, k)) {
        hg_clear(row, model->state_count);
        hg_clear(&l->inertia.matrix[l->places[k] * l->inertia.size], l->inertia.size);
        l->inertia.matrix[l->places[k] * (l->inertia.size + 1)] = 1.0;
    }
    for (int e = model->kinds[k].first_slope; e < model->kinds[k + 1].first_slope; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        const double slope = hg_statics_slope(statics, e);
        if (entry->by != HG_OP_POSITION && entry->by != HG_OP_VELOCITY) {
            continue;
        }
        if (is_gain(l, k)) {
            row[hg_state_entry(model, entry)] +=
                HIGH_GAIN * slope / statics->units[model->equation_count + k];
        } else if (model->kinds[k].order == 1) {
            row[hg_state_entry(model, entry)] -= PULLS[0] * rate * slope;
        } else {
            row[entry->column] -= PULLS[0] * PULLS[1] * rate * rate * slope;
            row[model->coordinates + entry->column] -= (PULLS[0] + PULLS[1]) * rate * slope;
        }
    }
}

static void add_partials(const linearisation *l) {
    const hg_model *const model = l->statics->axis.model;
    const int n = model->equation_count;
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        const int row = entry->row < n ? entry->row : l->places[entry->row - n];
        const int surface = hg_reacting_surface(model, entry);
        const int unknown = entry->by == HG_OP_ACCELERATION ? entry->column
                            : surface >= 0                  ? l->places[surface]
                                                            : -1;
        if (row >= 0 && unknown >= 0) {
            l->inertia.matrix[row * l->inertia.size + unknown] += hg_statics_partial(l->statics, e);
        } else if (row >= 0 && (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY)) {
            l->forces[row * model->state_count + hg_state_entry(model, entry)] -=
                hg_statics_partial(l->statics, e);
        }
    }
}

static bool factor(linearisation *l) {
    const hg_model *const model = l->statics->axis.model;
    hg_clear(l->inertia.matrix, l->inertia.size * l->inertia.size);
    hg_clear(l->forces, l->inertia.size * model->state_count);
    add_partials(l);
    for (int k = 0; k < model->surface_count; k++) {
        if (l->places[k] >= 0) {
            add_pulls(l, k);
        }
    }
    return hg_lu_factor(&l->inertia) && l->inertia.smallest > HG_SINGULAR_PIVOT;
}

/* In scratch memory. */
static bool linearise(const hg_statics *statics, const double *z, linearisation *l) {
    hg_context *const context = statics->curve.context;
    const hg_model *const model = statics->axis.model;
    const int m = model->state_count;
    int size = model->equation_count;
    int *const places = HG_SCRATCH(context, int, model->surface_count);
    for (int k = 0; k < model->surface_count; k++) {
        places[k] = statics->sides[k] == HG_SLIDING ? size++ : -1;
    }
    *l = (linearisation){.statics = statics,
                         .places = places,
                         .inertia = hg_lu_new(context, size),
                         .forces = HG_SCRATCH(context, double, size *m),
                         .matrix = HG_SCRATCH(context, double, m *m)};
    hg_statics_run(statics, z);
    l->gains = !factor(l);
    if (l->gains && !factor(l)) {
        return false;
    }
    hg_lu_solve_columns(&l->inertia, l->forces, m);
    for (int i = 0; i < model->coordinates; i++) {
        l->matrix[i * m + model->coordinates + i] = 1.0;
    }
    hg_copy(&l->matrix[model->coordinates * m], l->forces, model->equation_count * m);
    return isfinite(hg_sum(l->matrix, m * m));
}

static void replace_nearest(double *values, int count, double target, double real, double imag) {
    int nearest = 0;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        const double distance = hypot(values[2 * i] - target, values[2 * i + 1]);
        nearest = distance < least ? i : nearest;
        least = fmin(least, distance);
    }
    values[2 * nearest] = real;
    values[2 * nearest + 1] = imag;
}

/* A kick across a surface of order 2 meets the damping d g'' / d g'. */
static void put_crosswise(const linearisation *l, int k, double *values) {
    const hg_statics *const statics = l->statics;
    const hg_model *const model = statics->axis.model;
    const int m = model->state_count;
    const int place = l->places[k];
    double *const kick = HG_SCRATCH(statics->curve.context, double, l->inertia.size);
    kick[place] = 1.0;
    hg_lu_solve(&l->inertia, kick);
    const bool repels = k < hg_first_barrier(model) && kick[place] > 0.0;
    const bool rings = model->kinds[k].order == 2 && !repels &&
                       (!hg_is_struck(model, k) || hg_statics_restitution(statics, k) == 1.0);
    const double reaction =
        hg_inner(&l->forces[place * m + model->coordinates], kick, model->equation_count);
    const double growth = -0.5 * (reaction / kick[place] + (PULLS[0] + PULLS[1]) * statics->rate);
    for (int j = 0; j < (model->kinds[k].order == 2 ? 2 : 1); j++) {
        const double way = j == 0 ? INFINITY : -INFINITY;
        replace_nearest(values, m, -PULLS[j] * statics->rate,
                        rings ? growth : (repels ? way : -INFINITY), rings ? way : 0.0);
    }
}

/* z need not be an equilibrium, but only about one has the motion a rate. */
static bool find_conical(hg_statics *statics, const double *z, double *values, double *direction) {
    hg_curve *const curve = &statics->curve;
    hg_point point = hg_point_new(curve);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    hg_copy(point.z, z, curve->size);
    hg_statics_scales(statics, z, point.scales);
    normal[curve->varied] = point.scales[curve->varied];
    if (!hg_curve_correct(curve, normal, point.scales, (hg_effort){.iterations = 8}, &point)) {
        return false;
    }
    hg_statics_state(statics, point.z, point.start);
    const hg_small_motion cone = hg_follow_cone(statics, point.start, direction);
    for (int i = 0; i < curve->states; i++) {
        const bool known = i == 0 || (i == 1 && cone.omega > 0.0);
        values[2 * i] = known ? cone.growth : NAN;
        values[2 * i + 1] = known ? (i == 0 ? cone.omega : -cone.omega) : 0.0;
    }
    return !isnan(cone.growth);
}

bool hg_find_eigenvalues(hg_statics *statics, const double *z, double *values) {
    hg_context *const context = statics->curve.context;
    const int m = statics->curve.states;
    const hg_mark mark = hg_scratch_mark(context);
    linearisation l = {0};
    const bool found =
        statics->conical
            ? find_conical(statics, z, values, HG_SCRATCH(context, double, m))
            : linearise(statics, z, &l) && hg_eigen_general(context, l.matrix, m, values, NULL);
    for (int i = 0; found && l.gains && i < m; i++) {
        const int part = fabs(values[2 * i + 1]) > fabs(values[2 * i]);
        values[2 * i + part] *= fabs(values[2 * i + part]) > FAST * statics->rate ? INFINITY : 1.0;
    }
    for (int k = 0; found && l.places != NULL && k < statics->axis.model->surface_count; k++) {
        if (l.places[k] >= 0 && !is_gain(&l, k)) {
            put_crosswise(&l, k, values);
        }
    }
    hg_release(context, mark);
    return found;
}

double hg_critical_frequency(const double *real, const double *imag, int count) {
    int best = -1;
    for (int i = 0; i < count; i++) {
        best = imag[i] > 0.0 && (best < 0 || fabs(real[i]) < fabs(real[best])) ? i : best;
    }
    return best >= 0 ? imag[best] : NAN;
}

double hg_find_hopf_mode(hg_statics *statics, const double *z, double *direction) {
    hg_context *const context = statics->curve.context;
    const int m = statics->curve.states;
    const double *const lengths = statics->scales.lengths;
    double *const values = HG_SCRATCH(context, double, 2 * m);
    double *const vectors = HG_SCRATCH(context, double, 2 * m * m);
    if (statics->conical) {
        const bool found = find_conical(statics, z, values, direction);
        for (int i = 0; i < m; i++) {
            direction[i] *= lengths[i];
        }
        return found && values[1] > 0.0 ? values[1] : NAN;
    }
    linearisation l;
    if (!linearise(statics, z, &l) || !hg_eigen_general(context, l.matrix, m, values, vectors)) {
        return NAN;
    }
    int best = 0;
    while (best < m && !(fabs(values[2 * best]) < HG_CIRCLE_WIDTH * values[2 * best + 1])) {
        best++;
    }
    for (int i = best + 1; i < m; i++) {
        if (hypot(values[2 * i], values[2 * i + 1] - values[2 * best + 1]) <
            MET * values[2 * best + 1]) {
            return INFINITY;
        }
    }
    for (int i = 0; i < m && best < m; i++) {
        direction[i] = vectors[2 * (i * m + best)] + vectors[2 * (i * m + best) + 1];
    }
    hg_scaled_normalise(m, lengths, direction);
    return best < m ? values[2 * best + 1] : NAN;
}

/* The geometric mean of the eigenvalues, with all surfaces let go, a little way from z: that may be
 * a point at which they vanish. */
static double typical_rate(hg_statics *statics, const hg_point *point) {
    hg_context *const context = statics->curve.context;
    const int m = statics->curve.states;
    hg_statics loose = *statics;
    loose.sides = HG_SCRATCH(context, hg_side, statics->axis.model->surface_count);
    for (int k = 0; k < statics->axis.model->surface_count; k++) {
        loose.sides[k] = HG_FREE;
    }
    double *const z = HG_SCRATCH(context, double, statics->curve.size);
    double *const values = HG_SCRATCH(context, double, 2 * m);
    hg_move(z, point->z, 0.0314, point->scales, statics->curve.size);
    z[statics->curve.varied] = point->z[statics->curve.varied];
    linearisation l;
    const bool found =
        linearise(&loose, z, &l) && hg_eigen_general(context, l.matrix, m, values, NULL);
    double largest = 0.0;
    double sum = 0.0;
    int count = 0;
    for (int i = 0; i < 2 * m && found; i++) {
        const double size = hypot(values[2 * (i % m)], values[2 * (i % m) + 1]);
        largest = fmax(largest, size);
        if (i >= m && size > NEGLIGIBLE * largest) {
            sum += log(size);
            count++;
        }
    }
    const int n = statics->axis.model->coordinates;
    const double *const lengths = statics->scales.lengths;
    return count > 0 ? exp(sum / count) : (n > 0 ? lengths[n] / lengths[0] : 1.0);
}

/* Whether the other side of a switch that z lies on has another linearisation. */
static bool is_kink(hg_statics *statics, const double *z, int k) {
    const int m = statics->curve.states;
    const double *const lengths = statics->scales.lengths;
    const hg_side side = statics->sides[k];
    linearisation own;
    linearisation other;
    const bool found = linearise(statics, z, &own);
    statics->sides[k] = side == HG_ABOVE ? HG_BELOW : HG_ABOVE;
    bool differs = linearise(statics, z, &other) && found;
    statics->sides[k] = side;
    double most = 0.0;
    for (int i = 0; i < m * m && differs; i++) {
        most = fmax(most, fabs(own.matrix[i] - other.matrix[i]) * lengths[i % m] / lengths[i / m]);
    }
    return !differs || most > SAME_MATRIX * statics->rate;
}

/* Checks the margins, and finds whether the equilibrium is conical. */
static bool has_its_sides(hg_statics *statics, const double *z) {
    const hg_model *const model = statics->axis.model;
    bool *const touched = HG_SCRATCH(statics->curve.context, bool, model->surface_count);
    hg_statics_run(statics, z);
    for (int k = 0; k < model->surface_count; k++) {
        const double margin = hg_statics_margin(statics, k);
        if (!(margin >= -HG_TOUCH)) {
            return false;
        }
        touched[k] = statics->sides[k] != HG_SLIDING && margin < 0.5 * HG_TOUCH;
    }
    statics->conical = false;
    for (int k = 0; k < model->surface_count && !statics->conical; k++) {
        statics->conical = touched[k] && (k >= hg_first_barrier(model) || is_kink(statics, z, k));
    }
    return true;
}

/* The greater real part first, with NaN last, and of a pair the one above the axis. */
static int compare_pairs(const void *first, const void *second) {
    const double *const a = first;
    const double *const b = second;
    if (isnan(a[0]) || isnan(b[0])) {
        return (isnan(a[0]) != 0) - (isnan(b[0]) != 0);
    }
    return a[0] != b[0] ? (a[0] < b[0]) - (a[0] > b[0]) : (a[1] < b[1]) - (a[1] > b[1]);
}

/* lambda becomes exp(lambda / (|lambda| + rate)). What is pinned is neutral, and tells nothing. */
static void set_telling(const hg_statics *statics, double *values, hg_floquet *floquet) {
    const int m = statics->curve.states;
    for (int k = 0; k < statics->pinned && !statics->conical; k++) {
        replace_nearest(values, m, 0.0, -INFINITY, 0.0);
    }
    for (int i = 0; i < m; i++) {
        const double real = isnan(values[2 * i]) ? -INFINITY : values[2 * i];
        const double imag = isinf(values[2 * i + 1]) ? copysign(statics->rate, values[2 * i + 1])
                                                     : values[2 * i + 1];
        const double size = hypot(real, imag) + statics->rate;
        values[2 * i] = isinf(real) ? copysign(1.0, real) : real / size;
        values[2 * i + 1] = imag / size;
    }
    qsort(values, (size_t)m, 2 * sizeof *values, compare_pairs);
    floquet->telling.count = m;
    for (int i = 0; i < m; i++) {
        floquet->telling.real[i] = exp(values[2 * i]) * cos(values[2 * i + 1]);
        floquet->telling.imag[i] = exp(values[2 * i]) * sin(values[2 * i + 1]);
    }
    floquet->all.stable = floquet->telling.stable = hg_floquet_unstable(floquet) == 0;
}

static bool describe_point(hg_statics *statics, hg_point *point) {
    const hg_curve *const curve = &statics->curve;
    const hg_model *const model = statics->axis.model;
    double *const values = HG_SCRATCH(curve->context, double, 2 * curve->states);
    hg_statics_scales(statics, point->z, point->scales);
    statics->rate = statics->rate > 0.0 ? statics->rate : typical_rate(statics, point);
    if (!has_its_sides(statics, point->z) || !hg_find_eigenvalues(statics, point->z, values)) {
        return false;
    }
    qsort(values, (size_t)curve->states, 2 * sizeof *values, compare_pairs);
    for (int i = 0; i < curve->states; i++) {
        point->floquet.all.real[i] = values[2 * i];
        point->floquet.all.imag[i] = values[2 * i + 1];
    }
    set_telling(statics, values, &point->floquet);
    hg_statics_state(statics, point->z, point->start);
    hg_copy(point->amplitude, point->start, curve->coordinates);
    if (curve->wholes > 0) {
        const int size = model->origin->whole.size;
        hg_expand_state(model, point->start, &point->whole[size]);
        hg_copy(point->whole, &point->whole[size], size);
    }
    point->size = 0.0;
    for (int i = 0; i < curve->coordinates; i++) {
        point->size = fmax(point->size, point->scales[i]);
    }
    point->parameter = point->z[curve->varied];
    point->omega = 0.0;
    return true;
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    const hg_mark mark = hg_scratch_mark(curve->context);
    const bool described = describe_point((hg_statics *)curve, point);
    hg_release(curve->context, mark);
    return described ? HG_OK : HG_DOMAIN;
}

hg_statics *hg_equilibrium_curve(hg_context *context, const hg_axis *axis,
                                 const double *parameters) {
    static const hg_curve_kind kind = {hg_statics_evaluate, describe, NULL, NULL, true};
    return hg_statics_new(context, &kind, axis, parameters);
}
