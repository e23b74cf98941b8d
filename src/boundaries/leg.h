/* Following a locus one way, until it leaves the rectangle, closes, ends or meets a corner. */
#ifndef HG_BOUNDARIES_LEG_H
#define HG_BOUNDARIES_LEG_H

#include "boundaries/findings.h"
#include "boundaries/locus.h"

/* Appends the points after this one to a track that ends with it, and sets that end. The landmarks
 * on the way go to the findings. */
void hg_follow_leg(hg_findings *found, hg_locus *locus, hg_point *point, hg_track *track);

#endif
