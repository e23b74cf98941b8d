/* Where to try a translation. */
#ifndef HG_TRACE_PROBES_H
#define HG_TRACE_PROBES_H

#include "trace/extract.h"

typedef struct {
    const hg_fork *forks;
    int fork_count; /* -1 for no search */
    int state_count;
    const double *parameters;
    const double *start; /* NULL, or t and the state near which the function is meant to work */
    double end_time;
} hg_probe_request;

typedef struct {
    double *points; /* one after the other */
    int count;
    int needed; /* so many of the first cover the sides, and some of the scales */
} hg_probes;

/* Points on all scales, around the numbers in the trace and the start, and on both sides of each
 * condition as far as a search finds those. They are fixed, and use no random numbers. */
hg_probes hg_find_probes(const hg_recording *trace, const hg_probe_request *request);

#endif
