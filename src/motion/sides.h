/* The contact laws at an instant: sides are changed one at a time until the series agree with all.
 * A switch is crossed, or holds if both sides push inward; a barrier is struck, and holds for as
 * long as it pushes.
 *
 * A held switch slides: its sign takes the value that keeps the motion on it. That is the motion
 * of Filippov (1988) where the sign enters linearly. */
#ifndef HG_MOTION_SIDES_H
#define HG_MOTION_SIDES_H

#include "motion/control.h"
#include "motion/impact.h"
#include "motion/reset.h"
#include "motion/tangent.h"
#include "motion/watch.h"

typedef struct {
    hg_phase *phase;
    hg_control *control;
    hg_watcher *watcher;
    hg_impacts *impacts;       /* NULL without barriers on the positions */
    hg_variations *variations; /* or NULL */
    hg_resets *resets;         /* NULL without any */
    hg_tangent *tangent;       /* with the variations */
} hg_laws;

void hg_change_side(const hg_laws *laws, int k, hg_side side);

/* Notes that the terms of a surface before this order are zero. */
void hg_pin(hg_phase *phase, int surface, int order);

/* Mends one violation. */
hg_status hg_resolve(const hg_laws *laws, const hg_violation *violation);

/* How far the search for the sides at an instant has come. */
typedef struct {
    hg_violation last; /* that was mended */
    bool changed;      /* the state or a side */
    int round;
} hg_side_search;

/* One round, once a step is planned: watches it, and mends the most urgent violation. If there is
 * none the sides are settled; else the step must be planned again. */
hg_status hg_mend_sides(const hg_laws *laws, hg_side_search *search, bool *settled);

/* Mends all, and leaves the next step planned and watched. last is the one mended before. */
hg_status hg_search_sides(const hg_laws *laws, hg_violation last, bool changed);

#endif
