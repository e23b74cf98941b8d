#include "runs.h"

#include "reduced.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* A vector is one start, unless the state is a single number. */
static void read_starts(hg_context *context, const mxArray *value, hg_mex_runs *job) {
    const size_t size = (size_t)hg_model_state_count(job->problem.model);
    const hg_mex_numbers table = hg_mex_read_array(context, value, HG_ARGUMENT, "Y0");
    const size_t rows = mxGetM(value);
    const size_t columns = mxGetN(value);
    if (rows == 1 || (columns == 1 && size > 1) || columns == 0 ||
        mxGetNumberOfDimensions(value) > 2) {
        job->runs.starts = hg_mex_read_state(context, value, HG_ARGUMENT, "Y0", &job->problem);
        job->runs.start_count = 1;
        return;
    }
    double *const starts = HG_SCRATCH(context, double, rows *size);
    mxArray *const row = mxCreateDoubleMatrix(1, (mwSize)columns, mxREAL);
    double *const entries = mxGetPr(row);
    for (size_t r = 0; r < rows; r++) {
        bool finite = true;
        for (size_t c = 0; c < columns; c++) {
            finite = finite && isfinite(table.values[r + c * rows]);
            entries[c] = finite ? table.values[r + c * rows] : 0.0;
        }
        const hg_mark mark = hg_scratch_mark(context);
        memcpy(&starts[r * size],
               hg_mex_read_state(context, row, HG_ARGUMENT, "Each row of Y0", &job->problem),
               size * sizeof *starts);
        starts[r * size] = finite ? starts[r * size] : NAN; /* that run alone fails */
        hg_release(context, mark);
        hg_poll(context);
    }
    job->runs.starts = starts;
    job->runs.start_count = rows;
}

/* A structure is reduced for the largest value of each. */
static void bind_largest(hg_context *context, hg_mex_runs *job) {
    hg_mex_problem *const problem = &job->problem;
    const int count = hg_model_parameter_count(problem->model);
    problem->parameters = HG_SCRATCH(context, double, count);
    for (int i = 0; i < count; i++) {
        for (size_t k = 0; k < mxGetNumberOfElements(problem->arrays[i]); k++) {
            const double value = job->runs.grid.parameters[i].values[k];
            problem->parameters[i] = k == 0 ? value : fmax(problem->parameters[i], value);
        }
    }
    hg_mex_note_parameters(context, problem);
}

/* True, false, or a width. */
int hg_mex_read_lanes(hg_context *context, const hg_mex_options *given) {
    const mxArray *const value = hg_mex_option(given, "Lanes");
    const bool number = value != NULL && mxIsNumeric(value) && !mxIsSparse(value) &&
                        !mxIsComplex(value) && mxGetNumberOfElements(value) == 1;
    const double width = number ? mxGetScalar(value) : 0.0;
    if (width == 4.0 || width == 8.0 || width == 16.0) {
        return (int)width;
    }
    if (width > 1.0) {
        hg_abandon(context, HG_OPTION, "Lanes must be true or false, or a width: 4, 8 or 16.");
    }
    return !hg_mex_flag_option(context, given, "Lanes", true);
}

hg_mex_runs hg_mex_read_runs(hg_context *context, const hg_mex_call *call, const mxArray *starts,
                             hg_mex_options given) {
    hg_mex_runs job = {given,
                       hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &given, NULL),
                       hg_default_runs()};
    hg_runs *const runs = &job.runs;
    runs->grid = hg_mex_read_sweep(context, &job.problem, &given);
    bind_largest(context, &job);
    if (starts != NULL) {
        read_starts(context, starts, &job);
    }
    runs->rel_tol = hg_mex_number_option(context, &given, "RelTol", runs->rel_tol);
    runs->abs_tol = hg_mex_number_option(context, &given, "AbsTol", runs->abs_tol);
    runs->max_events = (size_t)hg_mex_integer_option(context, &given, "MaxEvents", 0, INT_MAX,
                                                     (int)runs->max_events);
    const int lanes = hg_mex_read_lanes(context, &given);
    job.runs.lanes = lanes != 1;
    job.runs.width = job.runs.lanes ? lanes : 0;
    hg_mex_expect_threads(runs->grid.threads, 2);
    return job;
}

mxArray *hg_mex_by_runs(mxArray *table, size_t points, size_t runs) {
    const mwSize sizes[] = {(mwSize)points, (mwSize)runs, (mwSize)mxGetN(table)};
    mxSetDimensions(table, sizes, sizes[2] == 1 ? 2 : 3);
    return table;
}

mxArray *hg_mex_angles(const hg_mex_problem *problem, const bool *angles) {
    const hg_origin *const origin = hg_reduced(problem->model);
    const int count = origin != NULL ? origin->whole.size : hg_x_count(problem->model);
    mxArray *const row = mxCreateLogicalMatrix(1, (mwSize)count);
    for (int i = 0; i < count && origin == NULL; i++) {
        mxGetLogicals(row)[i] = angles[i];
    }
    return row;
}

mxArray *hg_mex_drifts(const hg_mex_problem *problem, const double *drifts, size_t count) {
    const hg_model *const model = problem->model;
    mxArray *const table =
        hg_mex_columns(drifts, count, (size_t)model->state_count, 0, (size_t)hg_x_count(model));
    return hg_reduced(model) != NULL ? hg_mex_restore(problem->context, model, table, false)
                                     : table;
}
