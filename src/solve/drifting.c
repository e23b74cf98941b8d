#include "solve/drifting.h"

#include "methods/exact/shooting.h"
#include "methods/subharmonic/by_intervals.h"
#include "methods/table.h"
#include "numerics/motion.h"
#include "orbit/drift.h"
#include "orbit/going_round.h"
#include "structure/origin.h"

#include <math.h>
#include <string.h>

static bool goes_round(hg_context *context, const hg_problem *problem) {
    hg_shooter *const shooter = hg_shooter_new(context, problem->model, problem->parameters,
                                               problem->forcing > 0.0 ? HG_FORCED : HG_LIMIT_CYCLE);
    return hg_goes_round(shooter, problem->start, problem->forcing);
}

/* Only whether the exact orbit drifts is passed on. */
static hg_status ask_shooting(hg_context *context, const hg_problem *problem, bool *drifts) {
    const size_t m = (size_t)problem->model->state_count;
    const int warnings = hg_warning_count(context);
    hg_options options = *problem->options;
    options.waveform = false;
    hg_problem trial = *problem;
    trial.options = &options;
    trial.start = memcpy(HG_SCRATCH(context, double, m), problem->start, m * sizeof(double));
    hg_solution exact = {0};
    const hg_status status = hg_shooting(context, &trial, &exact);
    hg_drop_warnings(context, warnings);
    *drifts = status == HG_OK && exact.drifts;
    return status;
}

hg_status hg_foresee_drift(hg_context *context, bool exact, hg_problem *problem) {
    const hg_model *const model = problem->model;
    const bool simple = hg_is_simple(model);
    problem->drift = NULL;
    if ((exact && !simple) || hg_spares_shooting(model) ||
        (model->reversible &&
         (problem->options->guess == NULL || (simple && problem->start[1] == 0.0)))) {
        return HG_OK;
    }
    hg_shifts *const shifts = HG_SCRATCH(context, hg_shifts, 1);
    *shifts = hg_shifts_for_orbits(context, model, problem->parameters);
    const hg_mark mark = hg_scratch_mark(context);
    const bool may = (shifts->slides > 0 && !simple) ||
                     (shifts->count > shifts->slides && goes_round(context, problem));
    bool drifts = false;
    problem->drift = shifts;
    const hg_status status = may ? ask_shooting(context, problem, &drifts) : HG_OK;
    problem->drift = drifts ? shifts : NULL;
    hg_release(context, mark);
    return simple ? status : HG_OK;
}

hg_status hg_approximate_drift(hg_context *context, const hg_problem *problem,
                               hg_solution *solution) {
    if (problem->options->method == HG_METHOD_HG) {
        return hg_orbit_by_intervals(context, problem, solution);
    }
    return hg_fail(context, HG_NOT_APPLICABLE,
                   "The orbit has a drift: it repeats but for an advance of its coordinates, which "
                   "the method %s cannot treat. Use 'Method', 'exact'.",
                   hg_methods[problem->options->method]->name);
}

hg_status hg_leave_frame(hg_context *context, const hg_moving_frame *frame,
                         const double *parameters, hg_status status, hg_solution *solution) {
    const hg_model *const model = frame->model;
    const double *const speeds = hg_frame_speeds(context, frame, parameters);
    int first = 0;
    while (first + 1 < model->state_count && speeds[first] == 0.0) {
        first++;
    }
    if (status == HG_NO_OSCILLATION) {
        return hg_fail(context, status, "%s This is in the frame in which %.63s moves at %.10g.",
                       hg_error_message(context), model->state_names[first], speeds[first]);
    }
    if (status == HG_OK) {
        hg_motion_add_trend(context, &solution->motion, speeds, false);
        hg_motion_add_trend(context, &solution->first_order, speeds + 2 * model->coordinates,
                            false);
        solution->drifts = true;
    }
    return status;
}
