/* From a seed to the first point of its locus. */
#ifndef HG_BOUNDARIES_SEEDING_H
#define HG_BOUNDARIES_SEEDING_H

#include "boundaries/locus.h"

/* The locus through a seed, in scratch memory, with its described point there unless it is
 * arbitrary; or NULL. */
hg_locus *hg_locus_through(hg_context *context, const hg_area *area, const hg_seed *seed,
                           hg_point *point);

/* Whether its orbit strikes a barrier very often in a cycle, and does not come to rest on one. */
bool hg_rattles(hg_context *context, const hg_area *area, const hg_seed *seed);

/* Whether its orbit is one of a shorter period, as it is where a branch ends on a flip. */
bool hg_repeats_sooner(hg_context *context, const hg_area *area, const hg_seed *seed);

#endif
