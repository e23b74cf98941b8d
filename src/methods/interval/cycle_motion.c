#include "methods/interval/cycle_motion.h"

#include "motion/flow.h"
#include "numerics/motion.h"

#include <math.h>

static const double SAME_TIME = 1e-11; /* of a period */
static const double NO_FORCE = 1e-9;   /* of the scale of the acceleration */
static const double NO_PEAK = 1e-9;    /* of the scale: what a mere joint must be higher by */

/* The interval that ends on the only barrier of one coordinate, if that stands at the equilibrium
 * and is struck once. As for the impact pendulum, two flights then count as one period. */
static const hg_interval *folding_flight(const hg_cycle *cycle, double error) {
    const hg_model *const model = cycle->problem->model;
    const hg_interval *flight = NULL;
    int count = 0;
    for (int p = 0; p < cycle->row.count; p++) {
        const hg_interval *const piece = cycle->row.pieces[p];
        if (piece->ending.jumps != NULL && hg_start_of(cycle->row.pieces[p + 1]) > cycle->lead) {
            flight = piece;
            count++;
        }
    }
    if (count != 1 || !model->autonomous || model->state_count != 2 || model->barrier_count != 1 ||
        model->reset_count > 0) {
        return NULL;
    }
    const double *const scales = cycle->row.frame->scales;
    (void)hg_field_at(flight->field, flight->regime, 0.0, flight->arrival);
    return fabs(flight->field->excess[0]) * scales[2] <= (NO_FORCE + error) * scales[1] ? flight
                                                                                        : NULL;
}

/* The factor by which a flight off a folding barrier repeats the last. */
static double decay_of(const hg_cycle *cycle, double wall) {
    const hg_row *const row = &cycle->row;
    int p = 0;
    while (hg_start_of(row->pieces[p]) < cycle->lead) {
        p++;
    }
    const double *const before = row->pieces[p]->z;
    const double *const after = row->pieces[row->count]->z;
    const double factor = hypot(after[0] - wall, after[1]) / hypot(before[0] - wall, before[1]);
    return cycle->conservative ? 1.0 : factor;
}

/* The part of the row between two times, moved by shift in time and by offset in the state. A reset
 * that a clock fires at one of them is left out, on whichever side rounding has put it. */
static void record_between(const hg_cycle *cycle, const double times[2], double shift,
                           const double *offset, hg_solution *solution) {
    hg_interval *const part = hg_interval_new(cycle->row.frame, cycle->row.pieces[0]->field, 0);
    const double margin = cycle->problem->model->timed_resets ? SAME_TIME * cycle->period : 0.0;
    for (int p = 0; p < cycle->row.count; p++) {
        const hg_interval *const piece = cycle->row.pieces[p];
        const double start = hg_start_of(piece);
        const double end = hg_start_of(cycle->row.pieces[p + 1]);
        if (end > times[0] + margin && start < times[1] - margin && end > start) {
            hg_interval_cut(part, piece, fmax(times[0] - start, 0.0) / (end - start),
                            fmin((times[1] - start) / (end - start), 1.0));
            hg_move(part->z, part->z, 1.0, offset, cycle->row.frame->states);
            if (solution->motion.pieces == 0) {
                hg_copy(cycle->problem->start, part->z, cycle->row.frame->states);
            }
            hg_interval_record(part, fmin(end, times[1]) + shift, &solution->motion,
                               &solution->first_order);
        }
    }
}

/* When the first entry, less this trend, is farthest to the side of the peak. */
static double peak_beside_trend(const hg_cycle *cycle, double trend) {
    const hg_frame *const frame = cycle->row.frame;
    hg_interval *const part = hg_interval_new(cycle->row.frame, cycle->row.pieces[0]->field, 0);
    double best = -INFINITY;
    double when = 0.0;
    for (int p = 0; p < cycle->row.count; p++) {
        const hg_interval *const piece = cycle->row.pieces[p];
        double rate[HG_NODES];
        double turns[HG_NODES + 1] = {-1.0};
        hg_grid_fit(&frame->grid, hg_rate_row(piece, 0), rate);
        rate[0] -= trend;
        for (int r = hg_chebyshev_roots(rate, HG_NODES, turns + 1); r >= 0; r--) {
            hg_interval_cut(part, piece, 0.5 * (1.0 + turns[r]), 1.0);
            const bool corner =
                r == 0 && p > 0 && cycle->row.pieces[p - 1]->ending.watch.surface >= 0;
            const double height = (double)cycle->peak * (part->z[0] - trend * hg_start_of(part)) -
                                  (r > 0 || corner ? 0.0 : NO_PEAK * frame->scales[0]);
            when = height > best ? hg_start_of(part) : when;
            best = fmax(best, height);
        }
    }
    return when;
}

/* The time in the row that becomes t = 0: a multiple of the forcing's period, or the highest peak.
 */
static double origin(const hg_cycle *cycle, double trend) {
    const hg_row *const row = &cycle->row;
    if (cycle->period > 0.0) {
        return cycle->period * ceil(hg_start_of(row->pieces[0]) / cycle->period);
    }
    if (hg_drifts_freely(cycle) && !cycle->conservative) {
        return peak_beside_trend(cycle, trend);
    }
    const int k = cycle->problem->model->turning_switch;
    const hg_interval *best = row->pieces[0];
    for (int p = 1; p < row->count && cycle->closes && !cycle->conservative; p++) {
        const hg_interval *const piece = row->pieces[p];
        if (row->pieces[p - 1]->regime.sides[k] == cycle->peak &&
            piece->regime.sides[k] != cycle->peak &&
            (double)cycle->peak * (piece->z[0] - best->z[0]) > 0.0) {
            best = piece;
        }
    }
    return hg_start_of(best);
}

