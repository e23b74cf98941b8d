/* An instant between two windows of a march: which regime follows an event, and with what jumps.
 *
 * A switch is crossed, and holds if that fails; static friction holds first, and so does that of a
 * barrier. A barrier is struck, and holds when the bounces have died out. Whether a regime fails is
 * seen from the next window. */
#ifndef HG_METHODS_INTERVAL_JUNCTION_H
#define HG_METHODS_INTERVAL_JUNCTION_H

#include "methods/interval/jumps.h"
#include "motion/report.h"

/* Of the largest speed. Slower bounces rise by the square of this, and are left out. */
#define HG_LAST_BOUNCE 2e-6

typedef struct {
    hg_side before; /* in the last window */
    int visits;     /* changes of side since then */
    bool jumped;
    bool struck;  /* so that it counts as an impact */
    bool resting; /* its jumps have accumulated */
    double impulse;
    double delay; /* until those that were left out would have ended */
    double last;  /* the time of its last jump, and the flights before it */
    double flights[3];
} hg_surface_note;

typedef struct {
    hg_field *field;
    const hg_frame *frame;
    hg_jumper *jumper;
    double *restitutions; /* by barrier */

    double t;
    double *state;
    hg_regime regime;
    double error;   /* of the state, over the scales */
    double *shared; /* the rounding that each entry has from the others */
    bool first;     /* no window has been passed */
    hg_jump *jumps;
    hg_jump **last_jump;
    bool *touched; /* by surface: the state is on it */
    bool *fired;   /* by reset */
    hg_surface_note *notes;
} hg_junction;

/* In scratch memory. */
hg_junction *hg_junction_new(hg_field *field, const hg_frame *frame);

/* Finds the regime, after moving the state onto any barrier that it is beyond. like is NULL, or the
 * regime that an approximate state was taken from. */
hg_status hg_junction_start(hg_junction *now, double t, const double *state, const hg_regime *like);

/* Begins the instant at the end of a window, and resolves the event that ended it, if one did. */
hg_status hg_junction_arrive(hg_junction *now, const hg_interval *window, double t, double error);

/* Resolves a watch that fails from the start of the next window. *doubtful is set instead if the
 * state says otherwise, or the sides go round in a circle: a shorter window will tell. */
hg_status hg_junction_mend(hg_junction *now, hg_watched watch, bool *doubtful);

/* The net changes, once the next window has confirmed them. Writes at most two for each surface. */
int hg_junction_events(const hg_junction *now, hg_flow_event *events);

#endif
