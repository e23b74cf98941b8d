#include "curves/switching.h"

#include <math.h>
#include <string.h>

enum { INVERSE_ITERATIONS = 3, MAX_TRIALS = 14 };

static const double SHIFT = 1e-7;        /* keeps the matrix of inverse iteration regular */
static const double FIRST_LENGTH = 4e-3; /* of the swing */
static const double LONGEST = 0.05;      /* likewise; from rest there is no swing, and no limit */
static const double RATIO = 4.0;         /* between the lengths that are tried */
static const double FURTHEST = 30.0;     /* that the corrector may go, in lengths */
/* The multiplier of the first point differs from 1 by enough to tell its stability, but by too
 * little to have passed the next bifurcation. */
static const double LEAST_CHANGE = 1e-4;
static const double MOST_CHANGE = 0.1;

typedef struct {
    hg_shooter *shooter;
    hg_point junction;
    uint64_t pattern;
    bool at_rest;
    double first;      /* length to try */
    double *direction; /* of length 1 */
    double *normal;
} departure;

/* The null vector of dG/dz with the value held, by inverse iteration. */
static bool find_direction(const departure *d) {
    hg_curve *const curve = &d->shooter->curve;
    const double *const scales = d->junction.scales;
    const int size = curve->size;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            curve->lu.matrix[i * size + j] =
                i < size - 1 ? curve->jacobian[i * size + j] * scales[j] / scales[i] -
                                   (i == j && i < curve->states ? SHIFT : 0.0)
                             : j == curve->varied;
        }
        d->direction[i] = cos(1.0 + i * i);
    }
    if (!hg_lu_factor(&curve->lu)) {
        return false;
    }
    for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
        memset(&d->direction[curve->states], 0, (size_t)(size - curve->states) * sizeof(double));
        hg_lu_solve(&curve->lu, d->direction);
    }
    for (int i = 0; i < size; i++) {
        d->direction[i] *= scales[i];
    }
    hg_scaled_normalise(size, scales, d->direction);
    return isfinite(d->direction[0]);
}

/* The part of the direction at right angles to the chord of the old branch. */
static void find_normal(const hg_family *job, size_t row, const departure *d) {
    const hg_branch *const branch = job->branch;
    hg_shooter *const other = hg_shooter_along(job->context, &d->shooter->axis, job->parameters);
    const int size = other->curve.size;
    const double section = d->shooter->section;
    double *const chord = HG_SCRATCH(job->context, double, size);
    for (int side = -1; side <= 1; side += 2) {
        const size_t next = row + (size_t)side;
        const bool joined = next < branch->count && branch->piece[next] == branch->piece[row];
        hg_load_row(branch, joined ? next : row, other, d->normal);
        (void)hg_shooter_move(other, section, d->normal); /* the chord may be rough */
        for (int i = 0; i < size; i++) {
            chord[i] += side * d->normal[i];
        }
    }
    const double square = hg_scaled_dot(size, chord, chord, d->junction.scales);
    const double along = hg_scaled_dot(size, chord, d->direction, d->junction.scales);
    for (int i = 0; i < size; i++) {
        d->normal[i] = d->direction[i] - (square > 0.0 ? along / square * chord[i] : 0.0);
    }
}

static bool prepare(const hg_family *job, size_t row, departure *d) {
    hg_shooter *const shooter = d->shooter;
    hg_point *const junction = &d->junction;
    hg_load_row(job->branch, row, shooter, junction->z);
    if (hg_shooter_measure(shooter, junction) != HG_OK ||
        hg_shooter_move(shooter, junction->advice, junction->z) != HG_OK ||
        (shooter->type != HG_FORCED && hg_shooter_lay_plane(shooter, junction) != HG_OK) ||
        shooter->curve.kind->evaluate(&shooter->curve, junction->z, junction->scales) != HG_OK) {
        return false;
    }
    d->pattern = shooter->curve.pattern;
    d->at_rest = shooter->shot.at_rest;
    /* The scales of rest are only a floor, far below the size of any motion. */
    for (int i = 0; i < shooter->curve.states && d->at_rest; i++) {
        junction->scales[i] = hg_shooter_scales(shooter)->lengths[i];
    }
    d->first = FIRST_LENGTH;
    if (!find_direction(d)) {
        return false;
    }
    find_normal(job, row, d);
    return true;
}

/* How far the multiplier has moved at the point that this step leads to; infinite on failure. */
static double step_off(const departure *d, double length, hg_point *point) {
    static const hg_effort effort = {.iterations = 12, .halvings = 3};
    hg_curve *const curve = &d->shooter->curve;
    const hg_point *const junction = &d->junction;
    const double stretch = d->at_rest ? fabs(length) : 1.0; /* the step is then the swing */
    for (int i = 0; i < curve->size; i++) {
        point->z[i] = junction->z[i] + length * d->direction[i];
        point->scales[i] = junction->scales[i] * (i < curve->states ? stretch : 1.0);
        point->tangent[i] = copysign(1.0, length) * d->normal[i];
    }
    d->shooter->most_size = 0.0;
    const hg_mark mark = hg_scratch_mark(curve->context);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    memcpy(normal, point->tangent, (size_t)curve->size * sizeof *normal);
    const bool found = hg_curve_correct(curve, normal, point->scales, effort, point) &&
                       (d->at_rest || point->pattern == d->pattern) &&
                       hg_scaled_distance(curve->size, point->z, junction->z, point->scales) <
                           (d->at_rest ? 2.0 : FURTHEST * fabs(length)) &&
                       hg_curve_describe(curve, point);
    hg_release(curve->context, mark);
    return found ? hg_distance_from_one(&point->floquet.telling) : INFINITY;
}

/* Shrinks or grows the step until the multiplier has moved by the right amount. On a branch of a
 * model that is linear there it never moves, and the first length serves. */
static bool depart(const departure *d, int side, hg_point *point) {
    const double first = d->first;
    double length = first;
    double change = step_off(d, side * length, point);
    for (int trial = 0; trial < MAX_TRIALS && change > MOST_CHANGE; trial++) {
        length /= RATIO;
        change = step_off(d, side * length, point);
    }
    if (length < first || change >= LEAST_CHANGE) {
        return change <= MOST_CHANGE;
    }
    for (int trial = 0; trial < MAX_TRIALS && (d->at_rest || RATIO * length < LONGEST); trial++) {
        const uint64_t pattern = point->pattern;
        change = step_off(d, side * RATIO * length, point);
        if (change > MOST_CHANGE || point->pattern != pattern) {
            return isfinite(step_off(d, side * length, point));
        }
        length *= RATIO;
        if (change >= LEAST_CHANGE) {
            return true;
        }
    }
    return isfinite(step_off(d, side * first, point));
}

bool hg_switch_branch(const hg_family *job, size_t row, int cycles, int side, hg_piece *piece) {
    hg_axis axis = job->axis;
    axis.cycles = cycles;
    hg_shooter *const shooter = hg_shooter_along(job->context, &axis, job->parameters);
    departure d = {.shooter = shooter,
                   .junction = hg_point_new(&shooter->curve),
                   .direction = HG_SCRATCH(job->context, double, shooter->curve.size),
                   .normal = HG_SCRATCH(job->context, double, shooter->curve.size)};
    piece->curve = &shooter->curve;
    piece->point = hg_point_new(piece->curve);
    return prepare(job, row, &d) && depart(&d, side, &piece->point);
}