/* The mean of an entry less its trend, which is taken from the time zero on. */
static double mean_beside_trend(const hg_cycle *cycle, int entry, double trend, double zero) {
    double sum = 0.0;
    for (int p = 0; p < cycle->row.count; p++) {
        const hg_interval *const piece = cycle->row.pieces[p];
        const double middle = hg_start_of(piece) + 0.5 * hg_length_of(piece);
        sum += hg_length_of(piece) *
               (hg_dot4(cycle->row.frame->ends[0], hg_state_row(piece, entry), HG_NODES) -
                trend * (middle - zero));
    }
    return sum / hg_cycle_span(cycle);
}

/* The shift that takes the state at the time zero home. The slides of a free cycle have the mean 0
 * instead, as in shooting. */
static void find_offset(const hg_cycle *cycle, double zero, const double *home, const double *drift,
                        double *offset) {
    const hg_shifts *const shifts = &cycle->trail.shifts;
    hg_interval *const part = hg_interval_new(cycle->row.frame, cycle->row.pieces[0]->field, 0);
    int p = 0;
    while (p + 1 < cycle->row.count && hg_start_of(cycle->row.pieces[p + 1]) <= zero) {
        p++;
    }
    const hg_interval *const piece = cycle->row.pieces[p];
    hg_interval_cut(part, piece, (zero - hg_start_of(piece)) / hg_length_of(piece), 1.0);
    double *const target = part->arrival;
    hg_copy(target, home, shifts->states);
    for (int k = 0; k < shifts->slides && cycle->period == 0.0; k++) {
        const int i = shifts->pivots[k];
        target[i] = part->z[i] - mean_beside_trend(cycle, i, drift[i] / hg_cycle_span(cycle), zero);
    }
    hg_copy(offset, part->z, shifts->states);
    hg_shift_home(shifts, target, offset);
    hg_move(offset, offset, -1.0, part->z, shifts->states);
}

static void record_motion(const hg_cycle *cycle, const double *home, hg_solution *solution) {
    hg_context *const context = cycle->row.frame->context;
    const int states = cycle->row.frame->states;
    const double first = hg_start_of(cycle->row.pieces[0]);
    const double span = hg_cycle_span(cycle);
    double *const drift = HG_SCRATCH(context, double, 2 * states);
    double *const offset = drift + states;
    hg_cycle_drift(cycle, drift);
    const double zero = origin(cycle, drift[0] / span);
    if (cycle->trail.shifts.count > 0) {
        find_offset(cycle, zero, home, drift, offset);
    }
    record_between(cycle, (const double[]){zero, first + span}, -zero, offset, solution);
    hg_move(offset, offset, 1.0, drift, states);
    record_between(cycle, (const double[]){first, zero}, span - zero, offset, solution);
    solution->drifts = false;
    for (int i = 0; i < states; i++) {
        solution->drifts = solution->drifts || drift[i] != 0.0;
        drift[i] /= span;
    }
    hg_motion_add_trend(context, &solution->motion, drift, true);
    hg_motion_add_trend(context, &solution->first_order, drift + 2 * cycle->row.frame->coordinates,
                        true);
}

/* A free motion starts on its peak, unless a reset ends it there. */
static double amplitude_of(const hg_cycle *cycle, const hg_motion *motion) {
    const bool thrown = cycle->problem->model->reset_count > 0 && cycle->peak == HG_ABOVE;
    double most = cycle->period > 0.0 ? -INFINITY : cycle->problem->start[0];
    for (size_t p = 0; p < motion->pieces && (cycle->period > 0.0 || thrown); p++) {
        most = fmax(
            most, hg_chebyshev_maximum(hg_motion_series(motion, p, 0), hg_motion_terms(motion, p)));
    }
    return most;
}

void hg_record_cycle(const hg_cycle *cycle, const hg_rounds *rounds, const double *home,
                     hg_solution *solution) {
    hg_context *const context = cycle->row.frame->context;
    solution->error_estimate = rounds->estimate;
    solution->iterations = rounds->count;
    const hg_interval *const fold =
        cycle->trail.shifts.count == 0 ? folding_flight(cycle, rounds->estimate) : NULL;
    const double turn = fold != NULL ? HG_PI : 2.0 * HG_PI;
    const double decay = fold != NULL && !cycle->closes ? decay_of(cycle, fold->arrival[0]) : 1.0;
    hg_motion_discard(context, &solution->motion);
    hg_motion_discard(context, &solution->first_order);
    hg_begin_motions(context, cycle->problem->model, 0.0, decay, &solution->motion,
                     &solution->first_order);
    solution->motion.centre = fold != NULL && decay < 1.0 ? fold->arrival[0] : 0.0;
    record_motion(cycle, home, solution);
    solution->omega = cycle->period > 0.0 ? cycle->problem->forcing : turn / hg_cycle_span(cycle);
    solution->amplitude = amplitude_of(cycle, &solution->motion);
    const size_t count = (size_t)rounds->count;
    solution->history_omega = hg_reserve(context, solution->history_omega, count, sizeof(double));
    solution->history_estimate =
        hg_reserve(context, solution->history_estimate, count, sizeof(double));
    for (int j = 0; j < rounds->count; j++) {
        solution->history_omega[j] =
            cycle->period > 0.0 ? solution->omega : turn / (rounds->spans[j] - cycle->lead);
        solution->history_estimate[j] = rounds->estimates[j];
    }
}
