/* From a solved cycle to the solution that users get, which starts at t = 0. */
#ifndef HG_METHODS_INTERVAL_CYCLE_MOTION_H
#define HG_METHODS_INTERVAL_CYCLE_MOTION_H

#include "methods/interval/cycle.h"

/* Replaces any earlier one, and sets the start of the problem. home is a state near which an orbit
 * with a drift is to start. */
void hg_record_cycle(const hg_cycle *cycle, const hg_rounds *rounds, const double *home,
                     hg_solution *solution);

#endif
