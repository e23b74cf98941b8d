/* hg_solve: chooses the method, and sets the exact answer beside its result. The exact motion only
 * decides whether there is anything to approximate; no method sees it. */
#include "solve/solve.h"
#include "base/text.h"
#include "continuation/floquet.h"
#include "methods/exact/shooting.h"
#include "methods/options.h"
#include "methods/subharmonic/subharmonic.h"
#include "orbit/forcing.h"
#include "orbit/free_start.h"
#include "orbit/period.h"
#include "solve/drifting.h"
#include "solve/judge.h"
#include "structure/origin.h"

#include <math.h>
#include <string.h>

static const double EXACT_ERROR = 1e-9; /* beyond this an exact result warns */

/* What the exact answers may be off by themselves: a shot orbit, and a period beyond its own
 * estimate. */
static const double SHOOTING_ERROR = 1e-11;
static const double PERIOD_ROUNDING = 1e-13;

typedef struct {
    hg_problem problem;
    hg_solution *solution;
} solve_job;

static const hg_method_entry *method_of(const hg_problem *problem) {
    return hg_method_for(problem->model, problem->options);
}

/* The amplitude is that of q1. Only a free motion has that for its first coordinate. */
static void restore_amplitude(hg_context *context, const hg_model *model, hg_solution *solution) {
    const hg_motion *const motion = &solution->motion;
    if (motion->pieces > 0) {
        hg_find_peaks(context, model->origin, motion, 1, &solution->amplitude);
    } else {
        solution->amplitude = NAN;
    }
}

/* Shoots from the result. Its warnings are about the reference, and are not passed on. */
static hg_status add_reference(hg_context *context, const hg_problem *problem,
                               hg_solution *solution) {
    const int warnings = hg_warning_count(context);
    const hg_status status = hg_shooting_reference(context, problem, solution);
    hg_drop_warnings(context, warnings);
    return status;
}

/* Found when first asked for, in scratch memory. */
static const hg_scales *scales_of(hg_context *context, hg_problem *problem) {
    if (problem->scales == NULL) {
        hg_scales *const scales = HG_SCRATCH(context, hg_scales, 1);
        *scales = hg_model_scales(context, problem->model, problem->parameters);
        problem->scales = scales;
    }
    return problem->scales;
}

static hg_method_function *solver_of(const hg_problem *problem) {
    if (problem->drift != NULL && !method_of(problem)->exact) {
        return hg_approximate_drift;
    }
    return problem->options->cycles > 1 && problem->options->method == HG_METHOD_HB
               ? hg_subharmonic_balance
               : method_of(problem)->solve;
}

static hg_status solve_by_shooting(hg_context *context, const hg_problem *problem,
                                   hg_solution *solution) {
    HG_TRY(solver_of(problem)(context, problem, solution));
    solution->drifts = solution->drifts || solution->motion.trend != NULL;
    if (hg_reduced(problem->model) != NULL && problem->forcing > 0.0 &&
        problem->options->method != HG_METHOD_HB) {
        restore_amplitude(context, problem->model, solution);
    }
    hg_judge_swing(context, problem, solution);
    if (method_of(problem)->exact) {
        solution->omega_exact = solution->omega;
        solution->rel_error = 0.0;
    } else if (problem->options->unchecked) {
        return HG_OK;
    } else if (solution->estimated || add_reference(context, problem, solution) == HG_OK) {
        if (solution->estimated) {
            hg_judge_estimate(context, problem, solution);
        } else {
            hg_judge_orbit(context, problem, solution, SHOOTING_ERROR);
        }
        if (problem->forcing > 0.0 && problem->options->guess == NULL &&
            solution->stability.count > 0 && !solution->stability.stable) {
            hg_warn(context, HG_UNSTABLE,
                    "This orbit is unstable, so the motion does not settle on it. 'Method', "
                    "'exact' looks for a stable one, and a Guess picks another.");
        }
    } else {
        hg_warn(context, HG_ACCURACY,
                "The result could not be checked, since no exact orbit was found near it. %s",
                hg_error_message(context));
    }
    return HG_OK;
}

static void accept_exact(hg_context *context, const hg_problem *problem, const hg_period *exact,
                         hg_solution *solution) {
    solution->omega = exact->omega;
    solution->amplitude = exact->start[0];
    solution->error_estimate = exact->error_estimate;
    solution->converged = exact->error_estimate <=
                          (isnan(problem->options->tol) ? EXACT_ERROR : problem->options->tol);
    if (!solution->converged) {
        hg_warn(context, HG_ACCURACY,
                "The period is so sensitive to rounding that its relative error may be %.1g. The "
                "motion is near a separatrix, or tiny beside its offset, or barely attracted.",
                exact->error_estimate);
    }
}

