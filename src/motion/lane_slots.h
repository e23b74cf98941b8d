/* Moving the numbers of a flow into the tables of the lanes, and out again. */
#ifndef HG_MOTION_LANE_SLOTS_H
#define HG_MOTION_LANE_SLOTS_H

#include "motion/lane_shape.h"

typedef struct {
    hg_lane_tables tables;
    const hg_lane_model *model;
    int count;         /* of lanes */
    double *constants; /* for each lane, the values of the template's nodes */
    bool *marks;       /* by row */
    hg_routine lent;   /* the series of one lane, as a flow's own */
} hg_lane_slots;

/* One lane, and the flow on it. */
typedef struct {
    hg_lane_slots *slots;
    int lane;
    hg_flow *flow;
    double *constants; /* its own among those of the slots */
    ptrdiff_t first;   /* its place in a table of series */
} hg_lane_slot;

/* In scratch memory. */
void hg_lane_slots_init(hg_context *context, hg_lane_slots *slots, const hg_lane_model *model,
                        int count);

hg_lane_slot hg_lane_slot_of(hg_lane_slots *slots, int lane, hg_flow *flow);

static inline double *hg_lane_slot_cell(const hg_lane_slot *slot, double *table, int cell) {
    return &table[cell * slot->slots->count + slot->lane];
}

static inline double *hg_plan_cell(const hg_lane_slot *slot, int cell) {
    return hg_lane_slot_cell(slot, slot->slots->tables.plan, cell);
}

/* Whether the lanes have the equations for the present sides of a flow. */
bool hg_fits_lanes(const hg_lane_model *model, const hg_phase *phase);

/* The numbers that follow from the sides, and if asked from the parameters too. False if the lanes
 * do not have those equations, or the contacts are nearly redundant. */
bool hg_load_regime(const hg_lane_slot *slot, bool parameters);

/* The watches for the present sides. False if one is known to start with more than one zero. */
bool hg_load_watches(const hg_lane_slot *slot);

void hg_load_state(const hg_lane_slot *slot);
void hg_load_variations(const hg_lane_slot *slot);

/* From the present slate to the flow. If it has moved, it begins a new instant. */
void hg_store_state(const hg_lane_slot *slot);

/* After that, and right after a step: shows the step in the flow. */
void hg_store_step(const hg_lane_slot *slot);

/* After a plan: lets the flow's taylor show the first terms of the rates, or all that the watches
 * need. It lasts until the next lending. */
void hg_lend_series(const hg_lane_slot *slot, bool all);

/* Right after a step that a watch has ended: the first half of the jump in the variations. slope is
 * that of the watch, by the share of the planned step. */
void hg_meet_on_lane(const hg_lane_slot *slot, const hg_watch *trigger, double slope);

/* So that a free lane costs no time. */
void hg_clear_slot(const hg_lane_slot *slot);

#endif
