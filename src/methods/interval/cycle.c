#include "methods/interval/cycle.h"

#include <math.h>

/* So many that the growth of a neutral direction, which is as a power of time, counts for none. */
enum { SQUARINGS = 14 };

static const double NEUTRAL = 1e-9;    /* a multiplier this near to 1 belongs to a family */
static const double DIFFERENCE = 1e-5; /* of the scales */
static const double FASTEST_OMITTED = 5.0 * HG_LAST_BOUNCE;
/* In a cycle: the slowest growth that the trial spaces can tell from none. */
static const double SLOWEST_GROWTH = 5e-3;

hg_cycle hg_cycle_new(hg_frame *frame, const hg_problem *problem) {
    hg_context *const context = frame->context;
    const hg_model *const model = problem->model;
    const double period = problem->forcing > 0.0 ? 2.0 * HG_PI / problem->forcing : 0.0;
    hg_cycle cycle = {
        .problem = problem,
        .trail = hg_trail_new(frame, hg_field_new(context, model, problem->parameters), period),
        .goal = {problem->options->tol, problem->options->iterations},
        .period = period,
        .fixed = HG_SCRATCH(context, double, model->state_count),
        .amounts = HG_SCRATCH(context, double, model->state_count),
        .normal = HG_SCRATCH(context, double, model->state_count),
        .held = HG_SCRATCH(context, int, model->surface_count)};
    if (problem->drift != NULL) {
        cycle.trail.shifts = *problem->drift;
        cycle.trail.march->turnings = false;
    }
    return cycle;
}

/* The end less the start, and less the turns of the rough cycle. A slide is what that leaves at its
 * pivot. */
static void find_miss(const hg_cycle *cycle, double *miss) {
    const hg_row *const row = &cycle->row;
    const hg_shifts slides = hg_slides_of(&cycle->trail.shifts);
    hg_move(miss, row->pieces[row->count]->z, -1.0, row->pieces[0]->z, row->frame->states);
    hg_add_shifts(&cycle->trail.shifts, -1.0, cycle->amounts, miss);
    hg_reduce_by_shifts(&slides, miss, NULL);
}

void hg_cycle_drift(const hg_cycle *cycle, double *drift) {
    const hg_row *const row = &cycle->row;
    const hg_shifts *const shifts = &cycle->trail.shifts;
    double *const advance = row->frame->work;
    double *const amounts = advance + shifts->states;
    hg_move(advance, row->pieces[row->count]->z, -1.0, row->pieces[0]->z, shifts->states);
    hg_reduce_by_shifts(shifts, advance, amounts);
    hg_clear(drift, shifts->states);
    hg_add_shifts(shifts, 1.0, amounts, drift);
}

/* The equations of a surface that always holds only keep its distance, whatever that is. */
static void stay_on_surfaces(const hg_cycle *cycle, double *values) {
    const hg_interval *const first = cycle->row.pieces[0];
    if (cycle->held_count > 0) {
        (void)hg_field_at(first->field, first->regime, hg_start_of(first), first->z);
    }
    for (int u = 0; u < cycle->held_count; u++) {
        values[u] = hg_field_surface(first->field, cycle->held[u], 0);
    }
}

static void close_up(hg_row *row, double *values) {
    const hg_cycle *const cycle = (const hg_cycle *)row;
    const hg_shifts *const shifts = &cycle->trail.shifts;
    const double *const start = row->pieces[0]->z;
    int count = row->frame->states;
    find_miss(cycle, values);
    for (int k = 0; k < shifts->slides; k++) {
        values[shifts->pivots[k]] = start[shifts->pivots[k]] - cycle->fixed[shifts->pivots[k]];
    }
    if (hg_drifts_freely(cycle)) {
        double height = 0.0;
        for (int i = 0; i < row->frame->states; i++) {
            height += cycle->normal[i] * (start[i] - cycle->fixed[i]);
        }
        values[count++] = height;
    }
    if (cycle->conservative) { /* it keeps its peak, or the speed of its drift */
        const int kept = hg_drifts_freely(cycle)
                             ? row->frame->coordinates + shifts->pivots[shifts->count - 1]
                             : 0;
        const int entry = kept < 2 * row->frame->coordinates ? kept : 0;
        values[count++] = start[entry] - cycle->fixed[entry];
    }
    stay_on_surfaces(cycle, &values[count]);
}

static void keep_start(hg_row *row, double *values) {
    hg_move(values, row->pieces[0]->z, -1.0, ((const hg_cycle *)row)->fixed, row->frame->states);
}

static const hg_row_kind PERIODIC = {.conditions = close_up};
static const hg_row_kind INITIAL = {.conditions = keep_start};

static void list_held_surfaces(hg_cycle *cycle) {
    const hg_trail *const trail = &cycle->trail;
    cycle->held_count = 0;
    for (int k = 0; k < cycle->problem->model->surface_count; k++) {
        bool held = true;
        for (int p = 0; p < trail->count && held; p++) {
            held = trail->windows[p]->regime.sides[k] == HG_SLIDING;
        }
        if (held) {
            cycle->held[cycle->held_count++] = k;
        }
    }
}

