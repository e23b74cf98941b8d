/* A stretch of the motion is run twice: for the range of each entry, and then for the times at
 * which one of them rises through the middle of its range, or an angle through its start. */
#include "orbit/going_round.h"

#include "numerics/polynomial.h"
#include "orbit/swing.h"

#include <math.h>
#include <string.h>

enum { RETURNS = 12, SAMPLES = 4, HALVINGS = 52, FIRST_STEPS = 16, PATIENT_STEPS = 4000 };

enum { PERIODS = 8, REVERSALS = 32 }; /* within which a motion must show that it goes round */

static const double CLOSE = 0.02;  /* of the swing: a return that no later one need better */
static const double STEADY = 1e-8; /* of the lengths: the range of no motion */

static const char STEADY_CAUSE[] = "it settles into rest, or into a uniform drift";

typedef struct {
    hg_shooter *shooter;
    hg_shifts slides;
    const double *start;
    double *low; /* of each entry, with the slides taken out */
    double *high;
    double *work;
    int entry;     /* that marks the returns */
    double level;  /* which it passes next */
    double step;   /* from one level to the next; 0 unless it turns */
    double *marks; /* states with their times */
    int count;
} stretch;

double hg_turns_between(const hg_shifts *shifts, const double *from, const double *to) {
    double most = 0.0;
    for (int k = shifts->slides; k < shifts->count; k++) {
        const int pivot = shifts->pivots[k];
        double advance = to[pivot] - from[pivot];
        for (int j = 0; j < shifts->slides; j++) {
            advance -=
                (to[shifts->pivots[j]] - from[shifts->pivots[j]]) * hg_shift_move(shifts, j)[pivot];
        }
        most = fmax(most, fabs(advance) / hg_shift_step(shifts, k));
    }
    return most;
}

static hg_status start_quietly(hg_shooter *shooter, const double *state) {
    const int warnings = hg_warning_count(shooter->curve.context);
    const hg_status status = hg_flow_start(shooter->plain, 0.0, state);
    hg_drop_warnings(shooter->curve.context, warnings);
    return status;
}

/* Over the second of two stretches, so that a fall into the next well does not count. */
static bool goes_round_forced(hg_shooter *shooter, double period) {
    hg_context *const context = shooter->curve.context;
    hg_flow *const flow = shooter->plain;
    double *const half_way = shooter->curve.work;
    if (hg_run_until(context, flow, PERIODS * period, NULL) != HG_OK) {
        return false;
    }
    memcpy(half_way, flow->state, (size_t)shooter->curve.states * sizeof *half_way);
    return hg_run_until(context, flow, 2 * PERIODS * period, NULL) == HG_OK &&
           hg_turns_between(&shooter->shifts, half_way, flow->state) > 0.9;
}

static bool goes_round_freely(hg_shooter *shooter, const double *state) {
    hg_flow *const flow = shooter->plain;
    double last = 0.0;
    double furthest = 0.0;
    int reversals = 0;
    bool rose = true;
    for (int steps = 0; steps < PATIENT_STEPS && reversals < REVERSALS && furthest < 2.0; steps++) {
        if (hg_flow_at_rest(flow) || hg_flow_step(flow, INFINITY) != HG_OK) {
            return false;
        }
        const double turns = hg_turns_between(&shooter->shifts, state, flow->state);
        reversals = turns > furthest + 0.25 ? 0 : reversals + (rose != (turns > last));
        furthest = turns > furthest + 0.25 || turns >= 2.0 ? turns : furthest;
        rose = turns > last;
        last = turns;
    }
    return furthest >= 2.0;
}

bool hg_goes_round(hg_shooter *shooter, const double *state, double value) {
    if (shooter->shifts.count == shooter->shifts.slides || start_quietly(shooter, state) != HG_OK) {
        return false;
    }
    const int warnings = hg_warning_count(shooter->curve.context);
    const hg_axis *const axis = &shooter->axis;
    const bool goes = shooter->type == HG_FORCED
                          ? goes_round_forced(shooter, 2.0 * HG_PI * axis->cycles /
                                                           hg_axis_frequency(axis, value))
                          : goes_round_freely(shooter, state);
    hg_drop_warnings(shooter->curve.context, warnings);
    return goes;
}

