/* hg_backbone: a family of free motions, followed outwards from its smaller amplitude. */
#include "continuation/continuation.h"
#include "curves/closure.h"
#include "methods/options.h"
#include "orbit/damped.h"
#include "orbit/forcing.h"
#include "orbit/free.h"
#include "orbit/modes.h"

#include <math.h>

static const double OFF_REST = 1e-3; /* of the range, if that starts at the equilibrium */

static hg_status check_request(hg_context *context, const hg_branch_job *job, bool damped) {
    if (!isfinite(job->from + job->to) ||
        fabs(job->to - job->from) <= HG_VANISHED * fabs(job->from)) {
        return hg_fail(context, HG_ARGUMENT,
                       "The range of amplitudes must be two different numbers, but it is [%g %g].",
                       job->from, job->to);
    }
    if (job->model->coordinates == 0 || (!damped && hg_first_order_count(job->model) > 0)) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "A backbone is for equations of second order, but this model has first-order states. "
            "%s",
            job->model->coordinates > 0
                ? "If they belong to dampers, give 'Damped', true."
                : "hg_solve with 'Method', 'exact' gives one of its free motions.");
    }
    if (!damped) { /* the linear mode checks it otherwise */
        HG_TRY(hg_check_mode(context, job->model, job->options->mode));
    }
    HG_TRY(hg_model_bind(context, job->model, job->parameters, NULL));
    if (hg_is_forced(context, job->model, job->parameters)) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "A backbone is made of free motions, but this model depends on t. Set the "
                       "forcing%s to zero, or use hg_response.",
                       damped ? "" : " and the damping");
    }
    return HG_OK;
}

/* The first orbit: at the near end of the course, or just beside it if nothing moves there. */
static hg_status begin(hg_shooter *shooter, int mode, hg_course *course, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    hg_status (*const find)(hg_shooter *, int, double, hg_point *) =
        shooter->curve.artificial ? hg_find_damped_mode : hg_find_mode;
    hg_status status = find(shooter, mode, course->from, point);
    if (status == HG_NO_OSCILLATION) {
        course->from += OFF_REST * (course->to - course->from);
        status = find(shooter, mode, course->from, point);
    }
    if (status == HG_OK && shooter->peak_sign * (course->to - course->from) < 0.0) {
        return hg_fail(context, HG_ARGUMENT,
                       "The amplitudes must lie on one side of the equilibrium, the nearer first, "
                       "but %g is not beyond %g.",
                       course->to, course->from);
    }
    return status;
}

static hg_status trace(hg_shooter *shooter, const hg_branch_job *job) {
    hg_context *const context = shooter->curve.context;
    const bool damped = shooter->curve.artificial;
    double *const rest = HG_SCRATCH(context, double, job->model->coordinates);
    if (!hg_equilibrium(context, job->model, job->parameters, job->to - job->from, rest)) {
        rest[0] = job->from;
    }
    bool inwards = fabs(job->to - rest[0]) < fabs(job->from - rest[0]);
    hg_course course = {.from = inwards ? job->to : job->from,
                        .to = inwards ? job->from : job->to,
                        .may_retreat = true};
    hg_point point = hg_point_new(&shooter->curve);
    const hg_course outwards = course;
    hg_status status = begin(shooter, job->options->mode, &course, &point);
    if (damped && status == HG_NO_OSCILLATION) { /* friction may hold all small motions */
        course.from = outwards.to;
        course.to = outwards.from;
        inwards = !inwards;
        status = hg_find_damped_mode(shooter, job->options->mode, course.from, &point);
        hg_point_orient(&shooter->curve, -point.orientation, &point);
    }
    HG_TRY(status);
    job->branch->complete = hg_trace(&shooter->curve, course, &point, job->branch) == HG_OK;
    if (!job->branch->complete) {
        hg_warn(context, HG_INCOMPLETE,
                "The backbone is incomplete. It stops at the amplitude %.10g and the frequency "
                "%.10g: %s. The result holds the part found.",
                point.parameter, point.omega, hg_error_message(context));
    }
    if (inwards) {
        hg_branch_reverse(job->model, 0, job->branch);
    }
    return HG_OK;
}

/* A backbone that fails its test is followed again without the mirror. */
static hg_status follow(hg_context *context, const hg_branch_job *job, bool damped) {
    HG_TRY(check_request(context, job, damped));
    const int warnings = hg_warning_count(context);
    hg_closure found = {.fails = true};
    for (int attempt = 0; attempt < 2 && found.fails; attempt++) {
        hg_shooter *shooter = NULL;
        if (damped) {
            HG_TRY(hg_damped_shooter_new(context, job->model, job->parameters, &shooter));
        } else {
            shooter = hg_shooter_new(context, job->model, job->parameters, HG_CONSERVATIVE);
        }
        shooter->axis.plain = attempt > 0;
        hg_branch_truncate(0, job->branch);
        hg_drop_warnings(context, warnings);
        HG_TRY(trace(shooter, job));
        found = hg_test_closure(shooter, true, job->branch);
    }
    if (found.fails) {
        hg_warn_of_closure(context, job->branch, found, "x(0)");
    }
    return HG_OK;
}

static hg_status follow_conservative(hg_context *context, void *job) {
    return follow(context, job, false);
}

static hg_status follow_damped(hg_context *context, void *job) {
    return follow(context, job, true);
}

hg_status hg_damped_backbone(hg_context *context, const hg_model *model, const double *parameters,
                             double from, double to, const hg_options *options, hg_branch *branch) {
    *branch = (hg_branch){0};
    hg_branch_job job = {model, parameters, from, to, options, branch};
    return hg_protect(context, follow_damped, &job);
}

hg_status hg_backbone(hg_context *context, const hg_model *model, const double *parameters,
                      double from, double to, const hg_options *options, hg_branch *branch) {
    *branch = (hg_branch){0};
    hg_branch_job job = {model, parameters, from, to, options, branch};
    return hg_protect(context, follow_conservative, &job);
}
