#include "motion/report.h"

#include "model/switches.h"
#include "numerics/precision.h"

typedef struct {
    hg_geometry *geometry;
    bool turnings;
    hg_flow_event *events;
    int count;
} list;

/* True if two switches that fired together are one surface, typed in two ways. */
static bool same_surface(hg_geometry *geometry, int first, int second) {
    hg_context *const context = geometry->phase->context;
    const hg_model *const model = geometry->phase->model;
    if (model->kinds[first].order != model->kinds[second].order) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(context);
    const hg_op by = model->kinds[first].order == 1 ? HG_OP_VELOCITY : HG_OP_POSITION;
    double *const normal = HG_SCRATCH(context, double, 2 * model->equation_count);
    double *const other = normal + model->equation_count;
    hg_surface_push(geometry, first, by, 1.0, normal, 1);
    hg_surface_push(geometry, second, by, 1.0, other, 1);
    const double cosine_squared = hg_surface_dot(geometry, second, by, normal, 1) *
                                  hg_surface_dot(geometry, first, by, other, 1);
    hg_release(context, mark);
    return cosine_squared > 1.0 - HG_SINGULAR_PIVOT;
}

static bool is_requested(const list *found, int k) {
    const hg_model *const model = found->geometry->phase->model;
    bool requested = found->turnings && k == model->turning_switch;
    for (int e = 0; e < model->source.event_count; e++) {
        requested = requested || model->event_switches[e] == k;
    }
    return requested;
}

static void report(list *found, hg_event_kind kind, int k) {
    const hg_phase *const phase = found->geometry->phase;
    const bool merges = kind == HG_EVENT_CROSS && !hg_is_of_friction(phase->model, k);
    for (int e = 0; merges && e < found->count; e++) {
        hg_flow_event *const other = &found->events[e];
        if (other->surface < hg_first_barrier(phase->model) &&
            same_surface(found->geometry, other->surface, k)) {
            if (!is_requested(found, k)) {
                return;
            }
            if (other->kind == HG_EVENT_CROSS && !is_requested(found, other->surface)) {
                other->surface = k;
                other->heading = -(int)phase->notes[k].before;
                return;
            }
        }
    }
    const hg_note *const note = &phase->notes[k];
    const int heading = note->before == HG_ABOVE || note->before == HG_BELOW
                            ? -(int)note->before
                            : (phase->sides[k] == HG_BELOW ? -1 : 1);
    found->events[found->count++] =
        (hg_flow_event){kind, k, kind == HG_EVENT_REST ? note->delay : 0.0, heading,
                        kind == HG_EVENT_IMPACT ? note->impulse : 0.0};
}

static bool is_corner_of_table(const hg_phase *phase, int k) {
    const hg_knot_row *const knot_row = phase->model->kinds[k].knot_row;
    return knot_row != NULL && knot_row->table != NULL &&
           !hg_spline_jumps_at(knot_row->table, (size_t)phase->knots[k]);
}

/* A change of side that is no jump of what the switch is on, unless the caller watches for those.
 */
static bool is_crossing(const list *found, int k) {
    const hg_phase *const phase = found->geometry->phase;
    const bool requested = is_requested(found, k);
    if (phase->notes[k].reset || is_corner_of_table(phase, k)) {
        return false;
    }
    return phase->notes[k].touched ? requested || k < phase->model->switch_count
                                   : requested && k != phase->model->turning_switch;
}

static void report_side(list *found, int k) {
    const hg_phase *const phase = found->geometry->phase;
    const hg_note *const note = &phase->notes[k];
    const hg_side side = phase->sides[k];
    const bool can_hold = phase->model->kinds[k].can_hold;
    const bool held = side == HG_SLIDING || side == HG_ON_SURFACE || phase->straining[k];
    const bool barrier = k >= hg_first_barrier(phase->model);
    const bool was_held = note->before == HG_SLIDING || (note->before == HG_ON_SURFACE && can_hold);
    if ((side == note->before && !phase->straining[k]) || (held && was_held) ||
        (note->before == HG_ON_SURFACE && !was_held) || (phase->steps == 0 && !note->struck)) {
        return;
    }
    if (held && can_hold) {
        report(found, barrier || note->resting ? HG_EVENT_REST : HG_EVENT_STICK, k);
    } else if (was_held) {
        report(found, barrier ? HG_EVENT_LEAVE : HG_EVENT_SLIP, k);
    } else if (is_crossing(found, k)) {
        report(found, HG_EVENT_CROSS, k);
    }
}

