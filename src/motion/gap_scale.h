/* mu compares two forces, so the gap must be a distance in the units of the slip. Where the
 * coordinates are plainly Cartesian that can be tested. */
#ifndef HG_MOTION_GAP_SCALE_H
#define HG_MOTION_GAP_SCALE_H

#include "motion/geometry.h"

/* Warns if, in the coordinates of a slanted barrier, its slip has a gradient at right angles to
 * that of the gap but of another length. */
void hg_check_gap_scale(hg_geometry *geometry, const hg_friction *friction);

#endif
