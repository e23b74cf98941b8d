#include "motion/reset.h"

#include <math.h>
#include <string.h>

/* Of the longest: flights this short and still shrinking have ended, to the digits of the time. */
static const double LAST_FLIGHT = 1e-9;
static const double TRIAL_SPEED = 1e-6; /* of the fastest arrival, to see what a rule does to it */

hg_resets *hg_resets_new(hg_geometry *geometry, hg_variations *variations) {
    const hg_phase *const phase = geometry->phase;
    const hg_model *const model = phase->model;
    hg_context *const context = phase->context;
    int *const conditions = HG_SCRATCH(context, int, model->reset_count);
    for (int r = 0; r < model->reset_count; r++) {
        conditions[r] = model->resets[r].condition;
    }
    hg_resets *const resets = HG_SCRATCH(context, hg_resets, 1);
    *resets = (hg_resets){
        .geometry = geometry,
        .variations = variations,
        .conditions = hg_routine_new(phase, conditions, model->reset_count, 1).program,
        .values = hg_routine_new(phase, model->assigned, model->assignment_count, 1),
        .slopes = hg_jacobian_routine(phase, &model->assignment_slopes, 1),
        .due = HG_SCRATCH(context, bool, model->reset_count),
        .fired = HG_SCRATCH(context, size_t, model->reset_count),
        .returns = HG_SCRATCH(context, hg_reset_returns, hg_first_barrier(model)),
        .work = HG_SCRATCH(context, double, model->state_count + model->assignment_count)};
    return resets;
}

void hg_resets_start(const hg_resets *resets) {
    const hg_phase *const phase = resets->geometry->phase;
    memset(resets->fired, 0, (size_t)phase->model->reset_count * sizeof(size_t));
    for (int k = 0; k < hg_first_barrier(phase->model); k++) {
        resets->returns[k] = (hg_reset_returns){.bounces = {.last = phase->t}};
    }
}

/* With the sides fixed a condition is a constant; one on a sliding switch is not, and fails. */
static bool holds(const hg_program *conditions, int rule) {
    return conditions->outputs[rule].row == 0 && conditions->outputs[rule].offset > 0.5;
}

bool hg_find_due_resets(const hg_resets *resets, int k, hg_side exit, int order) {
    const hg_phase *const phase = resets->geometry->phase;
    const hg_model *const model = phase->model;
    const hg_side side = phase->sides[k];
    bool any = false;
    for (int after = 0; after < 2; after++) {
        phase->sides[k] = after ? exit : (hg_side)(-(int)exit);
        hg_program_compile(resets->conditions, phase->sides);
        for (int r = 0; r < model->reset_count; r++) {
            const bool now = holds(resets->conditions, r);
            const bool crossed = model->resets[r].on_crossing && order > 0 && side != HG_SLIDING;
            const bool due =
                now != resets->due[r] && (model->resets[r].on_crossing ? crossed : now);
            resets->due[r] = after ? due : now;
            any = any || (after && due);
        }
    }
    phase->sides[k] = side;
    return any;
}

/* All rules read the state before any of them. */
static void assign(hg_resets *resets) {
    hg_phase *const phase = resets->geometry->phase;
    const hg_model *const model = phase->model;
    hg_routine_run(&resets->values);
    for (int r = 0; r < model->reset_count; r++) {
        for (int a = model->resets[r].first; resets->due[r] && a < model->resets[r].end; a++) {
            phase->state[model->targets[a]] = hg_routine_output(&resets->values, a);
        }
    }
    hg_state_changed(phase);
}

static bool is_on(hg_geometry *geometry, int k) {
    return fabs(hg_surface_value(geometry, k)) <= hg_surface_noise(geometry, k);
}

/* The speed towards exit that the rules make of this one; NaN if they move the state off. */
static double speed_after(hg_resets *resets, int k, hg_side exit, double speed) {
    hg_geometry *const geometry = resets->geometry;
    hg_phase *const phase = geometry->phase;
    const size_t bytes = (size_t)phase->model->state_count * sizeof(double);
    memcpy(resets->work, phase->state, bytes);
    hg_surface_push(geometry, k, HG_OP_POSITION, (double)exit * speed,
                    phase->state + phase->model->coordinates, 1);
    assign(resets);
    const double after = is_on(geometry, k) ? (double)exit * hg_surface_speed(geometry, k) : NAN;
    memcpy(phase->state, resets->work, bytes);
    hg_state_changed(phase);
    return after;
}

/* Whether the motion has no speed left, and the rules would only ever send it back. */
static bool is_caught(hg_resets *resets, int k, hg_side exit, int order) {
    hg_geometry *const geometry = resets->geometry;
    const hg_surface *const kind = &geometry->phase->model->kinds[k];
    if (kind->catches == 0 || order < kind->order || kind->order == 1) {
        return kind->catches > 0 && order >= kind->order && geometry->phase->notes[k].resting;
    }
    const double peak = resets->returns[k].bounces.peak;
    const double trial = TRIAL_SPEED * (peak > 0.0 ? peak : 1.0);
    const double noise = hg_surface_speed_noise(geometry, k);
    return fabs(speed_after(resets, k, exit, 0.0)) <= noise &&
           speed_after(resets, k, exit, trial) <= noise;
}

