#include "curves/hopf_cycles.h"

#include "equilibria/regime.h"
#include "equilibria/stability.h"
#include "numerics/vectors.h"
#include "structure/origin.h"

#include <math.h>

enum { MAX_TRIALS = 8 };

static const double FIRST_SIZE = 1e-3; /* of the lengths */
static const double LARGEST_SIZE = 0.3;
static const double RATIO = 4.0; /* between the sizes that are tried */
/* The multiplier of the first cycle differs from 1 by enough to tell its stability, but by too
 * little to have passed a bifurcation. */
static const double LEAST_CHANGE = 1e-4;
static const double MOST_CHANGE = 0.1;
static const double SAME_POINT = 1e-3; /* of the range and of the lengths: one is extrapolated */

/* The entry of the job's list at which cycles end on this row of the equilibria; else its length.
 */
static size_t find_end(const hg_family *job, const hg_branch *equilibria, size_t row) {
    const hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    const hg_mark mark = hg_scratch_mark(job->context);
    job->parameters[job->axis.parameter] = hg_inner_value(job, 0);
    const hg_scales scales = hg_model_scales(job->context, job->model, job->parameters);
    size_t b = 0;
    for (; b < branch->bifurcation_count; b++) {
        const size_t end = branch->bifurcations[b].point;
        double apart = fabs((branch->value[end] - equilibria->value[row]) / (job->to - job->from));
        for (size_t i = 0; i < m - (size_t)job->model->slider_count; i++) {
            const double gap = branch->start[end * m + i] - equilibria->start[row * m + i];
            apart = fmax(apart, fabs(scales.angles[i] ? remainder(gap, 2.0 * HG_PI) : gap) /
                                    scales.lengths[i]);
        }
        if (branch->bifurcations[b].kind == HG_BIFURCATION_HOPF && apart < SAME_POINT) {
            break;
        }
    }
    hg_release(job->context, mark);
    return b;
}

typedef struct {
    hg_shooter *shooter;
    hg_point hopf; /* a point of the statics */
    double *direction;
    double *normal;
} departure;

/* How far the multiplier has moved on the cycle of this size; infinite on failure. */
static double try_size(const departure *d, double size, hg_point *point) {
    static const hg_effort effort = {.iterations = 12, .halvings = 3};
    hg_shooter *const shooter = d->shooter;
    hg_curve *const curve = &shooter->curve;
    hg_move(point->z, d->hopf.start, size, d->direction, curve->states);
    point->z[hg_shooter_slot(shooter)] = d->hopf.parameter;
    point->z[curve->size - 1] = d->hopf.omega;
    shooter->section = shooter->most_size = 0.0;
    if (hg_shooter_measure(shooter, point) != HG_OK ||
        hg_shooter_move(shooter, point->advice, point->z) != HG_OK ||
        hg_shooter_lay_plane(shooter, point) != HG_OK) {
        return INFINITY;
    }
    hg_move(d->normal, point->z, -1.0, d->hopf.start, curve->states);
    const bool found =
        hg_curve_correct(curve, d->normal, point->scales, effort, point) &&
        hg_curve_describe(curve, point) && !shooter->shot.at_rest &&
        fabs(point->omega / d->hopf.omega - 1.0) < MOST_CHANGE &&
        fabs(point->parameter - d->hopf.parameter) < MOST_CHANGE * shooter->axis.reach;
    return found ? hg_distance_from_one(&point->floquet.telling) : INFINITY;
}

/* Where the model is linear the multiplier never moves, and the first size serves. */
static bool depart(const departure *d, hg_point *point) {
    double size = FIRST_SIZE;
    double change = try_size(d, size, point);
    for (int trial = 0; trial < MAX_TRIALS && change > MOST_CHANGE; trial++) {
        size /= RATIO;
        change = try_size(d, size, point);
    }
    if (size < FIRST_SIZE || change >= LEAST_CHANGE) {
        return change <= MOST_CHANGE;
    }
    const uint64_t pattern = point->pattern;
    while (RATIO * size < LARGEST_SIZE) {
        change = try_size(d, RATIO * size, point);
        if (change > MOST_CHANGE || point->pattern != pattern) {
            break;
        }
        size *= RATIO;
        if (change >= LEAST_CHANGE) {
            return true;
        }
    }
    return isfinite(try_size(d, size, point));
}

