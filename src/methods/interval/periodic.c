/* A rough march proposes the events of one cycle. They make a row of intervals, whose side
 * condition is that it ends as it began. If its solution is not admissible, a march from that
 * proposes the next sequence; if there is none, or it is unstable, the transient goes on. */
#include "methods/interval/periodic.h"

#include "methods/interval/cycle_motion.h"
#include "numerics/motion.h"
#include "orbit/modes.h"
#include "orbit/scales.h"

#include <math.h>

enum { MOST_CYCLES = 600, MOST_PEAKS = 8, MOST_SEQUENCES = 5, FIRST_WAIT = 8 };

/* Windows in which a free motion with a drift must come back: at first, at most, and in all. */
enum { FIRST_STRETCH = 16, LONGEST_STRETCH = 2048, ALL_STRETCHES = 20000 };

static const double NEARLY_CLOSED = 0.1; /* the gap of a cycle that is worth solving from */
static const double DIED_OUT = 1e-8;     /* of the largest range */
static const double COLLAPSED = 1e-3;    /* of the range of the rough cycle, or of its period */
static const double RESONANT = 1e3;      /* times that range */
static const double GOOD_ENOUGH = 1e-8;  /* an error that another start would not mend */
static const double OFF_CLOCK =
    0.309; /* of a period: cycles begin where no clock is likely to tick */

typedef struct {
    hg_cycle cycle;
    hg_solution *solution;
    hg_interval_traits *traits;
    double *home; /* the start that was given */
    int stretch;
    bool returned;  /* within the last one */
    bool may_repel; /* what is found need not be stable */
    bool found;
    bool finished; /* what was found is stable, and has converged */
} orbit;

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
    hg_record_cycle(&o->cycle, rounds, o->home, o->solution);
    *o->traits = traits_of(&o->cycle.row, hg_cycle_span(&o->cycle));
    o->found = true;
}

/* The next stretch is fitted to the cycle that this one holds, or else is twice as long. */
static hg_status follow_drift(orbit *o) {
    hg_trail *const trail = &o->cycle.trail;
    const int longest = LONGEST_STRETCH / trail->march->row.frame->equations;
    HG_TRY(hg_trail_return(trail, o->stretch < longest ? o->stretch : longest,
                           o->cycle.conservative, &o->returned));
    o->stretch = o->returned ? FIRST_STRETCH + 2 * trail->count : 2 * o->stretch;
    o->stretch = o->stretch < longest ? o->stretch : longest;
    return HG_OK;
}

/* A period of the forcing, or as many peaks as it takes to come back. */
static hg_status follow_cycle(orbit *o, int most_peaks) {
    hg_trail *const trail = &o->cycle.trail;
    double range = 0.0;
    hg_trail_clear(trail);
    if (o->cycle.period > 0.0) {
        return hg_trail_span(trail, o->cycle.period);
    }
    if (hg_drifts_freely(&o->cycle)) {
        return follow_drift(o);
    }
    int peaks = 0;
    do {
        HG_TRY(hg_trail_turn(trail, o->cycle.peak));
    } while (++peaks < most_peaks && hg_trail_gap(trail, &range) > NEARLY_CLOSED);
    return HG_OK;
}

/* A drift is taken back first. A free motion without one goes on to its first peak, unless it
 * starts on one. */
static hg_status start_trail(orbit *o, hg_trail_point *from, bool on_peak) {
    const hg_model *const model = o->cycle.problem->model;
    const double period = o->cycle.period;
    hg_trail *const trail = &o->cycle.trail;
    const double t = period > 0.0 ? from->z[model->state_count] : 0.0;
    hg_shift_home(&trail->shifts, o->home, from->z);
    HG_TRY(hg_trail_start(trail, period > 0.0 ? fmod(t, period) : 0.0, from));
    if (period > 0.0 && t == 0.0 && model->timed_resets) {
        return hg_trail_span(trail, OFF_CLOCK * period);
    }
    return period > 0.0 || on_peak || trail->shifts.count > 0 ? HG_OK
                                                              : hg_trail_turn(trail, o->cycle.peak);
}

/* The middle of the longest interval is farthest from the events. */
static void find_calm_point(const hg_row *row, hg_trail_point *point) {
    hg_interval *longest = row->pieces[0];
    for (int p = 1; p < row->count; p++) {
        longest = hg_length_of(row->pieces[p]) > hg_length_of(longest) ? row->pieces[p] : longest;
    }
    hg_interval_cut(longest, longest, 0.5, 1.0);
    hg_take_point(point, longest);
}

