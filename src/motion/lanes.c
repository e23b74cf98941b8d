#include "motion/lanes.h"

#include "hgosc/ensemble.h"
#include "motion/lane_slots.h"
#include "motion/stiff_tangent.h"
#include "numerics/pack.h"
#include "numerics/polynomial.h"

#include <math.h>

enum {
    NARROW_LANES = 4,
    PAYING_RIDE = 4, /* fewer steps on a lane do not pay for getting on and off */
    LONGEST_WAIT = 255,
    MOST_ROUNDS = 4,          /* of the search for the sides */
    STEPS_PER_PROJECTION = 32 /* on the surfaces that hold the motion */
};

static const double LEAST_RESCALE = 1e-4; /* of the unit */

typedef struct {
    hg_lane_slot slot;
    hg_rider *rider;
    size_t regime; /* of the phase, when it was loaded */
    size_t version;
    bool vague;              /* the lane cannot tell how a watch starts */
    bool wary;               /* the flow's own watches must judge the next plan */
    bool judged;             /* they have searched the present one for its root */
    const hg_watch *trigger; /* and found this, or NULL */
    double root;
} place;

struct hg_lanes {
    hg_lane_slots slots;
    const hg_lane_code *code;
    place places[HG_MOST_LANES];
    /* A bit for each lane. */
    unsigned taken;
    unsigned waiting;   /* they have business after the next plan */
    unsigned resting;   /* their flows have changed since the plan, so they take no step */
    unsigned off_lanes; /* the lanes lack their equations */
    bool changed;       /* since the values were found */

    hg_watch trigger; /* that a lane has found, without its series */
    hg_lane_listener *listener;
    void *user;
};

int hg_lane_count(void) {
#if HG_HAS_PACKS && defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
        return 1;
    }
#endif
#if HG_HAS_WIDE_PACKS
    return __builtin_cpu_supports("avx512dq") ? HG_MOST_LANES : HG_MOST_LANES / 2;
#else
    return HG_HAS_PACKS ? NARROW_LANES : 1;
#endif
}

/* The widest instructions slow the clock, which graded steps would pay for. */
int hg_lanes_for(const hg_model *model, size_t flows, int width) {
    int count = hg_lane_count();
    if (model->branch_switches != NULL && flows > HG_MOST_LANES / 2) {
        flows = HG_MOST_LANES / 2;
    }
    while (count > NARROW_LANES && (width > 0 ? count > width : flows <= (size_t)count / 2)) {
        count /= 2;
    }
    return width > 0 && count > width ? 1 : count;
}

static const hg_lane_code *code_for(int count) {
#if HG_HAS_WIDE_PACKS
    if (count > NARROW_LANES) {
        return count == HG_MOST_LANES ? &hg_avx512_code : &hg_avx2_code;
    }
#endif
#if HG_HAS_PACKS
    return count == NARROW_LANES ? &hg_narrow_code : NULL;
#else
    (void)count;
    return NULL;
#endif
}

static hg_lanes *new_lanes(hg_context *context, const hg_lane_model *model,
                           const hg_lane_code *code) {
    hg_lanes *const lanes = HG_SCRATCH(context, hg_lanes, 1);
    hg_lane_slots_init(context, &lanes->slots, model, code->count);
    lanes->code = code;
    return lanes;
}

hg_lanes *hg_lanes_new(hg_context *context, const hg_flow *flow, const double *shared, int count) {
    const hg_lane_code *const code = code_for(count);
    const hg_lane_model *const model =
        code != NULL ? hg_lane_model_new(context, flow, shared) : NULL;
    return model != NULL ? new_lanes(context, model, code) : NULL;
}

hg_lanes *hg_lanes_like(hg_context *context, const hg_lanes *others) {
    return new_lanes(context, others->slots.model, others->code);
}

