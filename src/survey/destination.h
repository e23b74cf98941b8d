/* Following starts until a known set captures them, or they repeat themselves. */
#ifndef HG_SURVEY_DESTINATION_H
#define HG_SURVEY_DESTINATION_H

#include "survey/limit_sets.h"
#include "survey/returns.h"

enum { HG_TIMED_RETURNS = 2048 };

typedef struct {
    size_t label; /* the caller's, for the tally */
    int set;      /* that has captured it, from 1 */
    bool settled;
    bool steady; /* a traced run has ended at rest, or in a uniform drift */
    bool failed;
    bool barred; /* it could not start */
    size_t returns;
    double time;
    double *state;  /* the start; afterwards the last return */
    double *scales; /* the sizes that the entries have had */
} hg_destination;

typedef struct {
    const hg_model *model;
    const hg_limit_sets *limit_sets;
    hg_run_pool *pool;
    double period; /* of the forcing, or 0 */
    const hg_scales *scales;
    double escape; /* a state past this size is lost */

    /* Of the present call. */
    hg_destination *destinations;
    size_t returns;
    double *trace;
    double *times; /* of the returns of that, in a ring */
} hg_follower;

/* In scratch memory. */
hg_follower *hg_follower_new(hg_context *context, const hg_model *model, const hg_runs *runs,
                             const hg_limit_sets *limit_sets, double period, size_t most);
hg_destination *hg_destinations_new(hg_context *context, int size, size_t count);

/* For at most so many returns each. trace is NULL, or takes those of a single start. tally and
 * before are as for hg_run_pool_run. */
void hg_follow(hg_context *context, hg_follower *follower, hg_destination *destinations,
               size_t count, size_t returns, double *trace, hg_tally *tally, size_t before);

#endif
