/* c = hg_core('response', model, p, range, options...), and the same for 'backbone'. */
#include "reduced.h"
#include "runs.h"

#include "model/model.h"

#include <math.h>
#include <string.h>

static hg_mex_numbers read_range(hg_context *context, const hg_mex_call *call) {
    const hg_mex_numbers range =
        hg_mex_read_vector(context, call->inputs[2], HG_ARGUMENT, "The range");
    if (range.count != 2) {
        hg_abandon(context, HG_ARGUMENT,
                   "The range must be two numbers, [first last], but it is %s. The points in "
                   "between are chosen by the continuation.",
                   hg_mex_describe(context, call->inputs[2]));
    }
    return range;
}

/* The eigenvalues of the equilibria, or the multipliers of the orbits; NaN in the other rows. */
static mxArray *spectra(hg_context *context, const hg_branch *branch, size_t width,
                        bool of_equilibria) {
    double *const real = HG_SCRATCH(context, double, branch->count *width);
    double *const imag = HG_SCRATCH(context, double, branch->count *width);
    for (size_t row = 0; row < branch->count; row++) {
        const bool own = (branch->cycles[row] == 0) == of_equilibria;
        for (size_t column = 0; column < width; column++) {
            real[column * branch->count + row] = own ? branch->real[row * width + column] : NAN;
            imag[column * branch->count + row] = own ? branch->imag[row * width + column] : 0.0;
        }
    }
    return hg_mex_complex(real, imag, branch->count, width);
}

static mxArray *integers(hg_context *context, const int *values, size_t count) {
    double *const column = HG_SCRATCH(context, double, count);
    for (size_t row = 0; row < count; row++) {
        column[row] = values[row];
    }
    return hg_mex_matrix(column, count, 1);
}

static mxArray *bifurcations(const hg_branch *branch, const double *peaks, size_t width, size_t n) {
    const char *fields[] = {"kind", "omega", "amplitude", "index", "value", "cycles"};
    mxArray *const list = mxCreateStructMatrix((mwSize)branch->bifurcation_count, 1, 6, fields);
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        const size_t point = branch->bifurcations[b].point;
        mxArray *const values[] = {hg_mex_text(hg_bifurcation_name(branch->bifurcations[b].kind)),
                                   mxCreateDoubleScalar(branch->omega[point]),
                                   hg_mex_matrix(&peaks[point * width], 1, n),
                                   mxCreateDoubleScalar((double)point + 1.0),
                                   mxCreateDoubleScalar(branch->value[point]),
                                   mxCreateDoubleScalar(branch->cycles[point])};
        for (int field = 0; field < 6; field++) {
            mxSetFieldByNumber(list, (mwIndex)b, field, values[field]);
        }
    }
    return list;
}

static mxArray *curve_struct(hg_context *context, const char *type, const hg_options *options,
                             const hg_branch *branch, const hg_mex_problem *problem) {
    const hg_method method = options->method;
    const bool judged = method != HG_METHOD_HB || !options->unchecked;
    const size_t whole = (size_t)hg_whole_count(problem->model);
    const size_t n = (size_t)(whole > 0 ? problem->structure->size : hg_x_count(problem->model));
    const size_t width = whole > 0 ? whole : n;
    const double *const peaks = whole > 0 ? branch->whole : branch->amplitude;
    const size_t m = (size_t)hg_model_state_count(problem->model);
    mxArray *const result = hg_mex_begin_result(type);
    hg_mex_set(result, "method", hg_mex_method_name(method));
    hg_mex_set(result, "omega", hg_mex_matrix(branch->omega, branch->count, 1));
    hg_mex_set(result, "amplitude", hg_mex_columns(peaks, branch->count, width, 0, n));
    hg_mex_set(result, "stable",
               judged ? hg_mex_flags(branch->stable, branch->count) : hg_mex_matrix(NULL, 0, 0));
    hg_mex_set(result, "multipliers", spectra(context, branch, judged ? m : 0, false));
    hg_mex_set(result, "start",
               whole > 0 && method == HG_METHOD_HB
                   ? hg_mex_columns(peaks, branch->count, width, n, width - n)
                   : hg_mex_states(problem, branch->start, branch->count, m));
    hg_mex_set(result, "piece", integers(context, branch->piece, branch->count));
    hg_mex_set(result, "value", hg_mex_matrix(branch->value, branch->count, 1));
    hg_mex_set(result, "cycles", integers(context, branch->cycles, branch->count));
    hg_mex_set(result, "drift",
               branch->drift != NULL
                   ? hg_mex_columns(branch->drift, branch->count, n, 0, n)
                   : mxCreateDoubleMatrix((mwSize)branch->count, (mwSize)n, mxREAL));
    hg_mex_set(result, "bifurcations", bifurcations(branch, peaks, width, n));
    if (judged && method == HG_METHOD_HB && hg_spares_shooting(problem->model)) {
        hg_mex_set(result, "error_estimate", mxCreateDoubleScalar(branch->error_estimate));
    }
    hg_mex_set(result, "closure", mxCreateDoubleScalar(branch->closure));
    hg_mex_set(result, "complete", mxCreateLogicalScalar(branch->complete));
    return result;
}

