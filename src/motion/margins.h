/* How near a run comes to gaining or losing an event.
 *
 * A margin is a positive number that is read from a watch, and falls to zero in proportion to the
 * distance from a run with other events. */
#ifndef HG_MOTION_MARGINS_H
#define HG_MOTION_MARGINS_H

#include "motion/flow.h"

/* The earlier kinds belong to the smoother side of a border. */
typedef enum {
    HG_MARGIN_DIP,       /* a low point between events: grazing */
    HG_MARGIN_DEPARTURE, /* the slope after a crossing: the onset of sticking */
    HG_MARGIN_AFTER,     /* the value just after an event */
    HG_MARGIN_BEFORE,    /* and just before that of another surface */
    HG_MARGIN_ARRIVAL    /* the square of the slope with which a surface is reached */
} hg_margin_kind;

typedef struct {
    hg_margin_kind kind;
    int surface;
    hg_side side; /* that the motion has */
    hg_side exit; /* and would go to */
    bool climbs;  /* to the next knot */
    double phase; /* a share of the run */
    double value;
} hg_event_margin;

typedef struct {
    hg_event_margin *list;
    int count;
    int capacity;
    const hg_event_margin *like; /* if not NULL, only those of the same watch and kind are listed */
} hg_margins;

/* In scratch memory. */
hg_margins hg_margins_new(hg_context *context, int capacity);

/* Adds one, unless the list is full or wants others. */
void hg_add_margin(hg_margins *margins, hg_event_margin margin);

/* Of the listed ones that are alike, the nearest in phase; or NULL. */
const hg_event_margin *hg_find_margin(const hg_margins *margins, const hg_event_margin *like);

/* Steps a flow that has been started to the time end, and lists its margins. */
hg_status hg_run_for_margins(hg_flow *flow, double end, int most_steps, hg_margins *margins);

#endif
