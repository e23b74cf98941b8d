/* hg_freq: hg_solve at every point of a grid. */
#include "pool/grid.h"
#include "pool/slices.h"
#include "pool/tally.h"
#include "solve/solve.h"
#include "survey/periods.h"

#include <math.h>

enum { BLOCK = 1 << 15 }; /* points whose exact periods are found together */

typedef struct {
    const hg_model *model;
    const hg_sweep *sweep;
    hg_options options;
    hg_sweep_result *result;
    hg_tally *tally;
    size_t points;
    hg_periods *periods; /* or NULL */
    size_t first;        /* point of the block */
} sweep_job;

static void store(double *array, size_t point, bool solved, double value) {
    if (array != NULL) {
        array[point] = solved ? value : NAN;
    }
}

static void store_point(const hg_sweep_result *result, size_t point, hg_status status,
                        const hg_solution *solution) {
    const bool solved = status == HG_OK;
    store(result->omega, point, solved, solution->omega);
    store(result->amplitude, point, solved, solution->amplitude);
    store(result->omega_exact, point, solved, solution->omega_exact);
    store(result->rel_error, point, solved, solution->rel_error);
    store(result->error_estimate, point, solved, solution->error_estimate);
    store(result->h, point, solved && solution->h_count > 0, solution->h[0]);
    if (result->converged != NULL) {
        result->converged[point] = solved && solution->converged;
    }
    if (result->status != NULL) {
        result->status[point] = (unsigned char)status;
    }
}

static hg_status solve_point(hg_context *context, void *user, size_t task) {
    const sweep_job *const job = user;
    const size_t point = job->first + task;
    const hg_period *const found = job->periods != NULL ? &job->periods->periods[task] : NULL;
    const hg_sweep *const sweep = job->sweep;
    double parameters[HG_MAX_PARAMETERS];
    hg_grid_parameters(job->model, sweep, point, parameters);
    hg_options options = job->options;
    if (sweep->amplitude.values != NULL) {
        options.amplitude = hg_grid_point(sweep, &sweep->amplitude, point);
    }
    if (sweep->h.values != NULL) {
        const double h = hg_grid_point(sweep, &sweep->h, point);
        options.h = isnan(h) ? INFINITY : h; /* NaN would mean "choose it" */
    }
    hg_solution solution;
    const hg_status status =
        hg_solve_knowing(context, job->model, parameters, &options,
                         found != NULL && !isnan(found->omega) ? found : NULL, &solution);
    if (status == HG_INTERRUPTED || status == HG_MEMORY) {
        return status;
    }
    store_point(job->result, point, status, &solution);
    const hg_trouble_kind kind = status == HG_OPTION || status == HG_NOT_APPLICABLE ? HG_REFUSED
                                 : status != HG_OK                                  ? HG_FAILED
                                 : solution.converged                               ? HG_DOUBTFUL
                                                      : HG_UNCONVERGED;
    if (status != HG_OK) {
        hg_tally_add(job->tally, kind, point, status, hg_error_message(context));
    } else if (hg_warning_count(context) > 0) {
        hg_tally_add(job->tally, kind, point, hg_warning_status(context, 0),
                     hg_warning_message(context, 0));
    }
    return HG_OK;
}

static hg_status sweep_points(hg_context *context, void *arguments) {
    sweep_job *const job = arguments;
    HG_TRY(hg_sweep_size(context, job->sweep, &job->points));
    job->tally = hg_tally_new(context, job->points, "point");
    job->periods = hg_periods_new(context, job->model, job->sweep, &job->options,
                                  job->points < BLOCK ? job->points : BLOCK);
    for (size_t count = 0; job->first < job->points; job->first += count) {
        count = job->points - job->first;
        if (job->periods != NULL) {
            count = count < BLOCK ? count : BLOCK;
            HG_TRY(hg_find_periods(job->periods, job->first, count));
        }
        HG_TRY(hg_share_some_tasks(context, count, job->sweep->threads, solve_point, job,
                                   job->first, job->points));
    }
    job->result->reasons = job->tally->reasons;
    job->result->reason_count = job->tally->reason_count;
    return hg_tally_report(context, job->tally);
}

hg_status hg_freq(hg_context *context, const hg_model *model, const hg_sweep *sweep,
                  const hg_options *options, hg_sweep_result *result) {
    sweep_job job = {.model = model, .sweep = sweep, .options = *options, .result = result};
    job.options.waveform = false;
    result->reasons = NULL;
    result->reason_count = 0;
    return hg_protect(context, sweep_points, &job);
}
