/* The watches of Coulomb's law: a contact sticks while its force is within the limit, and slips
 * while it has a speed. */
#ifndef HG_MOTION_GRIP_WATCH_H
#define HG_MOTION_GRIP_WATCH_H

#include "motion/watcher.h"

/* Adds them, and notes in the grip whether it stands still. The exit of a violation is the side to
 * which it slips, HG_SLIDING to stick, or HG_ON_SURFACE if it has no force at all. A watch with
 * HG_FREE only ends the step. Its term is
 * positive if a stuck contact is dragged along, whatever its force. */
hg_violation hg_watch_grip(hg_watcher *watcher, const hg_friction *friction);

/* Of a step whose slips are only aimed: the share after which they are just fast enough to have a
 * direction of their own. A wrong aim costs no more than that speed. */
double hg_aimed_share(const hg_watcher *watcher);

#endif
