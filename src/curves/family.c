#include "curves/family.h"

#include "curves/all_branches.h"
#include "curves/balance_branches.h"
#include "curves/balance_curve.h"
#include "curves/closure.h"
#include "curves/confirm.h"
#include "curves/drifts.h"
#include "curves/equilibria.h"
#include "curves/hopf_cycles.h"
#include "curves/partial.h"
#include "structure/origin.h"

#include <math.h>

enum { MAX_RESTARTS = 8, MAX_RETURNS = 4, DEFAULT_CYCLES = 4, DEFAULT_STARTS = 128 };

static const double FIRST_LEAP = 1e-3; /* of the range, over a point that cannot be passed */
static const double MARGIN = 1.3;      /* the factor by which a frequency may leave the range */
static const double SAME_ORBIT =
    1e-5; /* of the size; one of the two may be a balance near a fold */
static const double SAME_BUT_FOR_OFFSET = 0.02;
static const double RISE = 1e-9; /* of an amplitude: more than its error */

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

/* One state has no cycle unless it is reset, or goes round. */
static hg_status follow_with_equilibria(hg_family *job, int starts) {
    const hg_model *const model = job->model;
    const bool oscillates = model->state_count > 1 || model->reset_count > 0 || job->may_drift;
    hg_branch_truncate(0, &job->equilibria);
    hg_follow_equilibria(job, starts, &job->equilibria);
    if (oscillates && hg_follow_partial(job, starts) != HG_OK) {
        hg_branch_truncate(0, job->branch);
    }
    hg_add_hopf_cycles(job, &job->equilibria);
    return job->branch->count + job->equilibria.count > 0
               ? HG_OK
               : hg_fail(job->context, HG_NO_OSCILLATION,
                         "No isolated equilibrium and no limit cycle was found with %.63s between "
                         "%g and %g. Give a Guess, or more Starts.",
                         hg_axis_name(&job->axis), job->from, job->to);
}

static hg_status follow_main(hg_family *job, const hg_range *range, int starts) {
    if (range->equilibria) {
        return follow_with_equilibria(job, starts);
    }
    return job->model->autonomous || job->axis.cycles > 1 ? hg_follow_partial(job, starts)
                                                          : follow_response(job, range->all);
}

static hg_status follow_branches(hg_family *job, const hg_range *range) {
    const int cycles = job->options->cycles;
    const int starts = range->starts > 0 ? range->starts : DEFAULT_STARTS;
    job->axis.cycles = range->all || cycles == 0 ? 1 : cycles;
    if (range->all && job->options->method == HG_METHOD_HB) {
        return hg_balance_all_branches(job, cycles > 0 ? cycles : DEFAULT_CYCLES, starts);
    }
    const hg_status status = follow_main(job, range, starts);
    if ((!range->all && !range->rotations) || (range->equilibria && job->branch->count == 0) ||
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
    if (job->options->unchecked || job->branch->count == 0 ||
        (!exact && hg_spares_shooting(job->model))) {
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

hg_status hg_follow_family(hg_family *job, const hg_range *range) {
    HG_TRY(hg_prepare_for_drift(job));
    HG_TRY(hg_may_stick(job->model, job->options) ? follow_with_friction(job, range)
                                                  : follow_and_test(job, range));
    if (job->options->method == HG_METHOD_HB && !job->options->unchecked) {
        hg_confirm_bifurcations(job);
    }
    hg_join_equilibria(job, &job->equilibria);
    job->branch->forced = !job->model->autonomous;
    job->branch->complete = job->stop_count == 0;
    return HG_OK;
}
