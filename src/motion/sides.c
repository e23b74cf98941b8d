#include "motion/sides.h"

#include "motion/arrangements.h"
#include "motion/grip.h"
#include "motion/grip_watch.h"
#include "motion/reserve.h"
#include "motion/saltation.h"
#include "numerics/precision.h"

#include <math.h>

enum {
    ROUNDS_PER_SURFACE = 30,
    IDLE_VISITS = 3,
    ROUNDS_PER_FRICTION = 8,
    MOST_GRIP_VISITS = 10,
    MAX_WEDGINGS = 8
};

/* A gap counts as passed if it is this far below zero, over the size of its series: at the start,
 * and later, when it must also be far beyond what its rounding explains. */
static const double PASSED_AT_START = 1e-13;
static const double PASSED = 1e-9;
static const double PASSED_NOISES = 1e4;
static const double LONGEST_DELAY = 1e6; /* in steps, where hardly any force presses on a barrier */
static const double CLOSING = 1e-6;      /* of the largest force */
static const double FRESH_UNIT = 0.01;   /* of the longest step */

void hg_change_side(const hg_laws *laws, int k, hg_side side) {
    hg_phase *const phase = laws->phase;
    hg_set_side(phase, k, side);
    phase->notes[k].visits++;
    if (k >= hg_first_barrier(phase->model)) {
        if (phase->model->kinds[k].friction != NULL) {
            hg_engage(laws->watcher->geometry, phase->model->kinds[k].friction);
        }
        return;
    }
    if (phase->model->kinds[k].pole && side != HG_SLIDING) {
        phase->notes[k].pinned = 0;
        hg_step_off_pole(laws->watcher->geometry, k, &laws->watcher->poles[k]);
    }
    /* What contains this switch may have jumped, or turned a corner. */
    const hg_switch *const switches = phase->model->tape.switches;
    const int kept = switches[k].jumps ? 0 : 1;
    for (int outer = k + 1; outer < phase->model->surface_count; outer++) {
        hg_note *const note = &phase->notes[outer];
        if (outer < hg_first_barrier(phase->model) ? switches[outer].nested
                                                   : phase->model->switched_gaps) {
            note->pinned = note->pinned < kept ? note->pinned : kept;
        }
    }
}

void hg_pin(hg_phase *phase, int surface, int order) {
    hg_note *const note = &phase->notes[surface];
    const int most = phase->model->kinds[surface].order;
    const int known = order < most ? order : most;
    note->pinned = known > note->pinned ? known : note->pinned;
    note->touched = note->touched || order > 0;
}

/* Crossing is tried first, since it is the usual outcome; but static friction holds if it can. */
static void resolve_switch(const hg_laws *laws, const hg_violation *violation) {
    hg_phase *const phase = laws->phase;
    const int k = violation->surface;
    hg_note *const note = &phase->notes[k];
    hg_pin(phase, k, violation->order);
    const bool hold = phase->model->kinds[k].can_hold &&
                      violation->order >= phase->model->kinds[k].order &&
                      phase->sides[k] != HG_SLIDING &&
                      (note->visits > 0 || phase->model->kinds[k].static_friction);
    hg_change_side(laws, k, hold ? HG_SLIDING : violation->exit);
    if (hold) {
        hg_project(laws->watcher->geometry, k, 0.0, true);
    }
}

/* All that rounding can have added to a gap: in the state, in its speed, and in its forces. */
static double gap_noise(const hg_laws *laws, int k) {
    hg_geometry *const geometry = laws->watcher->geometry;
    const double time = laws->phase->longest;
    const double forces = HG_ROUNDING * hg_cancelling_forces(laws->control->taylor, k, 0);
    return hg_surface_noise(geometry, k) + hg_surface_inherits(geometry, k, laws->phase->peaks, 1) +
           time * (hg_surface_speed_noise(geometry, k) + time * forces);
}

/* A circular limit is met at a radius near 0 when its contact closes, with the rounding of that. */
static bool is_closing(const hg_phase *phase, int k) {
    const hg_slider *const slider = hg_slider_of(phase->model, k);
    if (slider == NULL || slider->partner == 0) {
        return false;
    }
    const int i = hg_slider_entry(phase->model, k);
    return hypot(phase->state[i], phase->state[i + 1]) <=
           CLOSING * hypot(phase->peaks[i], phase->peaks[i + 1]);
}