/* A contact that closes is said to stick, or nothing is said if it slides. */
static void report_grip(list *found, int f) {
    const hg_phase *const phase = found->geometry->phase;
    const hg_friction *const friction = &phase->model->frictions[f];
    const hg_grip *const grip = &phase->grips[f];
    const int k = friction->surface;
    const bool struck = friction->barrier >= 0 &&
                        phase->notes[hg_first_barrier(phase->model) + friction->barrier].struck;
    if (grip->mode == HG_GRIP_OPEN || (phase->steps == 0 && !struck)) {
        return;
    }
    if (grip->still != grip->was_still) {
        report(found, grip->still ? HG_EVENT_STICK : HG_EVENT_SLIP, k);
    } else if (!grip->still && !grip->was_open && friction->directions == 1 &&
               phase->sides[k] != phase->notes[k].before) {
        report(found, HG_EVENT_CROSS, k);
    }
}

int hg_report_changes(hg_geometry *geometry, bool turnings, hg_flow_event *events) {
    const hg_phase *const phase = geometry->phase;
    list found = {geometry, turnings, events, 0};
    for (int k = 0; k < phase->model->surface_count; k++) {
        if ((phase->notes[k].struck || phase->notes[k].reset) && !phase->notes[k].told) {
            report(&found, phase->notes[k].struck ? HG_EVENT_IMPACT : HG_EVENT_RESET, k);
        }
    }
    for (int k = 0; k < phase->model->surface_count; k++) {
        if (!hg_is_of_friction(phase->model, k)) {
            report_side(&found, k);
        }
    }
    for (int f = 0; f < phase->model->friction_count; f++) {
        report_grip(&found, f);
    }
    return found.count;
}

int *hg_number_surfaces(hg_context *context, const hg_model *model) {
    const int events = model->source.event_count;
    int *const numbers = HG_SCRATCH(context, int, model->surface_count);
    for (int e = events - 1; e >= 0; e--) {
        numbers[model->event_switches[e]] = e + 1;
    }
    for (int j = 0; j < model->barrier_count; j++) {
        numbers[model->tape.switch_count + j] = events + j + 1;
    }
    for (int f = 0; f < model->friction_count && model->frictions[f].barrier >= 0; f++) {
        numbers[model->frictions[f].surface] = events + model->frictions[f].barrier + 1;
    }
    int next = events + model->barrier_count;
    for (int k = 0; k < model->surface_count; k++) {
        const hg_surface *const kind = &model->kinds[k];
        if (kind->owner >= 0) {
            numbers[k] = numbers[kind->owner];
        } else if (numbers[k] == 0 &&
                   (kind->resets || (k < model->switch_count && model->tape.switches[k].visible) ||
                    (kind->friction != NULL && k == kind->friction->surface))) {
            numbers[k] = ++next;
        }
    }
    return numbers;
}

/* The force of a slider rests on its barrier while the slider slips. */
hg_event_kind hg_kind_for_users(const hg_model *model, const hg_flow_event *event) {
    if (hg_slider_entry(model, event->surface) < 0) {
        return event->kind;
    }
    return event->kind == HG_EVENT_REST ? HG_EVENT_SLIP : HG_EVENT_STICK;
}

/* The gap of a smooth barrier has lost the numeric factors of the distance. */
double *hg_force_factors(hg_context *context, const hg_model *model) {
    double *const factors = HG_SCRATCH(context, double, hg_model_barrier_count(model));
    for (int j = 0; j < hg_model_barrier_count(model); j++) {
        factors[j] = hg_tape_numeric_factor(&model->tape, model->gaps[j]) /
                     hg_tape_numeric_factor(&model->tape, model->distances[j]);
    }
    return factors;
}
