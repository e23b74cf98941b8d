/* How often a free orbit goes round in its period. */
#ifndef HG_ORBIT_LAPS_H
#define HG_ORBIT_LAPS_H

#include "orbit/shot.h"

/* Its period over its least period. The point is described, and the shooter has no mirror. */
int hg_count_laps(hg_shooter *shooter, hg_point *point);

/* How often its first coordinate rises through the middle of its range, or the turns of a rotation.
 * That is what a doubling of the period doubles, and so stands for the cycles of a forced orbit.
 * The point was measured last. */
int hg_count_swings(hg_shooter *shooter, hg_point *point);

#endif
