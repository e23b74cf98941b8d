#include "methods/interval/contact.h"

#include "methods/interval/watches.h"
#include "numerics/precision.h"

#include <math.h>

enum { MOST_CHANGES = 2000, MOST_VISITS = 6, PUSHES = 20 };

static const double ON_SURFACE = 16.0 * HG_ROUNDING; /* what locating an event leaves */
static const double DRIFT = 10.0; /* times the error: how far a held motion may leave its surface */

hg_junction *hg_instant_new(hg_field *field, const hg_frame *frame) {
    hg_context *const context = field->context;
    const hg_model *const model = field->model;
    int *const conditions = HG_SCRATCH(context, int, model->reset_count);
    for (int r = 0; r < model->reset_count; r++) {
        conditions[r] = model->resets[r].condition;
    }
    hg_junction *const now = HG_SCRATCH(context, hg_junction, 1);
    *now = (hg_junction){.field = field,
                         .frame = frame,
                         .jumper = hg_jumper_new(field),
                         .conditions = hg_formulas_new(field, conditions, model->reset_count),
                         .restitutions = HG_SCRATCH(context, double, model->surface_count),
                         .state = HG_SCRATCH(context, double, model->state_count),
                         .regime = hg_regime_new(context, model),
                         .touched = HG_SCRATCH(context, bool, model->surface_count),
                         .fired = HG_SCRATCH(context, bool, model->reset_count),
                         .notes = HG_SCRATCH(context, hg_surface_note, model->surface_count)};
    (void)hg_model_bind(context, model, field->parameters,
                        &now->restitutions[hg_first_barrier(model)]);
    return now;
}

static void look(const hg_junction *now) {
    (void)hg_field_at(now->field, now->regime, now->t, now->state);
}

static double leeway(const hg_junction *now, int k) {
    const bool held = now->regime.sides[k] == HG_SLIDING || now->notes[k].before == HG_SLIDING;
    return ON_SURFACE + (held ? DRIFT * now->error : 0.0);
}

static double value_noise(const hg_junction *now, int k) {
    const double *const scales = now->frame->scales;
    return leeway(now, k) *
           hg_field_reach(now->field, k, scales, fabs(now->t) + scales[now->frame->states]);
}

static double speed_scale(const hg_junction *now, int k) {
    return hg_field_reach(now->field, k, now->frame->scales + now->frame->coordinates, 1.0);
}

/* The side to which the motion leaves a surface in the positions, if its speed tells. */
static hg_side heading(const hg_junction *now, int k) {
    if (now->field->model->kinds[k].order != 2) {
        return HG_ON_SURFACE;
    }
    const double speed = hg_field_speed(now->field, k);
    const double noise = leeway(now, k) * speed_scale(now, k);
    return (hg_side)((speed > noise) - (speed < -noise));
}

static void set_side(const hg_junction *now, int k, hg_side side) {
    now->regime.sides[k] = side;
    now->notes[k].visits++;
}

static hg_jump *new_jump(hg_junction *now) {
    const hg_field *const field = now->field;
    hg_jump *const jump = *now->last_jump = HG_SCRATCH(field->context, hg_jump, 1);
    now->last_jump = &jump->next;
    jump->regime = hg_regime_new(field->context, field->model);
    hg_regime_copy(field->model, jump->regime, now->regime);
    return jump;
}

/* Notes a jump that leaves this speed, and returns whether it ends a row of them. The flights may
 * alternate, so the rest of their series is summed in pairs. */
static bool is_last_bounce(const hg_junction *now, int k, double speed) {
    hg_surface_note *const note = &now->notes[k];
    if (!note->jumped) {
        memmove(note->flights + 1, note->flights, 2 * sizeof *note->flights);
        note->flights[0] = now->t - note->last;
        note->last = now->t;
    }
    note->jumped = true;
    if (fabs(speed) > HG_LAST_BOUNCE * speed_scale(now, k)) {
        return false;
    }
    const double ratio = note->flights[0] / note->flights[2];
    if (ratio < 1.0 && speed != 0.0) {
        note->delay = (note->flights[0] + note->flights[1]) * ratio / (1.0 - ratio);
    }
    return true;
}

/* An impact in which the lasting contacts join, and as yet no others. Friction has no impulse. */
static hg_jump *new_impact(hg_junction *now) {
    const hg_model *const model = now->field->model;
    hg_jump *const jump = new_jump(now);
    jump->rebounds = HG_SCRATCH(now->field->context, double, model->surface_count);
    for (int k = 0; k < model->surface_count; k++) {
        if (jump->regime.sides[k] == HG_SLIDING && !hg_is_struck(model, k)) {
            jump->regime.sides[k] = HG_ABOVE;
        }
    }
    return jump;
}