/* The plane lies across the motion, with each entry measured by its range. */
static void read_drift(const hg_cycle *cycle) {
    const hg_row *const row = &cycle->row;
    const hg_interval *const first = row->pieces[0];
    const hg_shifts slides = hg_slides_of(&cycle->trail.shifts);
    hg_move(cycle->normal, row->pieces[row->count]->z, -1.0, first->z, row->frame->states);
    hg_reduce_by_shifts(&cycle->trail.shifts, cycle->normal, cycle->amounts);
    for (int i = 0; i < row->frame->states; i++) {
        cycle->normal[i] = hg_rate_row(first, i)[0];
    }
    hg_reduce_by_shifts(&slides, cycle->normal, NULL);
    for (int i = 0; i < row->frame->states; i++) {
        cycle->normal[i] /= cycle->trail.ranges[i] * cycle->trail.ranges[i];
    }
}

bool hg_solve_cycle(hg_cycle *cycle, bool closes, hg_rounds *rounds) {
    hg_frame *const frame = cycle->trail.march->row.frame;
    list_held_surfaces(cycle);
    const int further = hg_drifts_freely(cycle) + cycle->conservative + cycle->held_count;
    cycle->closes = closes;
    cycle->row = hg_row_new(frame, closes ? &PERIODIC : &INITIAL, frame->states + closes * further);
    cycle->row.cutoff = NEUTRAL;
    hg_trail_lay(&cycle->trail, &cycle->row);
    hg_copy(cycle->fixed, cycle->row.pieces[0]->z, frame->states);
    if (cycle->trail.shifts.count > 0) {
        read_drift(cycle);
    }
    return hg_run_rounds(&cycle->row, cycle->goal, rounds);
}

/* A barrier must be approached to be struck. And a bounce that was the last of its row in the rough
 * cycle may be far faster in the true one. */
static bool has_false_impact(const hg_junction *now, const hg_interval *piece) {
    const hg_jump *const jump = piece->ending.jumps;
    const hg_model *const model = piece->field->model;
    if (jump == NULL || jump->kind != HG_JUMP_IMPACT) {
        return false;
    }
    const int j = jump->surface - hg_first_barrier(model);
    (void)hg_field_at(piece->field, piece->regime, hg_end_of(piece), piece->arrival);
    const double speed =
        hg_field_speed(piece->field, jump->surface) /
        hg_field_reach(piece->field, jump->surface, piece->frame->scales + model->coordinates, 1.0);
    return speed > HG_LAST_BOUNCE ||
           (jump->restitutions[j] - now->restitutions[j]) * speed > FASTEST_OMITTED;
}

bool hg_is_admissible_cycle(const hg_cycle *cycle, double error) {
    bool admissible = hg_row_is_admissible(&cycle->row, error);
    for (int p = 0; p < cycle->row.count && admissible; p++) {
        admissible = !has_false_impact(cycle->trail.march->now, cycle->row.pieces[p]);
    }
    return admissible;
}

/* The equations of a surface that always holds leave a distance from it neutral, and their errors
 * would make it grow. So the columns of the monodromy matrix are put on the surface. */
static void project_columns(const hg_cycle *cycle, double *matrix) {
    const hg_interval *const first = cycle->row.pieces[0];
    const double *const scales = first->frame->scales;
    const int n = first->frame->states;
    double *const ends = HG_SCRATCH(first->frame->context, double, 2 * n);
    const double step = DIFFERENCE / (1.0 + hg_chebyshev_bound(matrix, n * n));
    for (int j = 0; j < n; j++) {
        for (int at = 0; at < 2 * n; at++) {
            ends[at] = first->z[at % n] +
                       (at < n ? step : -step) * matrix[at % n * n + j] * scales[at % n];
        }
        hg_put_on_surfaces(cycle->row.jumper, first->regime, hg_start_of(first), ends);
        hg_put_on_surfaces(cycle->row.jumper, first->regime, hg_start_of(first), ends + n);
        for (int i = 0; i < n; i++) {
            matrix[i * n + j] = (ends[i] - ends[n + i]) / (2.0 * step * scales[i]);
        }
    }
}

/* By the growth of the powers of the monodromy matrix. */
bool hg_is_stable_cycle(hg_cycle *cycle) {
    hg_row *const row = &cycle->row;
    const int n = row->frame->states;
    double *const power = HG_SCRATCH(row->frame->context, double, 2 * n * n);
    double *const square = power + n * n;
    double growth = 0.0;
    hg_row_monodromy(row, square);
    if (cycle->held_count > 0) {
        project_columns(cycle, square);
    }
    for (int k = 0; k <= SQUARINGS; k++) {
        const double norm = hg_chebyshev_bound(square, n * n);
        if (!(norm > 0.0)) {
            return norm == 0.0;
        }
        growth = ldexp(log(norm), -k) + growth;
        for (int i = 0; i < n * n; i++) {
            power[i] = square[i] / norm;
            square[i] = 0.0;
        }
        for (int i = 0; i < n * n; i++) {
            double *const line = &square[i / n * n];
            hg_move(line, line, power[i], &power[i % n * n], n);
        }
    }
    return growth < SLOWEST_GROWTH + ldexp(log(n * n), -SQUARINGS);
}
