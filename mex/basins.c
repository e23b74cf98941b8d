/* b = hg_core('basins', model, p, xs, vs, options...) */
#include "runs.h"

#include "reduced.h"

#include <string.h>

enum { MOST_RETURNS = 10000000 };

/* A coordinate and its velocity, or else two states in a row. A reduced structure starts in its
 * first mode, so large that the coordinate has the value. */
static void span_plane(hg_context *context, hg_mex_runs *job, hg_basin_plane *plane) {
    const hg_model *const model = job->problem.model;
    const hg_origin *const origin = hg_reduced(model);
    const int size = model->state_count;
    const int count = origin != NULL ? origin->whole.size
                                     : (model->coordinates > 0 ? model->coordinates : size - 1);
    const int chosen = hg_mex_integer_option(context, &job->given, "Coordinate", 1, count, 1) - 1;
    double *const start = HG_SCRATCH(context, double, size);
    const mxArray *const given = hg_mex_option(&job->given, "Start");
    if (given != NULL) {
        memcpy(start, hg_mex_read_state(context, given, HG_OPTION, "Start", &job->problem),
               (size_t)size * sizeof *start);
    }
    if (origin != NULL && origin->shapes[chosen] == 0.0) {
        hg_abandon(context, HG_OPTION, "The first mode does not move that Coordinate.");
    }
    for (int axis = 0; axis < 2 && size > 1; axis++) {
        const int entry = model->coordinates > 0
                              ? (origin != NULL ? 0 : chosen) + axis * model->coordinates
                              : job->problem.order[chosen + axis];
        double *const along = HG_SCRATCH(context, double, size);
        along[entry] = origin != NULL ? 1.0 / origin->shapes[chosen] : 1.0;
        start[entry] = 0.0;
        plane->along[axis] = along;
    }
    job->runs.starts = start;
    job->runs.start_count = 1;
}

static mxArray *attractor_structs(const hg_mex_problem *problem, const hg_basins_result *found) {
    static const char *fields[] = {"start", "period", "share", "y", "drift"};
    const size_t size = (size_t)hg_model_state_count(problem->model);
    mxArray *const all = mxCreateStructMatrix((mwSize)found->attractor_count, 1, 5, fields);
    for (int k = 0; k < found->attractor_count; k++) {
        const hg_attractor *const one = &found->attractors[k];
        mxSetFieldByNumber(all, k, 0, hg_mex_states(problem, one->points, 1, size));
        mxSetFieldByNumber(all, k, 1, mxCreateDoubleScalar(one->period));
        mxSetFieldByNumber(all, k, 2, mxCreateDoubleScalar(one->share));
        mxSetFieldByNumber(all, k, 3, hg_mex_states(problem, one->points, one->point_count, size));
        mxSetFieldByNumber(all, k, 4, hg_mex_drifts(problem, one->drift, 1));
    }
    return all;
}

hg_status hg_mex_basins(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {"Start", "Coordinate",       "Returns",
                                        "Wrap",  HG_MEX_RUN_OPTIONS, NULL};
    hg_mex_runs job =
        hg_mex_read_runs(context, call, NULL, hg_mex_read_options(context, call, 4, names));
    const hg_mex_numbers xs = hg_mex_read_vector(context, call->inputs[2], HG_ARGUMENT, "xs");
    const hg_mex_numbers vs = hg_mex_read_vector(context, call->inputs[3], HG_ARGUMENT, "vs");
    hg_basin_plane plane = {
        .values = {xs.values, vs.values},
        .counts = {xs.count, vs.count},
        .returns = hg_mex_integer_option(context, &job.given, "Returns", 1, MOST_RETURNS, 0),
        .unwrapped = !hg_mex_flag_option(context, &job.given, "Wrap", true)};
    span_plane(context, &job, &plane);
    hg_basins_result found;
    HG_TRY(hg_basins(context, job.problem.model, &job.runs, &plane, &found));

    mxArray *const index = mxCreateDoubleMatrix((mwSize)vs.count, (mwSize)xs.count, mxREAL);
    double *const numbers = mxGetPr(index);
    for (size_t place = 0; place < xs.count * vs.count; place++) {
        numbers[place] = found.index[place];
    }
    mxArray *const result = hg_mex_begin_result("basins");
    hg_mex_set(result, "index", index);
    hg_mex_set(result, "attractors", attractor_structs(&job.problem, &found));
    hg_mex_set(result, "xs", hg_mex_matrix(xs.values, 1, xs.count));
    hg_mex_set(result, "vs", hg_mex_matrix(vs.values, 1, vs.count));
    hg_mex_set(result, "angles", hg_mex_angles(&job.problem, found.angles));
    hg_mex_end_result(context, result, &job.problem, &job.given);
    call->outputs[0] = result;
    return HG_OK;
}
