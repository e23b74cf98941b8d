#include "motion/start.h"

#include "motion/grip.h"

#include <math.h>

static const double FIRST_LAYER = 1e-24; /* before the size of the motion is known */

/* Of its own largest value so far. At a point of rest a speed goes as the root of a distance. */
static const double NEGLIGIBLE[HG_STATE_KINDS] = {1e-14, 1e-7, 1e-14};

/* Whether the motion, put on this side of a switch that it is on, would move off into that side. */
static bool would_leave(const hg_laws *laws, int k, hg_side side) {
    hg_phase *const phase = laws->phase;
    hg_set_side(phase, k, side);
    if (hg_plan_step(laws->control, false) != HG_OK) {
        return false;
    }
    (void)hg_build_watches(laws->watcher, false);
    for (int w = 0; w < laws->watcher->count; w++) {
        for (int j = 0; laws->watcher->watches[w].surface == k && j <= HG_DEGREE; j++) {
            if (laws->watcher->watches[w].c[j] != 0.0) {
                return laws->watcher->watches[w].c[j] > 0.0;
            }
        }
    }
    return false;
}

/* A start on a switch that repels has more than one future. */
static hg_status check_uniqueness(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    for (int k = 0; k < phase->model->switch_count; k++) {
        const hg_side side = phase->sides[k];
        if (!phase->model->kinds[k].can_hold || phase->model->kinds[k].static_friction ||
            (side != HG_ON_SURFACE && phase->notes[k].pinned < phase->model->kinds[k].order)) {
            continue;
        }
        const double unit = laws->control->taylor->unit;
        if ((side != HG_ABOVE && would_leave(laws, k, HG_ABOVE)) ||
            (side != HG_BELOW && would_leave(laws, k, HG_BELOW))) {
            hg_warn(phase->context, HG_NOT_UNIQUE,
                    "At t = %.12g the motion is not unique: it starts on a switch that pushes it "
                    "away on both sides. One of the possible motions is followed.",
                    phase->t);
        }
        hg_set_side(phase, k, side);
        laws->control->taylor->unit = unit;
        HG_TRY(hg_search_sides(laws, HG_NO_VIOLATION, false));
    }
    return HG_OK;
}

/* On a pole nothing can be evaluated: try one side, and keep it if the motion moves off. */
static void start_beside_pole(const hg_laws *laws, int k) {
    if (!hg_expand(laws->control->taylor)) {
        return; /* the search that follows names the cause */
    }
    const hg_operand *const g = hg_surface_series(laws->control->taylor, k);
    if (g->scale * hg_series(laws->control->taylor, g->row)[1] < 0.0) {
        hg_change_side(laws, k, HG_BELOW);
    }
}

static void read_sides(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    hg_side *const sides = phase->sides;
    for (int k = 0; k < phase->model->surface_count; k++) {
        sides[k] = k < hg_first_barrier(phase->model) ? HG_FREE : HG_ABOVE;
        phase->straining[k] = false;
        phase->notes[k].pinned = phase->notes[k].visits = 0;
    }
    phase->held_count = 0;
    hg_regime_changed(phase);
    for (int k = 0; k < phase->model->surface_count; k++) {
        const double g = hg_surface_value(laws->watcher->geometry, k);
        const bool on = fabs(g) <= hg_surface_noise(laws->watcher->geometry, k) || isnan(g);
        if (k >= hg_first_barrier(phase->model)) {
            phase->notes[k].pinned = on;
        } else if (!hg_is_of_friction(phase->model, k)) {
            if (phase->model->kinds[k].knot_row != NULL) {
                phase->knots[k] = hg_surface_knot(laws->watcher->geometry, k);
            }
            sides[k] = on ? HG_ON_SURFACE : (g > 0.0 ? HG_ABOVE : HG_BELOW);
            laws->watcher->poles[k].layer = on ? FIRST_LAYER : 0.0;
        }
    }
    for (int f = 0; f < phase->model->friction_count; f++) {
        hg_engage(laws->watcher->geometry, &phase->model->frictions[f]);
    }
    hg_regime_changed(phase);
}

static void leave_poles(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    for (int k = 0; k < hg_first_barrier(phase->model); k++) {
        if ((phase->model->kinds[k].pole || phase->model->tape.switches[k].needs_side) &&
            phase->sides[k] == HG_ON_SURFACE) {
            hg_change_side(laws, k, HG_ABOVE);
        }
    }
    for (int k = 0; k < hg_first_barrier(phase->model); k++) {
        if (phase->model->kinds[k].pole && phase->notes[k].visits > 0) {
            start_beside_pole(laws, k);
        }
    }
}

bool hg_read_start(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    hg_phase_begin_instant(phase);
    read_sides(laws);
    bool clear = laws->impacts == NULL && phase->model->friction_count == 0;
    for (int k = 0; k < phase->model->surface_count; k++) {
        phase->notes[k].before = phase->sides[k];
        clear = clear && (phase->sides[k] != HG_ON_SURFACE || phase->model->kinds[k].only_watches);
    }
    return clear;
}

hg_status hg_settle_start(const hg_laws *laws) {
    leave_poles(laws);
    if (laws->impacts != NULL) {
        HG_TRY(hg_check_mass(&laws->impacts->collision));
    }
    HG_TRY(hg_search_sides(laws, HG_NO_VIOLATION, true));
    return check_uniqueness(laws);
}

hg_status hg_settle_afresh(const hg_laws *laws) {
    hg_phase *const phase = laws->phase;
    double *const state = phase->state;
    for (int i = 0; i < phase->model->state_count; i++) {
        const hg_state_kind kind = hg_kind_of_state(phase->model, i);
        state[i] = fabs(state[i]) <= NEGLIGIBLE[kind] * phase->peaks[i] ? 0.0 : state[i];
        phase->state_low[i] = 0.0;
        phase->sizes[i] = fmax(phase->sizes[i], phase->peaks[i]);
    }
    hg_control_forget(laws->control);
    read_sides(laws);
    leave_poles(laws);
    return hg_search_sides(laws, HG_NO_VIOLATION, true);
}
