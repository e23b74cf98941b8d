/* hg_response: periodic orbits over a parameter, by shooting or by harmonic balance. */
#include "curves/all_branches.h"
#include "curves/balance_branches.h"
#include "curves/balance_curve.h"
#include "curves/closure.h"
#include "curves/confirm.h"
#include "curves/drifts.h"
#include "curves/partial.h"
#include "methods/options.h"
#include "structure/origin.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_RESTARTS = 8, MAX_RETURNS = 4, DEFAULT_CYCLES = 4, DEFAULT_STARTS = 128 };

static const double FIRST_LEAP = 1e-3; /* of the range, over a point that cannot be passed */
static const double MARGIN = 1.3;      /* the factor by which a frequency may leave the range */
static const double SAME_ORBIT =
    1e-5; /* of the size; one of the two may be a balance near a fold */
static const double SAME_BUT_FOR_OFFSET = 0.02;
static const double RISE = 1e-9; /* of an amplitude: more than its error */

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

static hg_status check_request(hg_context *context, const hg_branch_job *job,
                               const hg_range *range) {
    const int parameter = parameter_of(job->model, range);
    if (job->model->autonomous && range->parameter < 0) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "The model has no forcing: add a term such as cos(W*t). For the frequency "
                       "of free motion use hg_backbone, and for a limit cycle give Over.");
    }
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

static bool ends_at(const hg_piece *p, double value) {
    return p->stop[0] == '\0' && p->point.parameter == value;
}

static bool is_same_orbit(const hg_model *model, const hg_point *first, const hg_point *second) {
    const double omega = first->omega;
    /* A slider that never slips keeps whatever offset it was left with. */
    const double same = model->slider_count > 0 ? SAME_BUT_FOR_OFFSET : SAME_ORBIT;
    /* An impact at t = 0 may have come before it in one, and after it in the other. */
    const bool struck =
        model->barrier_count > 0 &&
        hg_scaled_distance(model->coordinates, first->start, second->start, first->scales) < same;
    for (int i = model->coordinates; !struck && i < model->state_count - model->slider_count; i++) {
        const double scale = i < 2 * model->coordinates ? omega * first->size : first->scales[i];
        if (fabs(first->start[i] - second->start[i]) > same * scale) {
            return false;
        }
    }
    return fabs(first->size - second->size) <= same * fmax(first->size, second->size) ||
           fabs(first->amplitude[0] - second->amplitude[0]) <= same * first->size;
}

/* The value from this row on that lies furthest towards the given one. */
static double frontier(const hg_branch *branch, size_t first, double towards) {
    double best = branch->value[first];
    for (size_t row = first; row < branch->count; row++) {
        best =
            fabs(branch->value[row] - towards) < fabs(best - towards) ? branch->value[row] : best;
    }
    return best;
}

/* Follows pieces back from the far end until they overlap the first, each starting a little beyond
 * where the last one stopped. Returns their number, and leaves the last cause of a stop in back. */
static int follow_back(const hg_family *job, const hg_piece *first, hg_piece *back) {
    hg_branch *const branch = job->branch;
    hg_context *const context = job->context;
    const bool arrived = ends_at(first, job->to);
    const double range = job->to - job->from;
    const double covered = frontier(branch, 0, job->to);
    int count = 0;
    back->course = hg_course_of(job, job->to, job->from);
    for (int restart = 0; restart <= MAX_RESTARTS; restart++) {
        const hg_mark mark = hg_scratch_mark(context);
        const size_t row = branch->count;
        double reached = back->course.from;
        if (hg_begin_piece(job, NULL, back) != HG_OK) {
            if (!arrived && first->stop[0] == '\0' && back->stop[0] == '\0') {
                hg_stop_piece(job, reached, "no orbit was found there to go on from", back);
            }
        } else if (!arrived || !is_same_orbit(job->model, &first->point, &back->point)) {
            count++;
            hg_follow_piece(job, back, -count); /* numbered once their count is known */
            reached = frontier(branch, row, job->from);
        }
        hg_release(context, mark);
        back->course = hg_course_of(job, reached - ldexp(FIRST_LEAP, restart) * range, covered);
        if ((back->course.from - covered) / range < FIRST_LEAP) {
            return count;
        }
    }
    if (first->stop[0] == '\0' && back->stop[0] == '\0') {
        hg_stop_piece(job, covered, "its pieces leave a gap", back);
    }
    return count;
}

