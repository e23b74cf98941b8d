/* Many runs of one model, on all cores and their vector lanes, with Ctrl-C.
 *
 * A run is carried by a member, whose memory is the caller's. So it can be set down after any step
 * and taken up by another thread, and between slices of time no thread owns anything. Whether a
 * step is taken on a lane follows from the run's own past alone. */
#ifndef HG_POOL_RUN_POOL_H
#define HG_POOL_RUN_POOL_H

#include "motion/lanes.h"
#include "pool/runs.h"
#include "pool/tally.h"

typedef struct {
    size_t run;
    size_t label;        /* its place in the tally; at first the same */
    hg_context *context; /* for failures */
    hg_flow *flow;
    double *parameters;
    hg_rider rider; /* the end, and the steps that visit must see; at first none */
    size_t events;  /* counted against max_events */
    bool done;      /* set by begin or visit */
    void *memory;   /* for the hooks: left as the last run left it */

    bool warned;
} hg_member;

/* What is done with each run. The functions are called on any thread. */
typedef struct {
    /* Starts the flow, and sets the rider. */
    hg_status (*begin)(void *user, hg_member *member);
    /* After every step that has events, or that the rider asks for, and after some others. */
    hg_status (*visit)(void *user, hg_member *member);
    void (*fail)(void *user, const hg_member *member); /* or NULL */
    void *user;
    size_t memory;    /* bytes for each member */
    bool tangent;     /* the flows carry their variations by the start, on the lanes too */
    bool orthonormal; /* and visit makes those orthonormal */
    bool turnings;
    bool periods;  /* the runs are of a period or so: see hg_flow_options */
    bool in_order; /* a run begins when the one before it has ended */
} hg_run_hooks;

typedef struct hg_run_pool hg_run_pool;

/* In scratch memory, for up to so many runs at a time. The runs must have passed hg_run_count. */
hg_run_pool *hg_run_pool_new(hg_context *context, const hg_model *model, const hg_runs *runs,
                             const hg_run_hooks *hooks, size_t most);

/* Only then may begin leave a flow with hg_flow_place, and set the rider's unseen. */
bool hg_run_pool_has_lanes(const hg_run_pool *pool);

/* Does runs 0 to count - 1. tally may be NULL; else its points are the measure of progress, and so
 * many of them have been done before. */
hg_status hg_run_pool_run(hg_run_pool *pool, size_t count, hg_tally *tally, size_t before);

/* All of the above for count runs, with the warning of their tally. */
hg_status hg_do_runs(hg_context *context, const hg_model *model, const hg_runs *runs,
                     const hg_run_hooks *hooks, size_t count);

#endif