static bool begin(const hg_family *job, const hg_branch *equilibria, size_t row, departure *d,
                  hg_piece *piece) {
    const int m = job->model->state_count;
    job->parameters[job->axis.parameter] = hg_inner_value(job, 0);
    hg_statics *const statics = hg_equilibrium_curve(job->context, &job->axis, job->parameters);
    d->shooter = hg_shooter_along(job->context, &job->axis, job->parameters);
    d->hopf = hg_point_new(&statics->curve);
    d->direction = HG_SCRATCH(job->context, double, m);
    d->normal = HG_SCRATCH(job->context, double, d->shooter->curve.size);
    piece->curve = &d->shooter->curve;
    piece->point = hg_point_new(piece->curve);
    hg_statics_unknowns(statics, &equilibria->start[row * (size_t)m], equilibria->value[row],
                        d->hopf.z);
    if (!hg_recall_equilibrium(statics, &d->hopf)) {
        return false;
    }
    d->hopf.omega = hg_find_hopf_mode(statics, d->hopf.z, d->direction);
    return isfinite(d->hopf.omega) && depart(d, &piece->point);
}

/* Beyond a junction the curve would run back over the same orbits. */
static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    (void)lookout;
    (void)point;
    return place == HG_AT_JUNCTION;
}

static void follow_from(hg_family *job, const hg_branch *equilibria, size_t row) {
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    const int number = first > 0 ? branch->piece[first - 1] + 1 : 1;
    hg_lookout lookout = {.home = NAN, .ends = ends};
    departure d = {0};
    hg_piece piece = {.course = hg_course_of(job, job->from, job->to)};
    const bool begun = begin(job, equilibria, row, &d, &piece);
    if (isinf(d.hopf.omega)) {
        return;
    }
    if (!begun) {
        hg_stop_piece(job, equilibria->value[row], "no cycle was found that leaves there", &piece);
        hg_note_stop(job, "A Hopf point is not followed", &piece);
        return;
    }
    hg_point *const point = &piece.point;
    if ((point->parameter - job->from) * (point->parameter - job->to) > 0.0) {
        return;
    }
    if (job->model->switch_count + job->model->barrier_count > 0 &&
        hg_distance_from_one(&point->floquet.telling) > HG_CIRCLE_WIDTH) {
        const double way = point->tangent[piece.curve->varied];
        hg_shooter_try_mirror(d.shooter, HG_FIX_VALUE, job->to, point);
        hg_point_head(piece.curve, way, point);
    }
    d.hopf.floquet = point->floquet;
    hg_branch_append(piece.curve, &d.hopf, branch);
    hg_branch_mark(job->context, HG_BIFURCATION_HOPF, branch);
    branch->piece[first] = number;
    piece.course.lookout = &lookout;
    hg_follow_piece(job, &piece, number);
    hg_settle_first_stretch(job, first);
    hg_settle_last_stretch(job, first);
    hg_note_stop(job, "The cycles from a Hopf point stop", &piece);
}

void hg_add_hopf_cycles(hg_family *job, const hg_branch *equilibria) {
    for (size_t b = 0; b < equilibria->bifurcation_count; b++) {
        const hg_bifurcation at = equilibria->bifurcations[b];
        if (at.kind == HG_BIFURCATION_HOPF && isfinite(equilibria->omega[at.point]) &&
            find_end(job, equilibria, at.point) == job->branch->bifurcation_count) {
            const hg_mark mark = hg_scratch_mark(job->context);
            follow_from(job, equilibria, at.point);
            hg_release(job->context, mark);
        }
    }
}

void hg_join_equilibria(const hg_family *job, const hg_branch *equilibria) {
    hg_branch *const branch = job->branch;
    for (size_t b = 0; b < equilibria->bifurcation_count; b++) {
        const hg_bifurcation at = equilibria->bifurcations[b];
        size_t end = 0;
        while (at.kind == HG_BIFURCATION_HOPF &&
               (end = find_end(job, equilibria, at.point)) < branch->bifurcation_count) {
            branch->value[branch->bifurcations[end].point] = equilibria->value[at.point];
            hg_branch_unmark(end, branch);
        }
    }
    hg_branch_join(job->context, job->model, equilibria, branch);
}
