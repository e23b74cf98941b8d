/* The corrector: damped Newton steps on G with one linear constraint.
 *
 * A step is damped until it passes the natural monotonicity test of Deuflhard (2004). */
#include "continuation/curve.h"

#include "structure/origin.h"

#include <math.h>
#include <string.h>

/* The last step is still taken, which leaves an error of about its square. */
static const double LAST_STEP = 1e-8;
static const double POLISHED = 3e-14; /* a last step that hardly changes the derivatives */
/* Beside a square-root singularity a short step does not yet mean a small residual. */
static const double SMALL_MISMATCH = 1e-7;
/* Beside a branch point a residual at rounding level does not yet mean a short step. */
static const double ROUNDING_MISMATCH = 1e-14;
static const double ROUGHNESS = 1e4; /* times the last step and the mismatch */
static const double LONGEST_STEP = 10.0;
static const double LONGEST_ROUGH_STEP = 1.5; /* far trials are slow, and seldom lead anywhere */

hg_curve hg_curve_new(hg_context *context, const hg_curve_kind *kind, const hg_model *model,
                      int size) {
    return (hg_curve){.kind = kind,
                      .context = context,
                      .coordinates = hg_x_count(model),
                      .states = model->state_count,
                      .wholes = hg_whole_count(model),
                      .size = size,
                      .varied = size - 1,
                      .cycles = 1,
                      .residual = HG_SCRATCH(context, double, size),
                      .jacobian = HG_SCRATCH(context, double, (size_t)size *(size_t)size),
                      .lu = hg_lu_new(context, size),
                      .work = HG_SCRATCH(context, double, 3 * size)};
}

hg_point hg_point_new(const hg_curve *curve) {
    hg_context *const context = curve->context;
    return (hg_point){.z = HG_SCRATCH(context, double, curve->size),
                      .tangent = HG_SCRATCH(context, double, curve->size),
                      .scales = HG_SCRATCH(context, double, curve->size),
                      .amplitude = HG_SCRATCH(context, double, curve->coordinates),
                      .start = HG_SCRATCH(context, double, curve->states),
                      .whole = HG_SCRATCH(context, double, curve->wholes),
                      .floquet = hg_floquet_new(context, curve->states)};
}

static void copy(double *target, const double *source, int count) {
    memcpy(target, source, (size_t)count * sizeof *target);
}

static void copy_multipliers(hg_stability *target, const hg_stability *source) {
    target->count = source->count;
    target->stable = source->stable;
    copy(target->real, source->real, source->count);
    copy(target->imag, source->imag, source->count);
}

void hg_point_copy(const hg_curve *curve, const hg_point *source, hg_point *target) {
    copy(target->z, source->z, curve->size);
    copy(target->tangent, source->tangent, curve->size);
    copy(target->scales, source->scales, curve->size);
    copy(target->amplitude, source->amplitude, curve->coordinates);
    copy(target->start, source->start, curve->states);
    copy(target->whole, source->whole, curve->wholes);
    copy_multipliers(&target->floquet.all, &source->floquet.all);
    copy_multipliers(&target->floquet.telling, &source->floquet.telling);
    target->orientation = source->orientation;
    target->pattern = source->pattern;
    target->size = source->size;
    target->omega = source->omega;
    target->damping = source->damping;
    target->error = source->error;
    target->advice = source->advice;
    target->gauge = source->gauge;
    target->parameter = source->parameter;
}

double hg_scaled_dot(int size, const double *a, const double *b, const double *scales) {
    double sum = 0.0;
    for (int i = 0; i < size; i++) {
        sum += (a[i] / scales[i]) * (b[i] / scales[i]);
    }
    return sum;
}

double hg_scaled_distance(int size, const double *a, const double *b, const double *scales) {
    double sum = 0.0;
    for (int i = 0; i < size; i++) {
        const double difference = (a[i] - b[i]) / scales[i];
        sum += difference * difference;
    }
    return sqrt(sum);
}

void hg_scaled_normalise(int size, const double *scales, double *vector) {
    const double length = sqrt(hg_scaled_dot(size, vector, vector, scales));
    for (int i = 0; i < size; i++) {
        vector[i] /= length;
    }
}

/* Factors [dG/dz; normal] in the scaled unknowns. */
static bool factor(hg_curve *curve, const double *normal, const double *scales) {
    const int size = curve->size;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            curve->lu.matrix[i * size + j] =
                i < size - 1 ? curve->jacobian[i * size + j] * scales[j] : normal[j] / scales[j];
        }
    }
    return hg_lu_factor(&curve->lu);
}

