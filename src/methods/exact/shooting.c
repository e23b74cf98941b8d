/* Shooting as a method of hg_solve, and as the reference for the others. */
#include "methods/exact/shooting.h"
#include "methods/balance/outcome.h"
#include "orbit/drift.h"
#include "orbit/free.h"
#include "orbit/going_round.h"
#include "orbit/modes.h"
#include "orbit/period.h"
#include "orbit/search.h"
#include "orbit/steady.h"

#include <math.h>
#include <string.h>

static const double EXACTLY_NEUTRAL =
    1e-13;                              /* the distance from 1 that rounding gives a multiplier */
static const double EXACT_ERROR = 1e-7; /* beyond this the orbit warns */

static hg_shooter *new_shooter(hg_context *context, const hg_problem *problem) {
    hg_shooter *const shooter = hg_shooter_new(context, problem->model, problem->parameters,
                                               problem->forcing > 0.0 ? HG_FORCED : HG_LIMIT_CYCLE);
    hg_shooter_lend_scales(shooter, problem->scales);
    return shooter;
}

static hg_status find_forced(hg_shooter *shooter, const hg_problem *problem, const double *guess,
                             hg_point *point) {
    const int cycles = shooter->axis.cycles = hg_cycles_of(problem->options);
    return (cycles > 1 ? hg_find_subharmonic : hg_find_forced)(shooter, problem->forcing * cycles,
                                                               guess, point);
}

static void keep_stability(hg_context *context, const hg_problem *problem, const hg_point *point,
                           hg_stability *kept) {
    const hg_stability *const found = &point->floquet.all;
    *kept = (hg_stability){.count = found->count, .stable = found->stable};
    if (problem->options->waveform) {
        kept->real = HG_KEEP(context, double, found->count);
        kept->imag = HG_KEEP(context, double, found->count);
        memcpy(kept->real, found->real, (size_t)found->count * sizeof(double));
        memcpy(kept->imag, found->imag, (size_t)found->count * sizeof(double));
    }
}

/* A conservative system is on its mode; any other may settle on a limit cycle from there. */
static hg_status find_free(hg_shooter *shooter, const hg_problem *problem, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    const hg_model *const model = problem->model;
    const hg_options *const options = problem->options;
    const bool conservative = model->reversible && model->barrier_count == 0;
    if (options->guess != NULL) {
        const bool known = problem->known != NULL && isnan(problem->known->start[0]);
        if (hg_find_free_near(shooter, options->guess, known ? problem->known->omega : NAN,
                              point)) {
            return HG_OK;
        }
        return conservative ? hg_fail(context, HG_NO_OSCILLATION,
                                      "No periodic motion was found near the Guess. Give Mode and "
                                      "Amplitude instead, or use hg_simulate.")
                            : hg_find_limit_cycle(shooter, options->guess, point);
    }
    if (shooter->shifts.slides > 0 || problem->drift != NULL) {
        return hg_find_limit_cycle(shooter, problem->start, point);
    }
    if (hg_first_order_count(model) > 0 || model->reset_count > 0) {
        return hg_find_free_near(shooter, problem->start, NAN, point) && point->floquet.all.stable
                   ? HG_OK
                   : hg_find_limit_cycle(shooter, problem->start, point);
    }
    const hg_status status = hg_find_mode(shooter, options->mode, problem->start[0], point);
    if (status == HG_OK && shooter->centre != NULL) {
        shooter->centre = NULL;
        return hg_shooter_measure(shooter, point);
    }
    if (status == HG_OK || conservative || (model->reversible && point->floquet.all.stable)) {
        return status;
    }
    shooter->centre = NULL;
    hg_mode mode;
    if (hg_mode_about(context, model, problem->parameters, hg_shooter_scales(shooter),
                      options->mode, problem->start[0], &mode) == HG_OK) {
        const double reach = problem->start[0] - mode.equilibrium[0];
        for (int i = 0; i < model->coordinates; i++) {
            problem->start[i] = mode.equilibrium[i] + reach * mode.shape[i];
        }
    }
    return hg_find_limit_cycle(shooter, problem->start, point);
}

/* Rounding in the map, magnified by the multiplier nearest to 1 that is not exactly neutral. */
static double error_estimate(const hg_shooter *shooter, const hg_point *point) {
    const hg_stability *const multipliers = &point->floquet.telling;
    double gain = 1.0;
    for (int i = 0; i < multipliers->count; i++) {
        const double distance = hypot(multipliers->real[i] - 1.0, multipliers->imag[i]);
        gain = fmax(gain, distance > EXACTLY_NEUTRAL ? 1.0 / distance : 0.0);
    }
    return gain * fmax(shooter->curve.mismatch, HG_ROUNDING);
}

/* Every state of a conservative rotation in the plane is on one, so it starts at the guess. */
static hg_status start_at_guess(hg_shooter *shooter, const double *guess, hg_point *point) {
    hg_shooter_place(shooter, guess, 0.0, point->omega, point->z);
    HG_TRY(hg_find_near_return(shooter, point->z));
    HG_TRY(hg_shooter_measure(shooter, point));
    memcpy(point->start, point->z, (size_t)shooter->curve.states * sizeof *guess);
    shooter->shot.lead = shooter->shot.offset[0] = 0.0;
    return hg_shooter_lay_plane(shooter, point);
}