/* A contact that would have to pull is left out. */
static hg_status collide(const hg_junction *now, const hg_jump *jump) {
    const hg_field *const field = now->field;
    const int n = field->model->equation_count;
    double *const trial = now->frame->work;
    for (int pulling = 0; pulling >= 0;) {
        hg_copy(trial, now->state, field->model->state_count);
        if (!hg_apply_jump(now->jumper, jump, now->t, trial)) {
            return hg_fail(field->context, HG_NOT_APPLICABLE,
                           "At t = %.12g the impulses of the contacts are not determined, which "
                           "the method hg cannot treat. Use 'Method', 'exact'.",
                           now->t);
        }
        pulling = -1;
        double least = 0.0;
        for (int place = n; place < field->size && field->size > n + 1; place++) {
            pulling = now->jumper->changes[place] < least ? field->held[place - n] : pulling;
            least = fmin(least, now->jumper->changes[place]);
        }
        if (pulling >= 0) {
            jump->regime.sides[pulling] = HG_ABOVE;
        }
    }
    hg_copy(now->state, trial, field->model->state_count);
    return HG_OK;
}

/* All barriers that are approached are struck together. */
static hg_status strike(hg_junction *now) {
    const hg_model *const model = now->field->model;
    const hg_jump *const jump = new_impact(now);
    for (int k = hg_first_barrier(model); k < hg_first_barrier(model) + model->barrier_count; k++) {
        if (hg_is_struck(model, k) && now->regime.sides[k] == HG_ABOVE &&
            (now->touched[k] || hg_field_surface(now->field, k, 0) <= value_noise(now, k)) &&
            heading(now, k) == HG_BELOW) {
            const double e = now->restitutions[k];
            const bool last = is_last_bounce(now, k, e * hg_field_speed(now->field, k));
            jump->regime.sides[k] = HG_SLIDING;
            jump->rebounds[k] = last && e < 1.0 ? 0.0 : e;
        }
    }
    return collide(now, jump);
}

/* The rules for which this crossing is the trigger, or NULL if there are none. */
static bool *find_due(hg_junction *now, hg_watched watch) {
    const hg_model *const model = now->field->model;
    const int k = watch.surface;
    const hg_side side = now->regime.sides[k];
    const bool crosses = now->touched[k] && side != HG_SLIDING && !now->first;
    bool *const due = HG_SCRATCH(now->field->context, bool, model->reset_count);
    bool any = false;
    for (int after = 0; after < 2; after++) {
        now->regime.sides[k] = after ? watch.exit : (hg_side)(-(int)watch.exit);
        hg_formulas_at(&now->conditions, now->regime, now->t, now->state);
        for (int r = 0; r < model->reset_count; r++) {
            const bool holds = hg_formula_value(&now->conditions, r, 0) > 0.5;
            const bool fires = holds != due[r] && !now->fired[r] &&
                               (model->resets[r].on_crossing ? crosses : holds);
            due[r] = after ? fires : holds;
            now->fired[r] = now->fired[r] || (after && fires);
            any = any || (after && fires);
        }
    }
    now->regime.sides[k] = side;
    return any ? due : NULL;
}

/* The switch keeps its side, and is judged anew. Where resets accumulate the motion stops on it,
 * and if they turn it back, a catch holds it there. */
static hg_status reset(hg_junction *now, hg_watched watch, bool *due) {
    const int k = watch.surface;
    const hg_surface *const kind = &now->field->model->kinds[k];
    hg_jump *const jump = new_jump(now);
    jump->due = due;
    (void)hg_apply_jump(now->jumper, jump, now->t, now->state);
    look(now);
    now->touched[k] = fabs(hg_field_surface(now->field, k, 0)) <= value_noise(now, k);
    const bool stays = now->touched[k] && kind->order == 2 && kind->catches > 0;
    const double speed = stays ? hg_field_speed(now->field, k) : INFINITY;
    if (!is_last_bounce(now, k, speed)) {
        return HG_OK;
    }
    const int catch = kind->catches + (watch.exit == HG_ABOVE);
    const hg_jump *const stop = new_impact(now);
    stop->regime.sides[catch] = HG_SLIDING;
    now->notes[k].resting = true;
    if (speed * (double)watch.exit <= 0.0 && !kind->can_hold) {
        now->regime.sides[catch] = HG_SLIDING;
        now->notes[catch].delay = now->notes[k].delay;
    }
    return collide(now, stop);
}

