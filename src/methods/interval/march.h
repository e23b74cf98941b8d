/* A transient by restarted HG, one window at a time. Each window starts from the end of the last,
 * and ends at the first event that its own approximation shows. */
#ifndef HG_METHODS_INTERVAL_MARCH_H
#define HG_METHODS_INTERVAL_MARCH_H

#include "methods/interval/junction.h"
#include "methods/interval/rounds.h"

typedef struct {
    hg_row row;
    hg_junction *now; /* at the end of the window */
    double tol;       /* of each window */
    int iterations;   /* the most on a window, or 0 */
    bool turnings;    /* windows also end where the first entry of the state turns */
    double longest;   /* that a window may be */
    double proposal;

    /* The last window. */
    hg_interval *window;
    int rounds;
    double estimates[HG_NODES]; /* after each of them, beginning with none */
    hg_flow_event *events;      /* at its start */
    int event_count;
} hg_march;

/* In scratch memory. */
hg_march *hg_march_new(hg_frame *frame, hg_field *field);

/* Set tol and longest first. like is as for hg_junction_start. */
hg_status hg_march_start(hg_march *march, double t, const double *state, const hg_regime *like);

/* One window, not past end; now->t equals end exactly on arrival. Polls. */
hg_status hg_march_step(hg_march *march, double end);

#endif
