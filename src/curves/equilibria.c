#include "curves/equilibria.h"

#include "continuation/bifurcation.h"
#include "equilibria/regime.h"
#include "equilibria/stability.h"
#include "numerics/vectors.h"
#include "orbit/search.h"

#include <math.h>
#include <stdio.h>

enum { STARTS_PER_VALUE = 16, LEAST_VALUES = 6, MAX_PIECES = 100, MAX_REGIMES = 1000 };

/* Of the scales: for two that are converged, and for the same branch point on two curves. */
static const double SAME_EQUILIBRIUM = 1e-7;
static const double SAME_JUNCTION = 2e-3;
static const double BESIDE = 1e-3;       /* of the range: where what leaves one is sought */
static const double LEAST_RADIUS = 0.01; /* of the starts, over the lengths */
static const double MOST_RADIUS = 30.0;
static const double NEAR_END = 1e-3; /* of the range: the first two values lie so far within */

typedef struct {
    hg_lookout lookout; /* first, so that a pointer to it is one to the whole */
    hg_family job;      /* with the table of equilibria */
    int pieces;
    size_t visited; /* bifurcations */
    hg_statics *statics;
    hg_point seed;
    bool closed;
    bool cornered;
} search;

/* Whole turns of an angle do not count. */
static double distance(const hg_statics *statics, const double *a, const double *b) {
    const hg_scales *const scales = &statics->scales;
    double sum = 0.0;
    for (int i = 0; i < statics->curve.states; i++) {
        const double apart = scales->angles[i] ? remainder(a[i] - b[i], 2.0 * HG_PI) : a[i] - b[i];
        sum = hypot(sum, apart / fmax(scales->lengths[i], fabs(a[i] - scales->rest[i])));
    }
    return sum;
}

static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    search *const s = (search *)lookout;
    s->closed =
        place == HG_AT_HOME && distance(s->statics, point->start, s->seed.start) < SAME_EQUILIBRIUM;
    s->cornered = place == HG_AT_CORNER && hg_reaches_surface(s->statics, point);
    return s->closed || s->cornered;
}

/* Where nothing holds a body, it can rest anywhere at one value. That is no part of the curve. */
static void drop_endless_stretch(const search *s, size_t corner, hg_piece *piece) {
    hg_branch *const table = s->job.branch;
    if (piece->stop[0] != '\0' && fabs(piece->point.parameter - table->value[corner]) <
                                      SAME_EQUILIBRIUM * s->job.axis.reach) {
        hg_branch_truncate(corner + 1, table);
        piece->stop[0] = '\0';
    }
}

/* Follows the curve one way, from regime to regime. */
static void follow(search *s, hg_piece *piece) {
    hg_family *const job = &s->job;
    hg_point next = hg_point_new(piece->curve);
    piece->course = (hg_course){.from = job->from, .to = job->to, .lookout = &s->lookout};
    for (int regime = 0; regime < MAX_REGIMES; regime++) {
        const size_t corner = job->branch->count - 1;
        s->cornered = false;
        hg_follow_piece(job, piece, s->pieces + 1);
        if (regime > 0) {
            drop_endless_stretch(s, corner, piece);
        }
        if (!s->cornered) {
            return;
        }
        hg_branch_mark(job->context, HG_BIFURCATION_GRAZE, job->branch);
        if (!hg_change_regime(s->statics, &piece->point, &next) ||
            (next.parameter - job->from) * (next.parameter - job->to) > 0.0) {
            return;
        }
        if (hg_turns_back(piece->curve, &piece->point, &next)) {
            hg_branch_mark(job->context, HG_BIFURCATION_FOLD, job->branch);
        }
        hg_point_copy(piece->curve, &next, &piece->point);
    }
    hg_stop_piece(job, piece->point.parameter, "it meets too many switches", piece);
}

