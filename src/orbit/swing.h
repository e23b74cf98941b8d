/* Following a free motion with one coordinate from one turning point to the next. */
#ifndef HG_ORBIT_SWING_H
#define HG_ORBIT_SWING_H

#include "motion/flow.h"

typedef struct {
    double duration;
    double range;    /* the distance covered */
    double slowness; /* how near it came to standing still: about 1, and 0 on a separatrix */
    double end[2];   /* x and v as it sets off again; v is 0 unless it turned at a barrier */
    bool sticks;     /* it slides on a switch for a while */
    double arrival_acceleration; /* at that barrier */
} hg_swing;

/* Steps a flow that reports turnings until the velocity changes sign, recording the steps if motion
 * is not NULL. Fails with HG_NO_OSCILLATION, and the cause, if it never does. may_halve is for a
 * motion that is symmetric about x = 0: if it gets there, the rest of the swing is inferred. */
hg_status hg_follow_swing(hg_context *context, const hg_model *model, hg_flow *flow,
                          hg_motion *motion, bool may_halve, hg_swing *swing);

/* The same in stages, for a caller that takes the steps. */
typedef struct {
    const hg_model *model;
    double start_time;
    double start;
    double first_acceleration;
    int steps;
    bool done;
    hg_swing swing;
} hg_swing_walk;

hg_status hg_swing_begin(hg_context *context, const hg_model *model, const hg_flow *flow,
                         hg_swing_walk *walk);
/* After each step. The first ends a symmetric swing if that step has reached x = 0. */
hg_status hg_swing_halve(hg_context *context, const hg_flow *flow, hg_swing_walk *walk);
hg_status hg_swing_note_step(hg_context *context, const hg_flow *flow, hg_swing_walk *walk);

/* The error for a motion that is not periodic; cause completes "No periodic motion: ...". */
hg_status hg_fail_not_periodic(hg_context *context, const char *cause);
hg_status hg_fail_on_separatrix(hg_context *context);

/* Whether the last step, which was no short one, has moved nothing by more than its rounding. So
 * ends the slow approach to an equilibrium that lies away from 0. */
bool hg_has_stalled(const hg_model *model, const hg_flow *flow);

/* Whether a reset has just thrown the first entry back, which makes two turns at once. */
bool hg_is_thrown_back(const hg_flow *flow);

#endif
