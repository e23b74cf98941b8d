/* Whether Coulomb's law allows other accelerations than those that were found, as it does in
 * Painleve's paradox and where a body wedges. */
#ifndef HG_MOTION_RIVALS_H
#define HG_MOTION_RIVALS_H

#include "motion/collision.h"
#include "motion/taylor.h"

/* Warns with HG_NOT_UNIQUE if it does. The next step must be planned. */
void hg_check_rivals(hg_collision *collision, const hg_taylor *taylor);

#endif