static void follow_seed(search *s) {
    hg_family *const job = &s->job;
    hg_statics *const statics = s->statics;
    const size_t bytes = (size_t)job->model->surface_count * sizeof *statics->sides;
    const hg_side *const sides = memcpy(hg_scratch(job->context, bytes, 1), statics->sides, bytes);
    const size_t first = job->branch->count;
    s->lookout.home = s->seed.parameter;
    s->closed = false;
    for (int side = 0; side < 2 && !s->closed; side++) {
        hg_piece piece = {.curve = &statics->curve, .point = hg_point_new(&statics->curve)};
        memcpy(statics->sides, sides, bytes);
        hg_point_copy(piece.curve, &s->seed, &piece.point);
        hg_point_head(piece.curve, (side == 0 ? job->from : job->to) - s->seed.parameter,
                      &piece.point);
        job->branch->count -= (size_t)side; /* the seed comes again */
        follow(s, &piece);
        hg_note_stop(job, "A curve of equilibria stops", &piece);
        if (side == 0) {
            hg_branch_reverse(job->model, first, job->branch);
        }
    }
    const double *const values = job->branch->value;
    if ((values[job->branch->count - 1] - values[first]) * (job->to - job->from) < 0.0) {
        hg_branch_reverse(job->model, first, job->branch);
    }
    s->pieces++;
}

/* Whether Newton's method leads to the seed from between two rows of the table. */
static bool is_known(const search *s, hg_point *trial) {
    const hg_branch *const table = s->job.branch;
    hg_statics *const statics = s->statics;
    const int m = statics->curve.states;
    const double value = s->seed.parameter;
    for (size_t row = 0; row + 1 < table->count; row++) {
        const double before = table->value[row] - value;
        const double after = table->value[row + 1] - value;
        const double *const ends = &table->start[row * (size_t)m];
        if (table->piece[row] != table->piece[row + 1] || before * after > 0.0 || before == after) {
            continue;
        }
        hg_move(trial->start, ends + m, -1.0, ends, m);
        hg_move(trial->start, ends, before / (before - after), trial->start, m);
        if (distance(statics, trial->start, s->seed.start) >
            0.5 * distance(statics, ends, ends + m) + SAME_JUNCTION) {
            continue;
        }
        hg_statics_unknowns(statics, trial->start, value, trial->z);
        hg_clear(trial->tangent, statics->curve.size);
        trial->tangent[statics->curve.varied] = statics->axis.reach;
        const bool found = hg_curve_correct(&statics->curve, trial->tangent, s->seed.scales,
                                            (hg_effort){.iterations = 20, .halvings = 4}, trial);
        hg_statics_state(statics, trial->z, trial->start);
        if (!found || distance(statics, trial->start, s->seed.start) < SAME_EQUILIBRIUM) {
            return true;
        }
    }
    return false;
}

/* The starts lie about a state, or else about rest and the centre. */
static void search_at(search *s, double value, const double *about, int first_start) {
    hg_family *const job = &s->job;
    const hg_mark mark = hg_scratch_mark(job->context);
    job->parameters[job->axis.parameter] = value;
    hg_statics *const statics = s->statics =
        hg_equilibrium_curve(job->context, &job->axis, job->parameters);
    const hg_scales *const scales = &statics->scales;
    const int m = statics->curve.states;
    hg_point trial = hg_point_new(&statics->curve);
    hg_region region = {
        job->model->coordinates, m, trial.start, scales->lengths, LEAST_RADIUS, MOST_RADIUS};
    s->seed = hg_point_new(&statics->curve);
    for (int k = -3; k < STARTS_PER_VALUE && s->pieces < MAX_PIECES; k++) {
        const double *const special[] = {scales->rest, scales->centre, job->options->guess};
        const double *const centre = about != NULL ? about : special[k < 0 ? k + 3 : k % 2];
        if (centre == NULL || (k < 0 && about != NULL)) {
            continue;
        }
        hg_copy(region.centre, centre, m);
        hg_copy(s->seed.start, centre, m);
        if (k >= 0) {
            hg_region_start(&region, first_start + k, s->seed.start);
        }
        hg_statics_unknowns(statics, s->seed.start, value, s->seed.z);
        const bool holds = job->model->holding_count > 0 && k >= 0;
        if (hg_seek_equilibrium(statics, holds ? first_start + k : 0, &s->seed) &&
            !is_known(s, &trial)) {
            follow_seed(s);
        }
    }
    hg_release(job->context, mark);
}