/* A resonance that leans out of the range, or a point that cannot be passed, cuts the curve. A
 * guess asks for its own branch alone, if that spans the range. */
static void add_pieces(const hg_family *job, const hg_piece *first, hg_piece *back) {
    hg_branch *const branch = job->branch;
    const size_t first_count = branch->count;
    if (job->options->guess != NULL && ends_at(first, job->to)) {
        return;
    }
    const int count = follow_back(job, first, back);
    hg_branch_reverse(job->model, first_count, branch);
    for (size_t row = first_count; row < branch->count; row++) {
        branch->piece[row] += count + 2;
    }
}

/* How far the curve may be followed past this end of the range. */
static double beyond(const hg_family *job, double end, double other) {
    if (hg_axis_is_frequency(&job->axis)) {
        return end > other ? end * MARGIN : end / MARGIN;
    }
    return end + copysign((MARGIN - 1.0) * hg_axis_scale(&job->axis, end), end - other);
}

/* Follows the curve out of the range, from the end at which the branch now ends, and appends the
 * pieces with which it comes back. That takes a rising amplitude, as on the way to a fold. */
static void add_returns(const hg_family *job, double end, hg_piece *p) {
    hg_branch *const branch = job->branch;
    hg_context *const context = job->context;
    const int step = end == job->to ? 1 : -1; /* of the pieces' numbers */
    const size_t n = (size_t)hg_x_count(job->model);
    if (branch->count < 2) {
        return;
    }
    const double before = branch->amplitude[(branch->count - 2) * n];
    if (!(branch->amplitude[(branch->count - 1) * n] - before > RISE * fabs(before))) {
        return;
    }
    const hg_mark mark = hg_scratch_mark(context);
    for (int k = 0; k < MAX_RETURNS; k++) {
        const double other = end == job->from ? job->to : job->from;
        p->course = hg_course_of(job, end, beyond(job, end, other));
        if ((k == 0 && hg_begin_piece(job, job->options->guess, p) != HG_OK) ||
            hg_trace(p->curve, p->course, &p->point, NULL) != HG_OK || p->point.parameter != end) {
            break;
        }
        p->course.to = other;
        p->point.z[p->curve->varied] = end; /* which it is, but for rounding */
        hg_follow_piece(job, p, branch->piece[branch->count - 1] + step);
        end = p->point.parameter;
        if (p->stop[0] != '\0') {
            break;
        }
    }
    hg_release(context, mark);
}

/* A range that begins or ends inside a hysteresis holds more of the curve than its own piece. */
static void add_overhangs(const hg_family *job, hg_piece *p) {
    hg_branch *const branch = job->branch;
    add_returns(job, job->to, p);
    hg_branch_reverse(job->model, 0, branch);
    add_returns(job, job->from, p);
    hg_branch_reverse(job->model, 0, branch);
    const int shift = 1 - branch->piece[0];
    for (size_t row = 0; row < branch->count; row++) {
        branch->piece[row] += shift;
    }
}

/* The curve of forced orbits that spans the range. */
static hg_status follow_response(hg_family *job, bool all) {
    hg_branch *const branch = job->branch;
    hg_piece first = {.course = hg_course_of(job, job->from, job->to)};
    hg_piece second = {0};
    HG_TRY(hg_begin_piece(job, job->options->guess, &first));
    hg_follow_piece(job, &first, 1);
    if (!all || first.stop[0] != '\0') { /* else they come as branches, from their junctions */
        add_pieces(job, &first, &second);
    }
    if (job->options->guess == NULL && ends_at(&first, job->to) &&
        branch->piece[branch->count - 1] == 1) {
        add_overhangs(job, &second);
    }
    hg_note_stop(job, "It stops", &first);
    hg_note_stop(job, first.stop[0] != '\0' ? "From the other end it stops" : "It stops", &second);
    return HG_OK;
}

