#include "continuation/corner.h"

#include <math.h>

static const double LENGTHS[] = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 5e-2};
static const double DEPTHS[] = {1.0, 30.0, 0.03, 1000.0}; /* times the square of the length */
static const double SMOOTH = 0.999;                       /* the cosine between the tangents */
static const double WIDEST = 3.0; /* scales: an offset is no part of the size of an orbit */
static const double CLEAR = 5.0;  /* times the gap to the corner */
static const double RESOLUTION = 1e-11;

enum { LENGTH_COUNT = sizeof LENGTHS / sizeof *LENGTHS };
enum { DEPTH_COUNT = sizeof DEPTHS / sizeof *DEPTHS };

typedef enum { AHEAD, SMALLER, LARGER, SLOWER, FASTER, PROBE_COUNT } probe;

static void place_probe(const hg_curve *curve, const hg_point *here, probe which, double depth,
                        double *z) {
    const double sign = which == SMALLER || which == SLOWER ? -1.0 : 1.0;
    for (int i = 0; i < curve->size; i++) {
        const bool moves = (i == curve->size - 1) == (which >= SLOWER);
        const double own = copysign(fmin(fabs(here->z[i]), WIDEST * here->scales[i]), here->z[i]);
        const double direction = which == AHEAD ? here->tangent[i] : (moves ? own : 0.0);
        z[i] = here->z[i] + sign * depth * direction;
    }
}

/* Steps from next->z along a direction. The point reached must lie near, and head away from the
 * corner: the branch just followed heads towards it. */
static bool leave(hg_curve *curve, const hg_point *here, const double *direction, double length,
                  hg_point *next) {
    static const hg_effort effort = {.iterations = 16, .halvings = 6, .keeps_pattern = true};
    for (int i = 0; i < curve->size; i++) {
        next->z[i] += length * direction[i];
    }
    if (!hg_curve_correct(curve, direction, here->scales, effort, next)) {
        return false;
    }
    hg_point_orient(curve, here->orientation, next);
    double progress = 0.0;
    for (int i = 0; i < curve->size; i++) {
        progress +=
            (next->z[i] - here->z[i]) / here->scales[i] * (next->tangent[i] / here->scales[i]);
    }
    const double distance = hg_scaled_distance(curve->size, next->z, here->z, here->scales);
    return progress > 0.1 * distance && distance < 3.0 * length && hg_curve_describe(curve, next);
}

static bool leave_by_probe(hg_curve *curve, const hg_point *here, probe which, double depth,
                           double length, hg_point *inside, hg_point *next) {
    place_probe(curve, here, which, depth, next->z);
    if (curve->kind->evaluate(curve, next->z, here->scales) != HG_OK ||
        (curve->pattern == here->pattern && which != AHEAD) ||
        !hg_curve_tangent(curve, here->tangent, here->scales, inside)) {
        return false;
    }
    hg_point_orient(curve, here->orientation, inside);
    return leave(curve, here, inside->tangent, length, next);
}

bool hg_pass_corner(hg_curve *curve, const hg_point *here, double gap, hg_point *next,
                    double *length) {
    const hg_mark mark = hg_scratch_mark(curve->context);
    hg_point inside = hg_point_new(curve);
    bool passed = false;
    for (int k = 0; k < LENGTH_COUNT && !passed; k++) {
        *length = LENGTHS[k];
        if (*length < CLEAR * gap) {
            continue;
        }
        place_probe(curve, here, AHEAD, 0.0, next->z);
        passed = leave(curve, here, here->tangent, *length, next);
        for (int trial = 0; trial < DEPTH_COUNT * PROBE_COUNT && !passed; trial++) {
            hg_poll(curve->context);
            const double depth = DEPTHS[trial / PROBE_COUNT] * *length * *length;
            passed = depth < *length && leave_by_probe(curve, here, (probe)(trial % PROBE_COUNT),
                                                       depth, *length, &inside, next);
        }
    }
    hg_release(curve->context, mark);
    return passed;
}

static bool step_back(hg_curve *curve, const hg_point *next, double back, hg_point *trial) {
    const hg_effort effort = {
        .iterations = 6, .halvings = 1, .keeps_pattern = true, .pattern = &next->pattern};
    for (int i = 0; i < curve->size; i++) {
        trial->z[i] = next->z[i] - back * next->tangent[i];
    }
    return hg_curve_correct(curve, next->tangent, next->scales, effort, trial);
}

bool hg_relocate_corner(hg_curve *curve, const hg_point *here, const hg_point *next,
                        hg_point *corner) {
    if (next->pattern >= here->pattern || curve->varied != curve->states ||
        hg_scaled_dot(curve->size, here->tangent, next->tangent, here->scales) > SMOOTH) {
        return false;
    }
    const double distance = hg_scaled_distance(curve->size, next->z, here->z, next->scales);
    double inside = 0.0;
    double outside = 2.0 * distance;
    while (outside - inside > RESOLUTION) {
        const double back = 0.5 * (inside + outside);
        *(step_back(curve, next, back, corner) ? &inside : &outside) = back;
    }
    return inside > 0.0 && step_back(curve, next, inside, corner) &&
           fabs(corner->z[curve->varied] - here->parameter) <
               LENGTHS[0] * here->scales[curve->varied] &&
           hg_curve_describe(curve, corner);
}
