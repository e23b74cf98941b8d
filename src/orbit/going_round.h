/* The near returns of a motion that may drift, and so need never turn back. */
#ifndef HG_ORBIT_GOING_ROUND_H
#define HG_ORBIT_GOING_ROUND_H

#include "orbit/shooter.h"

/* The most turns, of any one kind, that lie between two states. */
double hg_turns_between(const hg_shifts *shifts, const double *from, const double *to);

/* Whether the motion from a state at t = 0 keeps turning for a while. value is that of the axis. */
bool hg_goes_round(hg_shooter *shooter, const double *state, double value);

/* For a free motion from z: moves that to a state to which it nearly returns but for a shift, and
 * sets its frequency. Fails if it has no return. */
hg_status hg_find_near_return(hg_shooter *shooter, double *z);

/* Moves a state along its free motion by so many steps, and shifts it back. Fails if that comes to
 * rest or to a uniform drift. */
hg_status hg_follow_transient(hg_shooter *shooter, int steps, double *state);

#endif
