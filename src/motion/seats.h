/* Moving the numbers of a flow into the tables of the lanes, and out again. */
#ifndef HG_MOTION_SEATS_H
#define HG_MOTION_SEATS_H

#include "motion/lane_shape.h"

typedef struct {
    hg_lane_tables tables;
    const hg_lane_model *model;
    int count;         /* of lanes */
    double *constants; /* for each lane, the values of the template's nodes */
    bool *marks;       /* by row */
    hg_routine lent;   /* the series of one lane, as a flow's own */
} hg_seats;

/* One lane, and the flow on it. */
typedef struct {
    hg_seats *seats;
    int lane;
    hg_flow *flow;
    double *constants; /* its own among those of the seats */
    ptrdiff_t first;   /* its place in a table of series */
} hg_seat;

/* In scratch memory. */
void hg_seats_init(hg_context *context, hg_seats *seats, const hg_lane_model *model, int count);

hg_seat hg_seat_of(hg_seats *seats, int lane, hg_flow *flow);

static inline double *hg_seat_cell(const hg_seat *seat, double *table, int cell) {
    return &table[cell * seat->seats->count + seat->lane];
}

static inline double *hg_plan_cell(const hg_seat *seat, int cell) {
    return hg_seat_cell(seat, seat->seats->tables.plan, cell);
}

/* Whether the lanes have the equations for the present sides of a flow. */
bool hg_can_be_seated(const hg_lane_model *model, const hg_phase *phase);

/* The numbers that follow from the sides, and if asked from the parameters too. False if the lanes
 * do not have those equations, or the contacts are nearly redundant. */
bool hg_load_regime(const hg_seat *seat, bool parameters);

/* The watches for the present sides. False if one is known to start with more than one zero. */
bool hg_load_watches(const hg_seat *seat);

void hg_load_state(const hg_seat *seat);
void hg_load_variations(const hg_seat *seat);

/* From the present slate to the flow. If it has moved, it begins a new instant. */
void hg_store_state(const hg_seat *seat);

/* After that, and right after a step: shows the step in the flow. */
void hg_store_step(const hg_seat *seat);

/* After a plan: lets the flow's taylor show the first terms of the rates, or all that the watches
 * need. It lasts until the next lending. */
void hg_lend_series(const hg_seat *seat, bool all);

/* Right after a step that a watch has ended: the first half of the jump in the variations. slope is
 * that of the watch, by the share of the planned step. */
void hg_meet_on_lane(const hg_seat *seat, const hg_watch *trigger, double slope);

/* So that a free lane costs no time. */
void hg_clear_seat(const hg_seat *seat);

#endif
