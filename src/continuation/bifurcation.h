/* Locating special points within one step of the continuation, as zeros of test functions.
 *
 * For the kinds, and such functions, see Kuznetsov (2004). */
#ifndef HG_CONTINUATION_BIFURCATION_H
#define HG_CONTINUATION_BIFURCATION_H

#include "continuation/branch.h"

enum { HG_MAX_FINDINGS = 16 };

typedef struct {
    double s;
    hg_bifurcation_kind kind;
    bool listed; /* else it is only a change of stability */
} hg_finding;

/* A test function of a described point. */
typedef double hg_gauge(const void *user, const hg_point *point);

/* Finds and describes the inner point at s, which may lie a little beyond the ends. */
bool hg_find_inner(const hg_arc *arc, double s);

/* Finds the inner point at which a gauge, of opposite signs at the ends, is within noise of zero.
 */
bool hg_locate_zero(const hg_arc *arc, hg_gauge *gauge, const void *user, double noise, double *s);

/* Finds the inner point at which an unknown has a value between those of the ends. */
bool hg_locate_unknown(const hg_arc *arc, int unknown, double value, double *s);

/* Writes where telling multipliers pass the unit circle, and returns the number of those places. A
 * passage of +1 has the kind HG_BIFURCATION_BRANCH. */
int hg_find_passages(const hg_arc *arc, int most, hg_finding *findings);

/* Finds the inner point at which the parameter has this value, and its s. */
bool hg_locate_parameter(const hg_arc *arc, double value, double *s);

/* Appends the bifurcations on the arc, and the points where stability changes, in their order. One
 * may lie just outside the arc. If it is before, the rows that it precedes are dropped; the result
 * is the s of the last, which is left in the inner point, or else 0. */
double hg_list_bifurcations(const hg_arc *arc, hg_course course, hg_branch *branch);

/* True if the varied unknown moves in opposite directions at the two points. */
bool hg_turns_back(const hg_curve *curve, const hg_point *first, const hg_point *second);

#endif