/* A free row may also shrink to an equilibrium, or to no time. A forced one at a resonance grows
 * until its forcing is too small to tell, or leaves equations that no step can meet. */
static bool oscillates(const hg_cycle *cycle, double range) {
    const hg_row *const row = &cycle->row;
    if (cycle->period > 0.0) {
        return !row->last.singular ||
               (row->last.leftover <= GOOD_ENOUGH &&
                row->frame->scales[0] <= RESONANT * fmax(range, fabs(cycle->fixed[0]))) ||
               range == 0.0 || cycle->trail.shifts.slides > 0;
    }
    if (hg_drifts_freely(cycle)) {
        const hg_trail *const trail = &cycle->trail;
        return hg_cycle_span(cycle) > COLLAPSED * (hg_start_of(trail->windows[trail->count]) -
                                                   hg_start_of(trail->windows[0]));
    }
    double most = 0.0;
    for (int p = 1; p < row->count; p++) {
        most = fmax(most, fabs(row->pieces[p]->z[0] - row->pieces[0]->z[0]));
    }
    return row->count == 1 || most > COLLAPSED * range;
}

static bool is_out_of_reach(const hg_cycle *cycle) {
    bool jumps = false;
    for (int p = 0; p < cycle->row.count; p++) {
        jumps = jumps || cycle->row.pieces[p]->ending.jumps != NULL;
    }
    return !jumps &&
           hg_lies_past_reset(cycle->row.frame->context, cycle->problem->model,
                              cycle->problem->parameters, cycle->fixed, cycle->row.pieces[0]->z);
}

/* From a start that leads to a drift, a cycle at home is only a passing stage of the transient. */
static bool lacks_drift(const hg_cycle *cycle) {
    const hg_frame *const frame = cycle->row.frame;
    if (cycle->problem->drift == NULL) {
        return false;
    }
    double *const drift = HG_SCRATCH(frame->context, double, frame->states);
    hg_cycle_drift(cycle, drift);
    return hg_chebyshev_bound(drift, frame->states) == 0.0;
}

static void try_sequences(orbit *o, hg_trail_point *calm) {
    hg_cycle *const cycle = &o->cycle;
    hg_context *const context = cycle->trail.march->row.frame->context;
    bool again = o->returned;
    for (int sequence = 0; sequence < MOST_SEQUENCES && again; sequence++) {
        const hg_mark mark = hg_scratch_mark(context);
        hg_rounds rounds;
        double range = 0.0;
        (void)hg_trail_gap(&cycle->trail, &range);
        const bool solved = hg_solve_cycle(cycle, true, &rounds) && oscillates(cycle, range) &&
                            !is_out_of_reach(cycle) && !lacks_drift(cycle);
        again = solved && !hg_is_admissible_cycle(cycle, rounds.estimate);
        if (again) {
            find_calm_point(&cycle->row, calm);
        } else if (solved) {
            const bool stable = o->may_repel || hg_is_stable_cycle(cycle);
            o->finished = stable && (rounds.estimate <= fmax(cycle->goal.tol, GOOD_ENOUGH) ||
                                     rounds.count == cycle->goal.iterations);
            if (o->finished || ((stable || cycle->period > 0.0) &&
                                !(o->solution->error_estimate <= rounds.estimate))) {
                keep_result(o, &rounds);
            }
        }
        hg_release(context, mark);
        again = again && start_trail(o, calm, false) == HG_OK &&
                follow_cycle(o, MOST_PEAKS) == HG_OK && o->returned;
    }
}