/* Writes the Newton step for the present residual and factors, and returns its length. */
static double newton_step(const hg_curve *curve, const double *scales, double *step) {
    for (int i = 0; i < curve->size; i++) {
        step[i] = i < curve->size - 1 ? -curve->residual[i] : 0.0;
    }
    hg_lu_solve(&curve->lu, step);
    double sum = 0.0;
    for (int i = 0; i < curve->size; i++) {
        sum += step[i] * step[i];
        step[i] *= scales[i];
    }
    return sqrt(sum);
}

static void read_tangent(const hg_curve *curve, const double *scales, hg_point *point) {
    for (int i = 0; i < curve->size; i++) {
        point->tangent[i] = i == curve->size - 1;
    }
    hg_lu_solve(&curve->lu, point->tangent);
    for (int i = 0; i < curve->size; i++) {
        point->tangent[i] *= scales[i];
    }
    hg_scaled_normalise(curve->size, scales, point->tangent);
    point->orientation = curve->lu.sign;
    point->pattern = curve->pattern;
}

bool hg_curve_tangent(hg_curve *curve, const double *normal, const double *scales,
                      hg_point *point) {
    if (!factor(curve, normal, scales)) {
        return false;
    }
    read_tangent(curve, scales, point);
    return true;
}

static bool evaluate(hg_curve *curve, double *z, const double *scales) {
    hg_poll(curve->context);
    return curve->kind->evaluate(curve, z, scales) == HG_OK;
}

/* Moves z along the step so far that the next step, with the same factors, would be shorter. */
static bool descend(hg_curve *curve, const double *scales, hg_effort effort, double length,
                    double *z) {
    const double *const step = curve->work;
    double *const trial = curve->work + curve->size;
    double *const next_step = trial + curve->size;
    const uint64_t pattern = curve->pattern;
    double fraction = fmin(1.0, (effort.rough ? LONGEST_ROUGH_STEP : LONGEST_STEP) / length);
    for (int halving = 0; halving <= effort.halvings; halving++) {
        for (int i = 0; i < curve->size; i++) {
            trial[i] = z[i] + fraction * step[i];
        }
        if (evaluate(curve, trial, scales) &&
            (!effort.keeps_pattern || curve->pattern == pattern) &&
            (curve->mismatch <= ROUNDING_MISMATCH ||
             newton_step(curve, scales, next_step) <= (1.0 - 0.25 * fraction) * length)) {
            copy(z, trial, curve->size);
            return true;
        }
        fraction *= 0.5;
    }
    return false;
}

bool hg_curve_correct(hg_curve *curve, const double *normal, const double *scales, hg_effort effort,
                      hg_point *point) {
    double *const step = curve->work;
    effort.rough = effort.rough || curve->rough;
    if (!evaluate(curve, point->z, scales) ||
        (effort.pattern != NULL && curve->pattern != *effort.pattern)) {
        return false;
    }
    for (int iteration = 0; factor(curve, normal, scales); iteration++) {
        const double length = newton_step(curve, scales, step);
        const double slack = effort.rough ? ROUGHNESS : 1.0;
        const bool last =
            length <= slack * LAST_STEP && !(curve->mismatch > slack * SMALL_MISMATCH);
        if (last || curve->mismatch <= ROUNDING_MISMATCH) {
            for (int i = 0; i < curve->size && last; i++) {
                point->z[i] += step[i];
            }
            if (last && effort.polishes && length > POLISHED &&
                !(evaluate(curve, point->z, scales) && factor(curve, normal, scales))) {
                return false;
            }
            read_tangent(curve, scales, point);
            return true;
        }
        if (iteration == effort.iterations || !isfinite(length) ||
            !descend(curve, scales, effort, length, point->z)) {
            break;
        }
    }
    return false;
}

bool hg_curve_describe(hg_curve *curve, hg_point *point) {
    if (curve->kind->describe(curve, point) != HG_OK) {
        return false;
    }
    hg_scaled_normalise(curve->size, point->scales, point->tangent);
    return true;
}

void hg_point_orient(const hg_curve *curve, int orientation, hg_point *point) {
    for (int i = 0; i < curve->size && point->orientation != orientation; i++) {
        point->tangent[i] = -point->tangent[i];
    }
    point->orientation = orientation;
}

void hg_point_head(const hg_curve *curve, double way, hg_point *point) {
    if (way * point->tangent[curve->varied] < 0.0) {
        hg_point_orient(curve, -point->orientation, point);
    }
}
