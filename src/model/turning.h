/* Where a motion turns, if its first entry may slide on for ever. */
#ifndef HG_MODEL_TURNING_H
#define HG_MODEL_TURNING_H

#include "model/shifts.h"

/* The model itself, unless its first entry is the pivot of a slide. Then a copy in kept memory,
 * whose turning switch is on the rate of the first entry that no shift is measured by, with the
 * slides taken out. */
const hg_model *hg_model_turning_apart(hg_context *context, const hg_model *model,
                                       const hg_shifts *shifts);

#endif
