/* The table of a curve's points, in kept memory. */
#ifndef HG_CONTINUATION_BRANCH_H
#define HG_CONTINUATION_BRANCH_H

#include "continuation/curve.h"
#include "hgosc/branch.h"

/* Where a curve may meet itself or another. */
typedef enum {
    HG_AT_HOME,     /* the parameter has the lookout's value again */
    HG_AT_JUNCTION, /* it turns back at a branch point, as what leaves a flip or a pitchfork does */
    HG_AT_BRANCH_POINT, /* it passes one without turning back, or with a fold close beside it */
    HG_AT_CORNER
} hg_place;

/* A smooth step, along which s is the distance from the start in the direction of its tangent. */
typedef struct {
    hg_curve *curve;
    const hg_point *start;
    const hg_point *end;
    double length;
    hg_point *inner; /* where the points in between are written */
} hg_arc;

typedef enum { HG_STEP_PASSES, HG_STEP_ENDS, HG_STEP_FAILS } hg_step_outcome;

/* Any of its functions may be NULL. */
typedef struct hg_lookout {
    double home;
    /* Whether the curve ends at this point. */
    bool (*ends)(struct hg_lookout *lookout, hg_place place, const hg_point *point);
    /* Sees each step before it is taken. One that fails is halved. */
    hg_step_outcome (*examine)(struct hg_lookout *lookout, const hg_arc *arc);
    /* The length of a step over that which the lookout would like. */
    double (*strain)(const struct hg_lookout *lookout, const hg_arc *arc);
} hg_lookout;

typedef struct {
    double from; /* values of the points' parameter; if they are equal, only the lookout ends it */
    double to;
    bool may_retreat; /* the curve goes on when it falls back past from */
    bool may_vanish;  /* it is of limit cycles, and ends where they shrink into an equilibrium */
    bool hurries;     /* only its end is wanted, so its steps are long */
    bool wary; /* of a search: it watches the multipliers for narrow tongues, and gives up chatter
                  early */
    int steps; /* the least number over the whole course; 0 for the usual one */
    hg_lookout *lookout; /* or NULL */
    double shortest;     /* step, to which a corner is located; 0 for full accuracy */
    double leap;         /* the longest step that may pass a branch point; 0 for the usual one */
} hg_course;

void hg_branch_append(const hg_curve *curve, const hg_point *point, hg_branch *branch);

/* Appends a row again, as an orbit that is run through so many times. */
void hg_branch_repeat(hg_context *context, const hg_model *model, size_t row, int times,
                      hg_branch *branch);

/* Appends all of another table, as further pieces. */
void hg_branch_join(hg_context *context, const hg_model *model, const hg_branch *other,
                    hg_branch *branch);

/* Lists the last point as a bifurcation. */
void hg_branch_mark(hg_context *context, hg_bifurcation_kind kind, hg_branch *branch);

/* Takes an entry off that list. */
void hg_branch_unmark(size_t index, hg_branch *branch);

/* Keeps only the first count points, with their bifurcations. */
void hg_branch_truncate(size_t count, hg_branch *branch);

/* Reverses the order of the points from first on, with their bifurcations. */
void hg_branch_reverse(const hg_model *model, size_t first, hg_branch *branch);

#endif