static hg_status follow_branches(hg_family *job, const hg_range *range) {
    const int cycles = job->options->cycles;
    const int starts = range->starts > 0 ? range->starts : DEFAULT_STARTS;
    job->axis.cycles = range->all || cycles == 0 ? 1 : cycles;
    if (range->all && job->options->method == HG_METHOD_HB) {
        return hg_balance_all_branches(job, cycles > 0 ? cycles : DEFAULT_CYCLES, starts);
    }
    const hg_status status = job->model->autonomous || job->axis.cycles > 1
                                 ? hg_follow_partial(job, starts)
                                 : follow_response(job, range->all);
    if ((!range->all && !range->rotations) ||
        (status != HG_OK && (status != HG_NO_OSCILLATION || job->model->autonomous))) {
        return status;
    }
    if (range->all) {
        hg_add_all_branches(job, cycles > 0 ? cycles : DEFAULT_CYCLES, starts);
    } else {
        hg_add_rotations(job, starts);
    }
    return job->branch->count > 0
               ? HG_OK
               : hg_fail(
                     job->context, HG_NO_OSCILLATION,
                     "No periodic orbit was found with %.63s between %g and %g. Give a Guess, or "
                     "more Starts; hg_simulate shows the motion.",
                     hg_axis_name(&job->axis), job->from, job->to);
}

/* The balance of a large structure has an estimate of its own in place of the test. */
static hg_closure test_closure(const hg_family *job) {
    const bool exact = job->options->method != HG_METHOD_HB;
    job->branch->closure = NAN;
    if (job->options->unchecked || (!exact && hg_spares_shooting(job->model))) {
        return (hg_closure){0};
    }
    return hg_test_closure(hg_shooter_along(job->context, &job->axis, job->parameters), exact,
                           job->branch);
}

/* A curve that fails its test is followed again without the shortcuts. */
static hg_status follow_and_test(hg_family *job, const hg_range *range) {
    const double ends[] = {job->from, job->to};
    const int warnings = hg_warning_count(job->context);
    HG_TRY(follow_branches(job, range));
    const hg_closure found = test_closure(job);
    if (found.fails && !job->axis.plain &&
        (found.wrong_period || job->options->method != HG_METHOD_HB)) {
        hg_branch_truncate(0, job->branch);
        hg_drop_warnings(job->context, warnings);
        job->stop_count = job->stops_told = 0;
        job->stops[0] = '\0';
        HG_TRY(hg_axis_make_plain(job->context, job->parameters, ends, &job->axis));
        return follow_and_test(job, range);
    }
    /* Whoever chooses the harmonics may want a rough curve, and reads its closure. */
    if (found.fails && !found.wrong_period && job->options->harmonic_count == 0) {
        hg_warn_of_closure(job->context, job->branch, found, hg_axis_name(&job->axis));
    }
    return found.wrong_period ? hg_axis_refuse(job->context, &job->axis, ends) : HG_OK;
}

typedef struct {
    hg_family *job;
    const hg_range *range;
} attempt;

static hg_status follow_attempt(hg_context *context, void *arguments) {
    (void)context;
    return follow_and_test(((attempt *)arguments)->job, ((attempt *)arguments)->range);
}

/* Dry friction is balanced as it was typed, unless it then sticks somewhere. */
static hg_status follow_with_friction(hg_family *job, const hg_range *range) {
    const hg_family fresh = *job;
    const hg_status status = hg_protect(job->context, follow_attempt, &(attempt){job, range});
    if ((status == HG_OK && job->stop_count == 0) || status == HG_INTERRUPTED) {
        return status;
    }
    *job = fresh;
    job->sticks = true;
    *job->branch = (hg_branch){0};
    return follow_and_test(job, range);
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
                     .rotations = range->rotations};
    memcpy(job.parameters, call->parameters, (size_t)model->parameter_count * sizeof(double));
    HG_TRY(hg_axis_over(context, hg_model_varying(context, model, parameter), job.parameters,
                        parameter, (const double[]){job.from, job.to}, &job.axis));
    if (range->parameter < 0 && !hg_axis_is_frequency(&job.axis)) {
        return refuse_unnamed(context);
    }
    HG_TRY(hg_prepare_for_drift(&job));
    HG_TRY(hg_may_stick(model, job.options) ? follow_with_friction(&job, range)
                                            : follow_and_test(&job, range));
    if (job.options->method == HG_METHOD_HB && !job.options->unchecked) {
        hg_confirm_bifurcations(&job);
    }
    hg_measure_drifts(&job);
    job.branch->forced = !model->autonomous;
    job.branch->complete = job.stop_count == 0;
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
    const hg_frame frame = hg_find_frame(context, call.model, parameters);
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
