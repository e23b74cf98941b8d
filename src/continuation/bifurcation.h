/* Locating special points within one step of the continuation, as zeros of test functions. */
#ifndef HG_CONTINUATION_BIFURCATION_H
#define HG_CONTINUATION_BIFURCATION_H

#include "continuation/branch.h"

/* A smooth step, along which s is the distance from the start in the direction of its tangent. */
typedef struct {
    hg_curve *curve;
    const hg_point *start;
    const hg_point *end;
    double length;
    hg_point *inner; /* where the points in between are written */
} hg_arc;

/* Finds the inner point at which the parameter has this value, and its s. */
bool hg_locate_parameter(const hg_arc *arc, double value, double *s);

/* Appends the bifurcations on the arc, and the points where stability changes, in their order. One
 * may lie just outside the arc. If it is before, the rows that it precedes are dropped; the result
 * is the s of the last, which is left in the inner point, or else 0. */
double hg_list_bifurcations(const hg_arc *arc, hg_course course, hg_branch *branch);

/* True if the varied unknown moves in opposite directions at the two points. */
bool hg_turns_back(const hg_curve *curve, const hg_point *first, const hg_point *second);

#endif
