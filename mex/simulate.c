/* [run, kinds] = hg_core('simulate', model, p, tspan, y0, options...)
 * kinds are the values of hg_event_kind, which the caller turns into the cell run.events.kind. */
#include "gateway.h"

#include <math.h>

/* One of the whole numbers from least to 1 for each of the Events, or for all; NULL if not given.
 */
static const int *read_flags(hg_context *context, const hg_mex_simulation *job, const char *name,
                             int least) {
    const mxArray *const value = hg_mex_option(&job->given, name);
    if (value == NULL) {
        return NULL;
    }
    const size_t events = (size_t)hg_model_source(job->problem.model)->event_count;
    const hg_mex_numbers given = hg_mex_read_vector(context, value, HG_OPTION, name);
    int *const flags = HG_SCRATCH(context, int, events);
    bool fits = events > 0 && (given.count == 1 || given.count == events);
    for (size_t e = 0; e < events && fits; e++) {
        const double flag = given.values[e % given.count];
        fits = flag == 1.0 || flag == 0.0 || flag == least;
        flags[e] = fits ? (int)flag : 0;
    }
    if (!fits) {
        hg_abandon(context, HG_OPTION, "%s must be %s0 or 1 for each of the %zu Events.", name,
                   least < 0 ? "-1, " : "", events);
    }
    return flags;
}

hg_mex_simulation hg_mex_read_simulation(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {
        "RelTol", "AbsTol",     "MaxEvents",          "Events", "Direction", "Terminal", "Method",
        "Tol",    "Iterations", HG_MEX_MODEL_OPTIONS, NULL};
    hg_mex_simulation job;
    job.given = hg_mex_read_options(context, call, 4, names);
    job.problem = hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &job.given, NULL);
    hg_mex_bind(context, &job.problem);
    job.times = hg_mex_read_vector(context, call->inputs[2], HG_ARGUMENT, "tspan");
    job.start = hg_mex_read_state(context, call->inputs[3], HG_ARGUMENT, "y0", &job.problem);

    job.options = hg_default_simulate_options();
    /* Where x holds all the states, v holds their rates. */
    job.options.derivatives =
        hg_model_coordinate_count(job.problem.model) == hg_model_state_count(job.problem.model);
    job.options.rel_tol = hg_mex_number_option(context, &job.given, "RelTol", job.options.rel_tol);
    job.options.max_events = (size_t)hg_mex_integer_option(
        context, &job.given, "MaxEvents", 0, HG_MAX_OUTPUT, (int)job.options.max_events);
    job.options.directions = read_flags(context, &job, "Direction", -1);
    const int *const ends = read_flags(context, &job, "Terminal", 0);
    bool *const terminal =
        HG_SCRATCH(context, bool, hg_model_source(job.problem.model)->event_count);
    for (int e = 0; ends != NULL && e < hg_model_source(job.problem.model)->event_count; e++) {
        terminal[e] = ends[e] != 0;
    }
    job.options.terminal = terminal;

    /* ode45 takes one for each state; the tightest serves them all. */
    const mxArray *const abs_tol = hg_mex_option(&job.given, "AbsTol");
    if (abs_tol != NULL && mxGetNumberOfElements(abs_tol) > 1) {
        const hg_mex_numbers each = hg_mex_read_vector(context, abs_tol, HG_OPTION, "AbsTol");
        (void)hg_mex_read_state(context, abs_tol, HG_OPTION, "A list of AbsTol", &job.problem);
        job.options.abs_tol = each.values[0];
        for (size_t i = 1; i < each.count; i++) {
            job.options.abs_tol = fmin(job.options.abs_tol, each.values[i]);
        }
    } else {
        job.options.abs_tol =
            hg_mex_number_option(context, &job.given, "AbsTol", job.options.abs_tol);
    }
    return job;
}

static void set_states(mxArray *target, const double *table, size_t rows, size_t width,
                       const hg_mex_problem *problem) {
    const size_t n = (size_t)hg_model_coordinate_count(problem->model);
    hg_mex_set(target, "t", hg_mex_columns(table, rows, width, 0, 1));
    hg_mex_set(target, "x", hg_mex_columns(table, rows, width, 1, n));
    hg_mex_set(target, "v", hg_mex_columns(table, rows, width, 1 + n, n));
    hg_mex_set(target, "y", hg_mex_states(problem, rows > 0 ? table + 1 : NULL, rows, width));
}

/* Where there is no table, every entry is otherwise. */
static mxArray *loads(const double *table, size_t rows, size_t columns, double otherwise) {
    if (table != NULL) {
        return hg_mex_columns(table, rows, columns, 0, columns);
    }
    mxArray *const filled = mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxREAL);
    double *const values = mxGetPr(filled);
    for (size_t k = 0; k < rows * columns; k++) {
        values[k] = otherwise;
    }
    return filled;
}

void hg_mex_write_run(hg_context *context, hg_mex_simulation job, hg_transient made,
                      mxArray **outputs) {
    const hg_run run = made.run;

    const size_t size = (size_t)hg_model_state_count(job.problem.model);
    const size_t width = 3 + size * (size_t)(1 + job.options.derivatives);
    mxArray *const result = hg_mex_begin_result("run");
    set_states(result, run.samples, run.sample_count, width - 2, &job.problem);
    hg_discard(context, run.samples);
    const size_t barriers = (size_t)hg_model_barrier_count(job.problem.model);
    hg_mex_set(result, "contact_force", loads(run.contact_forces, run.sample_count, barriers, NAN));
    hg_discard(context, run.contact_forces);

    mxArray *const events = hg_mex_struct();
    set_states(events, run.events, run.event_count, width, &job.problem);
    hg_mex_set(events, "surface", hg_mex_columns(run.events, run.event_count, width, width - 1, 1));
    hg_mex_set(events, "impulse",
               loads(run.impulses, run.event_count, 1, barriers > 0 ? NAN : 0.0));
    outputs[1] = hg_mex_columns(run.events, run.event_count, width, width - 2, 1);
    hg_discard(context, run.events);
    hg_mex_set(result, "events", events);

    const double span[] = {job.times.values[0], job.times.values[job.times.count - 1]};
    hg_mex_set(result, "complete", mxCreateLogicalScalar(run.complete));
    hg_mex_set(result, "end_time", mxCreateDoubleScalar(run.end_time));
    hg_mex_set(result, "steps", mxCreateDoubleScalar((double)run.steps));
    hg_mex_set(result, "span", hg_mex_matrix(span, 1, 2));
    hg_mex_set(result, "start", hg_mex_states(&job.problem, job.start, 1, size));
    hg_mex_set(result, "motion", hg_mex_motion_struct(&run.motion));
    hg_mex_set(result, "first_order", hg_mex_motion_struct(&run.first_order));
    hg_mex_set(result, "method", hg_mex_text(made.errors.history != NULL ? "hg" : "exact"));
    if (made.errors.history != NULL) {
        hg_mex_set_errors(result, &made.errors);
    }
    hg_mex_end_result(context, result, &job.problem, &job.given);
    outputs[0] = result;
}

hg_status hg_mex_simulate(hg_context *context, const hg_mex_call *call) {
    const hg_mex_simulation job = hg_mex_read_simulation(context, call);
    hg_transient made;
    HG_TRY(hg_mex_run(context, &job, &made));
    hg_mex_write_run(context, job, made, call->outputs);
    return HG_OK;
}
