/* Which runs there are, and room for their results. */
#ifndef HG_POOL_RUNS_H
#define HG_POOL_RUNS_H

#include "hgosc/ensemble.h"
#include "motion/flow.h"

const double *hg_start_of(const hg_model *model, const hg_runs *runs, size_t run);

/* Abandons the work if the numbers would be too many. */
double *hg_keep_for_runs(hg_context *context, size_t count, double each);

void hg_fill_with_nan(double *values, size_t count);

#endif
