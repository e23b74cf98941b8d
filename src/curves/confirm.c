#include "curves/confirm.h"

#include "structure/origin.h"

#include <math.h>
#include <string.h>

/* Of the parameter's scale: how far truncation may have moved a true point. It changes amplitudes
 * more, so their difference has less weight. */
static const double WINDOW = 0.1;
static const double NEAR_WINDOW = 0.01; /* which is looked at first */
static const double AMPLITUDE_WEIGHT = 0.3;

/* Beyond this error of the orbits, their multipliers may cross the circle for no real reason. */
static const double USABLE_ERROR = 0.02;

enum { MOST_FAILURES = 2 }; /* of single orbits, which beside a fold need not exist */

static bool is_doubtful(hg_bifurcation_kind kind) {
    return kind == HG_BIFURCATION_FLIP || kind == HG_BIFURCATION_TORUS;
}

/* Shoots from a point of the balance curve. */
static hg_shooter *shoot(const hg_family *job, size_t row, hg_point *point) {
    hg_axis axis = job->axis;
    axis.cycles = job->branch->cycles[row];
    hg_shooter *const shooter = hg_shooter_along(job->context, &axis, job->parameters);
    *point = hg_point_new(&shooter->curve);
    hg_load_row(job->branch, row, shooter, point->z);
    return hg_shooter_refine(shooter, HG_FIX_VALUE, point) ? shooter : NULL;
}

/* Appends the exact curve on both sides of a point. Beside a fold there may be no exact orbit at
 * the point's own value, so its neighbours are tried too. */
static void trace_around(const hg_family *job, size_t row, double window, hg_branch *exact) {
    static const int OFFSETS[] = {0, -2, 2, -8, 8};
    const double value = job->branch->value[row];
    const double reach = window * hg_axis_scale(&job->axis, value);
    hg_course course = hg_course_of(job, value - reach, value + reach);
    course.steps = 1;
    for (int side = 0; side < 2; side++) {
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_point point;
        hg_shooter *shooter = NULL;
        for (size_t k = 0; k < sizeof OFFSETS / sizeof *OFFSETS && shooter == NULL; k++) {
            const size_t near = row + (size_t)OFFSETS[k];
            shooter = near < job->branch->count ? shoot(job, near, &point) : NULL;
        }
        if (shooter != NULL) {
            hg_shooter_try_mirror(shooter, HG_FIX_VALUE, course.to, &point);
            hg_point_orient(&shooter->curve, side ? -point.orientation : point.orientation, &point);
            (void)hg_trace(&shooter->curve, course, &point, exact); /* a part of it may do */
        }
        hg_release(job->context, mark);
    }
}

static double distance(const hg_family *job, size_t row, const hg_branch *exact, size_t other) {
    const size_t n = (size_t)hg_x_count(job->model);
    const double value = job->branch->value[row];
    double apart = 0.0;
    double size = 0.0;
    for (size_t i = 0; i < n; i++) {
        const double own = job->branch->amplitude[row * n + i];
        apart = fmax(apart, fabs(own - exact->amplitude[other * n + i]));
        size = fmax(size, fmax(fabs(own), fabs(exact->amplitude[other * n + i])));
    }
    return hypot((value - exact->value[other]) / hg_axis_scale(&job->axis, value),
                 size > 0.0 ? AMPLITUDE_WEIGHT * apart / size : 0.0);
}

static int count_outside(const hg_family *job, const hg_branch *branch, size_t row) {
    const size_t m = (size_t)job->model->state_count;
    int count = 0;
    for (size_t i = row * m; i < (row + 1) * m; i++) {
        count += hypot(branch->real[i], branch->imag[i]) > 1.0 + HG_CIRCLE_WIDTH;
    }
    return count;
}

/* Positive if the multiplier leaves the circle as the parameter rises; 0 if that does not show. */
static double sense_of(const hg_family *job, const hg_branch *branch, size_t row) {
    const size_t before = row > 0 ? row - 1 : row;
    const size_t after = row + 1 < branch->count ? row + 1 : row;
    return (count_outside(job, branch, after) - count_outside(job, branch, before)) *
           (branch->value[after] - branch->value[before]);
}

/* Each exact bifurcation vouches for the nearest of its kind and sense. */
static void vouch(const hg_family *job, const hg_branch *exact, double window, bool *confirmed) {
    const hg_branch *const branch = job->branch;
    for (size_t e = 0; e < exact->bifurcation_count; e++) {
        const hg_bifurcation real = exact->bifurcations[e];
        size_t nearest = branch->bifurcation_count;
        double least = 2.0 * window;
        for (size_t b = 0; b < branch->bifurcation_count; b++) {
            const double apart = distance(job, branch->bifurcations[b].point, exact, real.point);
            const double senses = sense_of(job, exact, real.point) *
                                  sense_of(job, branch, branch->bifurcations[b].point);
            if (branch->bifurcations[b].kind == real.kind && senses >= 0.0 && apart < least) {
                least = apart;
                nearest = b;
            }
        }
        confirmed[nearest] = true;
    }
}

