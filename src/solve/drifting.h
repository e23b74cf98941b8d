/* What hg_solve does about orbits with a drift. */
#ifndef HG_SOLVE_DRIFTING_H
#define HG_SOLVE_DRIFTING_H

#include "methods/method.h"
#include "model/frame.h"

/* Sets problem->drift if the orbit that its start leads to has one. An exact method is told only of
 * a free motion in the plane, since it finds any other drift by itself. Fails if such a motion goes
 * round, and then leads to no orbit. */
hg_status hg_foresee_drift(hg_context *context, bool exact, hg_problem *problem);

/* By HG on intervals; any other approximate method refuses. */
hg_method_function hg_approximate_drift;

/* Adds the frame's own motion to a solution that was found in it, or its speed to the message of a
 * failure. Returns the status that it is given. */
hg_status hg_leave_frame(hg_context *context, const hg_moving_frame *frame,
                         const double *parameters, hg_status status, hg_solution *solution);

#endif
