/* The watches of Coulomb's law: a contact sticks while its force is within the limit, and slips
 * while it has a speed. */
#ifndef HG_MOTION_GRIP_WATCH_H
#define HG_MOTION_GRIP_WATCH_H

#include "motion/watcher.h"

/* Adds them, and notes in the grip whether it stands still. The exit of a violation is the side to
 * which it slips, HG_SLIDING to stick, or HG_ON_SURFACE if it has no force at all. */
hg_violation hg_watch_grip(hg_watcher *watcher, const hg_friction *friction);

/* For a step whose slips start in directions that are only aimed at: 0 if none of them moves, 1 if
 * they move as aimed, and -1 if not. */
int hg_judge_aims(hg_watcher *watcher);

#endif
