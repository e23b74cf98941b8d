/* Points where the force is not analytic.
 *
 * On the way to a branch point the steps shrink until what is singular falls below the tolerance,
 * and the next step passes it. On the point itself the power is frozen at zero for a step so short
 * that this is exact to rounding. */
#ifndef HG_MOTION_SINGULAR_H
#define HG_MOTION_SINGULAR_H

#include "motion/taylor.h"

/* Shortens reach where a function is about to stop being analytic. allowances, by node and zero at
 * first, remembers how far the base of a frozen power was last allowed to move. */
hg_status hg_limit_at_singularities(hg_taylor *taylor, double *allowances);

/* Whether the planned step creeps at the zero of a power of a velocity whose slope is infinite.
 * Such a damper grows stiffer without bound as the motion slows. */
bool hg_clings_to_damper(const hg_taylor *taylor);

/* The error for a motion that keeps doing so. */
hg_status hg_fail_at_damper(const hg_taylor *taylor);

/* The error for a series that is not finite. */
hg_status hg_fail_not_finite(const hg_taylor *taylor);

#endif
