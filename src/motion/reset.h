/* Resets: rules that give the state new values when a switch is crossed.
 *
 * Where they accumulate the motion comes to rest on that switch. If they turn it back, as they do a
 * ball, a barrier that only then exists (a catch) holds it for as long as it pushes. */
#ifndef HG_MOTION_RESET_H
#define HG_MOTION_RESET_H

#include "motion/bounces.h"
#include "motion/variation.h"

typedef struct {
    hg_bounces bounces;
    double flights[3]; /* the latest first */
} hg_reset_returns;

typedef struct {
    hg_geometry *geometry;
    hg_variations *variations; /* or NULL */
    hg_program *conditions;
    hg_routine values;
    hg_routine slopes;
    bool *due;                 /* by rule */
    size_t *fired;             /* likewise: 1 + the step after which it last did */
    hg_reset_returns *returns; /* by switch */
    double *work;
} hg_resets;

/* In scratch memory. */
hg_resets *hg_resets_new(hg_geometry *geometry, hg_variations *variations);

/* Forgets the resets before the present time. */
void hg_resets_start(const hg_resets *resets);

/* Marks as due the rules for which leaving a switch for the side exit is the trigger, and returns
 * whether there are any. Order 0 is a jump over it, which is no crossing; neither is the end of
 * sliding on it. */
bool hg_find_due_resets(const hg_resets *resets, int k, hg_side exit, int order);

/* Makes the assignments of those that are due. */
hg_status hg_fire_resets(hg_resets *resets);

/* Does what the rules ask before a switch is left for the side exit; order is that of the first
 * term of its series that does so. If *acted, the switch keeps its side and must be judged anew. */
hg_status hg_apply_resets(hg_resets *resets, int k, hg_side exit, int order, bool *acted);

#endif
