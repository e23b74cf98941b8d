/* Steps that pass over motion which has died away.
 *
 * Where that alone keeps the Taylor steps short, the polynomials of a step are found by collocation
 * instead. They are left in the place of the Taylor series, so all else goes on as before. */
#ifndef HG_MOTION_STIFF_H
#define HG_MOTION_STIFF_H

#include "motion/geometry.h"
#include "motion/taylor.h"
#include "numerics/radau.h"

typedef struct {
    hg_taylor *taylor;
    hg_geometry *geometry;
    double rel_tol;
    double abs_tol;
    bool eager;        /* its runs are short and many, so it looks from their first steps on */
    hg_routine slopes; /* the constrained Jacobian */
    hg_radau radau;    /* made at the first trial */

    double step;       /* to try next; 0 while Taylor steps are taken */
    size_t next_trial; /* the count of steps at which one is tried again */
    size_t patience;
    bool proven;     /* a step of this run has paid */
    int cuts;        /* steps in a row that the variations have shortened */
    double shortest; /* that pays, as the last plan found it */
} hg_stiff;

/* In scratch memory. */
hg_stiff *hg_stiff_new(hg_taylor *taylor, hg_geometry *geometry, double rel_tol, double abs_tol);

void hg_stiff_start(hg_stiff *stiff);

/* Makes stiff->radau, unless that has been done. */
void hg_stiff_prepare(hg_stiff *stiff);

/* Goes back to Taylor steps for a while, as after an event. */
void hg_stiff_pause(hg_stiff *stiff);

/* Replaces rel_tol. */
void hg_stiff_set_tolerance(hg_stiff *stiff, double rel_tol);

/* Tells it that only so long a part of the planned step could be used; 0 for all of it. */
void hg_stiff_cut(hg_stiff *stiff, double length);

/* After a Taylor step has been planned: true if it has been replaced by a far longer one. If not,
 * the series are as they were. */
bool hg_stiff_plan(hg_stiff *stiff);

#endif