/* Whether the flow has a watch wherever the lanes do: one that rounding decides has none. */
static bool is_fully_watched(const hg_parts *parts) {
    const hg_phase *const phase = parts->phase;
    const hg_watcher *const watcher = &parts->watcher;
    for (int k = 0, w = 0; k < phase->model->surface_count; k++) {
        int count = 0;
        for (; w < watcher->count && watcher->watches[w].surface == k; w++) {
            const double *const c = watcher->watches[w].c;
            count += !watcher->watches[w].climbs &&
                     (c[0] != 0.0 || c[1] != 0.0 || c[2] != 0.0 || c[3] != 0.0);
        }
        const bool sliding = k < hg_first_barrier(phase->model) && phase->sides[k] == HG_SLIDING;
        if (phase->watched[k] && count < 1 + sliding) {
            return false;
        }
    }
    return true;
}

bool hg_rider_wants_lane(const hg_lanes *lanes, hg_rider *rider) {
    if (rider->wait > 0) {
        rider->wait--;
        return false;
    }
    const hg_parts *const parts = rider->flow->parts;
    rider->boarded = rider->flow->steps;
    if (parts->instant.open || rider->unseen) { /* it has only been placed */
        return true;
    }
    const bool stiff = parts->control.taylor_step > 0.0 ||
                       (parts->stiff_tangent != NULL && parts->stiff_tangent->taylor_step > 0.0);
    return !stiff && !hg_is_graded(parts->control.graded) && parts->pace.creeping == 0 &&
           parts->pace.stalls == 0 && rider->boarded + 1 < hg_flow_next_check(rider->flow) &&
           hg_fits_lanes(lanes->slots.model, parts->phase) && is_fully_watched(parts);
}

hg_status hg_rider_refused(hg_rider *rider) {
    const size_t ride = rider->flow->steps - rider->boarded;
    rider->reluctance =
        ride >= PAYING_RIDE ? rider->reluctance / 2 : (2 * rider->reluctance + 1) & LONGEST_WAIT;
    rider->wait = 1 + rider->reluctance;
    HG_TRY(hg_flow_resume(rider->flow));
    rider->unseen = rider->unseen || rider->flow->event_count > 0;
    return HG_OK;
}

static unsigned bit_of(const place *at) {
    return 1U << at->slot.lane;
}

static void read_wishes(hg_lanes *lanes, const place *at) {
    const hg_lane_slot *const slot = &at->slot;
    const hg_rider *const rider = at->rider;
    const hg_phase *const phase = slot->flow->parts->phase;
    const size_t projection = (phase->steps / STEPS_PER_PROJECTION + 1) * STEPS_PER_PROJECTION;
    *hg_plan_cell(slot, HG_AT_END) = rider->end;
    *hg_plan_cell(slot, HG_AT_WAKE) = rider->wake;
    *hg_plan_cell(slot, HG_AT_WAKE_STEP) =
        (double)(phase->held_count > 0 && projection < rider->wake_step ? projection
                                                                        : rider->wake_step);
    hg_lane_tables *const tables = &lanes->slots.tables;
    tables->ceiling_count = rider->ceilings != NULL ? hg_x_count(phase->model) : 0;
    for (int i = 0; rider->ceilings != NULL && i < tables->ceiling_count; i++) {
        *hg_lane_slot_cell(slot, tables->ceilings, i) = rider->ceilings[i];
    }
}

/* Whether a change of sides may call for more than that each watch starts right: what is held may
 * have been knocked off, and friction has laws of its own for a body that hardly moves. */
static bool needs_laws(const hg_parts *parts) {
    const hg_phase *const phase = parts->phase;
    bool needs = parts->instant.search.changed && phase->held_count > 0;
    for (int k = 0; k < phase->model->switch_count; k++) {
        const hg_surface *const kind = &phase->model->kinds[k];
        needs = needs || phase->straining[k] ||
                (phase->notes[k].touched && kind->can_hold && kind->order == 1);
    }
    return needs;
}

