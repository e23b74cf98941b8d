#include "solve/bvp_result.h"

#include "numerics/precision.h"

#include <math.h>

static const double AT_END = 1e-9; /* of the span: a zero that a condition sets is no crossing */

typedef struct {
    const hg_bvp_problem *problem;
    hg_states states;
    hg_bvp_solution *solution;
} recorder;

static recorder new_recorder(const hg_bvp_problem *problem, hg_bvp_solution *solution) {
    recorder made = {problem, {.model = problem->model}, solution};
    hg_begin_motions(problem->context, problem->model, problem->points[0], 0.0, &made.states.motion,
                     &made.states.first_order);
    if (solution != NULL) {
        solution->event_count = 0;
    }
    return made;
}

static void add_event(const recorder *to, double t, hg_event_kind kind, int surface) {
    hg_bvp_solution *const solution = to->solution;
    if (solution != NULL) {
        solution->events = hg_reserve(to->problem->context, solution->events,
                                      solution->event_count + 1, sizeof(hg_bvp_event));
        solution->events[solution->event_count++] = (hg_bvp_event){t, kind, surface};
    }
}

/* The corners of a table are no events. */
static void add_crossing(const recorder *to, double t, int k) {
    const hg_bvp_problem *const problem = to->problem;
    const hg_model *const model = problem->model;
    const hg_knot_row *const knot_row = model->kinds[k].knot_row;
    const double first = problem->points[0];
    const double last = problem->points[problem->point_count - 1];
    int number = problem->boundary->obstacle_count;
    for (int j = 0; j <= k; j++) {
        number += model->tape.switches[j].visible;
    }
    if (fmin(t - first, last - t) > AT_END * (last - first) && model->tape.switches[k].visible &&
        (knot_row == NULL || knot_row->table == NULL || knot_row->table->jumps)) {
        add_event(to, t, HG_EVENT_CROSS, number);
    }
}

static void add_contact(const recorder *to, const hg_row *row, int p) {
    const hg_interval *const piece = row->pieces[p];
    const double t = hg_start_of(row->pieces[p + 1]);
    const int before = hg_obstacle_of(to->problem, piece);
    const int after = p + 1 < row->count ? hg_obstacle_of(to->problem, row->pieces[p + 1]) : before;
    if (before != after) {
        add_event(to, t, after >= 0 ? HG_EVENT_REST : HG_EVENT_LEAVE, piece->ending.obstacle + 1);
    } else if (before < 0 && piece->ending.contact_order > 0) {
        add_event(to, t, HG_EVENT_IMPACT, piece->ending.obstacle + 1);
    }
}

hg_states hg_record_row(const hg_bvp_row *row, hg_bvp_solution *solution) {
    recorder to = new_recorder(row->problem, solution);
    const hg_row *const pieces = &row->row;
    const double end = row->problem->points[row->problem->point_count - 1];
    for (int p = 0; p < pieces->count; p++) {
        const hg_interval *const piece = pieces->pieces[p];
        const hg_interval *const next = pieces->pieces[p + 1];
        const double t =
            hg_start_of(next) > end - HG_ROUNDING * fabs(end) ? end : hg_start_of(next);
        hg_interval_record(piece, t, &to.states.motion, &to.states.first_order);
        add_contact(&to, pieces, p);
        for (int k = 0; k < row->problem->model->switch_count && p + 1 < pieces->count; k++) {
            if (piece->regime.sides[k] != next->regime.sides[k] ||
                piece->regime.knots[k] != next->regime.knots[k]) {
                add_crossing(&to, t, k);
            }
        }
    }
    return to.states;
}

static void record_step(const hg_flow *flow, void *user) {
    recorder *const to = user;
    hg_flow_record(flow, &to->states.motion, &to->states.first_order);
    for (int e = 0; e < flow->event_count; e++) {
        add_crossing(to, flow->t, flow->events[e].surface);
    }
}

bool hg_record_shots(hg_shots *shots, hg_states *states, hg_bvp_solution *solution) {
    const hg_bvp_problem *const problem = shots->row.problem;
    const hg_row *const row = &shots->row.row;
    const int warnings = hg_warning_count(problem->context);
    recorder to = new_recorder(problem, solution);
    bool fine = true;
    row->pieces[0]->z[row->frame->states] = problem->points[0];
    row->pieces[row->count]->z[row->frame->states] = problem->points[problem->point_count - 1];
    for (int p = 0; p < row->count && fine; p++) {
        if (row->pieces[p]->terms > 0) {
            hg_interval_record(row->pieces[p], hg_start_of(row->pieces[p + 1]), &to.states.motion,
                               &to.states.first_order);
        } else {
            fine = hg_replay_shot(shots, p, record_step, &to);
        }
        add_contact(&to, row, p);
    }
    hg_drop_warnings(problem->context, warnings);
    *states = to.states;
    return fine;
}

/* The series of one entry of the state on a piece, padded with zeros. */
static void entry_series(const hg_states *states, size_t piece, int entry, double *c, int terms) {
    const int n = states->model->coordinates;
    const bool first_order = n > 0 && entry >= 2 * n;
    const hg_motion *const motion = first_order ? &states->first_order : &states->motion;
    const int column = n > 0 ? (first_order ? entry - 2 * n : entry % n) : entry;
    const int own = hg_motion_terms(motion, piece);
    hg_clear(c, terms);
    hg_copy(c, hg_motion_series(motion, piece, column), own);
    if (entry >= n && entry < 2 * n) {
        hg_chebyshev_derivative(c, own, motion->breaks[piece + 1] - motion->breaks[piece], c);
    }
}

static const char **write_entries(hg_context *context, const hg_states *states, const int *entries,
                                  int count, hg_motion *motion) {
    const char **const names = HG_KEEP(context, const char *, count);
    double *const series = HG_SCRATCH(context, double, count *HG_MAX_PIECE_TERMS);
    hg_motion_begin(context, motion, count, states->motion.breaks[0], 0.0);
    for (size_t p = 0; p < states->motion.pieces; p++) {
        const int other =
            states->first_order.pieces > 0 ? hg_motion_terms(&states->first_order, p) : 0;
        const int own = hg_motion_terms(&states->motion, p);
        const int terms = own > other ? own : other;
        for (int i = 0; i < count; i++) {
            entry_series(states, p, entries[i], &series[i * terms], terms);
        }
        hg_motion_add(context, motion, states->motion.breaks[p + 1], series, terms, terms);
    }
    for (int i = 0; i < count; i++) {
        names[i] = states->model->state_names[entries[i]];
    }
    return names;
}

void hg_write_unknowns(hg_context *context, hg_states *states, hg_bvp_solution *solution) {
    const hg_boundary *const boundary = states->model->boundary;
    int *const firsts = HG_SCRATCH(context, int, boundary->unknown_count);
    int *const all = HG_SCRATCH(context, int, states->model->state_count);
    int count = 0;
    for (int i = 0; i < boundary->unknown_count; i++) {
        firsts[i] = boundary->unknowns[i].entries[0];
        for (int j = 0; j < boundary->unknowns[i].order; j++) {
            all[count++] = boundary->unknowns[i].entries[j];
        }
    }
    solution->unknown_names =
        write_entries(context, states, firsts, boundary->unknown_count, &solution->motion);
    solution->state_names = write_entries(context, states, all, count, &solution->states);
    hg_motion_discard(context, &states->motion);
    hg_motion_discard(context, &states->first_order);
}