static void visit_branch_points(search *s, double *state) {
    const hg_family *const job = &s->job;
    const int m = job->model->state_count;
    for (; s->visited < job->branch->bifurcation_count; s->visited++) {
        const hg_bifurcation at = job->branch->bifurcations[s->visited];
        hg_copy(state, &job->branch->start[at.point * (size_t)m], m);
        for (int side = -1; side <= 1 && at.kind == HG_BIFURCATION_BRANCH; side += 2) {
            const double value =
                job->branch->value[at.point] + side * BESIDE * (job->to - job->from);
            if ((value - job->from) * (value - job->to) < 0.0) {
                search_at(s, value, state, 0);
            }
        }
    }
}

static bool turns_at(const hg_branch *table, size_t row) {
    size_t ends[] = {row, row};
    for (int k = 0; k < 4; k++) {
        ends[0] -= ends[0] > 0 && table->piece[ends[0] - 1] == table->piece[row];
        ends[1] += ends[1] + 1 < table->count && table->piece[ends[1] + 1] == table->piece[row];
    }
    return (table->value[ends[0]] - table->value[row]) *
               (table->value[ends[1]] - table->value[row]) >
           0.0;
}

/* A branch point is listed once: on the curve that passes it without turning, where it is sharp.
 * The other may seem to have a fold there. */
static bool is_echo(const hg_family *job, const hg_statics *statics, size_t b) {
    const hg_branch *const table = job->branch;
    const size_t m = (size_t)job->model->state_count;
    const size_t row = table->bifurcations[b].point;
    const bool folds = table->bifurcations[b].kind == HG_BIFURCATION_FOLD;
    bool echo = false;
    for (size_t a = 0; a < table->bifurcation_count && !echo; a++) {
        const size_t other = table->bifurcations[a].point;
        echo =
            a != b && table->bifurcations[a].kind == HG_BIFURCATION_BRANCH &&
            fabs(table->value[row] - table->value[other]) < BESIDE * fabs(job->to - job->from) &&
            distance(statics, &table->start[row * m], &table->start[other * m]) < SAME_JUNCTION &&
            (folds || turns_at(table, row) || !turns_at(table, other));
    }
    return echo && (folds || table->bifurcations[b].kind == HG_BIFURCATION_BRANCH);
}

static void name_bifurcations(const hg_family *job, const hg_statics *statics) {
    hg_branch *const table = job->branch;
    const size_t m = (size_t)job->model->state_count;
    for (size_t b = table->bifurcation_count; b-- > 0;) {
        const size_t row = table->bifurcations[b].point;
        if (table->bifurcations[b].kind == HG_BIFURCATION_TORUS) {
            table->bifurcations[b].kind = HG_BIFURCATION_HOPF;
            table->omega[row] =
                hg_critical_frequency(&table->real[row * m], &table->imag[row * m], (int)m);
        } else if (is_echo(job, statics, b)) {
            hg_branch_unmark(b, table);
        }
    }
}

void hg_follow_equilibria(hg_family *job, int starts, hg_branch *table) {
    const hg_mark mark = hg_scratch_mark(job->context);
    search s = {.lookout = {.ends = ends}, .job = *job};
    double *const state = HG_SCRATCH(job->context, double, job->model->state_count);
    s.job.branch = table;
    for (int index = 0; index < LEAST_VALUES || index * STARTS_PER_VALUE < starts; index++) {
        const double share = index == 1 ? NEAR_END * HG_PI : 1.0 - NEAR_END * HG_PI;
        search_at(&s,
                  index == 1 || index == 2 ? job->from + share * (job->to - job->from)
                                           : hg_inner_value(job, index > 0 ? index - 2 : 0),
                  NULL, index * STARTS_PER_VALUE);
        visit_branch_points(&s, state);
    }
    if (s.pieces >= MAX_PIECES) {
        hg_piece last = {0};
        hg_stop_piece(job, table->value[table->count - 1], "there are too many equilibria", &last);
        hg_note_stop(&s.job, "The search stops", &last);
    }
    name_bifurcations(&s.job, hg_equilibrium_curve(job->context, &job->axis, job->parameters));
    job->stop_count = s.job.stop_count;
    job->stops_told = s.job.stops_told;
    memcpy(job->stops, s.job.stops, sizeof job->stops);
    hg_release(job->context, mark);
}
