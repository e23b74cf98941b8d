/* The expressions that make up a model: all that a proof about it must take in. */
#ifndef HG_MODEL_ROOTS_H
#define HG_MODEL_ROOTS_H

#include "model/model.h"

/* Its residuals, then its gaps, the conditions of its resets, mu and the slips of its frictions at
 * barriers, and last the values that resets assign. */
int hg_root_count(const hg_model *model);
int hg_root(const hg_model *model, int index);

int hg_rough_barrier_count(const hg_model *model);

/* Marks the nodes that those need, and returns the last plus 1. */
int hg_mark_used(const hg_model *model, bool *used);

#endif