static hg_status resolve_barrier(const hg_laws *laws, const hg_violation *violation) {
    hg_phase *const phase = laws->phase;
    const int k = violation->surface;
    hg_note *const note = &phase->notes[k];
    const int owner = phase->model->kinds[k].owner;
    if (violation->exit == HG_ABOVE || owner >= 0) {
        hg_pin(phase, k, violation->order);
        if (owner >= 0) {
            phase->notes[owner].pinned = phase->notes[k].pinned;
        }
        hg_change_side(laws, k, HG_ABOVE);
        return HG_OK;
    }
    const bool starting = phase->steps == 0;
    if (violation->order == 0 && violation->term < -(starting ? PASSED_AT_START : PASSED) &&
        !is_closing(phase, k) &&
        (starting ||
         -hg_surface_value(laws->watcher->geometry, k) > PASSED_NOISES * gap_noise(laws, k))) {
        if (hg_slider_entry(phase->model, k) >= 0) {
            return hg_fail(phase->context, HG_BARRIER,
                           "At t = %.12g the force of %s is beyond its limit, by %.3g.", phase->t,
                           phase->model->state_names[hg_slider_entry(phase->model, k)],
                           -hg_surface_value(laws->watcher->geometry, k));
        }
        return hg_fail(phase->context, HG_BARRIER,
                       "At t = %.12g the %s is beyond barrier %d, by %.3g.", phase->t,
                       starting ? "start" : "motion", k - hg_first_barrier(phase->model) + 1,
                       -hg_surface_value(laws->watcher->geometry, k));
    }
    hg_pin(phase, k, violation->order > 0 ? violation->order : 1);
    if (violation->order == 1 && hg_is_struck(phase->model, k)) {
        return hg_strike(laws->impacts, k, laws->variations);
    }
    if (violation->order == 0) {
        hg_project(laws->watcher->geometry, k, 0.0, false);
        return HG_OK;
    }
    /* Each bounce at speed u lasts 2 u / |g''|. */
    const hg_operand *const g = hg_surface_series(laws->control->taylor, k);
    const double bend = fabs(g->scale * hg_series(laws->control->taylor, g->row)[2]);
    if (note->rebound > 0.0 && violation->order == 2) {
        note->delay = laws->control->taylor->unit *
                      fmin(note->rebound * laws->control->taylor->unit / bend, LONGEST_DELAY);
    }
    hg_change_side(laws, k, HG_SLIDING);
    return HG_OK;
}

/* Moves the switch of a table or a step to the knot at which the motion arrives, or near which it
 * landed. */
static void climb(const hg_laws *laws, const hg_violation *violation) {
    hg_phase *const phase = laws->phase;
    const int k = violation->surface;
    const double next = phase->knots[k] + (double)violation->exit;
    const double nearest =
        violation->order > 0 ? next : hg_surface_knot(laws->watcher->geometry, k);
    phase->knots[k] = (nearest - next) * (double)violation->exit > 0.0 ? nearest : next;
    phase->notes[k].before = phase->sides[k] = (hg_side)(-(int)violation->exit);
    phase->notes[k].pinned = phase->notes[k].visits = 0;
    hg_regime_changed(phase);
}

/* The heading of a slip that starts in a plane is that of the force now, so one that ends a step
 * is left to the watches of the next. */
static void resolve_grip(const hg_laws *laws, const hg_violation *violation) {
    hg_phase *const phase = laws->phase;
    const hg_friction *const friction = phase->model->kinds[violation->surface].friction;
    hg_taylor *const taylor = laws->control->taylor;
    if (violation->exit == HG_FREE) { /* check_grips names the cause */
        return;
    }
    phase->notes[violation->surface].visits++;
    if (friction->directions == 2) { /* whose steps have shrunk with its speed */
        taylor->unit = fmax(taylor->unit, FRESH_UNIT * phase->longest);
    }
    if (violation->exit == HG_SLIDING) {
        hg_stick(laws->watcher->geometry, friction);
    } else if (violation->exit == HG_ON_SURFACE) {
        hg_set_grip(phase, friction, HG_GRIP_OPEN, HG_ABOVE);
    } else if (friction->directions == 1) {
        hg_set_grip(phase, friction, HG_GRIP_SLIPPING, violation->exit);
    } else if (violation->term > 0.0 ||
               (violation->term < 0.0 && !(taylor->redundant && hg_use_reserve(taylor)))) {
        hg_set_grip(phase, friction, HG_GRIP_STARTING, HG_ABOVE);
    }
}

