/* One cycle as a row of intervals. Its side condition is that it ends as it began, but for a shift
 * of the model if it drifts. */
#ifndef HG_METHODS_INTERVAL_CYCLE_H
#define HG_METHODS_INTERVAL_CYCLE_H

#include "methods/interval/trail.h"
#include "orbit/problem.h"

typedef struct {
    hg_row row; /* first, so that its conditions find the rest */
    const hg_problem *problem;
    hg_trail trail;
    hg_goal goal;
    double period;     /* of the forcing, or 0 */
    bool conservative; /* so it is one of a family, and keeps the start of the rough cycle */
    bool closes;       /* else it is a transient from that start */
    hg_side peak;      /* the heading that ends at t = 0 of a free motion */
    double lead;       /* the time before a given start first turns */

    /* From the rough cycle. */
    double *fixed;   /* its start */
    double *amounts; /* of each shift */
    double *normal;  /* of the plane on which a free cycle with a drift begins */
    int *held;       /* the surfaces that hold it throughout */
    int held_count;
} hg_cycle;

/* The rest is to be filled. In scratch memory. */
hg_cycle hg_cycle_new(hg_frame *frame, const hg_problem *problem);

/* Makes the row from the present cycle of the trail, and solves it. In scratch memory. */
bool hg_solve_cycle(hg_cycle *cycle, bool closes, hg_rounds *rounds);

/* Whether it keeps to its regimes, and leaves out only bounces that are negligible. */
bool hg_is_admissible_cycle(const hg_cycle *cycle, double error);

bool hg_is_stable_cycle(hg_cycle *cycle);

/* Writes how far each entry advances in the cycle. */
void hg_cycle_drift(const hg_cycle *cycle, double *drift);

static inline bool hg_drifts_freely(const hg_cycle *cycle) {
    return cycle->trail.shifts.count > 0 && cycle->period == 0.0;
}

static inline double hg_cycle_span(const hg_cycle *cycle) {
    const hg_row *const row = &cycle->row;
    return cycle->period > 0.0
               ? cycle->period
               : hg_start_of(row->pieces[row->count]) - hg_start_of(row->pieces[0]) - cycle->lead;
}

#endif
