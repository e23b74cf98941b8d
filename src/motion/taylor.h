/* The Taylor series of the next step, in s = (time - t) / unit, for the sides of a phase. It knows
 * nothing of events. */
#ifndef HG_MOTION_TAYLOR_H
#define HG_MOTION_TAYLOR_H

#include "motion/held.h"

/* In scratch memory. */
hg_taylor *hg_taylor_new(hg_phase *phase);

/* False if the held surfaces do not determine their reactions. */
bool hg_expand(hg_taylor *taylor);

/* Chooses the motion for the present sides, and compiles its program. */
const hg_program *hg_present_program(hg_taylor *taylor);

/* Only so many terms of the accelerations, and those of the state that follow from them. */
bool hg_expand_briefly(hg_taylor *taylor, int terms);

/* Evaluates the equations on the series at s, in a table of stride 1. Leaves in unknowns by how
 * much the series of each is too large there. */
void hg_probe(const hg_taylor *taylor, double s, double *values);

/* That a table of either motion needs. */
int hg_most_rows(const hg_taylor *taylor);

#endif