/* Every start of a conservative oscillator is periodic, so a guess is the start itself. */
static hg_status solve_from_rest(hg_context *context, const hg_problem *problem,
                                 hg_solution *solution) {
    if (problem->start[1] != 0.0 && problem->model->barrier_count == 0) {
        return hg_fail(context, HG_OPTION,
                       "The method %s starts this oscillator from rest, so Guess cannot give it a "
                       "speed. Give Amplitude, or use 'Method', 'exact'.",
                       method_of(problem)->name);
    }
    hg_options options = *problem->options;
    options.amplitude = problem->start[0];
    options.guess = NULL;
    hg_problem from_rest = *problem;
    from_rest.options = &options;
    return method_of(problem)->solve(context, &from_rest, solution);
}

/* Amplitude is only a start. If it lies in a well that the cycle encloses, larger ones are tried.
 */
static hg_status approximate_cycle(hg_context *context, hg_problem *problem,
                                   hg_solution *solution) {
    const double start = problem->start[0];
    hg_status status = method_of(problem)->solve(context, problem, solution);
    for (int factor = 2; factor <= 4 && status == HG_NO_OSCILLATION; factor *= 2) {
        const double rest = scales_of(context, problem)->rest[0];
        problem->start[0] = rest + factor * (start - rest);
        status = method_of(problem)->solve(context, problem, solution);
    }
    return status;
}

/* A guess that returns to itself may lie on a limit cycle, or on one of a family of motions. The
 * product of the multipliers tells which. */
static void add_stability(hg_context *context, hg_problem *problem, const hg_period *exact,
                          hg_solution *solution) {
    const int warnings = hg_warning_count(context);
    hg_solution checked = *solution;
    checked.omega = exact->omega;
    problem->start[0] = exact->start[0];
    problem->start[1] = exact->start[1];
    const bool found = add_reference(context, problem, &checked) == HG_OK;
    const double *const real = checked.stability.real;
    if (!exact->limit_cycle) {
        hg_drop_warnings(context, warnings);
    }
    if (found &&
        (exact->limit_cycle ||
         (real != NULL && fabs(checked.omega_exact / exact->omega - 1.0) < HG_CIRCLE_WIDTH &&
          fabs(real[0] * real[1] - 1.0) > HG_CIRCLE_WIDTH))) {
        solution->stability = checked.stability;
    }
}

static hg_status solve_simple(hg_context *context, hg_problem *problem, hg_solution *solution) {
    const hg_options *const options = problem->options;
    const hg_method_entry *const method = method_of(problem);
    const bool seeks_orbit = (method->treats & HG_TREATS_GUESS) != 0;
    const bool unchecked = options->unchecked && !method->exact;
    /* Only the integrator can tell whether any other model keeps its amplitude. */
    if (unchecked && problem->model->reversible && problem->model->barrier_count == 0) {
        return solve_from_rest(context, problem, solution);
    }
    const hg_mark mark = hg_scratch_mark(context);
    hg_period exact;
    const hg_status status = hg_exact_period(
        context, problem, method->exact && options->waveform ? &solution->motion : NULL, &exact);
    hg_release(context, mark);
    /* Only a guess can pick a limit cycle that repels. */
    if (options->guess != NULL && seeks_orbit && !problem->model->reversible &&
        (status == HG_NO_OSCILLATION || (status == HG_OK && exact.limit_cycle))) {
        const hg_solution before = *solution;
        if (solve_by_shooting(context, problem, solution) == HG_OK) {
            return HG_OK;
        }
        *solution = before;
        hg_drop_warnings(context, 0);
        problem->start[0] = options->guess[0];
        problem->start[1] = options->guess[1];
        if (status != HG_OK) {
            return hg_exact_period(context, problem, NULL, &exact);
        }
    }
    HG_TRY(status);
    if (exact.sticks && seeks_orbit && !(method->treats & HG_TREATS_STICKING)) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "The limit cycle sticks or slides on a switch, which the method %s cannot "
                       "treat. Use 'Method', 'exact'.",
                       method->name);
    }
    problem->limit_cycle = exact.limit_cycle;
    problem->sticks = exact.sticks;
    if (method->exact) {
        accept_exact(context, problem, &exact, solution);
    } else {
        HG_TRY(exact.limit_cycle ? approximate_cycle(context, problem, solution)
                                 : solve_from_rest(context, problem, solution));
    }
    if (unchecked) {
        return HG_OK;
    }
    if (exact.limit_cycle || (options->guess != NULL && !problem->model->reversible)) {
        add_stability(context, problem, &exact, solution);
    }
    solution->omega_exact = exact.omega;
    hg_judge_orbit(context, problem, solution, exact.error_estimate + PERIOD_ROUNDING);
    hg_judge_extremes(context, problem, &exact, solution);
    return HG_OK;
}

/* The period of one free coordinate is found without shooting. */
static hg_status solve_from_start(hg_context *context, hg_problem *problem, hg_solution *solution) {
    HG_TRY(hg_foresee_drift(context, method_of(problem)->exact, problem));
    return hg_is_simple(problem->model) && problem->drift == NULL
               ? solve_simple(context, problem, solution)
               : solve_by_shooting(context, problem, solution);
}

static bool blames_start(hg_status status) {
    return status == HG_NO_OSCILLATION || status == HG_BARRIER || status == HG_DOMAIN ||
           status == HG_BLOW_UP || status == HG_LIMIT || status == HG_NOT_CONVERGED;
}

