/* hg_response: periodic orbits over a parameter, by shooting or by harmonic balance. */
#include "curves/drifts.h"
#include "curves/family.h"
#include "methods/options.h"

#include <math.h>
#include <string.h>

typedef struct {
    hg_branch_job call;
    const hg_range *range;
} request;

static hg_status refuse_unnamed(hg_context *context) {
    return hg_fail(context, HG_PARAMETER,
                   "The curve runs over the parameter W, so the forcing frequency must have that "
                   "name, as in cos(W*t). Over names another parameter.");
}

static int parameter_of(const hg_model *model, const hg_range *range) {
    return range->parameter >= 0 ? range->parameter : model->frequency_parameter;
}

static hg_status check_range(hg_context *context, const hg_branch_job *job, int parameter) {
    const hg_model *const model = job->model;
    if (parameter >= model->parameter_count) {
        return hg_fail(context, HG_ARGUMENT, "The model has no parameter with the index %d.",
                       parameter);
    }
    const bool positive = parameter == model->frequency_parameter && !model->autonomous;
    if (!isfinite(job->from + job->to) || (positive && !(job->from > 0.0 && job->to > 0.0)) ||
        fabs(job->to - job->from) <= HG_VANISHED * fabs(job->from)) {
        return hg_fail(context, HG_ARGUMENT,
                       "The range of %.63s must be two different %snumbers, but it is [%g %g].",
                       model->parameter_names[parameter], positive ? "positive " : "", job->from,
                       job->to);
    }
    return HG_OK;
}

static hg_status check_equilibria(hg_context *context, const hg_branch_job *job) {
    if (!job->model->autonomous) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "Equilibria are for a model without forcing, but this one depends on t. Where rest is "
            "a solution in spite of that, 'Branches', 'all' gives it as an orbit.");
    }
    return job->options->method == HG_METHOD_EXACT
               ? HG_OK
               : hg_fail(context, HG_OPTION,
                         "Equilibria needs 'Method', 'exact', which follows the cycles from their "
                         "Hopf points.");
}

static hg_status check_request(hg_context *context, const hg_branch_job *job,
                               const hg_range *range) {
    const int parameter = parameter_of(job->model, range);
    if (job->model->autonomous && range->parameter < 0) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "The model has no forcing: add a term such as cos(W*t). For the frequency "
            "of free motion use hg_backbone, and for a limit cycle or Equilibria give Over.");
    }
    HG_TRY(range->equilibria ? check_equilibria(context, job) : HG_OK);
    HG_TRY(parameter < 0 ? refuse_unnamed(context) : check_range(context, job, parameter));
    HG_TRY(hg_check_method(context, job->options));
    HG_TRY(hg_check_treats(context, hg_method_for(job->model, job->options),
                           HG_TREATS_CURVES | hg_model_needs(job->model)));
    if (range->starts < 0 || range->starts > HG_MAX_STARTS) {
        return hg_fail(context, HG_OPTION, "Starts must lie between 1 and %d, but it is %d.",
                       HG_MAX_STARTS, range->starts);
    }
    if (range->rotations && job->options->method != HG_METHOD_EXACT) {
        return hg_fail(
            context, HG_OPTION,
            "Rotations needs 'Method', 'exact': a balance cannot treat orbits with a drift.");
    }
    hg_options options = *job->options;
    if (range->all && options.cycles > 0 && options.cycles <= HG_MAX_CYCLES) {
        options.cycles = 1; /* as a limit, it applies to limit cycles too */
    }
    return hg_check_options(context, job->model, &options);
}

static hg_status respond_in_frame(hg_context *context, const hg_branch_job *call,
                                  const hg_range *range) {
    const int parameter = parameter_of(call->model, range);
    const hg_model *const model = call->model;
    HG_TRY(check_request(context, call, range));
    hg_family job = {.context = context,
                     .model = model,
                     .parameters = HG_SCRATCH(context, double, model->parameter_count),
                     .from = call->from,
                     .to = call->to,
                     .options = call->options,
                     .branch = call->branch,
                     .rotations = range->rotations,
                     .lanes = range->lanes};
    memcpy(job.parameters, call->parameters, (size_t)model->parameter_count * sizeof(double));
    HG_TRY(hg_axis_over(context, hg_model_varying(context, model, parameter), job.parameters,
                        parameter, (const double[]){job.from, job.to}, &job.axis));
    if (range->parameter < 0 && !hg_axis_is_frequency(&job.axis)) {
        return refuse_unnamed(context);
    }
    HG_TRY(hg_follow_family(&job, range));
    hg_measure_drifts(&job);
    if (!job.branch->complete) {
        hg_warn(
            context, HG_INCOMPLETE,
            "The curve is incomplete.%s%s The result holds the part found; hg_simulate shows the "
            "motion elsewhere.",
            job.stops, job.stop_count > job.stops_told ? " Further pieces stop short." : "");
    }
    return HG_OK;
}

static hg_status respond(hg_context *context, void *arguments) {
    hg_branch_job call = ((const request *)arguments)->call;
    const hg_range *const range = ((const request *)arguments)->range;
    const int parameter = parameter_of(call.model, range);
    if (parameter < 0 || parameter >= call.model->parameter_count) {
        return respond_in_frame(context, &call, range); /* which says what is wrong */
    }
    const size_t count = (size_t)call.model->parameter_count;
    double *const parameters =
        memcpy(HG_SCRATCH(context, double, count), call.parameters, count * sizeof(double));
    parameters[parameter] = hg_plain_value((const double[]){call.from, call.to});
    const hg_moving_frame frame = hg_find_frame(context, call.model, parameters);
    hg_options options = *call.options;
    parameters[parameter] = call.from;
    options.guess = hg_state_in_frame(context, &frame, parameters, options.guess);
    call.model = frame.model;
    call.options = &options;
    HG_TRY(respond_in_frame(context, &call, range));
    hg_curve_leave_frame(context, &frame, parameters, parameter, call.branch);
    return HG_OK;
}

hg_status hg_response_over(hg_context *context, const hg_model *model, const double *parameters,
                           const hg_range *range, const hg_options *options, hg_branch *branch) {
    *branch = (hg_branch){0};
    request job = {{model, parameters, range->from, range->to, options, branch}, range};
    return hg_protect(context, respond, &job);
}

hg_status hg_response(hg_context *context, const hg_model *model, const double *parameters,
                      double from, double to, const hg_options *options, hg_branch *branch) {
    const hg_range range = {.parameter = -1, .from = from, .to = to};
    return hg_response_over(context, model, parameters, &range, options, branch);
}