/* Brings a lane up to date with its flow. */
static void load(hg_lanes *lanes, place *at) {
    const hg_lane_slot *const slot = &at->slot;
    const hg_parts *const parts = slot->flow->parts;
    const hg_phase *const phase = parts->phase;
    if (at->regime < phase->started) {
        *hg_plan_cell(slot, HG_AT_START) = parts->pace.start_time;
        *hg_plan_cell(slot, HG_AT_LAST_STEP) = (double)hg_flow_next_check(slot->flow);
    }
    if (at->regime != phase->regime && !hg_load_regime(slot, at->regime < phase->started)) {
        lanes->off_lanes |= bit_of(at);
    }
    lanes->changed = lanes->changed || at->regime != phase->regime || at->version != phase->version;
    at->regime = phase->regime;
    at->version = phase->version;
    at->vague = !hg_load_watches(slot);
    at->wary = at->vague || needs_laws(parts);
    hg_load_state(slot);
    if (at->wary || parts->instant.open || at->rider->unseen ||
        (lanes->off_lanes & bit_of(at)) != 0) {
        lanes->waiting |= bit_of(at);
    }
}

int hg_lanes_board(hg_lanes *lanes, hg_rider *rider) {
    const int lane = hg_first_bit(~lanes->taken);
    place *const at = &lanes->places[lane];
    *at = (place){.slot = hg_lane_slot_of(&lanes->slots, lane, rider->flow), .rider = rider};
    rider->flow->parts->taylor->motion = &lanes->slots.lent;
    lanes->taken |= bit_of(at);
    load(lanes, at);
    read_wishes(lanes, at);
    return lane;
}

static void vacate(hg_lanes *lanes, const place *at) {
    hg_clear_slot(&at->slot);
    lanes->taken &= ~bit_of(at);
    lanes->waiting &= ~bit_of(at);
    lanes->resting &= ~bit_of(at);
    lanes->off_lanes &= ~bit_of(at);
}

void hg_lanes_leave(hg_lanes *lanes, int lane) {
    hg_store_state(&lanes->places[lane].slot);
    vacate(lanes, &lanes->places[lane]);
}

/* False if the rider has left. */
static bool tell(hg_lanes *lanes, const place *at, hg_lane_news news, hg_status status) {
    const bool stays =
        lanes->listener(lanes->user, at->slot.lane, news, status) && news <= HG_LANE_WARNS;
    if (!stays) {
        vacate(lanes, at);
    }
    return stays;
}

/* After the laws have acted. False if the rider has left, as it does if they have failed. */
static bool survives_laws(hg_lanes *lanes, const place *at, int warnings) {
    const hg_parts *const parts = at->slot.flow->parts;
    if (parts->instant.status != HG_OK || parts->instant.search.round > MOST_ROUNDS) {
        return tell(lanes, at, HG_LANE_REFUSES, HG_OK);
    }
    return hg_warning_count(parts->phase->context) == warnings ||
           tell(lanes, at, HG_LANE_WARNS, HG_OK);
}

/* Whether a barrier is near while others hold: rounding there is weighed by their forces. */
static bool is_crowded(const hg_parts *parts) {
    const hg_phase *const phase = parts->phase;
    bool crowded = false;
    for (int k = hg_first_barrier(phase->model);
         k < phase->model->surface_count && phase->held_count > 0; k++) {
        const hg_operand *const g = hg_surface_series(parts->taylor, k);
        crowded =
            crowded || (hg_is_struck(phase->model, k) && phase->sides[k] != HG_SLIDING &&
                        !(g->scale * hg_series(parts->taylor, g->row)[0] + g->offset >
                          HG_CLEAR_OF_ZERO * (fabs(g->offset) + phase->largest[HG_POSITIONS])));
    }
    return crowded;
}

