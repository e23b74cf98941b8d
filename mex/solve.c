/* sol = hg_core('solve', model, p, options...), and the same for 'balance'. */
#include "contacts.h"

#include "model/model.h"
#include "numerics/samples.h"
#include "orbit/problem.h"

#include <math.h>

enum { DECAYING_PERIODS = 3, MAX_REPEATS = 12, MOST_POSITIONS = 1000000, FEWEST_SAMPLES = 40 };

/* A large structure keeps only some of the times, and both ends. Returns their number. */
static size_t thin_out(double *times, size_t count, int coordinates) {
    const size_t affordable = MOST_POSITIONS / (size_t)coordinates;
    const size_t most = affordable > FEWEST_SAMPLES ? affordable : FEWEST_SAMPLES;
    if (coordinates <= HG_MAX_COORDINATES || count <= most) {
        return count;
    }
    for (size_t k = 0; k < most; k++) {
        times[k] = times[k * (count - 1) / (most - 1)];
    }
    return most;
}

static void set_samples(hg_context *context, mxArray *result, const hg_solution *solution,
                        const hg_mex_problem *problem) {
    const hg_motion *const motion = &solution->motion;
    size_t count = 0;
    double *times = NULL;
    if (motion->pieces > 0) {
        const double span = motion->breaks[motion->pieces] - motion->breaks[0];
        const double wanted = DECAYING_PERIODS * 2.0 * HG_PI / solution->omega;
        const bool decays = motion->decay > 0.0 && motion->decay != 1.0;
        const double repeats = decays ? fmin(fmax(round(wanted / span), 1.0), MAX_REPEATS) : 1.0;
        times = hg_plot_times(context, motion, (int)repeats, &count);
        count = thin_out(times, count, motion->coordinates);
    }
    mxArray *tables[4];
    const hg_mex_evaluation job = {
        motion, &solution->first_order, problem, {true, true, false, true}};
    hg_mex_evaluate(context, &job, (hg_mex_numbers){times, count}, tables);
    hg_mex_set(result, "t", hg_mex_matrix(times, count, 1));
    hg_mex_set(result, "x", tables[0]);
    hg_mex_set(result, "v", tables[1]);
    hg_mex_set(result, "y", tables[3]);
    hg_mex_set_contacts(context, result, solution, problem, (hg_mex_numbers){times, count});
}

static void set_convergence(mxArray *result, const hg_solution *solution) {
    hg_mex_set(result, "omega_exact", mxCreateDoubleScalar(solution->omega_exact));
    hg_mex_set(result, "rel_error", mxCreateDoubleScalar(solution->rel_error));
    hg_mex_set(result, "state_error", mxCreateDoubleScalar(solution->state_error));
    hg_mex_set(result, "error_estimate", mxCreateDoubleScalar(solution->error_estimate));
    hg_mex_set(result, "converged", mxCreateLogicalScalar(solution->converged));
    hg_mex_set(result, "iterations", mxCreateDoubleScalar(solution->iterations));
    mxArray *const history = hg_mex_struct();
    hg_mex_set(history, "omega", hg_mex_matrix(solution->history_omega, solution->iterations, 1));
    hg_mex_set(history, "error_estimate",
               hg_mex_matrix(solution->history_estimate, solution->iterations, 1));
    hg_mex_set(result, "history", history);
}

static void set_series(hg_context *context, mxArray *result, const hg_solution *solution,
                       int coordinates) {
    const int count = solution->harmonic_count;
    double *const harmonics = HG_SCRATCH(context, double, count);
    for (int k = 0; k < count; k++) {
        harmonics[k] = solution->harmonics[k];
    }
    hg_mex_set(result, "coefficients",
               hg_mex_matrix(solution->coefficients, 1, solution->coefficient_count));
    hg_mex_set(result, "harmonics", hg_mex_matrix(harmonics, 1, count));
    hg_mex_set(result, "cosines", hg_mex_matrix(solution->cosines, count, coordinates));
    hg_mex_set(result, "sines", hg_mex_matrix(solution->sines, count, coordinates));
}

/* A column for each term. */
static mxArray *closed_form(const hg_solution *solution) {
    return hg_mex_matrix((const double *)solution->closed_form, sizeof(hg_term) / sizeof(double),
                         solution->closed_form_count);
}

