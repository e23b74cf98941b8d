/* The boundaries that pass near a point of a sheet.
 *
 * A small ring is followed on the sheet around that point, as a curve in one parameter would be,
 * and its bifurcations are seeds. So nothing need be known of how boundaries meet, or of how one
 * goes on beyond a corner. */
#ifndef HG_BOUNDARIES_RING_H
#define HG_BOUNDARIES_RING_H

#include "boundaries/findings.h"

void hg_look_around(hg_findings *found, const hg_seed *centre);

#endif
