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
void hg_saltation_meet(hg_variations *variations, int surface, double speed);

/* Before the laws answer a surface whose watch fails in this term, with the next step planned. If
 * it has been met at the same instant as another by chance or by symmetry, a neighbouring motion
 * meets it at a time of its own: so this departs from the one, and arrives at the other. It also
 * arrives where rounding has put the end of a step on a surface. */
void hg_saltation_next(hg_tangent *tangent, hg_taylor *taylor, int surface, int order);

/* Goes back to the time of a surface that has been met before at this instant. False if it has not,
 * or is the present one. */
bool hg_saltation_resume(const hg_tangent *tangent, int surface);

/* Once the next step has been planned. */
void hg_saltation_depart(const hg_tangent *tangent);

/* Takes off what rounding has left of them across a surface on the velocities that now holds. */
void hg_saltation_trim(const hg_variations *variations, int surface);

/* Projects the variations on the surfaces that hold the motion. */
void hg_saltation_hold(const hg_tangent *tangent);

#endif