static hg_status seek(orbit *o) {
    hg_trail *const trail = &o->cycle.trail;
    hg_context *const context = trail->march->row.frame->context;
    const bool at_once = o->may_repel;
    const bool freely = hg_drifts_freely(&o->cycle);
    hg_trail_point end = hg_trail_point_new(trail);
    hg_trail_point calm = hg_trail_point_new(trail);
    double largest = 0.0;
    hg_copy(end.z, o->home, o->cycle.problem->model->state_count);
    HG_TRY(start_trail(o, &end, o->cycle.conservative && o->cycle.problem->options->guess == NULL));
    int cycle = 0;
    for (int ready = !at_once, windows = 0;
         cycle < MOST_CYCLES && windows < ALL_STRETCHES && !o->finished; cycle++) {
        const bool forced_try = cycle >= 2 * ready + (at_once && ready == 0 ? 0 : FIRST_WAIT);
        windows += freely ? o->stretch : 0;
        HG_TRY(follow_cycle(o, forced_try ? 1 : MOST_PEAKS));
        double range = 0.0;
        const double gap = hg_trail_gap(trail, &range);
        largest = fmax(largest, range);
        if (o->cycle.period == 0.0 && !freely && range <= DIED_OUT * largest) {
            return hg_fail(context, HG_NO_OSCILLATION, "The motion dies out.");
        }
        const bool tries =
            o->returned && (forced_try || (cycle >= ready && (freely || gap < NEARLY_CLOSED)));
        if (o->returned || !o->cycle.conservative) {
            hg_trail_end(trail, &end);
        }
        if (tries) {
            try_sequences(o, &calm);
            ready = cycle + 1 + cycle / 2;
            /* A motion that goes round has soon left its guess. */
            o->may_repel = o->may_repel && (o->cycle.conservative || o->cycle.period == 0.0 ||
                                            o->cycle.problem->drift == NULL);
        }
        if (!o->finished && (tries || trail->shifts.count > 0)) {
            HG_TRY(start_trail(o, &end, false));
        }
    }
    return hg_fail(context, HG_NO_OSCILLATION,
                   "After %d cycles the motion has not settled on one: it may be chaotic, have a "
                   "longer period, or drift.",
                   cycle);
}

/* Every start of one coordinate is periodic, or decays by a constant factor, unless it tends to a
 * limit cycle. The row is then a transient of two swings. */
static hg_status repeat_start(orbit *o) {
    hg_cycle *const cycle = &o->cycle;
    hg_trail *const trail = &cycle->trail;
    const hg_row *const row = &cycle->row;
    const bool moving = o->home[1] != 0.0;
    hg_rounds rounds;
    HG_TRY(hg_trail_start(trail, 0.0, &(hg_trail_point){.z = o->home}));
    for (int swing = 0; swing < 2 + moving; swing++) {
        HG_TRY(hg_trail_turn(trail, HG_ON_SURFACE));
        if (moving && swing == 0) {
            trail->windows[trail->count - 1]->ending.mark = 1;
        }
    }
    if (!hg_solve_cycle(cycle, false, &rounds) || !hg_row_is_admissible(row, rounds.estimate)) {
        return hg_fail(row->frame->context, HG_NOT_CONVERGED, "The corrections do not converge.");
    }
    for (int p = 0; p < row->count; p++) {
        cycle->lead =
            row->pieces[p]->ending.mark > 0 ? hg_start_of(row->pieces[p + 1]) : cycle->lead;
    }
    keep_result(o, &rounds);
    return HG_OK;
}

static bool is_conservative(const hg_model *model, const hg_junction *now) {
    bool elastic = model->reversible && model->reset_count == 0 && model->slider_count == 0;
    for (int j = 0; j < model->barrier_count; j++) {
        elastic = elastic && (!hg_is_struck(model, hg_first_barrier(model) + j) ||
                              now->restitutions[j] == 1.0);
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
    if (options->guess == NULL && options->cycles <= 1 && problem->drift == NULL) {
        choose_start(context, problem);
    }
    orbit o = {.cycle = hg_cycle_new(frame, problem),
               .solution = solution,
               .traits = traits,
               .home = HG_SCRATCH(context, double, model->state_count),
               .stretch = FIRST_STRETCH,
               .returned = true};
    hg_copy(o.home, problem->start, model->state_count);
    const double way = problem->drift != NULL ? hg_peak_sign(problem) : options->amplitude;
    o.cycle.peak = way >= 0.0 ? HG_ABOVE : HG_BELOW;
    o.cycle.conservative = is_conservative(model, o.cycle.trail.march->now);
    o.may_repel = options->guess != NULL || o.cycle.conservative;
    const bool repeats = hg_is_simple(model) && !problem->limit_cycle && options->guess == NULL &&
                         problem->drift == NULL;
    const hg_status status = repeats ? repeat_start(&o) : seek(&o);
    if (!o.found) {
        return hg_fail(context, status,
                       "Restarted HG found no periodic motion. %s Use hg_simulate to see the "
                       "motion, or give a Guess.",
                       hg_error_message(context));
    }
    solution->converged =
        hg_judge_rounds(context, o.cycle.goal, solution->iterations, solution->error_estimate);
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
