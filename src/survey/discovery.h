/* What a run that no known set captures has ended on. */
#ifndef HG_SURVEY_DISCOVERY_H
#define HG_SURVEY_DISCOVERY_H

#include "survey/destination.h"

typedef struct {
    hg_context *context;
    const hg_runs *runs;
    hg_follower *follower;
    hg_limit_sets *limit_sets;
    size_t returns; /* for which a start is followed before it comes here */
} hg_explorer;

/* Follows it further, and sets destination->set: to a known set, to a new one, or to 0 if the run
 * settles on nothing that attracts. */
void hg_discover(const hg_explorer *explorer, hg_destination *destination);

#endif
