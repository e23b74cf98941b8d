/* The accelerations and the reactions as expressions in t, x and v, whichever surfaces are held.
 *
 * Whether surface k is held is a further parameter, 0 or 1, with the index parameter_count + k.
 * The expressions are to be read with 0 for each acceleration, contact force and sliding switch. */
#ifndef HG_MODEL_EXPLICIT_H
#define HG_MODEL_EXPLICIT_H

#include "model/model.h"

#include <stdint.h>

typedef struct {
    int *accelerations;
    /* By surface. */
    int *reactions;
    int *places;         /* among those that may be held; -1 if it may not */
    uint64_t *conflicts; /* a bit for each place that it cannot be held with */
    int *pivots;         /* its mobility, while the surfaces before it are held or not */
    int *free_pivots;    /* and without them */
} hg_explicit_form;

/* Adds to the tape of a model with diagonal masses. No surface may be held if that would make the
 * tape far longer, or unless holding is set. watched is by surface. */
hg_explicit_form hg_make_explicit(hg_context *context, hg_model *model, const bool *watched,
                                  bool holding);

#endif
