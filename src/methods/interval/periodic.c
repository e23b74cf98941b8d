/* A rough march proposes the events of one cycle. They make a row of intervals, whose side
 * condition is that it ends as it began. If its solution is not admissible, a march from that
 * proposes the next sequence; if there is none, or it is unstable, the transient goes on. */
#include "methods/interval/periodic.h"

#include "methods/interval/trail.h"
#include "motion/flow.h"
#include "numerics/motion.h"
#include "numerics/precision.h"
#include "orbit/modes.h"
#include "orbit/scales.h"

#include <math.h>

enum { MOST_CYCLES = 600, MOST_PEAKS = 8, MOST_SEQUENCES = 5, SQUARINGS = 8, FIRST_WAIT = 8 };

static const double NEARLY_CLOSED = 0.1; /* the gap of a cycle that is worth solving from */
static const double DIED_OUT = 1e-8;     /* of the largest range */
static const double COLLAPSED = 1e-3;    /* of the range of the rough cycle */
static const double RESONANT = 1e3;      /* times that range */
static const double GOOD_ENOUGH = 1e-8;  /* an error that another start would not mend */
static const double NEUTRAL = 1e-9;      /* a multiplier this near to 1 belongs to a family */
static const double SLOWEST_GROWTH =
    5e-3;                              /* in a cycle, that the trial spaces can tell from none */
static const double SAME_TIME = 1e-11; /* of a period */
static const double OFF_CLOCK = 0.309; /* likewise: cycles begin where no clock is likely to tick */
static const double NO_FORCE = 1e-9;   /* of the scale of the acceleration */

typedef struct {
    hg_row row; /* first, so that its conditions find the rest */
    const hg_problem *problem;
    hg_solution *solution;
    hg_interval_traits *traits;
    hg_trail trail;
    hg_goal goal;
    double period;     /* of the forcing, or 0 */
    bool conservative; /* so the first entry keeps its peak */
    hg_side peak;      /* the heading that ends at t = 0 of a free motion */
    double *fixed;     /* the start of the rough cycle */
    double lead;       /* the time before a given start first turns */
    bool found;
    bool finished; /* what was found is stable, and has converged */
} orbit;

static void close_up(hg_row *row, double *values) {
    const int states = row->frame->states;
    hg_move(values, row->pieces[row->count]->z, -1.0, row->pieces[0]->z, states);
    if (row->condition_count > states) {
        values[states] = row->pieces[0]->z[0] - ((const orbit *)row)->fixed[0];
    }
}

static void keep_start(hg_row *row, double *values) {
    hg_move(values, row->pieces[0]->z, -1.0, ((const orbit *)row)->fixed, row->frame->states);
}

static const hg_row_kind PERIODIC = {.conditions = close_up};
static const hg_row_kind INITIAL = {.conditions = keep_start};