/* One round of the flow's own search, on the series of the lane. True if its step stands. */
static bool judge(hg_lanes *lanes, place *at, bool finds_root) {
    hg_parts *const parts = at->slot.flow->parts;
    hg_instant *const instant = &parts->instant;
    const int warnings = hg_warning_count(parts->phase->context);
    if (is_crowded(parts)) {
        return tell(lanes, at, HG_LANE_REFUSES, HG_OK);
    }
    hg_flow_reopen(at->slot.flow);
    bool settled = false;
    instant->status = hg_mend_sides(&parts->laws, &instant->search, &settled);
    if (!survives_laws(lanes, at, warnings)) {
        return false;
    }
    if (!settled) {
        lanes->resting |= bit_of(at);
        return false;
    }
    if (!is_fully_watched(parts)) {
        return tell(lanes, at, HG_LANE_REFUSES, HG_OK);
    }
    if (!finds_root) {
        return true;
    }
    (void)hg_load_watches(&at->slot);
    at->judged = true;
    at->root = 1.0;
    at->trigger = hg_first_event(&parts->watcher, &at->root);
    *hg_plan_cell(&at->slot, HG_AT_ROOT) =
        at->trigger != NULL ? fmin(hg_polished_root(at->trigger, at->root), 1.0) : INFINITY;
    return true;
}

/* A step far shorter than the unit is planned again with a shorter one. */
static void rescale(hg_lanes *lanes, const place *at) {
    hg_parts *const parts = at->slot.flow->parts;
    const double reach = *hg_plan_cell(&at->slot, HG_AT_REACH);
    if ((lanes->off_lanes & bit_of(at)) == 0 && reach > LEAST_RESCALE && reach <= HG_LEAST_REACH &&
        ++parts->instant.search.round <= MOST_ROUNDS) {
        parts->taylor->unit *= reach;
        lanes->resting |= bit_of(at);
    } else {
        (void)tell(lanes, at, HG_LANE_REFUSES, HG_OK);
    }
}

static void show(hg_lanes *lanes, const place *at) {
    at->rider->unseen = false;
    if (!tell(lanes, at, HG_LANE_SHOWS, HG_OK)) {
        return;
    }
    if (at->regime < at->slot.flow->parts->phase->started) {
        lanes->resting |= bit_of(at);
    }
}

/* Between the plan and the step: ends the instant before it, and shows the last step. */
static void attend_plan(hg_lanes *lanes, place *at, hg_lane_doubts doubts) {
    hg_flow *const flow = at->slot.flow;
    lanes->waiting &= ~bit_of(at);
    hg_store_state(&at->slot);
    if (((doubts.unfit | lanes->off_lanes) & bit_of(at)) != 0) {
        rescale(lanes, at);
        return;
    }
    const bool unclear = at->vague || (doubts.unclear & bit_of(at)) != 0;
    const bool doubtful = at->wary || unclear;
    at->wary = at->vague = false;
    hg_lend_series(&at->slot, doubtful);
    if (doubtful && !judge(lanes, at, unclear)) {
        return;
    }
    if (flow->parts->instant.open) {
        hg_flow_close(flow);
        at->rider->unseen = at->rider->unseen || flow->event_count > 0;
    }
    if (at->rider->unseen) {
        show(lanes, at);
    }
    if ((lanes->taken & bit_of(at)) != 0) {
        hg_load_variations(&at->slot);
        read_wishes(lanes, at);
    }
}

/* The watch that has ended the step of a lane. Notes what it has reached. */
static const hg_watch *find_trigger(hg_lanes *lanes, const place *at, double *slope) {
    const hg_parts *const parts = at->slot.flow->parts;
    if (at->judged) {
        hg_note_arrivals(&parts->watcher, at->trigger, at->root);
        *slope = hg_polynomial_slope(at->trigger->c, HG_DEGREE, at->root);
        return at->trigger;
    }
    const hg_lane_watch *const watch =
        &lanes->slots.tables.shape.watches[(int)*hg_plan_cell(&at->slot, HG_AT_TRIGGER)];
    const int side = (int)parts->phase->sides[watch->surface];
    const int exits[] = {-side, side, HG_ABOVE, HG_BELOW}; /* by kind */
    lanes->trigger.surface = watch->surface;
    lanes->trigger.exit = (hg_side)exits[watch->kind];
    lanes->trigger.climbs = watch->kind == HG_WATCH_KNOT;
    if (watch->kind == HG_WATCH_SIDE) {
        hg_pin(parts->phase, watch->surface, 1);
    }
    *slope = *hg_plan_cell(&at->slot, HG_AT_SLOPE);
    return &lanes->trigger;
}

