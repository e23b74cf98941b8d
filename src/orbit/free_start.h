/* Where the search for a limit cycle starts if the user has not said. */
#ifndef HG_ORBIT_FREE_START_H
#define HG_ORBIT_FREE_START_H

#include "orbit/scales.h"

/* Writes the state at rest, with this first entry. */
void hg_start_with(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_scales *scales, double first, double *state);

/* Whether a first entry of 1, the default Amplitude, is a start of a fair size for this model. */
bool hg_unit_start_suits(const hg_scales *scales);

/* Writes one of a few starts about the centre: first one length out, and then nearer and further.
 * False past the last. */
bool hg_free_start(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_scales *scales, int index, double *state);

/* Writes the first of those from which the motion settles on a limit cycle, if there is one. */
bool hg_find_cycle_start(hg_context *context, const hg_model *model, const double *parameters,
                         const hg_scales *scales, double *state);

#endif