hg_status hg_mex_response(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {
        "Method", "Harmonics", "Guess", "Over",       "Branches",           "Cycles", "Starts",
        "Check",  "Rotations", "Lanes", "Equilibria", HG_MEX_MODEL_OPTIONS, NULL};
    static const char *const extents[] = {"main", "all", NULL};
    const hg_mex_options given = hg_mex_read_options(context, call, 3, names);
    const mxArray *const over = hg_mex_option(&given, "Over");
    const mxArray *const branches = hg_mex_option(&given, "Branches");
    const char *const name =
        over != NULL ? hg_mex_read_text(context, over, HG_OPTION, "Over") : "W";
    hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &given, name);
    hg_mex_bind(context, &problem);
    const double *const ends = read_range(context, call).values;
    hg_range range = {
        .parameter = over != NULL ? hg_mex_parameter_index(context, problem.model, name) : -1,
        .from = ends[0],
        .to = ends[1],
        .all = branches != NULL &&
               hg_mex_read_choice(context, branches, HG_OPTION, "Branches", extents) == 1,
        .starts = hg_mex_integer_option(context, &given, "Starts", 1, HG_MAX_STARTS, 0),
        .rotations = hg_mex_flag_option(context, &given, "Rotations", false),
        .lanes = hg_mex_read_lanes(context, &given),
        .equilibria = hg_mex_flag_option(context, &given, "Equilibria", false)};
    hg_options options = hg_default_options();
    options.method = hg_mex_option(&given, "Harmonics") != NULL ? HG_METHOD_HB : HG_METHOD_EXACT;
    hg_mex_solver_options(context, &given, &problem, &options);

    if (range.all && options.unchecked && options.method == HG_METHOD_HB) {
        return hg_fail(context, HG_OPTION,
                       "'Branches', 'all' needs the multipliers, which 'Check', false leaves out.");
    }

    hg_branch branch = {0};
    HG_TRY(hg_response_over(context, problem.model, problem.parameters, &range, &options, &branch));
    /* Release 1.0.0 would draw any other curve over omega, as orbits of one cycle. */
    const bool plain = over == NULL && !range.all && options.cycles <= 1 && !range.rotations;
    call->outputs[0] =
        curve_struct(context, plain ? "response" : "diagram", &options, &branch, &problem);
    if (range.equilibria) {
        hg_mex_set(call->outputs[0], "eigenvalues",
                   spectra(context, &branch, (size_t)problem.model->state_count, true));
    }
    hg_mex_set(call->outputs[0], "over", hg_mex_text(name));
    hg_mex_set(call->outputs[0], "forced", mxCreateLogicalScalar(branch.forced));
    hg_mex_end_result(context, call->outputs[0], &problem, &given);
    return HG_OK;
}

hg_status hg_mex_backbone(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {"Mode", "Damped", HG_MEX_MODEL_OPTIONS, NULL};
    const hg_mex_options given = hg_mex_read_options(context, call, 3, names);
    hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &given, NULL);
    hg_mex_bind(context, &problem);
    const double *const ends = read_range(context, call).values;
    const bool damped = hg_mex_flag_option(context, &given, "Damped", false);
    hg_options options = hg_default_options();
    options.method = HG_METHOD_EXACT;
    hg_mex_solver_options(context, &given, &problem, &options);

    hg_branch branch = {0};
    HG_TRY((damped ? hg_damped_backbone : hg_backbone)(context, problem.model, problem.parameters,
                                                       ends[0], ends[1], &options, &branch));
    call->outputs[0] = curve_struct(context, "backbone", &options, &branch, &problem);
    if (damped) {
        hg_mex_set(call->outputs[0], "damping", hg_mex_matrix(branch.damping, branch.count, 1));
    }
    hg_mex_end_result(context, call->outputs[0], &problem, &given);
    return HG_OK;
}