/* After a step that has reached an event or the end, or that is wanted. */
static void attend_step(hg_lanes *lanes, place *at, hg_lane_steps steps) {
    const hg_lane_slot *const slot = &at->slot;
    hg_phase *const phase = slot->flow->parts->phase;
    const bool triggered = (steps.triggered & bit_of(at)) != 0;
    const bool ended = (steps.ended & bit_of(at)) != 0;
    hg_store_state(slot);
    hg_store_step(slot);
    at->version = phase->version;
    at->rider->unseen = ended || (steps.woken & bit_of(at)) != 0;
    lanes->waiting |= bit_of(at);
    if (!triggered && !ended && phase->held_count == 0) {
        return;
    }
    if (ended) {
        phase->t = at->rider->end;
        phase->time_low = 0.0;
        hg_state_changed(phase);
    }
    double slope = 0.0;
    const hg_watch *const trigger = triggered ? find_trigger(lanes, at, &slope) : NULL;
    if (triggered && slot->flow->tangent != NULL) {
        hg_meet_on_lane(slot, trigger, slope);
    }
    const int warnings = hg_warning_count(phase->context);
    phase->steps--; /* it is counted on arrival */
    const hg_status status = hg_flow_arrive(slot->flow, trigger);
    if (status != HG_OK) {
        (void)tell(lanes, at, HG_LANE_FAILS, status);
    } else if (survives_laws(lanes, at, warnings)) {
        load(lanes, at);
    }
}

static void refuse(hg_lanes *lanes, unsigned which) {
    for (; which != 0; which &= which - 1) {
        const place *const at = &lanes->places[hg_first_bit(which)];
        hg_store_state(&at->slot);
        (void)tell(lanes, at, HG_LANE_REFUSES, HG_OK);
    }
}

void hg_lanes_step(hg_lanes *lanes, hg_lane_listener *listener, void *user) {
    hg_lane_tables *const tables = &lanes->slots.tables;
    lanes->listener = listener;
    lanes->user = user;
    const bool both = lanes->code->count > NARROW_LANES || tables->shape.columns > 0 ||
                      lanes->taken >> (NARROW_LANES / HG_PACKS) != 0;
    tables->pack_count = both ? HG_PACKS : 1;
    if (lanes->changed) {
        lanes->code->evaluate(tables);
        lanes->changed = false;
    }
    const hg_lane_doubts doubts = lanes->code->plan(tables, lanes->taken);
    const unsigned attended = lanes->waiting | doubts.unfit | doubts.unclear;
    for (unsigned left = attended; left != 0; left &= left - 1) {
        attend_plan(lanes, &lanes->places[hg_first_bit(left)], doubts);
    }
    if (lanes->taken == 0) {
        return;
    }
    const hg_lane_steps steps = lanes->code->advance(tables, lanes->taken & ~lanes->resting);
    refuse(lanes, steps.refused);
    double *const last = tables->now;
    tables->now = tables->next;
    tables->next = last;
    for (; lanes->resting != 0; lanes->resting &= lanes->resting - 1) {
        load(lanes, &lanes->places[hg_first_bit(lanes->resting)]);
        lanes->changed = true;
    }
    for (unsigned left = steps.triggered | steps.ended | steps.woken; left != 0; left &= left - 1) {
        attend_step(lanes, &lanes->places[hg_first_bit(left)], steps);
    }
    refuse(lanes, steps.leaving & lanes->taken);
    for (unsigned left = attended; left != 0; left &= left - 1) {
        lanes->places[hg_first_bit(left)].judged = false;
    }
}
