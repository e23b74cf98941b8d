/* For hg_ode and hg_deval:
 *     [refusal, motion] = hg_core('ode', host, problem)
 *     slopes = hg_core('slopes', motion, t)
 * The problem is that of hgosc.ode.problem_of. Its motion has t, y, te, ye and ie; a row {id,
 * message} for each of its warnings; stop, which is [] or the row [t y] where the last of those has
 * ended it; whether events accumulate there; and if it is wanted, the run with the kinds of its
 * events. */
#include "translation.h"

#include "translate/ode.h"

static double number_field(hg_context *context, const mxArray *given, const char *name,
                           double otherwise) {
    const hg_mex_numbers value =
        hg_mex_read_array(context, hg_mex_field(context, given, name), HG_OPTION, name);
    return value.count > 0 ? value.values[0] : otherwise;
}

static mxArray *warning_cell(hg_context *context) {
    const int count = hg_warning_count(context);
    mxArray *const cell = mxCreateCellMatrix((mwSize)count, 2);
    for (int k = 0; k < count; k++) {
        mxSetCell(cell, k, hg_mex_text(hg_status_id(hg_warning_status(context, k))));
        mxSetCell(cell, count + k, hg_mex_text(hg_warning_message(context, k)));
    }
    return cell;
}

/* As hg_simulate would give it, with the options that repeat it. */
static void set_run(hg_context *context, const hg_ode_motion *made, mxArray *motion) {
    static const char *const names[] = {"Events", "Direction", "Terminal", NULL};
    const hg_translation *const translation = &made->translation;
    const hg_source *const source = hg_model_source(translation->model);
    const size_t count = (size_t)source->event_count;
    const mxArray *values[] = {NULL, NULL, NULL};
    if (count > 0) {
        double *const flags = HG_SCRATCH(context, double, (2 * count));
        for (size_t e = 0; e < count; e++) {
            flags[e] = translation->directions[e];
            flags[count + e] = translation->terminal[e];
        }
        values[0] = hg_mex_cell(source->events, source->event_count);
        values[1] = hg_mex_matrix(flags, 1, count);
        values[2] = hg_mex_matrix(flags + count, 1, count);
    }
    const hg_mex_simulation job = {.given = {names, values},
                                   .problem = {.model = translation->model,
                                               .name = "",
                                               .order = translation->order,
                                               .context = context},
                                   .times = {made->span, 2},
                                   .start = made->start,
                                   .options = made->options};
    mxArray *outputs[2];
    hg_mex_write_run(context, job, (hg_transient){.run = made->run}, outputs);
    hg_mex_set(motion, "run", outputs[0]);
    hg_mex_set(motion, "kinds", outputs[1]);
}

static mxArray *event_columns(const hg_ode_motion *made, size_t first, size_t count) {
    const size_t width = 2 + (size_t)made->translation.state_count;
    return made->event_count > 0
               ? hg_mex_columns(made->events, made->event_count, width, first, count)
               : hg_mex_matrix(NULL, 0, 0);
}

static void solve(hg_mex_reading *command) {
    hg_context *const context = command->reading.context;
    const mxArray *const problem = command->call->inputs[1];
    const mxArray *const options = hg_mex_field(context, problem, "options");
    const hg_mex_numbers times = hg_mex_read_array(
        context, hg_mex_field(context, problem, "rising_times"), HG_ARGUMENT, "tspan");
    const hg_mex_numbers start =
        hg_mex_read_vector(context, hg_mex_field(context, problem, "start"), HG_ARGUMENT, "y0");
    if (times.count < 2) {
        hg_abandon(context, HG_ARGUMENT, "tspan must be two or more times.");
    }
    const double count = (double)start.count;
    hg_job job = hg_mex_read_job(&command->reading, problem, (hg_mex_numbers){&count, 1});
    job.has_no_pairs =
        number_field(context, hg_mex_field(context, problem, "system"), "sense", 1.0) < 0.0;
    const hg_ode_request request = {
        times.values,
        times.count,
        start.values,
        (int)fmin(number_field(context, options, "Refine", 1.0), HG_MAX_OUTPUT),
        number_field(context, options, "MaxStep", INFINITY),
        number_field(context, problem, "wants_run", 0.0) != 0.0};
    const hg_ode_motion made = hg_solve_ode(&command->reading, &job, &request);
    const size_t n = start.count;
    mxArray *const motion = command->call->outputs[1] = hg_mex_struct();
    hg_mex_set(motion, "t", hg_mex_columns(made.samples, made.sample_count, n + 1, 0, 1));
    hg_mex_set(motion, "y", hg_mex_columns(made.samples, made.sample_count, n + 1, 1, n));
    hg_mex_set(motion, "te", event_columns(&made, 0, 1));
    hg_mex_set(motion, "ye", event_columns(&made, 1, n));
    hg_mex_set(motion, "ie", event_columns(&made, n + 1, 1));
    hg_mex_set(motion, "warnings", warning_cell(context));
    hg_mex_set(motion, "stop", hg_mex_matrix(made.stop, 1, n + 1));
    hg_mex_set(motion, "accumulates", mxCreateLogicalScalar(made.accumulates));
    if (request.has_rates) {
        set_run(context, &made, motion);
    }
}

hg_status hg_mex_ode(hg_context *context, const hg_mex_call *call) {
    return hg_mex_read_function(context, call, solve);
}

hg_status hg_mex_slopes(hg_context *context, const hg_mex_call *call) {
    const hg_motion motion = hg_mex_read_motion(context, call->inputs[0]);
    const hg_mex_numbers t = hg_mex_read_finite(context, call->inputs[1], HG_ARGUMENT, "t");
    const size_t width = (size_t)motion.coordinates;
    double *const rates = HG_SCRATCH(context, double, (t.count * width));
    for (size_t k = 0; k < t.count && width > 0; k++) {
        hg_motion_eval(&motion, t.values[k], NULL, &rates[k * width], NULL);
    }
    call->outputs[0] = hg_mex_columns(rates, t.count, width, 0, width);
    return HG_OK;
}
