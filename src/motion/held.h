/* The series with a full mass matrix or held surfaces. Term k of the equations is linear in term k
 * of the accelerations and reactions, with the same matrix at every order unless a slip starts. */
#ifndef HG_MOTION_HELD_H
#define HG_MOTION_HELD_H

#include "motion/unknowns.h"

/* Finds term k of the unknowns, after the lower ones. False if they are not determined. */
bool hg_solve_term(hg_taylor *taylor, int k);

/* Factors the system anew, for term k of a starting slip or HG_AS_IF_STUCK. */
bool hg_factor_system(hg_taylor *taylor, int k);

/* The size of what cancels in term k of the equations: all forces of contact and inertia, in the
 * measure of the masses. */
double hg_force_level(const hg_taylor *taylor, int k);

/* That times the mobility of a barrier which is not held: what cancels in its second derivative. */
double hg_cancelling_forces(const hg_taylor *taylor, int surface, int k);

/* What turns a force in that measure into the rate of a slip along an axis. */
double hg_axis_mobility(const hg_taylor *taylor, int axis);

/* False if the reaction of a stuck axis has no place in the equations with their present sides. */
bool hg_axis_acts(const hg_taylor *taylor, int axis);

/* The size that a reaction counts as having at least: the limit of a switch or of a friction. */
double hg_reaction_level(const hg_taylor *taylor, int surface);

#endif