static void set_stability(mxArray *result, const hg_stability *stability) {
    hg_mex_set(result, "stable",
               stability->count > 0 ? mxCreateLogicalScalar(stability->stable)
                                    : hg_mex_matrix(NULL, 0, 0));
    hg_mex_set(result, "multipliers",
               hg_mex_complex(stability->real, stability->imag, stability->count, 1));
}

/* Release 1.1.0 would repeat the motion without its trend. */
static void set_drift(mxArray *result, const hg_solution *solution, const hg_mex_problem *problem) {
    const hg_motion *const motion = &solution->motion;
    const int n = problem->structure != NULL ? problem->structure->size : motion->coordinates;
    mxArray *const drift = mxCreateDoubleMatrix(1, (mwSize)n, mxREAL);
    for (int i = 0; i < n && motion->trend != NULL; i++) {
        mxGetPr(drift)[i] = motion->trend[i] * 2.0 * HG_PI / solution->omega;
    }
    hg_mex_set(result, "drift", drift);
    hg_mex_set(result, "trivial",
               mxCreateDoubleScalar(
                   solution->stability.count > 0 ? !solution->forced + solution->slides : 0));
    if (motion->trend != NULL || solution->first_order.trend != NULL) {
        *mxGetPr(mxGetField(result, 0, "format")) = HG_MEX_SECOND_FORMAT;
    }
}

mxArray *hg_mex_solution_struct(hg_context *context, const hg_solution *solution,
                                const hg_options *options, const hg_mex_problem *problem,
                                const hg_mex_options *given) {
    mxArray *const result = hg_mex_begin_result("solution");
    hg_mex_set(result, "method", hg_mex_method_name(options->method));
    hg_mex_set(result, "omega", mxCreateDoubleScalar(solution->omega));
    hg_mex_set(result, "period", mxCreateDoubleScalar(2.0 * HG_PI / solution->omega));
    hg_mex_set(result, "cycles", mxCreateDoubleScalar(hg_cycles_of(options)));
    hg_mex_set(result, "amplitude", mxCreateDoubleScalar(solution->amplitude));
    set_samples(context, result, solution, problem);
    hg_mex_set(result, "h", hg_mex_matrix(solution->h, 1, solution->h_count));
    set_convergence(result, solution);
    set_stability(result, &solution->stability);
    set_series(context, result, solution, solution->motion.coordinates);
    if (problem->structure != NULL) {
        hg_mex_set(result, "estimated", mxCreateLogicalScalar(solution->estimated));
    }
    hg_mex_set(result, "closed_form", closed_form(solution));
    hg_mex_set(result, "motion", hg_mex_motion_struct(&solution->motion));
    hg_mex_set(result, "first_order", hg_mex_motion_struct(&solution->first_order));
    hg_mex_set(result, "forced", mxCreateLogicalScalar(solution->forced));
    set_drift(result, solution, problem);
    hg_mex_end_result(context, result, problem, given);
    return result;
}

static hg_status solve(hg_context *context, const hg_mex_call *call, const char *const *names,
                       hg_method method) {
    const hg_mex_options given = hg_mex_read_options(context, call, 2, names);
    if (method == HG_METHOD_HB && hg_mex_option(&given, "Method") == NULL) {
        /* So that the result's options make it again. */
        given.values[hg_name_find("Method", names, hg_name_count(names))] =
            hg_mex_method_name(method);
    }
    hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &given, NULL);
    hg_mex_bind(context, &problem);
    hg_options options = hg_default_options();
    options.method = method;
    options.amplitude = hg_mex_number_option(context, &given, "Amplitude", options.amplitude);
    options.h = hg_mex_number_option(context, &given, "H", options.h);
    hg_mex_solver_options(context, &given, &problem, &options);
    if (method == HG_METHOD_HB && options.method != method) {
        return hg_fail(context, HG_OPTION,
                       "hg_balance is the Method 'hb'. Use hg_solve for another.");
    }

    hg_solution solution;
    HG_TRY(hg_solve(context, problem.model, problem.parameters, &options, &solution));

    call->outputs[0] = hg_mex_solution_struct(context, &solution, &options, &problem, &given);
    return HG_OK;
}

hg_status hg_mex_solve(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {HG_MEX_SOLVE_OPTIONS, NULL};
    return solve(context, call, names, HG_METHOD_HG);
}

hg_status hg_mex_balance(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {"Harmonics", "Amplitude", "Guess",  "Mode",
                                        "Method",    "Check",     "Cycles", HG_MEX_MODEL_OPTIONS,
                                        NULL};
    return solve(context, call, names, HG_METHOD_HB);
}
