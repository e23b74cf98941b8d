#include "methods/interval/junction.h"

#include "methods/interval/watches.h"
#include "numerics/precision.h"

#include <math.h>

enum { MOST_CHANGES = 2000, MOST_VISITS = 6, WEDGED_VISITS = 4, PUSHES = 20 };

static const double ON_SURFACE = 16.0 * HG_ROUNDING; /* what locating an event leaves */
static const double AFTER_JUMP = 64.0; /* times that: what the law of friction leaves of a slip */
static const double DRIFT = 10.0; /* times the error: how far a held motion may leave its surface */

hg_junction *hg_junction_new(hg_field *field, const hg_frame *frame) {
    hg_context *const context = field->context;
    const hg_model *const model = field->model;
    hg_junction *const now = HG_SCRATCH(context, hg_junction, 1);
    *now = (hg_junction){.field = field,
                         .frame = frame,
                         .jumper = hg_jumper_new(field, frame),
                         .restitutions = HG_SCRATCH(context, double, model->barrier_count),
                         .shared = HG_SCRATCH(context, double, model->state_count),
                         .state = HG_SCRATCH(context, double, model->state_count),
                         .regime = hg_regime_new(context, model),
                         .touched = HG_SCRATCH(context, bool, model->surface_count),
                         .fired = HG_SCRATCH(context, bool, model->reset_count),
                         .notes = HG_SCRATCH(context, hg_surface_note, model->surface_count)};
    (void)hg_model_bind(context, model, field->parameters, now->restitutions);
    return now;
}

/* Impulses pass the rounding of the largest motion on to bodies that hardly move. */
static void look(const hg_junction *now) {
    const hg_model *const model = now->field->model;
    double largest[HG_STATE_KINDS] = {0.0};
    for (int i = 0; i < model->state_count && model->barrier_count > 1; i++) {
        largest[hg_kind_of_state(model, i)] =
            fmax(largest[hg_kind_of_state(model, i)], now->frame->scales[i]);
    }
    for (int i = 0; i < model->state_count; i++) {
        now->shared[i] =
            i < 2 * model->coordinates ? ON_SURFACE * largest[hg_kind_of_state(model, i)] : 0.0;
    }
    (void)hg_field_at(now->field, now->regime, now->t, now->state);
}

static double leeway(const hg_junction *now, int k) {
    const bool held = now->regime.sides[k] == HG_SLIDING || now->notes[k].before == HG_SLIDING;
    return ON_SURFACE + (held ? DRIFT * now->error : 0.0);
}

static double value_noise(const hg_junction *now, int k) {
    const double *const scales = now->frame->scales;
    return leeway(now, k) *
               hg_field_reach(now->field, k, scales, fabs(now->t) + scales[now->frame->states]) +
           hg_field_reach(now->field, k, now->shared, 0.0);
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
    const double noise = leeway(now, k) * speed_scale(now, k) +
                         hg_field_reach(now->field, k, now->shared + now->frame->coordinates, 0.0);
    return (hg_side)((speed > noise) - (speed < -noise));
}

static void set_side(const hg_junction *now, int k, hg_side side) {
    now->regime.sides[k] = side;
    now->notes[k].visits++;
}

static hg_jump *new_jump(const hg_junction *now, hg_jump_kind kind, int surface) {
    const hg_field *const field = now->field;
    hg_jump *const jump = HG_SCRATCH(field->context, hg_jump, 1);
    *jump = (hg_jump){kind, surface, .regime = hg_regime_new(field->context, field->model)};
    hg_regime_copy(field->model, jump->regime, now->regime);
    return jump;
}