static hg_status resolve_surface(const hg_laws *laws, const hg_violation *violation) {
    const int k = violation->surface;
    if (k >= hg_first_barrier(laws->phase->model)) {
        return resolve_barrier(laws, violation);
    }
    if (violation->climbs) {
        climb(laws, violation);
    }
    bool acted = violation->climbs && violation->order == 0;
    if (laws->phase->model->kinds[k].resets && !acted) {
        hg_pin(laws->phase, k, violation->order);
        HG_TRY(hg_apply_resets(laws->resets, k, violation->exit, violation->order, &acted));
    }
    if (!acted) {
        resolve_switch(laws, violation);
    }
    return HG_OK;
}

hg_status hg_resolve(const hg_laws *laws, const hg_violation *violation) {
    const hg_model *const model = laws->phase->model;
    const int k = violation->surface;
    if (hg_is_of_friction(model, k)) {
        resolve_grip(laws, violation);
        return HG_OK;
    }
    HG_TRY(resolve_surface(laws, violation));
    if (model->friction_count > 0 &&
        (!hg_is_struck(model, k) || (violation->order == 1 && violation->exit != HG_ABOVE))) {
        hg_review_grips(laws->watcher->geometry);
    }
    return HG_OK;
}

/* The last surface to be held adds nothing that its reaction could act on. */
static hg_status undo_hold(const hg_laws *laws, const hg_violation *last) {
    hg_phase *const phase = laws->phase;
    if (phase->held_count == 0) {
        return hg_fail(phase->context, HG_DOMAIN,
                       "At t = %.12g the mass matrix is singular or not finite.", phase->t);
    }
    if (last->surface >= 0 && last->surface < hg_first_barrier(phase->model) &&
        phase->sides[last->surface] == HG_SLIDING) {
        hg_change_side(laws, last->surface, last->exit);
        return HG_OK;
    }
    /* A barrier can take over from a stuck switch, or from an earlier barrier. */
    for (int u = 0; u < phase->held_count; u++) {
        const int k = phase->held[u];
        if (k != last->surface && !hg_is_of_friction(phase->model, k) &&
            phase->notes[k].visits < ROUNDS_PER_SURFACE / 2) {
            hg_pin(phase, k, 2);
            hg_change_side(laws, k, HG_ABOVE);
            return HG_OK;
        }
    }
    return hg_fail(phase->context, hg_slips_on_barrier(phase) ? HG_MODEL : HG_BARRIER,
                   "At t = %.12g the contacts cannot all hold: their forces are not determined.",
                   phase->t);
}

/* Friction falls to its kinetic level only where something moves: a contact at its static limit may
 * still be held by the others. */
static bool break_loose(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    bool any = false;
    for (int k = 0; k < phase->model->switch_count; k++) {
        if (phase->straining[k] && hg_departure(laws->watcher, k) != HG_ON_SURFACE) {
            phase->straining[k] = false;
            any = true;
            if (laws->tangent != NULL && laws->variations->earlier_count > 0) {
                (void)hg_saltation_resume(laws->tangent, k);
                break; /* each has a time of its own */
            }
        }
    }
    if (any) {
        hg_regime_changed(phase);
    }
    return any;
}

/* A switch in the velocity that was crossed, although the motion does not leave it: friction is at
 * its very limit, or other contacts hold the body. It is held if it can be, and else strains. */
static bool hold_idle(const hg_laws *laws, hg_violation *held) {
    hg_phase *const phase = laws->phase;
    for (int k = 0; k < phase->model->switch_count; k++) {
        hg_note *const note = &phase->notes[k];
        const hg_side side = phase->sides[k];
        if (!phase->model->kinds[k].can_hold || phase->model->kinds[k].order != 1 ||
            !note->touched || phase->straining[k] || (side != HG_ABOVE && side != HG_BELOW) ||
            note->visits > 2 * IDLE_VISITS || hg_departure(laws->watcher, k) != HG_ON_SURFACE) {
            continue;
        }
        if (++note->visits <= IDLE_VISITS) {
            *held = (hg_violation){k, 1, side, 0.0, false};
            resolve_switch(laws, held);
        } else {
            phase->straining[k] = true;
            hg_regime_changed(phase);
        }
        return true;
    }
    return false;
}

hg_status hg_mend_sides(const hg_laws *laws, hg_side_search *search, bool *settled) {
    hg_violation *const last = &search->last;
    *last = hg_build_watches(laws->watcher, search->changed);
    while (last->surface >= 0 && laws->phase->model->kinds[last->surface].only_watches) {
        resolve_switch(laws, last);
        *last = hg_build_watches(laws->watcher, search->changed);
    }
    const bool violated = last->surface >= 0;
    *settled = !violated && !break_loose(laws) && !hold_idle(laws, last);
    search->changed = search->changed || !*settled;
    search->round += !*settled;
    if (violated && laws->tangent != NULL && last->order > 0 && !last->climbs) {
        hg_saltation_next(laws->tangent, laws->control->taylor, last->surface, last->order);
    }
    return violated ? hg_resolve(laws, last) : HG_OK;
}

