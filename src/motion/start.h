/* Finding the sides from the state alone: at the start, and where those before lead nowhere. */
#ifndef HG_MOTION_START_H
#define HG_MOTION_START_H

#include "motion/sides.h"

hg_status hg_settle_start(const hg_laws *laws);

/* Before that: reads the sides. Returns whether hg_search_sides can do the rest by itself. */
bool hg_read_start(const hg_laws *laws);

/* At a point where surfaces meet or lose their gradients, such as the target of a sliding mode:
 * takes what is negligible in the state to be zero, and forgets the sides. */
hg_status hg_settle_afresh(const hg_laws *laws);

#endif