/* For a start that leads to a limit cycle. A method that fails may do better from a smaller one. */
static hg_status solve_from_cycle_start(hg_context *context, const hg_scales *scales,
                                        hg_problem *problem, hg_solution *solution) {
    const int m = problem->model->state_count;
    const hg_solution blank = *solution;
    const int warnings = hg_warning_count(context);
    double *const start = HG_SCRATCH(context, double, m);
    memcpy(start, problem->start, (size_t)m * sizeof *start);
    hg_status status = solve_from_start(context, problem, solution);
    if (blames_start(status) && !method_of(problem)->exact) {
        for (int i = 0; i < m; i++) {
            problem->start[i] = scales->centre[i] + 0.25 * (start[i] - scales->centre[i]);
        }
        *solution = blank;
        hg_drop_warnings(context, warnings);
        status = solve_from_start(context, problem, solution);
    }
    return status;
}

/* The default Amplitude is 1 in whatever units the model has. So where that does not suit the
 * model, or leads to nothing, a start is sought that leads to a limit cycle. */
static hg_status solve_free(hg_context *context, hg_problem *problem, hg_solution *solution) {
    const hg_model *const model = problem->model;
    const double *const parameters = problem->parameters;
    const double amplitude = problem->options->amplitude;
    if (hg_is_simple(model) && (amplitude != 1.0 || model->reversible)) {
        problem->start[0] = amplitude;
        return solve_from_start(context, problem, solution);
    }
    const hg_scales scales = *scales_of(context, problem);
    const bool searches = amplitude == 1.0 && problem->options->mode == 0 && !model->reversible;
    const bool search_first = searches && !hg_unit_start_suits(&scales);
    if (search_first && hg_find_cycle_start(context, model, parameters, &scales, problem->start)) {
        return solve_from_cycle_start(context, &scales, problem, solution);
    }
    const hg_solution blank = *solution;
    const int warnings = hg_warning_count(context);
    hg_start_with(context, model, parameters, &scales, amplitude, problem->start);
    const hg_status status = solve_from_start(context, problem, solution);
    if (!searches || search_first || !blames_start(status)) {
        return status;
    }
    const char *const cause = hg_keep_text(context, hg_error_message(context));
    if (!hg_find_cycle_start(context, model, parameters, &scales, problem->start)) {
        return hg_fail(context, status, "%s", cause);
    }
    *solution = blank;
    hg_drop_warnings(context, warnings);
    return solve_from_cycle_start(context, &scales, problem, solution);
}

static hg_status solve_in_frame(hg_context *context, hg_problem *problem, hg_solution *solution) {
    const hg_model *const model = problem->model;
    const hg_options *const options = problem->options;
    HG_TRY(hg_check_options(context, model, options));
    solution->forced = !model->autonomous;
    HG_TRY(hg_model_bind(context, model, problem->parameters, NULL));
    const unsigned needs = hg_model_needs(model);
    HG_TRY(hg_check_treats(context, method_of(problem), needs));
    problem->start = HG_SCRATCH(context, double, model->state_count);
    if (!model->autonomous) {
        HG_TRY(hg_forcing_frequency(context, model, problem->parameters, &problem->forcing));
        problem->forcing /= hg_cycles_of(options);
    } else if (options->guess == NULL) {
        return solve_free(context, problem, solution);
    }
    const size_t bytes = (size_t)model->state_count * sizeof(double);
    if (options->guess != NULL) {
        memcpy(problem->start, options->guess, bytes);
    } else if (!method_of(problem)->exact) { /* which finds its own */
        memcpy(problem->start, scales_of(context, problem)->rest, bytes);
    }
    return solve_from_start(context, problem, solution);
}

static hg_status solve(hg_context *context, void *arguments) {
    solve_job *const job = arguments;
    hg_problem *const problem = &job->problem;
    const hg_moving_frame frame = hg_find_frame(context, problem->model, problem->parameters);
    if (frame.speeds == NULL) {
        return solve_in_frame(context, problem, job->solution);
    }
    hg_options options = *problem->options;
    options.guess = hg_state_in_frame(context, &frame, problem->parameters, options.guess);
    hg_problem moving = *problem;
    moving.model = frame.model;
    moving.options = &options;
    return hg_leave_frame(context, &frame, problem->parameters,
                          solve_in_frame(context, &moving, job->solution), job->solution);
}

hg_status hg_solve(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_options *options, hg_solution *solution) {
    return hg_solve_knowing(context, model, parameters, options, NULL, solution);
}

hg_status hg_solve_knowing(hg_context *context, const hg_model *model, const double *parameters,
                           const hg_options *options, const hg_period *known,
                           hg_solution *solution) {
    *solution = (hg_solution){.omega = NAN,
                              .amplitude = NAN,
                              .omega_exact = NAN,
                              .rel_error = NAN,
                              .state_error = NAN,
                              .error_estimate = NAN,
                              .h = {NAN, NAN}};
    solve_job job = {{.model = model, .parameters = parameters, .options = options, .known = known},
                     solution};
    return hg_protect(context, solve, &job);
}