/* Whether single exact orbits within the window show a multiplier outside the circle that is not
 * real and positive, or cannot be had. */
static bool may_lie_further(const hg_family *job, size_t row, int step) {
    const hg_branch *const branch = job->branch;
    bool may = false;
    int failures = 0;
    size_t last = row;
    for (size_t at = row; !may && at < branch->count && branch->piece[at] == branch->piece[row] &&
                          distance(job, row, branch, at) < 2.0 * WINDOW;
         at += (size_t)step) {
        if (distance(job, last, branch, at) < NEAR_WINDOW) {
            continue;
        }
        last = at;
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_point point;
        const bool found = shoot(job, at, &point) != NULL;
        may = !found && ++failures > MOST_FAILURES;
        for (int i = 0; found && i < job->model->state_count; i++) {
            const double real = point.floquet.all.real[i];
            const double imag = point.floquet.all.imag[i];
            may = may || ((real < 0.0 || imag != 0.0) && hypot(real, imag) > 1.0);
        }
        hg_release(job->context, mark);
    }
    return may;
}

/* Looks for the exact counterpart of bifurcation b, which serves those just beside it too. */
static void look_for(const hg_family *job, size_t b, hg_branch *exact, bool *confirmed) {
    const size_t row = job->branch->bifurcations[b].point;
    hg_branch_truncate(0, exact);
    trace_around(job, row, NEAR_WINDOW, exact);
    vouch(job, exact, NEAR_WINDOW, confirmed);
    if (!confirmed[b] && (may_lie_further(job, row, -1) || may_lie_further(job, row, 1))) {
        hg_branch_truncate(0, exact);
        trace_around(job, row, WINDOW, exact);
        vouch(job, exact, WINDOW, confirmed);
    }
}

/* Goes along the curve for as long as the exact orbit is stable where the balance is not. */
static void mend_stability(const hg_family *job, size_t row, int step) {
    hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    bool mends = true;
    for (size_t at = row; mends && at < branch->count && (at == row || !branch->stable[at]);
         at += (size_t)step) {
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_point point;
        mends = shoot(job, at, &point) != NULL && point.floquet.all.stable;
        if (mends) {
            branch->stable[at] = true;
            memcpy(&branch->real[at * m], point.floquet.all.real, m * sizeof(double));
            memcpy(&branch->imag[at * m], point.floquet.all.imag, m * sizeof(double));
        }
        hg_release(job->context, mark);
    }
}

static void warn_of_doubtful(const hg_family *job) {
    const hg_branch *const branch = job->branch;
    const double error = branch->error_estimate;
    bool doubtful = false;
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        doubtful = doubtful || is_doubtful(branch->bifurcations[b].kind);
    }
    if (doubtful && error > USABLE_ERROR) {
        hg_warn(
            job->context, HG_ACCURACY,
            "More harmonics would change the orbits by up to %.3g %%, so the flip and torus points "
            "may not be real. Give more Harmonics, or use 'Method', 'exact'.",
            100.0 * error);
    }
}

void hg_confirm_bifurcations(const hg_family *job) {
    hg_branch *const branch = job->branch;
    if (hg_spares_shooting(job->model)) {
        warn_of_doubtful(job);
        return;
    }
    bool *const confirmed = HG_SCRATCH(job->context, bool, branch->bifurcation_count + 1);
    hg_branch exact = {0};
    const int warnings = hg_warning_count(job->context);
    size_t missed = branch->count; /* the last row for which nothing was found */
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        const size_t row = branch->bifurcations[b].point;
        const bool served = missed < branch->count && branch->piece[missed] == branch->piece[row] &&
                            distance(job, row, branch, missed) < 0.5 * NEAR_WINDOW;
        if (is_doubtful(branch->bifurcations[b].kind) && !confirmed[b] && !served) {
            look_for(job, b, &exact, confirmed);
            missed = confirmed[b] ? missed : row;
        }
    }
    for (size_t b = branch->bifurcation_count; b-- > 0;) {
        if (is_doubtful(branch->bifurcations[b].kind) && !confirmed[b]) {
            mend_stability(job, branch->bifurcations[b].point, -1);
            mend_stability(job, branch->bifurcations[b].point, 1);
            hg_branch_unmark(b, branch);
        }
    }
    hg_drop_warnings(job->context, warnings);
}
