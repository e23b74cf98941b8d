/* What a drift changes in shooting.
 *
 * The orbit returns to its start but for a shift of the model. Its turns are counted when it is
 * measured, and then held. Its slides are whatever the run makes them: the rows of their pivots
 * leave the map, and hold those entries where they are. Each slide has the multiplier 1, which says
 * nothing of stability. A mirrored orbit cannot drift. For such relative periodic orbits, and
 * Newton's method from their near returns, see Viswanath (2007). */
#ifndef HG_ORBIT_DRIFT_H
#define HG_ORBIT_DRIFT_H

#include "orbit/shot.h"

/* In scratch memory. A reduced structure has none, since its modes are not exact. */
hg_shifts hg_shifts_for_orbits(hg_context *context, const hg_model *model,
                               const double *parameters);

/* The same for the whole of the shooter's axis. */
hg_shifts hg_shifts_along(hg_shooter *shooter);

/* The slides that its present map allows. */
hg_shifts hg_shooter_slides(const hg_shooter *shooter);

/* Whether the motion last measured has a drift. */
bool hg_shot_drifts(const hg_shooter *shooter);

/* For a new orbit, which is to start near home. */
void hg_forget_drift(hg_shooter *shooter, const double *home);

/* hg_shooter_run with the plain flow, which also finds the drift. A single forced orbit then starts
 * with its slides at home. In any other their pivots have the mean 0. */
hg_status hg_survey_with_drift(hg_shooter *shooter, double *z);

/* A fast rotation has a small ripple, but its phase is no better known than a radian. size is that
 * of the oscillation. */
void hg_widen_turning_scales(const hg_shooter *shooter, double *scales, double *size);

/* In a Jacobian of the end of a run less its start, whose rows have this width: takes the slides
 * out of the others, and lets the rows of their pivots hold those. */
void hg_take_slides_from_rows(const hg_shifts *shifts, int width, double *jacobian);

/* Changes the residual and the Jacobian of the map, once they are filled. */
void hg_take_drift_from_rows(hg_shooter *shooter, const double *z);

/* hg_floquet_solve, for a monodromy matrix of this shooter. */
bool hg_multipliers_with_drift(const hg_shooter *shooter, double *monodromy, hg_floquet *floquet);

#endif
