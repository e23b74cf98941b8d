#include "methods/interval/jumps.h"

#include "numerics/precision.h"

#include <math.h>

/* Over the scales: the size of a motion whose rounding is as large as the error of a rough march.
 */
static const double ROUGH_PEAKS = 1e4;

hg_jumper *hg_jumper_new(const hg_field *field, const hg_frame *frame) {
    hg_context *const context = field->context;
    const hg_model *const model = field->model;
    hg_jumper *const jumper = HG_SCRATCH(context, hg_jumper, 1);
    hg_phase *const phase = hg_phase_new(context, model);
    hg_geometry *const geometry = hg_geometry_new(phase);
    const bool jumps = model->barrier_count + model->reset_count > 0;
    *jumper = (hg_jumper){.field = field,
                          .frame = frame,
                          .phase = phase,
                          .geometry = geometry,
                          .variations = jumps ? hg_variations_new(geometry) : NULL,
                          .impacts = model->barrier_count > 0 ? hg_impacts_new(geometry) : NULL,
                          .resets = model->reset_count > 0 ? hg_resets_new(geometry, NULL) : NULL};
    return jumper;
}

static void load(const hg_jumper *jumper, hg_regime regime, double t, const double *state,
                 double peaks) {
    hg_phase *const phase = jumper->phase;
    const hg_model *const model = phase->model;
    const double *const scales = jumper->frame->scales;
    hg_phase_start(phase, jumper->field->parameters, t, state);
    hg_regime_copy(model, (hg_regime){phase->sides, phase->knots}, regime);
    memset(phase->notes, 0, (size_t)model->surface_count * sizeof *phase->notes);
    for (int i = 0; i < model->state_count; i++) {
        phase->sizes[i] = fmax(phase->sizes[i], scales[i]);
        phase->peaks[i] = peaks * phase->sizes[i];
    }
    hg_peaks_changed(phase);
    phase->longest = scales[model->state_count];
    phase->steps = 1;
}

void hg_jumper_load(const hg_jumper *jumper, hg_regime regime, double t, const double *state) {
    load(jumper, regime, t, state, 1.0);
}

void hg_put_on_surfaces(const hg_jumper *jumper, hg_regime regime, double t, double *state) {
    const hg_model *const model = jumper->field->model;
    bool loaded = false;
    for (int k = 0; k < model->surface_count; k++) {
        if (regime.sides[k] == HG_SLIDING && !loaded) {
            load(jumper, regime, t, state, ROUGH_PEAKS);
            loaded = true;
        }
        if (regime.sides[k] == HG_SLIDING) {
            hg_project(jumper->geometry, k, 0.0, true);
            hg_copy(state, jumper->phase->state, model->state_count);
        }
    }
}

/* The forces are the impulses of a plastic collision at those accelerations for speeds. */
bool hg_find_bearing(const hg_jumper *jumper, hg_regime free, double t, const double *state,
                     bool *marks) {
    if (jumper->impacts == NULL) {
        return false;
    }
    hg_collision *const collision = &jumper->impacts->collision;
    hg_jumper_load(jumper, free, t, state);
    collision->count = 0;
    for (int k = 0; k < jumper->field->model->surface_count; k++) {
        if (marks[k]) {
            const double speed = -hg_surface_dot(jumper->geometry, k, HG_OP_POSITION,
                                                 jumper->field->excess, HG_NODES);
            collision->contacts[collision->count++] = (hg_contact){
                .surface = k, .speed = speed, .noise = HG_ROUNDING * fabs(speed), .joins = true};
        }
    }
    if (!hg_collision_load(collision) || !hg_collision_solve(collision)) {
        return false;
    }
    for (int c = 0; c < collision->count; c++) {
        marks[collision->contacts[c].surface] = collision->p[c] > 0.0;
    }
    return true;
}

/* The law would also move the positions onto the barrier, which is left to the Galerkin equations.
 * Whether the motion is unique is for the exact run to say. */
static hg_status collide(const hg_jumper *jumper, const hg_jump *jump, const double *state,
                         hg_variations *variations) {
    hg_phase *const phase = jumper->phase;
    const hg_model *const model = phase->model;
    const int warnings = hg_warning_count(phase->context);
    hg_impacts_start(jumper->impacts);
    for (int j = 0; j < model->barrier_count; j++) {
        phase->notes[hg_first_barrier(model) + j].pinned = jump->contacts[j];
        jumper->impacts->restitutions[j] = jump->restitutions[j];
    }
    const hg_status status = (jump->kind == HG_JUMP_WEDGING ? hg_wedge : hg_strike)(
        jumper->impacts, jump->surface, variations);
    hg_drop_warnings(phase->context, warnings);
    hg_copy(phase->state, state, model->coordinates);
    return status;
}