static hg_status resolve_switch(hg_junction *now, hg_watched watch) {
    const int k = watch.surface;
    const hg_surface *const kind = &now->field->model->kinds[k];
    if (now->regime.sides[k] == watch.exit) { /* the next knot of its row */
        now->regime.knots[k] += (double)watch.exit;
        now->notes[k].before = now->regime.sides[k] = (hg_side)(-(int)watch.exit);
        now->notes[k].visits = 0;
    }
    bool *const due = kind->resets ? find_due(now, watch) : NULL;
    if (due != NULL) {
        return reset(now, watch, due);
    }
    const bool holds = kind->can_hold && now->touched[k] && now->regime.sides[k] != HG_SLIDING &&
                       heading(now, k) == HG_ON_SURFACE &&
                       (now->notes[k].visits > 0 || kind->static_friction);
    set_side(now, k, holds ? HG_SLIDING : watch.exit);
    return HG_OK;
}

static hg_status resolve(hg_junction *now, hg_watched watch) {
    const int k = watch.surface;
    const hg_model *const model = now->field->model;
    if (k < hg_first_barrier(model)) {
        return resolve_switch(now, watch);
    }
    if (watch.exit == HG_BELOW && heading(now, k) == HG_BELOW) {
        return strike(now);
    }
    set_side(now, k, watch.exit == HG_ABOVE ? HG_ABOVE : HG_SLIDING);
    if (model->kinds[k].owner >= 0) {
        now->touched[model->kinds[k].owner] = true;
    }
    return HG_OK;
}

/* Moves the switch of a table or a step to the knot nearest to its argument, if that has jumped
 * past the next one.
 */
static bool climb(const hg_junction *now, int k) {
    const hg_knot_row *const knot_row = now->field->model->kinds[k].knot_row;
    const double g = hg_field_surface(now->field, k, 0);
    double *const knot = &now->regime.knots[k];
    if (knot_row == NULL || !isfinite(g) ||
        fabs(g) < hg_knot_spacing(knot_row->table, *knot, g > 0.0 ? 1 : -1) - value_noise(now, k)) {
        return false;
    }
    const double nearest =
        hg_nearest_knot(knot_row->table, g + hg_knot_field(knot_row->table, *knot, 0));
    const bool moves = nearest != *knot;
    *knot = nearest;
    if (moves && now->regime.sides[k] != HG_SLIDING) {
        now->notes[k].before = now->regime.sides[k] = g > 0.0 ? HG_BELOW : HG_ABOVE;
    }
    return moves;
}

/* The side that the state itself demands in place of the present one, if it does. */
static hg_side demanded_side(const hg_junction *now, int k) {
    const hg_model *const model = now->field->model;
    const hg_surface *const kind = &model->kinds[k];
    const hg_side side = now->regime.sides[k];
    const double g = hg_field_surface(now->field, k, 0);
    const bool barrier = k >= hg_first_barrier(model);
    const double noise = value_noise(now, k);
    const bool still = now->touched[k] && now->jumps == NULL;
    now->touched[k] = still || (barrier ? g <= noise : fabs(g) <= noise);
    const hg_side wanted = now->touched[k] ? heading(now, k) : (g > 0.0 ? HG_ABOVE : HG_BELOW);
    if (wanted == side || isnan(g) || (barrier && !kind->watched && side != HG_SLIDING) ||
        (barrier && side == HG_SLIDING && wanted == HG_BELOW)) {
        return HG_ON_SURFACE;
    }
    if (wanted == HG_ON_SURFACE && kind->static_friction && side != HG_SLIDING &&
        now->notes[k].visits == 0) {
        return (hg_side)(-(int)side);
    }
    return wanted;
}

static hg_status settle(hg_junction *now) {
    const hg_model *const model = now->field->model;
    for (int change = 0; change < MOST_CHANGES + 2 * model->surface_count; change++) {
        look(now);
        int k = 0;
        hg_side side = HG_ON_SURFACE;
        while (k < model->surface_count && !climb(now, k) &&
               (side = demanded_side(now, k)) == HG_ON_SURFACE) {
            k++;
        }
        if (k == model->surface_count) {
            return HG_OK;
        }
        hg_poll(now->field->context);
        if (side != HG_ON_SURFACE && !now->touched[k] && now->first && now->jumps == NULL) {
            now->regime.sides[k] = side; /* no reset fires for being true at the start */
        } else if (side != HG_ON_SURFACE) {
            HG_TRY(resolve(now, (hg_watched){k, side}));
        }
    }
    return hg_fail(now->field->context, HG_NOT_APPLICABLE,
                   "At t = %.12g the impacts or switches do not come to an end, which the method "
                   "hg cannot treat. Use 'Method', 'exact'.",
                   now->t);
}

static void begin(hg_junction *now, double t, const double *state, double error) {
    const hg_model *const model = now->field->model;
    now->t = t;
    now->error = error;
    hg_copy(now->state, state, model->state_count);
    now->jumps = NULL;
    now->last_jump = &now->jumps;
    for (int r = 0; r < model->reset_count; r++) {
        now->fired[r] = false;
    }
    for (int k = 0; k < model->surface_count; k++) {
        hg_surface_note *const note = &now->notes[k];
        note->before = now->regime.sides[k];
        note->visits = 0;
        note->jumped = note->resting = false;
        note->delay = 0.0;
        now->touched[k] = false;
    }
}

