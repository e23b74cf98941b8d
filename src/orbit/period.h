/* The exact period of a free motion with one coordinate. */
#ifndef HG_ORBIT_PERIOD_H
#define HG_ORBIT_PERIOD_H

#include "orbit/problem.h"
#include "orbit/swing.h"

typedef struct hg_period {
    double omega;
    double error_estimate;
    double start[2];
    double far_end; /* the other turning point of a limit cycle or a reversible motion, else NaN */
    bool sticks;
    bool limit_cycle; /* the motion from the given start is not periodic, but tends to this one */
} hg_period;

/* Follows the motion from problem->start. Fails with HG_NO_OSCILLATION and the cause. motion may be
 * NULL.
 *
 * A single barrier at the equilibrium only folds the free oscillation over, so there, as for the
 * impact pendulum, two flights count as one period, and they may decay by a constant factor. */
hg_status hg_exact_period(hg_context *context, const hg_problem *problem, hg_motion *motion,
                          hg_period *period);

/* Completes a period, whose start is set, for a motion that is the same backward in time. */
void hg_period_of_swing(const hg_model *model, const hg_swing *swing, hg_period *period);

#endif