/* The state at a share of the last step, or after its events, with the slides as at the start. */
static const double *state_within(const stretch *s, double share) {
    const hg_flow *const flow = s->shooter->plain;
    for (int i = 0; i < s->slides.states; i++) {
        s->work[i] = share < 1.0
                         ? hg_polynomial_value(&flow->series[i * flow->stride], flow->degree, share)
                         : flow->state[i];
    }
    hg_shift_home(&s->slides, s->start, s->work);
    return s->work;
}

static bool is_steady(hg_shooter *shooter) {
    const hg_shifts slides = hg_slides_of(&shooter->shifts);
    const double *const lengths = hg_shooter_scales(shooter)->lengths;
    hg_flow_rate(shooter->plain, shooter->rates);
    hg_reduce_by_shifts(&slides, shooter->rates, NULL);
    const double time = FIRST_STEPS * shooter->plain->t / (double)shooter->plain->steps;
    bool steady = true;
    for (int i = 0; i < slides.states && steady; i++) {
        steady = fabs(shooter->rates[i]) * time <= STEADY * lengths[i];
    }
    return steady;
}

static hg_status take_step(hg_shooter *shooter) {
    hg_context *const context = shooter->curve.context;
    if (shooter->plain->steps >= FIRST_STEPS && is_steady(shooter)) {
        return hg_fail_not_periodic(context, STEADY_CAUSE);
    }
    return !hg_flow_at_rest(shooter->plain) && hg_flow_step(shooter->plain, INFINITY) == HG_OK
               ? HG_OK
               : hg_fail_not_periodic(context,
                                      hg_flow_at_rest(shooter->plain)
                                          ? STEADY_CAUSE
                                          : "it escapes, or leaves the domain of the model");
}

hg_status hg_follow_transient(hg_shooter *shooter, int steps, double *state) {
    const size_t bytes = (size_t)shooter->curve.states * sizeof *state;
    const double *const home = memcpy(shooter->curve.work, state, bytes);
    HG_TRY(start_quietly(shooter, state));
    for (int k = 0; k < steps; k++) {
        HG_TRY(take_step(shooter));
    }
    memcpy(state, shooter->plain->state, bytes);
    hg_shift_home(&shooter->shifts, home, state);
    return HG_OK;
}

/* Leaves the last state in work. */
static hg_status find_ranges(stretch *s, int steps) {
    const size_t bytes = (size_t)s->slides.states * sizeof(double);
    memcpy(s->low, s->start, bytes);
    memcpy(s->high, s->start, bytes);
    HG_TRY(start_quietly(s->shooter, s->start));
    for (int k = 0; k < steps * SAMPLES; k++) {
        HG_TRY(k % SAMPLES == 0 ? take_step(s->shooter) : HG_OK);
        const double *const state = state_within(s, (k % SAMPLES + 1.0) / SAMPLES);
        for (int i = 0; i < s->slides.states; i++) {
            s->low[i] = fmin(s->low[i], state[i]);
            s->high[i] = fmax(s->high[i], state[i]);
        }
    }
    return HG_OK;
}

static void add_mark(stretch *s, const double *state, double t) {
    const int m = s->slides.states;
    double *const mark = &s->marks[s->count++ * (m + 1)];
    memcpy(mark, state, (size_t)m * sizeof *state);
    mark[m] = t;
    s->level += s->step;
}

/* The slowest angle that goes round, or else the entry that moves most. False if none does. */
static bool choose_marker(stretch *s, const double *last) {
    const hg_shifts *const shifts = &s->shooter->shifts;
    const double *const lengths = hg_shooter_scales(s->shooter)->lengths;
    double most = STEADY;
    double fewest = INFINITY;
    s->step = 0.0;
    s->count = 0;
    for (int i = 0; i < shifts->states; i++) {
        const double share = (s->high[i] - s->low[i]) / fmax(lengths[i], 1e-3 * fabs(s->high[i]));
        if (share > most) {
            most = share;
            s->entry = i;
            s->level = 0.5 * (s->high[i] + s->low[i]);
        }
    }
    for (int k = shifts->slides; k < shifts->count; k++) {
        const int pivot = shifts->pivots[k];
        const double turns = (last[pivot] - s->start[pivot]) / hg_shift_step(shifts, k);
        if (fabs(turns) > 1.0 && fabs(turns) < fewest) {
            fewest = fabs(turns);
            s->entry = pivot;
            s->level = s->start[pivot];
            s->step = copysign(hg_shift_step(shifts, k), turns);
        }
    }
    if (s->step != 0.0) {
        add_mark(s, s->start, 0.0);
    }
    return most > STEADY;
}