static void stop(const hg_jumper *jumper, int k, hg_variations *variations) {
    const int n = jumper->phase->model->coordinates;
    for (int c = 0; variations != NULL && c < variations->columns; c++) {
        hg_vary_contacts(variations, c);
        hg_surface_push(jumper->geometry, k, HG_OP_POSITION, -hg_speed_change(variations, k, c),
                        &variations->state[n * variations->columns + c], variations->columns);
    }
    hg_surface_push(jumper->geometry, k, HG_OP_POSITION, -hg_surface_speed(jumper->geometry, k),
                    jumper->phase->state + n, 1);
}

static hg_status apply(const hg_jumper *jumper, const hg_jump *jump, double t, double *state,
                       hg_variations *variations) {
    const hg_model *const model = jumper->field->model;
    hg_jumper_load(jumper, jump->regime, t, state);
    if (jump->kind == HG_JUMP_RESETS) {
        memcpy(jumper->resets->due, jump->due, (size_t)model->reset_count * sizeof(bool));
        jumper->resets->variations = variations;
        HG_TRY(hg_fire_resets(jumper->resets));
    } else if (jump->kind == HG_JUMP_STOP) {
        stop(jumper, jump->surface, variations);
    } else {
        HG_TRY(collide(jumper, jump, state, variations));
    }
    hg_copy(state, jumper->phase->state, model->state_count);
    return HG_OK;
}

hg_status hg_apply_jump(const hg_jumper *jumper, const hg_jump *jump, double t, double *state) {
    return apply(jumper, jump, t, state, NULL);
}

/* Carries the variations through all the jumps, and writes their first columns. */
static void carry(const hg_jumper *jumper, const hg_jump *first, double t, double *state,
                  int columns, double *slopes) {
    hg_variations *const variations = jumper->variations;
    const int states = jumper->frame->states;
    for (const hg_jump *jump = first; jump != NULL; jump = jump->next) {
        if (apply(jumper, jump, t, state, variations) != HG_OK) {
            state[0] = NAN;
            return;
        }
    }
    for (int at = 0; at < columns * states; at++) {
        slopes[at] = variations->state[at % states * variations->columns + at / states];
    }
}

/* Newton's method may try a state that leaves the barrier which it is to strike. The law is then
 * continued from the mirror image of that, so that it has no corner to stumble on. */
static void turn_to_barrier(const hg_jumper *jumper, const hg_jump *jump, double t, double *state) {
    if (jump->kind == HG_JUMP_IMPACT) {
        hg_jumper_load(jumper, jump->regime, t, state);
        const double speed = hg_surface_speed(jumper->geometry, jump->surface);
        hg_surface_push(jumper->geometry, jump->surface, HG_OP_POSITION, -2.0 * fmax(speed, 0.0),
                        state + jumper->frame->coordinates, 1);
    }
}

/* The last column of the variations is by a parameter, so time takes a pass of its own. */
hg_linear_jump hg_linearise_jumps(const hg_jumper *jumper, const hg_jump *first, double t,
                                  const double *state) {
    hg_variations *const variations = jumper->variations;
    const int states = jumper->frame->states;
    double *const base = HG_SCRATCH(jumper->field->context, double, (states + 3) * states);
    const hg_linear_jump made = {base + states, base + 2 * states};
    hg_copy(base, state, states);
    turn_to_barrier(jumper, first, t, base);
    if (!jumper->field->model->autonomous) {
        hg_variations_start(variations);
        variations->state[0] = 0.0;
        variations->event_time[0] = 1.0;
        hg_copy(made.state, base, states);
        carry(jumper, first, t, made.state, 1, &made.slopes[states * states]);
    }
    hg_variations_start(variations);
    hg_copy(made.state, base, states);
    carry(jumper, first, t, made.state, states, made.slopes);
    for (int i = 0; i < states; i++) {
        hg_move(made.state, made.state, state[i] - base[i], &made.slopes[i * states], states);
    }
    return made;
}
