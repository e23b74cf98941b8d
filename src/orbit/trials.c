#include "orbit/trials.h"

#include "orbit/swing.h"

#include <math.h>
#include <string.h>

/* The lanes keep a parameter open only if its array has several values. */
static hg_sweep grid_of(hg_context *context, const hg_shooter *shooter, int threads) {
    static const size_t TWO[] = {2};
    const int count = shooter->model->parameter_count;
    hg_sweep_array *const arrays = HG_SCRATCH(context, hg_sweep_array, count);
    double *const values = HG_SCRATCH(context, double, 2 * count);
    for (int p = 0; p < count; p++) {
        values[2 * p] = values[2 * p + 1] = shooter->parameters[p];
        arrays[p] = (hg_sweep_array){&values[2 * p], p == shooter->axis.parameter ? TWO : NULL};
    }
    return (hg_sweep){.dimensions = 1, .sizes = TWO, .parameters = arrays, .threads = threads};
}

hg_run_pool *hg_trial_pool_new(const hg_shooter *shooter, hg_means means, hg_run_hooks hooks,
                               size_t most) {
    hg_context *const context = shooter->curve.context;
    hg_runs *const runs = HG_SCRATCH(context, hg_runs, 1);
    *runs = (hg_runs){.grid = grid_of(context, shooter, means.threads),
                      .rel_tol = HG_ROUGH_STEP,
                      .max_events = SIZE_MAX,
                      .lanes = means.lanes != 1,
                      .width = means.lanes};
    hooks.turnings = shooter->type != HG_FORCED;
    hooks.periods = true;
    return hg_run_pool_new(context, shooter->model, runs, &hooks, most);
}

void hg_run_trials(hg_context *context, hg_run_pool *pool, size_t count) {
    const hg_status status = hg_run_pool_run(pool, count, NULL, 0);
    if (status != HG_OK) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
}

hg_status hg_launch_trial(const hg_run_pool *pool, const hg_trial *trial, hg_member *member,
                          double t, double *state, size_t most_steps) {
    const hg_shooter *const shooter = trial->set->shooter;
    hg_flow *const flow = member->flow;
    if (shooter->axis.parameter >= 0) {
        member->parameters[shooter->axis.parameter] = trial->set->value;
    }
    const bool boards = hg_run_pool_has_lanes(pool) && member->rider.wait == 0;
    member->rider.wake = INFINITY;
    member->rider.wake_step = most_steps;
    hg_status status = boards ? hg_flow_place(flow, t, state) : hg_flow_start(flow, t, state);
    if (status == HG_BARRIER) {
        const hg_mark mark = hg_scratch_mark(member->context);
        const hg_equations equations =
            hg_equations_new(member->context, shooter->model, member->parameters);
        hg_equations_admit(&equations, t, state);
        hg_release(member->context, mark);
        status = hg_flow_start(flow, t, state);
    }
    return status;
}

hg_shifts hg_trial_shifts(const hg_trial *trial) {
    const hg_shifts *const shifts = &trial->set->shooter->shifts;
    return trial->turns ? *shifts : hg_slides_of(shifts);
}

void hg_trial_scales(const hg_trial *trial, const double *state, double *scales) {
    const hg_region *const region = trial->region;
    const hg_shifts *const shifts = &trial->set->shooter->shifts;
    for (int i = 0; i < region->states; i++) {
        scales[i] = state[i] - region->centre[i];
    }
    hg_reduce_by_shifts(shifts, scales, NULL);
    double radius = region->least;
    for (int i = 0; i < region->states; i++) {
        radius = fmax(radius, fabs(scales[i]) / region->extent[i]);
    }
    for (int i = 0; i < region->states; i++) {
        scales[i] = radius * region->extent[i];
        for (int k = shifts->slides; k < shifts->count; k++) {
            const double step = fabs(hg_shift_move(shifts, k)[i]);
            scales[i] = step > 0.0 ? fmin(scales[i], 0.25 * step) : scales[i];
        }
    }
}

bool hg_passes_maximum(const hg_model *model, const hg_flow *flow, bool *rising) {
    const bool rose = *rising;
    *rising = flow->sides[model->turning_switch] == HG_ABOVE;
    return (rose && !*rising) || hg_is_thrown_back(flow);
}

double hg_trial_distance(const hg_orbit *orbit, const double *state, const double *scales) {
    double least = hg_shifted_distance(&orbit->shifts, state, orbit->mark, scales);
    for (int k = 0; k < orbit->cycles; k++) {
        least = fmin(least, hg_shifted_distance(&orbit->shifts, state,
                                                &orbit->returns[k * orbit->shifts.states], scales));
    }
    return least;
}

bool hg_is_known_trial(const hg_trial *trial, const double *state, const double *scales) {
    static const double KNOWN = 1e-3;
    bool known = false;
    for (const hg_orbit *orbit = trial->set->first; orbit != NULL && !known; orbit = orbit->next) {
        known = hg_trial_distance(orbit, state, scales) < KNOWN;
    }
    return known;
}
