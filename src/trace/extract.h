/* The part of a trace that some roots and the function's branches need. */
#ifndef HG_TRACE_EXTRACT_H
#define HG_TRACE_EXTRACT_H

#include "trace/trace.h"

/* A condition that the function has met, and the path that led to it. */
typedef struct {
    hg_quantity path;
    hg_quantity condition;
} hg_fork;

typedef struct {
    hg_recording trace; /* only for evaluating; it shares the tables of the whole */
    hg_quantity *roots;
    hg_fork *forks;
    int fork_count;
    unsigned long long
        structure; /* a hash that changes with the operations, but not their numbers */
} hg_extract;

hg_extract hg_extracted(const hg_recording *trace, const hg_quantity *roots, int count,
                        const hg_fork *forks, int fork_count);

#endif
