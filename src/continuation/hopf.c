#include "continuation/hopf.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Of the largest size: below the first the estimates are heeded, and at the second rounding would
 * begin to spoil them. Far from the origin it does so sooner. */
static const double SMALL = 5e-3;
static const double SMALLEST = 2e-5;
static const double SMALL_IF_NOISY = 0.1;
static const double SETTLED = 1e-11;   /* of the parameter's scale, between two estimates */
static const double ROUGHLY = 1e-4;    /* likewise, for a cycle that cannot get smaller */
static const double MAGNIFIED = 100.0; /* what the corrector and the extrapolation make of noise */

hg_shrinking hg_shrinking_new(const hg_curve *curve) {
    hg_shrinking shrinking = {.estimate = NAN};
    for (int k = 0; k < HG_SHRINKING_POINTS; k++) {
        shrinking.points[k] = hg_point_new(curve);
    }
    return shrinking;
}

static void add_share(double *sum, const double *values, int count, double weight) {
    for (int i = 0; i < count; i++) {
        sum[i] += weight * values[i];
    }
}

/* Lagrange's formula at the size 0. The multipliers stay those of the smallest cycle. */
static void extrapolate(const hg_curve *curve, const hg_point *points, hg_point *end) {
    end->parameter = end->omega = 0.0;
    memset(end->amplitude, 0, (size_t)curve->coordinates * sizeof(double));
    memset(end->start, 0, (size_t)curve->states * sizeof(double));
    memset(end->whole, 0, (size_t)curve->wholes * sizeof(double));
    for (int k = 0; k < HG_SHRINKING_POINTS; k++) {
        double weight = 1.0;
        for (int j = 0; j < HG_SHRINKING_POINTS; j++) {
            weight *= j == k ? 1.0 : points[j].size / (points[j].size - points[k].size);
        }
        end->parameter += weight * points[k].parameter;
        end->omega += weight * points[k].omega;
        add_share(end->amplitude, points[k].amplitude, curve->coordinates, weight);
        add_share(end->start, points[k].start, curve->states, weight);
        add_share(end->whole, points[k].whole, curve->wholes, weight);
    }
}

bool hg_shrinks_to_rest(const hg_curve *curve, hg_shrinking *shrinking, const hg_point *point,
                        hg_point *end) {
    shrinking->largest = fmax(shrinking->largest, point->size);
    if (shrinking->count > 0) {
        const double last = shrinking->points[(shrinking->count - 1) % HG_SHRINKING_POINTS].size;
        if (point->size > last) {
            shrinking->count = 0;
        } else if (point->size > 0.5 * last) {
            return false;
        }
    }
    hg_point_copy(curve, point, &shrinking->points[shrinking->count++ % HG_SHRINKING_POINTS]);
    if (shrinking->count < HG_SHRINKING_POINTS) {
        return false;
    }
    hg_point_copy(curve, point, end);
    extrapolate(curve, shrinking->points, end);
    const double change = fabs(end->parameter - shrinking->estimate) / point->scales[curve->varied];
    const double share = point->size / shrinking->largest;
    shrinking->estimate = end->parameter;
    const double offset = fabs(point->amplitude[0]) / fmin(point->scales[0], point->size);
    const double noise = MAGNIFIED * DBL_EPSILON * offset;
    return (share < SMALL && change < SETTLED + noise) ||
           (share < SMALL_IF_NOISY && change < noise) || (share < SMALLEST && change < ROUGHLY);
}