/* By the growth of the powers of the monodromy matrix. */
static bool is_stable(hg_row *row) {
    const int n = row->frame->states;
    double *const power = HG_SCRATCH(row->frame->context, double, 2 * n * n);
    double *const square = power + n * n;
    double growth = 0.0;
    hg_row_monodromy(row, square);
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

/* The interval that ends on the only barrier of one coordinate, if that stands at the equilibrium
 * and is struck once. As for the impact pendulum, two flights then count as one period. */
static const hg_interval *folding_flight(const orbit *o) {
    const hg_model *const model = o->problem->model;
    const hg_interval *flight = NULL;
    int count = 0;
    for (int p = 0; p < o->row.count; p++) {
        const hg_interval *const piece = o->row.pieces[p];
        if (piece->ending.jumps != NULL && hg_start_of(o->row.pieces[p + 1]) > o->lead) {
            flight = piece;
            count++;
        }
    }
    if (count != 1 || !model->autonomous || model->state_count != 2 || model->barrier_count != 1 ||
        model->reset_count > 0) {
        return NULL;
    }
    const double *const scales = o->row.frame->scales;
    (void)hg_field_at(flight->field, flight->regime, 0.0, flight->arrival);
    return fabs(flight->field->excess[0]) * scales[2] <=
                   (NO_FORCE + o->solution->error_estimate) * scales[1]
               ? flight
               : NULL;
}

/* The part of the row between two times, moved by shift. A reset that a clock fires at one of them
 * is left out, on whichever side rounding has put it. */
static void record_between(const orbit *o, double from, double to, double shift) {
    hg_interval *const part = hg_interval_new(o->row.frame, o->row.pieces[0]->field, 0);
    hg_solution *const solution = o->solution;
    const double margin = o->problem->model->timed_resets ? SAME_TIME * o->period : 0.0;
    for (int p = 0; p < o->row.count; p++) {
        const hg_interval *const piece = o->row.pieces[p];
        const double start = hg_start_of(piece);
        const double end = hg_start_of(o->row.pieces[p + 1]);
        if (end > from + margin && start < to - margin && end > start) {
            hg_interval_cut(part, piece, fmax(from - start, 0.0) / (end - start),
                            fmin((to - start) / (end - start), 1.0));
            if (solution->motion.pieces == 0) {
                hg_copy(o->problem->start, part->z, o->row.frame->states);
            }
            hg_interval_record(part, fmin(end, to) + shift, &solution->motion,
                               &solution->first_order);
        }
    }
}

/* The time in the row that becomes t = 0: a multiple of the forcing's period, or the highest peak.
 */
static double origin(const orbit *o) {
    const hg_row *const row = &o->row;
    if (o->period > 0.0) {
        return o->period * ceil(hg_start_of(row->pieces[0]) / o->period);
    }
    const int k = o->problem->model->turning_switch;
    const hg_interval *best = row->pieces[0];
    for (int p = 1; p < row->count && row->kind == &PERIODIC && !o->conservative; p++) {
        const hg_interval *const piece = row->pieces[p];
        if (row->pieces[p - 1]->regime.sides[k] == o->peak && piece->regime.sides[k] != o->peak &&
            (double)o->peak * (piece->z[0] - best->z[0]) > 0.0) {
            best = piece;
        }
    }
    return hg_start_of(best);
}

/* The factor by which a flight off a folding barrier repeats the last. */
static double decay_of(const orbit *o, double wall) {
    const hg_row *const row = &o->row;
    int p = 0;
    while (hg_start_of(row->pieces[p]) < o->lead) {
        p++;
    }
    const double *const before = row->pieces[p]->z;
    const double *const after = row->pieces[row->count]->z;
    const double factor = hypot(after[0] - wall, after[1]) / hypot(before[0] - wall, before[1]);
    return o->conservative ? 1.0 : factor;
}

static hg_interval_traits traits_of(const hg_row *row, double period) {
    hg_interval_traits traits = {false, 0.0};
    double low = INFINITY;
    double high = -INFINITY;
    for (int p = 0; p < row->count; p++) {
        const hg_interval *const piece = row->pieces[p];
        low = fmin(low, piece->z[0]);
        high = fmax(high, piece->z[0]);
        for (int k = 0; k < piece->field->model->surface_count; k++) {
            traits.sticks = traits.sticks || piece->regime.sides[k] == HG_SLIDING;
        }
    }
    if (high > low) {
        traits.steepness = row->frame->scales[row->frame->coordinates] * period / (high - low);
    }
    return traits;
}

static void keep_result(orbit *o, const hg_rounds *rounds) {
    hg_context *const context = o->row.frame->context;
    hg_solution *const solution = o->solution;
    const hg_motion *const motion = &solution->motion;
    const double first = hg_start_of(o->row.pieces[0]);
    const double span =
        o->period > 0.0 ? o->period : hg_start_of(o->row.pieces[o->row.count]) - first - o->lead;
    const double zero = origin(o);
    solution->error_estimate = rounds->estimate;
    solution->iterations = rounds->count;
    const hg_interval *const fold = folding_flight(o);
    const double turn = fold != NULL ? HG_PI : 2.0 * HG_PI;
    const double decay =
        fold != NULL && o->row.kind == &INITIAL ? decay_of(o, fold->arrival[0]) : 1.0;
    hg_motion_discard(context, &solution->motion);
    hg_motion_discard(context, &solution->first_order);
    hg_begin_motions(context, o->problem->model, 0.0, decay, &solution->motion,
                     &solution->first_order);
    solution->motion.centre = fold != NULL && decay < 1.0 ? fold->arrival[0] : 0.0;
    record_between(o, zero, first + span, -zero);
    record_between(o, first, zero, span - zero);
    solution->omega = o->period > 0.0 ? o->problem->forcing : turn / span;
    solution->amplitude = o->period > 0.0 ? -INFINITY : o->problem->start[0];
    for (size_t p = 0; p < motion->pieces && o->period > 0.0; p++) {
        const double most =
            hg_chebyshev_maximum(hg_motion_series(motion, p, 0), hg_motion_terms(motion, p));
        solution->amplitude = fmax(solution->amplitude, most);
    }
    const size_t count = (size_t)rounds->count;
    solution->history_omega = hg_reserve(context, solution->history_omega, count, sizeof(double));
    solution->history_estimate =
        hg_reserve(context, solution->history_estimate, count, sizeof(double));
    for (int j = 0; j < rounds->count; j++) {
        solution->history_omega[j] =
            o->period > 0.0 ? solution->omega : turn / (rounds->spans[j] - o->lead);
        solution->history_estimate[j] = rounds->estimates[j];
    }
    *o->traits = traits_of(&o->row, span);
    o->found = true;
}

static bool solve_cycle(orbit *o, const hg_row_kind *kind, hg_rounds *rounds) {
    hg_frame *const frame = o->trail.march->row.frame;
    o->row = hg_row_new(frame, kind, frame->states + (kind == &PERIODIC && o->conservative));
    o->row.cutoff = NEUTRAL;
    hg_trail_lay(&o->trail, &o->row);
    hg_copy(o->fixed, o->row.pieces[0]->z, frame->states);
    return hg_run_rounds(&o->row, o->goal, rounds);
}

/* A period of the forcing, or as many peaks as it takes to come back. */
static hg_status follow_cycle(orbit *o, int most_peaks) {
    double range = 0.0;
    hg_trail_clear(&o->trail);
    if (o->period > 0.0) {
        return hg_trail_span(&o->trail, o->period);
    }
    int peaks = 0;
    do {
        HG_TRY(hg_trail_turn(&o->trail, o->peak));
    } while (++peaks < most_peaks && hg_trail_gap(&o->trail, &range) > NEARLY_CLOSED);
    return HG_OK;
}

/* z is a state and its time. A free motion goes on to its first peak, unless it starts on one. */
static hg_status start_trail(orbit *o, const double *z, bool on_peak) {
    const double t = o->period > 0.0 ? z[o->problem->model->state_count] : 0.0;
    HG_TRY(hg_trail_start(&o->trail, o->period > 0.0 ? fmod(t, o->period) : 0.0, z));
    if (o->period > 0.0 && t == 0.0 && o->problem->model->timed_resets) {
        return hg_trail_span(&o->trail, OFF_CLOCK * o->period);
    }
    return o->period > 0.0 || on_peak ? HG_OK : hg_trail_turn(&o->trail, o->peak);
}

/* The middle of the longest interval is farthest from the events. */
static void find_calm_point(const hg_row *row, double *z) {
    hg_interval *longest = row->pieces[0];
    for (int p = 1; p < row->count; p++) {
        longest = hg_length_of(row->pieces[p]) > hg_length_of(longest) ? row->pieces[p] : longest;
    }
    hg_interval_cut(longest, longest, 0.5, 1.0);
    hg_copy(z, longest->z, row->frame->states + 1);
}

/* A free row may also shrink to an equilibrium. A forced one at a resonance grows until its forcing
 * is too small to tell, or leaves equations that no step can meet. */
static bool oscillates(const orbit *o, double range) {
    const hg_staircase *const last = &o->row.last;
    if (o->period > 0.0) {
        return !last->singular ||
               (last->leftover <= GOOD_ENOUGH &&
                o->row.frame->scales[0] <= RESONANT * fmax(range, fabs(o->fixed[0]))) ||
               range == 0.0;
    }
    double most = 0.0;
    for (int p = 1; p < o->row.count; p++) {
        most = fmax(most, fabs(o->row.pieces[p]->z[0] - o->row.pieces[0]->z[0]));
    }
    return o->row.count == 1 || most > COLLAPSED * range;
}

static bool is_out_of_reach(const orbit *o) {
    bool jumps = false;
    for (int p = 0; p < o->row.count; p++) {
        jumps = jumps || o->row.pieces[p]->ending.jumps != NULL;
    }
    return !jumps && hg_lies_past_reset(o->row.frame->context, o->problem->model,
                                        o->problem->parameters, o->fixed, o->row.pieces[0]->z);
}

static void try_sequences(orbit *o, double *z) {
    hg_context *const context = o->trail.march->row.frame->context;
    const bool any = o->problem->options->guess != NULL || o->conservative;
    bool again = true;
    for (int sequence = 0; sequence < MOST_SEQUENCES && again; sequence++) {
        const hg_mark mark = hg_scratch_mark(context);
        hg_rounds rounds;
        double range = 0.0;
        (void)hg_trail_gap(&o->trail, &range);
        const bool solved =
            solve_cycle(o, &PERIODIC, &rounds) && oscillates(o, range) && !is_out_of_reach(o);
        again = solved && !hg_row_is_admissible(&o->row, rounds.estimate);
        if (again) {
            find_calm_point(&o->row, z);
        } else if (solved) {
            const bool stable = any || is_stable(&o->row);
            o->finished = stable && (rounds.estimate <= fmax(o->goal.tol, GOOD_ENOUGH) ||
                                     rounds.count == o->goal.iterations);
            if (o->finished || ((stable || o->period > 0.0) &&
                                !(o->solution->error_estimate <= rounds.estimate))) {
                keep_result(o, &rounds);
            }
        }
        hg_release(context, mark);
        again = again && start_trail(o, z, false) == HG_OK && follow_cycle(o, MOST_PEAKS) == HG_OK;
    }
}

static hg_status seek(orbit *o) {
    hg_context *const context = o->trail.march->row.frame->context;
    const int states = o->problem->model->state_count;
    const bool at_once = o->problem->options->guess != NULL || o->conservative;
    double *const z = HG_SCRATCH(context, double, 2 * (states + 1));
    double largest = 0.0;
    hg_copy(z, o->problem->start, states);
    HG_TRY(start_trail(o, z, o->conservative && o->problem->options->guess == NULL));
    for (int cycle = 0, ready = !at_once; cycle < MOST_CYCLES && !o->finished; cycle++) {
        const bool forced_try = cycle >= 2 * ready + (at_once && ready == 0 ? 0 : FIRST_WAIT);
        HG_TRY(follow_cycle(o, forced_try ? 1 : MOST_PEAKS));
        double range = 0.0;
        const double gap = hg_trail_gap(&o->trail, &range);
        largest = fmax(largest, range);
        if (o->period == 0.0 && range <= DIED_OUT * largest) {
            return hg_fail(context, HG_NO_OSCILLATION, "The motion dies out.");
        }
        if (forced_try || (cycle >= ready && gap < NEARLY_CLOSED)) {
            hg_trail_end(&o->trail, z);
            try_sequences(o, z + states + 1);
            ready = cycle + 1 + cycle / 2;
            HG_TRY(o->finished ? HG_OK : start_trail(o, z, false));
        }
    }
    return hg_fail(context, HG_NO_OSCILLATION,
                   "After %d cycles the motion has not settled on one: it may be chaotic, have a "
                   "longer period, or drift.",
                   MOST_CYCLES);
}

/* Every start of one coordinate is periodic, or decays by a constant factor, unless it tends to a
 * limit cycle. The row is then a transient of two swings. */
static hg_status repeat_start(orbit *o) {
    hg_context *const context = o->trail.march->row.frame->context;
    const bool moving = o->problem->start[1] != 0.0;
    hg_rounds rounds;
    HG_TRY(hg_trail_start(&o->trail, 0.0, o->problem->start));
    for (int swing = 0; swing < 2 + moving; swing++) {
        HG_TRY(hg_trail_turn(&o->trail, HG_ON_SURFACE));
        if (moving && swing == 0) {
            o->trail.windows[o->trail.count - 1]->ending.mark = 1;
        }
    }
    if (!solve_cycle(o, &INITIAL, &rounds) || !hg_row_is_admissible(&o->row, rounds.estimate)) {
        return hg_fail(context, HG_NOT_CONVERGED, "The corrections do not converge.");
    }
    for (int p = 0; p < o->row.count; p++) {
        o->lead = o->row.pieces[p]->ending.mark > 0 ? hg_start_of(o->row.pieces[p + 1]) : o->lead;
    }
    keep_result(o, &rounds);
    return HG_OK;
}

static bool is_conservative(const hg_model *model, const hg_junction *now) {
    bool elastic = model->reversible && model->reset_count == 0 && model->slider_count == 0;
    for (int k = 0; k < model->surface_count; k++) {
        elastic = elastic && (!hg_is_struck(model, k) || now->restitutions[k] == 1.0);
    }
    return elastic;
}

/* Several free coordinates start in their linear mode, with the given amplitude. */
static void choose_start(hg_context *context, const hg_problem *problem) {
    const hg_model *const model = problem->model;
    hg_mode mode;
    if (model->autonomous && model->coordinates > 1 && hg_first_order_count(model) == 0 &&
        hg_linear_mode(context, model, problem->parameters, problem->options->mode,
                       problem->start[0], &mode) == HG_OK) {
        hg_move(problem->start, mode.equilibrium, problem->start[0] - mode.equilibrium[0],
                mode.shape, model->coordinates);
    }
}

hg_status hg_find_interval_orbit(hg_context *context, const hg_problem *problem,
                                 hg_solution *solution, hg_interval_traits *traits) {
    const hg_model *const model = problem->model;
    const hg_options *const options = problem->options;
    hg_frame *frame = NULL;
    HG_TRY(hg_frame_new(context, model, &frame));
    orbit o = {.problem = problem,
               .solution = solution,
               .traits = traits,
               .goal = {options->tol, options->iterations},
               .period = problem->forcing > 0.0 ? 2.0 * HG_PI / problem->forcing : 0.0,
               .peak = options->amplitude >= 0.0 ? HG_ABOVE : HG_BELOW,
               .fixed = HG_SCRATCH(context, double, model->state_count)};
    o.trail = hg_trail_new(frame, hg_field_new(context, model, problem->parameters), o.period);
    o.conservative = is_conservative(model, o.trail.march->now);
    if (options->guess == NULL && options->cycles <= 1) {
        choose_start(context, problem);
    }
    const bool repeats = hg_is_simple(model) && !problem->limit_cycle && options->guess == NULL;
    const hg_status status = repeats ? repeat_start(&o) : seek(&o);
    if (!o.found) {
        return hg_fail(context, status,
                       "Restarted HG found no periodic motion. %s Use hg_simulate to see the "
                       "motion, or give a Guess.",
                       hg_error_message(context));
    }
    solution->converged =
        hg_judge_rounds(context, o.goal, solution->iterations, solution->error_estimate);
    if (!options->waveform) {
        hg_motion_discard(context, &solution->motion);
        hg_motion_discard(context, &solution->first_order);
        hg_discard(context, solution->history_omega);
        hg_discard(context, solution->history_estimate);
        solution->history_omega = solution->history_estimate = NULL;
    }
    return HG_OK;
}

hg_status hg_interval_orbit(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    hg_interval_traits traits;
    return hg_find_interval_orbit(context, problem, solution, &traits);
}