/* Once the sides are settled. */
static hg_status check_grips(const hg_laws *laws) {
    const hg_phase *const phase = laws->phase;
    const hg_model *const model = phase->model;
    hg_taylor *const taylor = laws->control->taylor;
    for (int f = 0; f < model->friction_count && model->frictions[f].barrier >= 0; f++) {
        const hg_friction *const friction = &model->frictions[f];
        if (phase->grips[f].mode != HG_GRIP_OPEN &&
            model->tape.nodes[friction->coefficient].depends != 0) {
            hg_routine *const coefficients = &laws->impacts->collision.coefficients;
            hg_routine_run(coefficients);
            const double mu = hg_routine_output(coefficients, f);
            HG_TRY(mu < 0.0 ? hg_refuse_coefficient(phase, friction->barrier, mu) : HG_OK);
        }
    }
    if (phase->held_count > 0 && taylor->aimed) {
        taylor->reach *= hg_aimed_share(laws->watcher);
        (void)hg_build_watches(laws->watcher, false);
    }
    return HG_OK;
}

static hg_status search_from(const hg_laws *laws, hg_violation last, bool changed, int rounds) {
    hg_phase *const phase = laws->phase;
    for (hg_side_search search = {last, changed, 0}; search.round < rounds;) {
        const hg_status status =
            hg_plan_step(laws->control, phase->steps == 0 && search.round == 0);
        if (status == HG_NOT_UNIQUE) {
            HG_TRY(undo_hold(laws, &search.last));
            search = (hg_side_search){search.last, true, search.round + 1};
            continue;
        }
        HG_TRY(status);
        bool settled = false;
        HG_TRY(hg_mend_sides(laws, &search, &settled));
        if (settled) {
            return phase->model->friction_count > 0 ? check_grips(laws) : HG_OK;
        }
        const int k = search.last.surface;
        if (k >= 0 && hg_is_of_friction(phase->model, k) &&
            phase->notes[k].visits > MOST_GRIP_VISITS) {
            break;
        }
        if (search.round > 3) {
            hg_poll(phase->context);
        }
    }
    return hg_fail(
        phase->context, HG_MODEL,
        "At t = %.12g no motion was found that agrees with all the switches and "
        "barriers. Static friction may be below kinetic friction, the barriers may leave "
        "no room, or it slides on a switch that acts only through another switch.",
        phase->t);
}

/* A touched barrier with friction that slips; -1 if there is none. */
static int sliding_barrier(const hg_laws *laws) {
    const hg_model *const model = laws->phase->model;
    for (int f = 0; f < model->friction_count && model->frictions[f].barrier >= 0; f++) {
        const hg_friction *const friction = &model->frictions[f];
        const int k = hg_first_barrier(model) + friction->barrier;
        if (hg_is_touched(laws->phase, k) &&
            fabs(hg_slip_speed(laws->watcher->geometry, friction)) >
                hg_slip_noise(laws->watcher->geometry, friction)) {
            return k;
        }
    }
    return -1;
}

static bool is_undecided(hg_status status) {
    return status == HG_MODEL || status == HG_BARRIER;
}

hg_status hg_search_sides(const hg_laws *laws, hg_violation last, bool changed) {
    const hg_model *const model = laws->phase->model;
    const int rounds = ROUNDS_PER_SURFACE * (model->surface_count + 1);
    hg_status status = search_from(laws, last, changed, rounds);
    for (int count = 0; count < MAX_WEDGINGS && is_undecided(status); count++) {
        for (int number = 0;
             is_undecided(status) && hg_arrange_contacts(laws->watcher->geometry, number);
             number++) {
            status = search_from(laws, HG_NO_VIOLATION, true,
                                 ROUNDS_PER_FRICTION * (model->friction_count + 1));
        }
        const int k = status == HG_MODEL ? sliding_barrier(laws) : -1;
        if (k < 0) {
            break;
        }
        HG_TRY(hg_wedge(laws->impacts, k, laws->variations));
        hg_review_grips(laws->watcher->geometry);
        status = search_from(laws, HG_NO_VIOLATION, true, rounds);
    }
    return status;
}