static void vary(hg_resets *resets) {
    hg_variations *const variations = resets->variations;
    const hg_model *const model = resets->geometry->phase->model;
    double *const changes = resets->work;
    hg_routine_run(&resets->slopes);
    for (int column = 0; column < variations->columns; column++) {
        memset(changes, 0, (size_t)model->assignment_count * sizeof *changes);
        for (int e = 0; e < model->assignment_slopes.count; e++) {
            const hg_partial *const entry = &model->assignment_slopes.entries[e];
            changes[entry->row] += hg_routine_output(&resets->slopes, e) *
                                   hg_variable_change(variations, entry, column);
        }
        for (int r = 0; r < model->reset_count; r++) {
            for (int a = model->resets[r].first; resets->due[r] && a < model->resets[r].end; a++) {
                variations->state[model->targets[a] * variations->columns + column] = changes[a];
            }
        }
    }
}

hg_status hg_fire_resets(hg_resets *resets) {
    hg_geometry *const geometry = resets->geometry;
    hg_phase *const phase = geometry->phase;
    if (resets->variations != NULL) {
        vary(resets);
    }
    memcpy(resets->work, phase->state, (size_t)phase->model->state_count * sizeof(double));
    assign(resets);
    for (int i = 0; i < phase->model->state_count; i++) {
        if (!isfinite(phase->state[i])) {
            return hg_fail(phase->context, HG_DOMAIN,
                           "At t = %.12g a reset gives %s no finite value.", phase->t,
                           phase->model->state_names[i]);
        }
        phase->state_low[i] = phase->state[i] == resets->work[i] ? phase->state_low[i] : 0.0;
        phase->sizes[i] = fmax(phase->sizes[i], fabs(phase->state[i]));
    }
    for (int k = 0; k < phase->model->surface_count; k++) {
        hg_note *const note = &phase->notes[k];
        note->pinned = note->pinned > 0 && is_on(geometry, k);
        note->visits = 0;
    }
    return HG_OK;
}

/* Notes a firing at this speed, and puts the motion to rest if they have accumulated. The flights
 * may alternate, so the rest of their series is summed in pairs. */
static void note_return(const hg_resets *resets, int k, double speed) {
    hg_geometry *const geometry = resets->geometry;
    hg_phase *const phase = geometry->phase;
    hg_reset_returns *const returns = &resets->returns[k];
    double *const flights = returns->flights;
    memmove(flights + 1, flights, 2 * sizeof *flights);
    flights[0] = phase->t - returns->bounces.last;
    const bool slow = hg_ends_bouncing(&returns->bounces, geometry, k, speed, false);
    const double ratio = flights[0] / flights[2];
    const bool ended =
        phase->model->kinds[k].order == 2 && is_on(geometry, k)
            ? slow && speed > 0.0 && fabs(hg_surface_speed(geometry, k)) <= speed
            : ratio < 1.0 && flights[0] <= LAST_FLIGHT * returns->bounces.longest_flight;
    if (ended && phase->model->kinds[k].catches > 0) {
        hg_project(geometry, k, 0.0, true);
        phase->notes[k].pinned = phase->model->kinds[k].order;
        phase->notes[k].resting = true;
        phase->notes[k].delay =
            ratio < 1.0 ? (flights[0] + flights[1]) * ratio / (1.0 - ratio) : 0.0;
    }
}

hg_status hg_apply_resets(hg_resets *resets, int k, hg_side exit, int order, bool *acted) {
    hg_phase *const phase = resets->geometry->phase;
    const hg_model *const model = phase->model;
    *acted = false;
    if (!hg_find_due_resets(resets, k, exit, order)) {
        return HG_OK;
    }
    if (is_caught(resets, k, exit, order)) {
        const int catch = model->kinds[k].catches + (exit == HG_ABOVE);
        hg_set_side(phase, k, (hg_side)(-(int)exit));
        hg_set_side(phase, catch, HG_SLIDING);
        phase->notes[catch].pinned = model->kinds[k].order;
        phase->notes[catch].delay = phase->notes[k].delay;
        *acted = true;
        return HG_OK;
    }
    for (int r = 0; r < model->reset_count; r++) {
        const bool leaving = model->resets[r].on_crossing && phase->sides[k] == HG_ON_SURFACE;
        resets->due[r] = resets->due[r] && !leaving && resets->fired[r] != phase->steps + 1;
        resets->fired[r] = resets->due[r] ? phase->steps + 1 : resets->fired[r];
        *acted = *acted || resets->due[r];
    }
    if (*acted) {
        const double speed =
            model->kinds[k].order == 2 ? fabs(hg_surface_speed(resets->geometry, k)) : 0.0;
        phase->notes[k].reset = true;
        HG_TRY(hg_fire_resets(resets));
        note_return(resets, k, speed);
    }
    return HG_OK;
}
