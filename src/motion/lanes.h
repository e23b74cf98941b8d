/* Steps of several flows at once, with vector instructions.
 *
 * Each lane has its own time, step, parameters and sides, and what it computes depends neither on
 * the others nor on their number. The lanes expand the series, find the first root and advance. The
 * contact laws stay those of the flow, which they call at an event, and to which they lend their
 * series where a watch is in doubt. They refuse what needs a closer look at the series themselves:
 * a singular point, events that accumulate, contacts that crowd each other, a stiff step.
 *
 * With variations they carry those by the start; the column of the parameter means nothing. */
#ifndef HG_MOTION_LANES_H
#define HG_MOTION_LANES_H

#include "motion/flow.h"

enum { HG_MOST_LANES = 16 };

/* A flow, and the steps that its owner wants to see besides those with events. */
typedef struct {
    hg_flow *flow;
    double end;       /* no step goes past it, and the one that reaches it is shown */
    double wake;      /* one that reaches this time */
    size_t wake_step; /* the one with this count */
    double *ceilings; /* NULL, or by entry of x: one in which its size may pass this */

    /* Zero at the start of a run. */
    bool unseen; /* its last step is still to be shown */
    int wait;    /* steps before it tries the lanes again */
    int reluctance;
    size_t boarded; /* at this step */
} hg_rider;

typedef enum {
    HG_LANE_SHOWS,   /* the flow is as after hg_flow_step, and it or the rider may be changed */
    HG_LANE_WARNS,   /* it has left a warning in its context */
    HG_LANE_REFUSES, /* it has left its lane, and needs hg_rider_refused */
    HG_LANE_FAILS    /* it has left its lane, with this status */
} hg_lane_news;

/* Returns whether the rider stays. */
typedef bool hg_lane_listener(void *user, int lane, hg_lane_news news, hg_status status);

typedef struct hg_lanes hg_lanes;

/* The number of lanes for so many flows, at most width unless that is 0. It is 1 for none. */
int hg_lanes_for(const hg_model *model, size_t flows, int width);

/* In scratch memory, for flows like this one. shared holds the parameters that they all have, and
 * NaN for the others. NULL if the lanes cannot take them. */
hg_lanes *hg_lanes_new(hg_context *context, const hg_flow *flow, const double *shared, int count);

/* More of the same, for another thread. */
hg_lanes *hg_lanes_like(hg_context *context, const hg_lanes *others);

/* Before each step by itself: whether to take it on a lane instead. That follows from the flow's
 * own past alone. */
bool hg_rider_wants_lane(const hg_lanes *lanes, hg_rider *rider);

/* Returns the lane; one must be free. */
int hg_lanes_board(hg_lanes *lanes, hg_rider *rider);

/* One step of all. The listener hears of each at once, and must not call the lanes. */
void hg_lanes_step(hg_lanes *lanes, hg_lane_listener *listener, void *user);

/* The flow can then board any lanes of the same model again, as if it had not left. */
void hg_lanes_leave(hg_lanes *lanes, int lane);

/* Lets the flow go on by itself. If unseen is then set, its last step is to be shown. */
hg_status hg_rider_refused(hg_rider *rider);

#endif
