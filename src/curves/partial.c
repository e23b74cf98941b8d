#include "curves/partial.h"
#include "curves/all_branches.h"
#include "orbit/laps.h"

#include <math.h>

enum { STARTS_PER_BALANCE = 16 }; /* which makes a search of its own at each value */

static const double SAME_ORBIT = 1e-7; /* of the size, for two converged orbits */

typedef struct {
    hg_lookout lookout; /* first, so that a pointer to it is one to the whole */
    hg_point seed;
    bool closed;
} watch;

/* Beyond a junction the curve would run back over the same orbits, shifted in time. */
static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    watch *const w = (watch *)lookout;
    if (place == HG_AT_HOME) {
        w->closed = fabs(point->amplitude[0] - w->seed.amplitude[0]) <= SAME_ORBIT * point->size &&
                    fabs(point->omega - w->seed.omega) <= SAME_ORBIT * point->omega;
    }
    return w->closed || place == HG_AT_JUNCTION;
}

static void follow(hg_family *job, watch *w, hg_piece *piece) {
    const size_t first = job->branch->count;
    piece->course = hg_course_of(job, job->from, job->to);
    piece->course.lookout = &w->lookout;
    piece->stop[0] = '\0';
    hg_follow_piece(job, piece, 1);
    hg_settle_last_stretch(job, first);
    hg_note_stop(job, "It stops", piece);
}

static hg_status follow_from_end(hg_family *job, double end, double other) {
    hg_piece piece = {0};
    watch w = {.lookout = {.home = NAN, .ends = ends}};
    HG_TRY(hg_begin_piece_at(job, job->options->guess, end, other, &piece));
    if (job->model->autonomous && job->options->method != HG_METHOD_HB) {
        piece.curve->cycles = hg_count_swings((hg_shooter *)piece.curve, &piece.point);
    }
    follow(job, &w, &piece);
    if (end == job->to) {
        hg_branch_reverse(job->model, 0, job->branch);
    }
    return HG_OK;
}

/* By harmonic balance, to both sides or once around. */
static bool follow_from_within(hg_family *job, double value) {
    hg_piece piece = {0};
    if (hg_begin_piece_at(job, NULL, value, job->from, &piece) != HG_OK) {
        return false;
    }
    watch w = {.lookout = {.home = value, .ends = ends}, .seed = hg_point_new(piece.curve)};
    hg_point_copy(piece.curve, &piece.point, &w.seed);
    follow(job, &w, &piece);
    hg_branch_reverse(job->model, 0, job->branch);
    if (!w.closed) {
        hg_point_copy(piece.curve, &w.seed, &piece.point);
        hg_point_head(piece.curve, job->to - value, &piece.point);
        job->branch->count--; /* the seed comes again */
        follow(job, &w, &piece);
    }
    return true;
}

static bool search_by_balance(hg_family *job, int starts) {
    bool found = false;
    for (int index = 0; index * STARTS_PER_BALANCE < starts && !found; index++) {
        const hg_mark mark = hg_scratch_mark(job->context);
        found = follow_from_within(job, hg_inner_value(job, index));
        hg_release(job->context, mark);
    }
    return found;
}

hg_status hg_follow_partial(hg_family *job, int starts) {
    const bool guessed = job->options->guess != NULL;
    const bool balance = job->options->method == HG_METHOD_HB;
    const bool autonomous = job->model->autonomous;
    hg_status status = HG_NO_OSCILLATION;
    if (guessed || balance || autonomous) { /* the search below begins at the ends too */
        status = follow_from_end(job, job->from, job->to);
        if (status != HG_OK && (!guessed || autonomous)) {
            status = follow_from_end(job, job->to, job->from);
        }
    }
    const bool refused = balance && status != HG_NO_OSCILLATION && status != HG_NOT_CONVERGED;
    if (status == HG_OK || refused || (guessed && !autonomous)) {
        return status;
    }
    if (balance ? search_by_balance(job, starts) : hg_add_one_branch(job, starts)) {
        return HG_OK;
    }
    return hg_fail(job->context, HG_NO_OSCILLATION,
                   "No %s was found with %.63s between %g and %g. Give a Guess, or more Starts.%s",
                   autonomous ? "limit cycle" : "orbit of so many Cycles", hg_axis_name(&job->axis),
                   job->from, job->to,
                   autonomous ? " For the motions of a conservative system use hg_backbone." : "");
}
