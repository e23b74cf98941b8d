/* Orbits that repel so strongly that no trial of a whole period stays near them. Harmonic balance
 * does not mind that, and leads close enough for shooting. */
#ifndef HG_CURVES_SADDLE_H
#define HG_CURVES_SADDLE_H

#include "orbit/orbit_set.h"

/* Adds to the set of a forced model the orbit of so many cycles near a state, if it finds one.
 */
void hg_seek_saddle(hg_orbit_set *orbit_set, const double *state, int cycles);

#endif
