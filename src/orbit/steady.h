/* Finding a forced orbit without a close guess. */
#ifndef HG_ORBIT_STEADY_H
#define HG_ORBIT_STEADY_H

#include "orbit/refine.h"

/* A change of W that lifts a resonance clear of rounding, and hardly moves the orbit. */
#define HG_NEARBY_FREQUENCY 1e-6

/* The forced orbit at this value of the axis: near guess (at t = 0), or without one a stable orbit
 * if it can be found. Leaves a warning if it has to settle for an unstable one. */
hg_status hg_find_forced(hg_shooter *shooter, double value, const double *guess, hg_point *point);

/* Puts the state in point->z at rest, or at the centre if the model is undefined there. */
void hg_default_start(hg_shooter *shooter, hg_point *point);

/* For a forced orbit that seems to stand still in this state: warns if it cannot, since its swing
 * is then lost in the rounding of its offset. */
void hg_warn_of_lost_swing(hg_context *context, const hg_model *model, const double *parameters,
                           const double *state);

/* Whether an undamped free motion has the period of the orbit, which is then one of many. */
bool hg_has_free_vibration(const hg_point *point);

#endif