/* The barriers are met in turn, with every switch following its argument. */
static void move_inside(hg_junction *now) {
    const hg_model *const model = now->field->model;
    const int first = hg_first_barrier(model);
    bool moved = model->barrier_count > 0;
    for (int push = 0; push < PUSHES && moved; push++) {
        moved = false;
        for (int k = first; k < first + model->barrier_count; k++) {
            look(now);
            const double gap = hg_field_surface(now->field, k, 0);
            if (gap < -value_noise(now, k)) {
                hg_field_push(now->field, k, -gap, now->state);
                moved = true;
            }
        }
    }
}

hg_status hg_instant_start(hg_junction *now, double t, const double *state) {
    const hg_model *const model = now->field->model;
    for (int k = 0; k < model->surface_count; k++) {
        now->regime.sides[k] = k < hg_first_barrier(model) ? HG_FREE : HG_ABOVE;
        now->regime.knots[k] = 0.0;
        now->notes[k] = (hg_surface_note){.last = t};
    }
    begin(now, t, state, 0.0);
    move_inside(now);
    for (int k = 0; k < model->surface_count; k++) {
        now->regime.sides[k] = HG_ABOVE;
    }
    now->first = true;
    return settle(now);
}

hg_status hg_instant_arrive(hg_junction *now, const hg_interval *window, double t, double error) {
    const hg_watched watch = window->ending.watch;
    begin(now, t, window->arrival, error);
    now->first = false;
    if (watch.surface >= 0) {
        now->touched[watch.surface] = true;
        look(now);
        HG_TRY(resolve(now, watch));
    }
    return settle(now);
}

hg_status hg_instant_mend(hg_junction *now, hg_watched watch, bool *doubtful) {
    const int k = watch.surface;
    const hg_side side = now->regime.sides[k];
    look(now);
    *doubtful = side != HG_SLIDING &&
                (hg_watched_value(now->field, now->regime, watch, 0) > value_noise(now, k) ||
                 heading(now, k) == (hg_side)(-(int)watch.exit));
    if (now->notes[k].visits >= MOST_VISITS) {
        *doubtful = true;
        now->notes[k].visits = 1;
    }
    if (*doubtful) {
        return HG_OK;
    }
    now->touched[k] = true;
    HG_TRY(resolve(now, watch));
    return settle(now);
}

bool hg_is_requested(const hg_model *model, int k) {
    bool requested = false;
    for (int e = 0; e < model->source.event_count; e++) {
        requested = requested || model->event_switches[e] == k;
    }
    return requested;
}

/* The kind of a change of side, or -1 if it is no event. */
static int kind_of_change(const hg_junction *now, int k) {
    const hg_model *const model = now->field->model;
    const hg_surface_note *const note = &now->notes[k];
    const hg_knot_row *const knot_row = model->kinds[k].knot_row;
    const bool barrier = k >= hg_first_barrier(model);
    if (now->regime.sides[k] == note->before || (now->first && !note->jumped)) {
        return -1;
    }
    if (now->regime.sides[k] == HG_SLIDING) {
        return barrier || note->resting ? HG_EVENT_REST : HG_EVENT_STICK;
    }
    if (note->before == HG_SLIDING) {
        return barrier ? HG_EVENT_LEAVE : HG_EVENT_SLIP;
    }
    const bool corner = knot_row != NULL && knot_row->table != NULL &&
                        !hg_spline_jumps_at(knot_row->table, (size_t)now->regime.knots[k]);
    return !barrier && !note->jumped && !corner && model->kinds[k].watched &&
                   (now->touched[k] || hg_is_requested(model, k))
               ? HG_EVENT_CROSS
               : -1;
}

int hg_instant_events(const hg_junction *now, hg_flow_event *events) {
    const hg_model *const model = now->field->model;
    int count = 0;
    for (int k = 0; k < model->surface_count; k++) {
        if (now->notes[k].jumped) {
            events[count++] = (hg_flow_event){.kind = k < hg_first_barrier(model) ? HG_EVENT_RESET
                                                                                  : HG_EVENT_IMPACT,
                                              .surface = k};
        }
    }
    for (int k = 0; k < model->surface_count; k++) {
        const int kind = kind_of_change(now, k);
        if (kind >= 0) {
            events[count++] = (hg_flow_event){(hg_event_kind)kind, k,
                                              kind == HG_EVENT_REST ? now->notes[k].delay : 0.0,
                                              now->regime.sides[k] == HG_BELOW ? -1 : 1, 0.0};
        }
    }
    return count;
}