static bool is_past(const stretch *s, double share) {
    const double height = state_within(s, share)[s->entry] - s->level;
    return s->step < 0.0 ? height <= 0.0 : height >= 0.0;
}

static void mark_crossing(stretch *s, double before, double after) {
    const hg_flow *const flow = s->shooter->plain;
    for (int k = 0; k < HALVINGS; k++) {
        const double middle = 0.5 * (before + after);
        *(is_past(s, middle) ? &after : &before) = middle;
    }
    add_mark(s, state_within(s, after), flow->step_start + after * flow->step_length);
}

static hg_status find_marks(stretch *s, int steps) {
    HG_TRY(start_quietly(s->shooter, s->start));
    bool was_past = is_past(s, 1.0);
    for (int k = 0; k < steps * SAMPLES && s->count <= RETURNS; k++) {
        HG_TRY(k % SAMPLES == 0 ? take_step(s->shooter) : HG_OK);
        const double share = (k % SAMPLES + 1.0) / SAMPLES;
        while (!was_past && s->count <= RETURNS && is_past(s, share)) {
            mark_crossing(s, share - 1.0 / SAMPLES, share);
            was_past = s->step == 0.0;
        }
        was_past = s->step == 0.0 && is_past(s, share);
    }
    return HG_OK;
}

/* The first mark that comes nearly as close to the first of all as any does, and how close. */
static int best_mark(const stretch *s, double *distance) {
    const hg_shifts *const shifts = &s->shooter->shifts;
    const int m = shifts->states;
    double distances[RETURNS + 1];
    double least = INFINITY;
    for (int i = 0; i < m; i++) {
        s->work[i] = fmax(0.5 * (s->high[i] - s->low[i]), 1e2 * STEADY * fabs(s->high[i]));
        for (int k = shifts->slides; k < shifts->count; k++) {
            const double step = fabs(hg_shift_move(shifts, k)[i]);
            s->work[i] = step > 0.0 ? fmin(s->work[i], 0.5 * step) : s->work[i];
        }
        s->work[i] = s->work[i] > 0.0 ? s->work[i] : INFINITY;
    }
    for (int k = 1; k < s->count; k++) {
        distances[k] = hg_shifted_distance(shifts, &s->marks[k * (m + 1)], s->marks, s->work);
        least = fmin(least, distances[k]);
    }
    for (int k = 1; k < s->count; k++) {
        if (distances[k] <= 3.0 * least + CLOSE) {
            *distance = distances[k];
            return k;
        }
    }
    return 0;
}

static hg_status find_near_return(stretch *s, double *z) {
    hg_context *const context = s->shooter->curve.context;
    const int m = s->slides.states;
    double distance = INFINITY;
    int best = 0;
    for (int steps = FIRST_STEPS;
         distance > CLOSE && s->count <= RETURNS && steps <= s->shooter->most_steps; steps *= 4) {
        const int before = s->count;
        HG_TRY(find_ranges(s, steps));
        if (!choose_marker(s, s->work)) {
            return hg_fail_not_periodic(context, STEADY_CAUSE);
        }
        HG_TRY(find_marks(s, steps));
        best = best_mark(s, &distance);
        if (s->count < 2 ? steps > PATIENT_STEPS : s->count <= before) {
            break;
        }
    }
    if (best == 0) {
        return hg_fail_not_periodic(context, "it never comes back near a state that it had");
    }
    memcpy(z, s->marks, (size_t)m * sizeof *z);
    z[m + 1] = 2.0 * HG_PI / (s->marks[best * (m + 1) + m] - s->marks[m]);
    return HG_OK;
}

hg_status hg_find_near_return(hg_shooter *shooter, double *z) {
    hg_context *const context = shooter->curve.context;
    const int m = shooter->curve.states;
    const hg_mark mark = hg_scratch_mark(context);
    const int warnings = hg_warning_count(context);
    stretch s = {.shooter = shooter,
                 .slides = hg_slides_of(&shooter->shifts),
                 .start = memcpy(HG_SCRATCH(context, double, m), z, (size_t)m * sizeof *z),
                 .low = HG_SCRATCH(context, double, m),
                 .high = HG_SCRATCH(context, double, m),
                 .work = HG_SCRATCH(context, double, m),
                 .marks = HG_SCRATCH(context, double, (RETURNS + 1) * (m + 1))};
    const hg_status status = find_near_return(&s, z);
    hg_drop_warnings(context, warnings);
    hg_release(context, mark);
    return status;
}
