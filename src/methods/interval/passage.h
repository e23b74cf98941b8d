/* One march over a span of time, with the motion and the events that are kept of it. */
#ifndef HG_METHODS_INTERVAL_PASSAGE_H
#define HG_METHODS_INTERVAL_PASSAGE_H

#include "hgosc/simulate.h"
#include "methods/interval/rounds.h"

typedef struct {
    double t;
    hg_event_kind kind;
    int number;   /* of its surface, as users count them */
    size_t piece; /* of the motion, that starts there */
    double impulse;
} hg_passage_event;

typedef struct {
    hg_motion motion;
    hg_motion first_order;
    hg_motion forces; /* on the user's barriers, if there are any */
    hg_passage_event *events;
    size_t event_count;
    hg_status status; /* with a message, if it stopped short */
    const char *message;
    double omitted;             /* the height of bounces that were left out, over the scale */
    int rounds;                 /* the most on a window */
    double estimates[HG_NODES]; /* the largest of a window's own errors after each, from none */
} hg_passage;

/* tol is that of each window. Passages of different number have different windows, and so their own
 * rounding. The arrays are kept memory. */
hg_passage hg_pass(hg_frame *frame, hg_field *field, const double span[2], const double *start,
                   const hg_simulate_options *options, hg_goal goal, int number);

void hg_passage_discard(hg_context *context, hg_passage *passage);

#endif