static hg_status take_jump(hg_junction *now, hg_jump *jump) {
    HG_TRY(hg_apply_jump(now->jumper, jump, now->t, now->state));
    *now->last_jump = jump;
    now->last_jump = &jump->next;
    return HG_OK;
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

/* All barriers that are touched take part. The last bounce of a row is plastic. */
static hg_status strike(hg_junction *now, hg_jump_kind kind, int surface) {
    const hg_model *const model = now->field->model;
    hg_jump *const jump = new_jump(now, kind, surface);
    jump->contacts = HG_SCRATCH(now->field->context, int, model->barrier_count);
    jump->restitutions = HG_SCRATCH(now->field->context, double, model->barrier_count);
    for (int j = 0, k = hg_first_barrier(model); j < model->barrier_count; j++, k++) {
        const double e = jump->restitutions[j] = now->restitutions[j];
        if (!hg_is_struck(model, k) ||
            !(now->touched[k] || hg_field_surface(now->field, k, 0) <= value_noise(now, k))) {
            continue;
        }
        const hg_side way = heading(now, k);
        jump->contacts[j] = way == HG_ON_SURFACE ? 2 : 1;
        jump->regime.sides[k] = way == HG_ON_SURFACE ? jump->regime.sides[k] : HG_ABOVE;
        if (way == HG_BELOW && is_last_bounce(now, k, e * hg_field_speed(now->field, k)) &&
            e < 1.0) {
            jump->restitutions[j] = 0.0;
        }
    }
    HG_TRY(take_jump(now, jump));
    for (int k = hg_first_barrier(model); k < model->surface_count; k++) {
        now->notes[k].struck |= now->jumper->phase->notes[k].struck;
        now->notes[k].impulse += now->jumper->phase->notes[k].impulse;
    }
    return HG_OK;
}

/* Whether this crossing is the trigger of a rule that has not fired yet. Marks those as due. */
static bool has_due_rules(const hg_junction *now, hg_watched watch) {
    const hg_resets *const resets = now->jumper->resets;
    hg_jumper_load(now->jumper, now->regime, now->t, now->state);
    (void)hg_find_due_resets(resets, watch.surface, watch.exit,
                             now->touched[watch.surface] && !now->first);
    bool any = false;
    for (int r = 0; r < now->field->model->reset_count; r++) {
        resets->due[r] = resets->due[r] && !now->fired[r];
        any = any || resets->due[r];
    }
    return any;
}

/* The switch keeps its side, and is judged anew. Where resets accumulate the motion stops on it,
 * and if they turn it back, a catch holds it there. */
static hg_status reset(hg_junction *now, hg_watched watch) {
    const hg_model *const model = now->field->model;
    const int k = watch.surface;
    const hg_surface *const kind = &model->kinds[k];
    hg_jump *const jump = new_jump(now, HG_JUMP_RESETS, k);
    jump->due = HG_SCRATCH(now->field->context, bool, model->reset_count);
    for (int r = 0; r < model->reset_count; r++) {
        now->fired[r] |= jump->due[r] = now->jumper->resets->due[r];
    }
    HG_TRY(take_jump(now, jump));
    look(now);
    now->touched[k] = fabs(hg_field_surface(now->field, k, 0)) <= value_noise(now, k);
    const bool stays = now->touched[k] && kind->order == 2 && kind->catches > 0;
    const double speed = stays ? hg_field_speed(now->field, k) : INFINITY;
    if (!is_last_bounce(now, k, speed)) {
        return HG_OK;
    }
    const int catch = kind->catches + (watch.exit == HG_ABOVE);
    HG_TRY(take_jump(now, new_jump(now, HG_JUMP_STOP, catch)));
    now->notes[k].resting = true;
    if (speed * (double)watch.exit <= 0.0 && !kind->can_hold) {
        now->regime.sides[catch] = HG_SLIDING;
        now->notes[catch].delay = now->notes[k].delay;
    }
    return HG_OK;
}

static hg_status resolve_switch(hg_junction *now, hg_watched watch) {
    const int k = watch.surface;
    const hg_surface *const kind = &now->field->model->kinds[k];
    if (now->regime.sides[k] == watch.exit) { /* the next knot of its row */
        now->regime.knots[k] += (double)watch.exit;
        now->notes[k].before = now->regime.sides[k] = (hg_side)(-(int)watch.exit);
        now->notes[k].visits = 0;
    }
    if (kind->resets && has_due_rules(now, watch)) {
        return reset(now, watch);
    }
    const bool holds = kind->can_hold && now->touched[k] && now->regime.sides[k] != HG_SLIDING &&
                       heading(now, k) == HG_ON_SURFACE &&
                       (now->notes[k].visits > 0 || kind->static_friction);
    set_side(now, k, holds ? HG_SLIDING : watch.exit);
    return HG_OK;
}

/* It slips to a side, sticks for HG_SLIDING, and has no force for HG_ON_SURFACE. */
static void set_grip(const hg_junction *now, const hg_friction *friction, hg_side side) {
    set_side(now, friction->surface, side == HG_SLIDING ? HG_ON_SURFACE : side);
    now->regime.sides[friction->surface + 1] = side == HG_SLIDING ? HG_SLIDING : HG_ABOVE;
}

static hg_side grip_in(const hg_junction *now, const hg_friction *friction) {
    return hg_sticks(now->regime, friction) ? HG_SLIDING : now->regime.sides[friction->surface];
}

/* A barrier that pulls passes both limits of its friction, and then the force tells the side. */
static void resolve_friction(const hg_junction *now, const hg_friction *friction, hg_side exit) {
    if (!hg_sticks(now->regime, friction)) {
        exit = HG_SLIDING;
    } else if (hg_field_limit(now->field, friction, 0) < 0.0) {
        exit = hg_field_reaction(now->field, friction->surface + 1, 0) > 0.0 ? HG_ABOVE : HG_BELOW;
    }
    set_grip(now, friction, exit);
}

/* The side to which a contact slides, if it does. */
static hg_side way_of_slip(const hg_junction *now, const hg_friction *friction) {
    const double slip = hg_field_surface(now->field, friction->surface + 1, 0);
    const double noise =
        value_noise(now, friction->surface + 1) * (now->jumps != NULL ? AFTER_JUMP : 1.0);
    return now->touched[friction->surface] && now->jumps == NULL
               ? HG_ON_SURFACE
               : (hg_side)((slip > noise) - (slip < -noise));
}

/* Makes each friction agree with its barrier and its speed. Returns whether one did not. */
static bool review_frictions(const hg_junction *now) {
    const hg_model *const model = now->field->model;
    bool changed = false;
    for (int f = 0; f < model->friction_count && model->frictions[f].barrier >= 0; f++) {
        const hg_friction *const friction = &model->frictions[f];
        const hg_side grip = grip_in(now, friction);
        hg_side wanted = way_of_slip(now, friction);
        now->touched[friction->surface] = wanted == HG_ON_SURFACE;
        if (now->regime.sides[hg_first_barrier(model) + friction->barrier] != HG_SLIDING) {
            wanted = HG_ON_SURFACE;
        } else if (wanted == HG_ON_SURFACE) {
            wanted = grip == HG_ON_SURFACE ? HG_SLIDING : grip;
        }
        if (wanted != grip) {
            set_grip(now, friction, wanted);
            changed = true;
        }
    }
    return changed;
}

static hg_status resolve(hg_junction *now, hg_watched watch) {
    const int k = watch.surface;
    const hg_model *const model = now->field->model;
    if (hg_is_of_friction(model, k)) {
        resolve_friction(now, model->kinds[k].friction, watch.exit);
        return HG_OK;
    }
    if (k < hg_first_barrier(model)) {
        return resolve_switch(now, watch);
    }
    if (watch.exit == HG_BELOW && hg_is_struck(model, k) && heading(now, k) == HG_BELOW) {
        return strike(now, HG_JUMP_IMPACT, k);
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
    if (hg_is_of_friction(model, k)) {
        return HG_ON_SURFACE;
    }
    const double g = hg_field_surface(now->field, k, 0);
    const bool barrier = k >= hg_first_barrier(model);
    const double noise = value_noise(now, k);
    const bool still = now->touched[k] && now->jumps == NULL;
    now->touched[k] = still || (barrier ? g <= noise : fabs(g) <= noise);
    const hg_side wanted = now->touched[k] ? heading(now, k) : (g > 0.0 ? HG_ABOVE : HG_BELOW);
    if (wanted == side || isnan(g) || (barrier && !kind->watched && side != HG_SLIDING) ||
        (barrier && side == HG_SLIDING && wanted == HG_BELOW &&
         (now->jumps == NULL || !kind->struck))) {
        return HG_ON_SURFACE;
    }
    if (wanted == HG_ON_SURFACE && kind->static_friction && side != HG_SLIDING &&
        now->notes[k].visits == 0) {
        return (hg_side)(-(int)side);
    }
    return wanted;
}

/* Where the forces are not determined, only the barriers that must bear one go on holding. */
static hg_status drop_redundant(const hg_junction *now) {
    const hg_model *const model = now->field->model;
    hg_context *const context = now->field->context;
    const hg_mark mark = hg_scratch_mark(context);
    bool *const bearing = HG_SCRATCH(context, bool, model->surface_count);
    const hg_regime free = hg_regime_new(context, model);
    bool helps = model->friction_count == 0;
    hg_regime_copy(model, free, now->regime);
    for (int k = 0; k < model->surface_count; k++) {
        bearing[k] = hg_is_struck(model, k) && now->touched[k] && heading(now, k) == HG_ON_SURFACE;
        free.sides[k] = bearing[k] ? HG_ABOVE : free.sides[k];
    }
    helps = helps && hg_field_at(now->field, free, now->t, now->state) &&
            hg_find_bearing(now->jumper, free, now->t, now->state, bearing);
    bool changed = false;
    for (int k = hg_first_barrier(model); k < model->surface_count && helps; k++) {
        const hg_side side = bearing[k] ? HG_SLIDING : free.sides[k];
        changed = changed || side != now->regime.sides[k];
        now->regime.sides[k] = side;
    }
    hg_release(context, mark);
    return changed ? HG_OK
                   : hg_fail(context, HG_NOT_APPLICABLE,
                             "At t = %.12g several contacts hold the same motion, so their forces "
                             "are not determined, which the method hg cannot treat. Use 'Method', "
                             "'exact'.",
                             now->t);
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
        if (k == model->surface_count && !review_frictions(now)) {
            if (hg_field_is_determined(now->field)) {
                return HG_OK;
            }
            HG_TRY(drop_redundant(now));
        }
        hg_poll(now->field->context);
        if (side != HG_ON_SURFACE) {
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
        note->jumped = note->struck = note->resting = false;
        note->impulse = note->delay = 0.0;
        now->touched[k] = false;
    }
    hg_put_on_surfaces(now->jumper, now->regime, t, now->state);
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

/* Of the switches that the state is not on. No reset fires for being true at the start. */
static void read_sides(hg_junction *now) {
    const hg_model *const model = now->field->model;
    look(now);
    for (int k = 0; k < hg_first_barrier(model); k++) {
        if (climb(now, k)) {
            look(now);
        }
        const double g = hg_field_surface(now->field, k, 0);
        const hg_side side = g > 0.0 ? HG_ABOVE : HG_BELOW;
        if (!hg_is_of_friction(model, k) && fabs(g) > value_noise(now, k) &&
            side != now->regime.sides[k]) {
            now->regime.sides[k] = side;
            look(now);
        }
    }
}

/* A start on the edge of a reset's condition fires it if the motion goes in, so it starts outside.
 */
static void stand_outside_resets(const hg_junction *now) {
    const hg_model *const model = now->field->model;
    for (int k = 0; k < hg_first_barrier(model); k++) {
        if (model->kinds[k].resets &&
            fabs(hg_field_surface(now->field, k, 0)) <= value_noise(now, k) &&
            has_due_rules(now, (hg_watched){k, HG_ABOVE})) {
            now->regime.sides[k] = HG_BELOW;
        }
    }
}

hg_status hg_junction_start(hg_junction *now, double t, const double *state,
                            const hg_regime *like) {
    const hg_model *const model = now->field->model;
    for (int k = 0; k < model->surface_count; k++) {
        now->regime.sides[k] = k < hg_first_barrier(model) ? HG_FREE : HG_ABOVE;
        now->regime.knots[k] = 0.0;
        now->notes[k] = (hg_surface_note){.last = t};
    }
    now->first = true;
    begin(now, t, state, 0.0);
    move_inside(now);
    for (int k = 0; k < model->surface_count; k++) {
        const hg_friction *const friction = model->kinds[k].friction;
        const bool open = friction != NULL && friction->barrier >= 0 && k == friction->surface;
        now->regime.sides[k] = like != NULL ? like->sides[k] : (open ? HG_ON_SURFACE : HG_ABOVE);
        now->regime.knots[k] = like != NULL ? like->knots[k] : 0.0;
        now->notes[k].before = now->regime.sides[k];
    }
    for (int k = 0; k < model->surface_count && like != NULL;
         k++) { /* the state may have been shifted */
        if (model->kinds[k].knot_row != NULL) {
            look(now);
            (void)climb(now, k);
        }
    }
    hg_put_on_surfaces(now->jumper, now->regime, t, now->state);
    read_sides(now);
    if (like == NULL) {
        stand_outside_resets(now);
    }
    return settle(now);
}

hg_status hg_junction_arrive(hg_junction *now, const hg_interval *window, double t, double error) {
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

/* Whether a rough barrier slides, and has both pulled and been passed: Painleve's paradox. */
static bool is_wedged(const hg_junction *now, int k) {
    const hg_friction *const friction = now->field->model->kinds[k].friction;
    return k >= hg_first_barrier(now->field->model) && friction != NULL &&
           now->notes[k].visits >= WEDGED_VISITS && way_of_slip(now, friction) != HG_ON_SURFACE;
}

/* A barrier that pulls turns its friction round, and must let go first. */
static hg_watched first_to_mend(const hg_junction *now, hg_watched watch) {
    const hg_model *const model = now->field->model;
    const hg_friction *const friction = model->kinds[watch.surface].friction;
    return hg_is_of_friction(model, watch.surface) && !hg_sticks(now->regime, friction) &&
                   hg_field_limit(now->field, friction, 0) < 0.0
               ? (hg_watched){hg_first_barrier(model) + friction->barrier, HG_ABOVE}
               : watch;
}

hg_status hg_junction_mend(hg_junction *now, hg_watched watch, bool *doubtful) {
    look(now);
    watch = first_to_mend(now, watch);
    const int k = watch.surface;
    *doubtful = !hg_watches_force(now->field->model, now->regime, k) &&
                (hg_watched_value(now->field, now->regime, watch, 0) > value_noise(now, k) ||
                 heading(now, k) == (hg_side)(-(int)watch.exit));
    if (!*doubtful && is_wedged(now, k) && strike(now, HG_JUMP_WEDGING, k) == HG_OK) {
        now->notes[k].visits = 0;
        return settle(now);
    }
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

static hg_grip grip_for_report(const hg_junction *now, const hg_friction *friction) {
    const hg_side grip = grip_in(now, friction);
    const bool stuck = now->notes[friction->surface + 1].before == HG_SLIDING;
    const hg_grip_mode moving = grip == HG_ON_SURFACE ? HG_GRIP_OPEN : HG_GRIP_SLIPPING;
    return (hg_grip){.mode = grip == HG_SLIDING ? HG_GRIP_STUCK : moving,
                     .still = grip == HG_SLIDING,
                     .was_open = !stuck && now->notes[friction->surface].before == HG_ON_SURFACE,
                     .was_still = stuck};
}

int hg_junction_events(const hg_junction *now, hg_flow_event *events) {
    const hg_model *const model = now->field->model;
    hg_phase *const phase = now->jumper->phase;
    hg_jumper_load(now->jumper, now->regime, now->t, now->state);
    phase->steps = !now->first;
    for (int k = 0; k < model->surface_count; k++) {
        const hg_surface_note *const note = &now->notes[k];
        phase->notes[k] = (hg_note){.before = note->before,
                                    .touched = now->touched[k],
                                    .struck = note->struck,
                                    .reset = note->jumped && k < hg_first_barrier(model),
                                    .resting = note->resting,
                                    .delay = note->delay,
                                    .impulse = note->impulse};
    }
    for (int f = 0; f < model->friction_count; f++) {
        phase->grips[f] = grip_for_report(now, &model->frictions[f]);
    }
    return hg_report_changes(now->jumper->geometry, false, events);
}
