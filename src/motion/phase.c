#include "motion/phase.h"

#include <math.h>
#include <string.h>

hg_phase *hg_phase_new(hg_context *context, const hg_model *model) {
    const int size = model->state_count;
    const int count = model->surface_count;
    hg_phase *const phase = HG_SCRATCH(context, hg_phase, 1);
    phase->context = context;
    phase->model = model;
    phase->state = HG_SCRATCH(context, double, 4 * size + count + model->parameter_count);
    phase->state_low = phase->state + size;
    phase->sizes = phase->state + 2 * size;
    phase->peaks = phase->state + 3 * size;
    phase->knots = phase->state + 4 * size;
    phase->parameters = phase->knots + count;
    phase->sides = HG_SCRATCH(context, hg_side, count);
    phase->straining = HG_SCRATCH(context, bool, 3 * count);
    phase->watched = phase->straining + count;
    phase->idle = phase->straining + 2 * count;
    phase->notes = HG_SCRATCH(context, hg_note, count);
    phase->places = HG_SCRATCH(context, int, 2 * count);
    phase->held = phase->places + count;
    phase->grips = HG_SCRATCH(context, hg_grip, model->friction_count);
    for (int k = 0; k < count; k++) {
        phase->watched[k] = model->kinds[k].watched;
    }
    return phase;
}

void hg_phase_start(hg_phase *phase, const double *parameters, double t, const double *state) {
    for (int p = 0; p < phase->model->parameter_count; p++) {
        phase->parameters[p] = parameters[p];
    }
    for (int i = 0; i < phase->model->state_count; i++) {
        phase->state[i] = state[i];
        phase->state_low[i] = phase->peaks[i] = 0.0;
        phase->sizes[i] = fabs(state[i]);
    }
    memset(phase->idle, 0, (size_t)phase->model->surface_count * sizeof(bool));
    phase->t = t;
    phase->time_low = phase->longest = 0.0;
    phase->steps = 0;
    memset(phase->largest, 0, sizeof phase->largest);
    hg_regime_changed(phase);
    phase->started = phase->regime;
}

void hg_peaks_changed(hg_phase *phase) {
    for (int i = 0; i < phase->model->state_count; i++) {
        double *const largest = &phase->largest[hg_kind_of_state(phase->model, i)];
        *largest = hg_larger(phase->peaks[i], *largest);
    }
}

void hg_phase_advance(hg_phase *phase, const double *rows, double s, double length, double *terms) {
    double powers[HG_DEGREE + 1];
    hg_powers_of(s, powers);
    for (int i = 0; i < phase->model->state_count; i++) {
        double *const c = &terms[i * HG_STRIDE];
        const double increment = hg_stretch_terms(&rows[(HG_ROW_X + i) * HG_STRIDE], powers, c);
        hg_note_extent(c, increment, &phase->sizes[i], &phase->peaks[i]);
        hg_accumulate(&phase->state[i], &phase->state_low[i], increment);
    }
    hg_accumulate(&phase->t, &phase->time_low, length);
    hg_peaks_changed(phase);
    hg_state_changed(phase);
}

static void remember_grips(const hg_phase *phase) {
    for (int f = 0; f < phase->model->friction_count; f++) {
        hg_grip *const grip = &phase->grips[f];
        grip->was_open = grip->mode == HG_GRIP_OPEN;
        grip->was_still = grip->still;
        grip->changed = false;
    }
}

void hg_phase_begin_instant(hg_phase *phase) {
    remember_grips(phase);
    for (int k = 0; k < phase->model->surface_count; k++) {
        phase->notes[k] = (hg_note){.before = phase->straining[k] ? HG_SLIDING : phase->sides[k],
                                    .pinned = phase->idle[k] || (phase->sides[k] == HG_SLIDING &&
                                                                 hg_is_struck(phase->model, k))
                                                  ? 2
                                                  : 0};
    }
}

void hg_reopen_instant(hg_phase *phase) {
    remember_grips(phase);
    for (int k = 0; k < phase->model->surface_count; k++) {
        hg_note *const note = &phase->notes[k];
        note->before = phase->straining[k] ? HG_SLIDING : phase->sides[k];
        note->told = note->struck || note->reset;
    }
}

void hg_set_side(hg_phase *phase, int surface, hg_side side) {
    const hg_surface *const kind = &phase->model->kinds[surface];
    const bool holding_changes = (phase->sides[surface] == HG_SLIDING) != (side == HG_SLIDING);
    phase->straining[surface] = holding_changes && side != HG_SLIDING && kind->static_friction;
    phase->sides[surface] = side;
    if (!kind->only_watches) {
        hg_regime_changed(phase);
    }
    if (holding_changes) {
        phase->held_count = 0;
        for (int k = 0; k < phase->model->surface_count; k++) {
            if (phase->sides[k] == HG_SLIDING) {
                phase->places[k] = phase->held_count;
                phase->held[phase->held_count++] = k;
            }
        }
    }
}

hg_routine hg_routine_new(const hg_phase *phase, const int *nodes, int count, int stride) {
    hg_program *const program =
        hg_program_new(phase->context, phase->model, phase->parameters, nodes, count);
    program->linear_time = true;
    program->freeze_powers = true;
    program->knots = phase->knots;
    program->straining = phase->straining;
    return (hg_routine){phase, program,
                        HG_SCRATCH(phase->context, double, program->row_count *stride), stride, 0};
}

hg_routine hg_jacobian_routine(const hg_phase *phase, const hg_jacobian *jacobian, int stride) {
    int *const nodes = HG_SCRATCH(phase->context, int, jacobian->count);
    for (int e = 0; e < jacobian->count; e++) {
        nodes[e] = jacobian->entries[e].node;
    }
    return hg_routine_new(phase, nodes, jacobian->count, stride);
}

void hg_routine_prepare(hg_routine *routine) {
    const hg_phase *const phase = routine->phase;
    if (routine->regime != phase->regime &&
        (routine->program->sided || routine->regime < phase->started)) {
        hg_program_compile(routine->program, phase->sides);
    }
    routine->regime = phase->regime;
}

void hg_routine_run(hg_routine *routine) {
    const hg_phase *const phase = routine->phase;
    hg_routine_prepare(routine);
    routine->rows[HG_ROW_T] = phase->t;
    memcpy(&routine->rows[HG_ROW_X], phase->state,
           (size_t)phase->model->state_count * sizeof(double));
    hg_program_order(routine->program, routine->rows, 1, 0);
}
