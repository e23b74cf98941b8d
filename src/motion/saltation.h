/* The variations across an event. A neighbouring motion meets the event delta t later, so
 *     delta y+ = D(jump) (delta y- + f- delta t, delta t, delta p) - f+ delta t,
 * where f is the rate of the state on either side. Whatever makes the jump applies D(jump).
 *
 * This is the saltation matrix; see di Bernardo and others (2008). */
#ifndef HG_MOTION_SALTATION_H
#define HG_MOTION_SALTATION_H

#include "motion/tangent.h"

/* On arrival at a surface, after the share s of the planned step. */
void hg_saltation_arrive(const hg_tangent *tangent, int surface, double s);

/* The same from the speed of what has reached zero. On entry event_time holds the variations of
 * that, and rate is set. */
void hg_saltation_meet(const hg_variations *variations, double speed);

/* Once the next step has been planned. */
void hg_saltation_depart(const hg_tangent *tangent);

/* Takes off what rounding has left of them across a surface on the velocities that now holds. */
void hg_saltation_trim(const hg_variations *variations, int surface);

/* Projects the variations on the surfaces that hold the motion. */
void hg_saltation_hold(const hg_tangent *tangent);

#endif
