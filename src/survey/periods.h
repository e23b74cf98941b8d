/* The exact periods of many points of a sweep at once, on the lanes.
 *
 * It serves a motion with one coordinate that is the same backward in time. A point at which
 * anything unusual happens is left to hg_exact_period, which can say what. */
#ifndef HG_SURVEY_PERIODS_H
#define HG_SURVEY_PERIODS_H

#include "orbit/period.h"
#include "pool/run_pool.h"

typedef struct {
    const hg_model *model;
    hg_runs runs;
    hg_run_pool *pool;
    double amplitude;   /* unless the sweep has them */
    size_t first;       /* the point of the first period */
    hg_period *periods; /* omega is NaN where it was not found */
} hg_periods;

/* In scratch memory, for up to so many points at a time. NULL if the sweep needs no exact periods,
 * or the lanes would not pay. */
hg_periods *hg_periods_new(hg_context *context, const hg_model *model, const hg_sweep *sweep,
                           const hg_options *options, size_t most);

hg_status hg_find_periods(hg_periods *job, size_t first, size_t count);

#endif
