#include "curves/drifts.h"

#include "orbit/drift.h"
#include "orbit/going_round.h"
#include "orbit/problem.h"

#include <math.h>
#include <string.h>

static hg_shooter *new_shooter(const hg_family *job) {
    return hg_shooter_along(job->context, &job->axis, job->parameters);
}

static bool guess_drifts(const hg_family *job, hg_shooter *shooter) {
    hg_point point = hg_point_new(&shooter->curve);
    shooter->axis.cycles = hg_cycles_of(job->options);
    hg_shooter_place(shooter, job->options->guess, job->from, NAN, point.z);
    return hg_goes_round(shooter, job->options->guess, job->from);
}

hg_status hg_prepare_for_drift(hg_family *job) {
    const hg_mark mark = hg_scratch_mark(job->context);
    job->parameters[job->axis.parameter] = job->axis.inner;
    const hg_shifts shifts = hg_shifts_for_orbits(job->context, job->model, job->parameters);
    job->slides = shifts.slides;
    job->may_drift = shifts.count > 0;
    const bool refused = job->options->method == HG_METHOD_HB && job->options->guess != NULL &&
                         shifts.count > shifts.slides && guess_drifts(job, new_shooter(job));
    hg_release(job->context, mark);
    return refused ? hg_fail(job->context, HG_NOT_APPLICABLE,
                             "The motion from the Guess goes round, and a balance cannot treat "
                             "orbits with a drift. Use 'Method', 'exact'.")
                   : HG_OK;
}

/* Leaves the drift in the shot. An equilibrium has no period, and none. */
static bool row_drifts(const hg_branch *branch, size_t row, hg_shooter *shooter, hg_point *point) {
    if (branch->cycles[row] == 0) {
        return false;
    }
    shooter->axis.cycles = branch->cycles[row];
    hg_load_row(branch, row, shooter, point->z);
    return hg_shooter_miss(shooter, point) < INFINITY && hg_shot_drifts(shooter);
}

static bool is_measurable(const hg_family *job) {
    return job->may_drift && job->branch->count > 0 && job->options->method != HG_METHOD_HB;
}

bool hg_curve_drifts(const hg_family *job) {
    if (!is_measurable(job)) {
        return false;
    }
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_shooter *const shooter = new_shooter(job);
    hg_point point = hg_point_new(&shooter->curve);
    const bool drifts = row_drifts(job->branch, 0, shooter, &point);
    hg_release(job->context, mark);
    return drifts;
}

static double *drift_of(hg_context *context, size_t n, size_t row, hg_branch *branch) {
    if (branch->drift == NULL) {
        branch->drift = HG_KEEP(context, double, branch->count *n);
    }
    return &branch->drift[row * n];
}

/* Without slides, a piece that begins with no turns has none. */
void hg_measure_drifts(const hg_family *job) {
    if (!is_measurable(job)) {
        return;
    }
    hg_branch *const branch = job->branch;
    const size_t n = (size_t)hg_x_count(job->model);
    const hg_mark mark = hg_scratch_mark(job->context);
    const int warnings = hg_warning_count(job->context);
    hg_shooter *const shooter = new_shooter(job);
    hg_point point = hg_point_new(&shooter->curve);
    shooter->turn_miss = INFINITY;
    bool drifts = false;
    for (size_t row = 0; row < branch->count; row++) {
        if (row == 0 || branch->piece[row] != branch->piece[row - 1] || job->slides > 0 || drifts) {
            drifts = row_drifts(branch, row, shooter, &point);
        }
        if (drifts) {
            memcpy(drift_of(job->context, n, row, branch), shooter->shot.drift, n * sizeof(double));
        }
    }
    hg_drop_warnings(job->context, warnings);
    hg_release(job->context, mark);
}

void hg_curve_leave_frame(hg_context *context, const hg_moving_frame *frame, double *parameters,
                          int parameter, hg_branch *branch) {
    const hg_model *const model = frame->model;
    const int n = hg_x_count(model);
    for (size_t row = 0; row < branch->count && frame->speeds != NULL; row++) {
        double *const drift = drift_of(context, (size_t)n, row, branch);
        const hg_mark mark = hg_scratch_mark(context);
        parameters[parameter] = branch->value[row];
        const double *const speeds = hg_frame_speeds(context, frame, parameters);
        hg_change_frame(model, speeds, 1.0, &branch->start[row * (size_t)model->state_count]);
        if (branch->cycles[row] > 0) {
            const double cycles = model->autonomous ? 1.0 : branch->cycles[row];
            hg_add_scaled(drift, 2.0 * HG_PI * cycles / branch->omega[row], speeds, n);
        }
        hg_release(context, mark);
    }
}