hg_status hg_shooting(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    hg_shooter *const shooter = new_shooter(context, problem);
    hg_point point = hg_point_new(&shooter->curve);
    if (shooter->type == HG_FORCED) {
        shooter->hint = hg_balanced_start(context, problem);
        HG_TRY(find_forced(shooter, problem, problem->options->guess, &point));
    } else {
        HG_TRY(find_free(shooter, problem, &point));
    }
    if (shooter->type == HG_CONSERVATIVE && shooter->shot.turns && hg_is_simple(problem->model) &&
        problem->options->guess != NULL) {
        HG_TRY(start_at_guess(shooter, problem->options->guess, &point));
    }
    HG_TRY(shooter->curve.kind->evaluate(&shooter->curve, point.z, point.scales));
    solution->drifts = hg_shot_drifts(shooter);
    solution->slides = shooter->shifts.slides;
    memcpy(problem->start, point.start, (size_t)problem->model->state_count * sizeof(double));
    solution->omega = problem->forcing > 0.0 ? problem->forcing : point.omega;
    solution->amplitude = shooter->type == HG_FORCED ? point.amplitude[0] : point.start[0];
    solution->error_estimate = error_estimate(shooter, &point);
    solution->converged = solution->error_estimate <=
                          (isnan(problem->options->tol) ? EXACT_ERROR : problem->options->tol);
    if (!solution->converged) {
        hg_warn(context, HG_ACCURACY, "%s that its relative error may be %.1g.",
                hg_shooter_is_noisy(shooter)
                    ? "Large terms of the equations cancel along the orbit, so"
                    : "The orbit is so near a resonance without damping, or a bifurcation,",
                solution->error_estimate);
    }
    keep_stability(context, problem, &point, &solution->stability);
    if (!problem->options->waveform) {
        return HG_OK;
    }
    hg_begin_motions(context, problem->model, 0.0, 1.0, &solution->motion, &solution->first_order);
    return hg_shooter_record(shooter, &point, solution);
}

/* The largest difference of the starts, with positions and velocities each over their own range. An
 * orbit with a multiplier of 1 can be shifted, so then the positions do not count. */
static double state_error(const hg_model *model, const double *start, const hg_point *exact) {
    const hg_stability *const multipliers = &exact->floquet.all;
    bool shifts = false;
    for (int i = 0; i < multipliers->count; i++) {
        shifts =
            shifts || hypot(multipliers->real[i] - 1.0, multipliers->imag[i]) < HG_CIRCLE_WIDTH;
    }
    double error = 0.0;
    for (int i = shifts ? model->coordinates : 0; i < model->state_count; i++) {
        error = fmax(error, fabs(start[i] - exact->start[i]) / exact->scales[i]);
    }
    return error;
}

/* A frequency can be right by chance. So a free motion is also run from its own start. */
static void test_closure(hg_shooter *shooter, const hg_problem *problem, hg_solution *solution,
                         hg_point *point) {
    const int m = shooter->curve.states;
    memcpy(point->z, problem->start, (size_t)m * sizeof(double));
    point->z[m + 1] = solution->omega;
    shooter->section = 0.0;
    solution->closure =
        hg_shooter_miss(shooter, point) / fmax(1.0, hg_multiplier_modulus(&point->floquet.all, 0));
}

static hg_status find_reference(hg_context *context, const hg_problem *problem,
                                hg_solution *solution) {
    hg_shooter *const shooter = new_shooter(context, problem);
    hg_point point = hg_point_new(&shooter->curve);
    if (shooter->type == HG_FORCED) {
        HG_TRY(find_forced(shooter, problem, problem->start, &point));
        /* A reset that a start fires is already part of the other's start. */
        if (problem->model->timed_resets &&
            hg_flow_start(shooter->plain, 0.0, point.start) == HG_OK) {
            memcpy(point.start, shooter->plain->state,
                   (size_t)shooter->curve.states * sizeof(double));
        }
        solution->state_error = state_error(problem->model, problem->start, &point);
    } else if (!hg_find_free_near(shooter, problem->start, solution->omega, &point)) {
        if (problem->model->reversible) {
            return hg_fail(context, HG_NOT_CONVERGED, "Shooting from it did not converge.");
        }
        HG_TRY(hg_find_limit_cycle(shooter, problem->start, &point));
    }
    solution->omega_exact = problem->forcing > 0.0 ? problem->forcing : point.omega;
    solution->slides = shooter->shifts.slides;
    keep_stability(context, problem, &point, &solution->stability);
    if (shooter->type != HG_FORCED && !hg_is_simple(problem->model)) {
        test_closure(shooter, problem, solution, &point);
    }
    return HG_OK;
}

hg_status hg_shooting_reference(hg_context *context, const hg_problem *problem,
                                hg_solution *solution) {
    const hg_mark mark = hg_scratch_mark(context);
    const hg_status status = find_reference(context, problem, solution);
    hg_release(context, mark);
    return status;
}
