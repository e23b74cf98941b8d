/* The slides are the null space of all conditions. The turns span what is added to that when the
 * conditions with a period are dropped, and each is as long as it must be to meet those too. */
#include "model/shifts.h"

#include "model/conditions.h"
#include "numerics/linear.h"

#include <math.h>
#include <string.h>

enum { MOST_PERIODS = 100 }; /* of the first sine, in a turn */

static const double SAME_PERIOD = 1e-12; /* a few operations on typed numbers */

static bool is_whole(double number) {
    return fabs(number - round(number)) <= SAME_PERIOD * fabs(number);
}

/* Whether the model is unchanged by move times t, with some fixed shift. */
static bool can_coast(const hg_conditions *conditions, const double *move) {
    const int m = conditions->model->state_count;
    hg_conditions coasting = *conditions;
    coasting.along = move;
    coasting.echelon = HG_SCRATCH(conditions->context, hg_constant *, m);
    double *const shift = HG_SCRATCH(conditions->context, double, m + 1);
    hg_demand(&coasting, coasting.count);
    hg_solve_demands(&coasting, m, shift, NULL);
    return hg_meets_conditions(&coasting, coasting.count, shift);
}

/* The least multiple of a move that adds whole periods to every argument; 0 if there is none. */
static double step_of(const hg_conditions *conditions, const double *move) {
    double first = 0.0;
    int times = 1;
    for (int k = conditions->strict; k < conditions->count && times <= MOST_PERIODS; k++) {
        const double gain = fabs(hg_gain(conditions, k, move));
        const double period = conditions->list[k].period;
        first = first == 0.0 && gain != 0.0 ? period / gain : first;
        const int before = times;
        while (times <= MOST_PERIODS && !is_whole(times * first * gain / period)) {
            times += before;
        }
    }
    return times <= MOST_PERIODS ? times * first : 0.0;
}

static void append(hg_shifts *shifts, int pivot, double step, const double *move) {
    hg_add_scaled(&shifts->moves[shifts->count * shifts->states], step, move, shifts->states);
    shifts->pivots[shifts->count++] = pivot;
}

static void find(hg_conditions *conditions, hg_shifts *shifts) {
    const hg_model *const model = conditions->model;
    const int m = model->state_count;
    double *const move = HG_SCRATCH(conditions->context, double, m + 1);
    bool *const slides = HG_SCRATCH(conditions->context, bool, m);
    hg_demand(conditions, conditions->count);
    for (int i = 0; i < m; i++) {
        slides[i] = hg_can_shift(model, i) && conditions->echelon[i] == NULL;
        if (slides[i]) {
            hg_solve_demands(conditions, i, move, NULL);
        }
        if (slides[i] && hg_meets_conditions(conditions, conditions->count, move) &&
            !can_coast(conditions, move)) {
            append(shifts, i, 1.0, move);
        }
    }
    shifts->slides = shifts->count;
    if (conditions->strict == conditions->count) {
        return;
    }
    hg_demand(conditions, conditions->strict);
    for (int i = 0; i < m; i++) {
        if (hg_can_shift(model, i) && conditions->echelon[i] == NULL && !slides[i]) {
            hg_solve_demands(conditions, i, move, NULL);
            const double step = step_of(conditions, move);
            if (step > 0.0 && hg_meets_conditions(conditions, conditions->strict, move)) {
                append(shifts, i, step, move);
            }
        }
    }
}

hg_shifts hg_find_shifts(hg_context *context, const hg_model *model, const double *parameters) {
    hg_shifts shifts = {
        .states = model->state_count,
        .pivots = HG_SCRATCH(context, int, model->equation_count),
        .moves = HG_SCRATCH(context, double, model->equation_count * model->state_count)};
    if (model->state_count > HG_MAX_STATES) {
        return shifts;
    }
    const hg_mark mark = hg_scratch_mark(context);
    hg_conditions conditions = hg_conditions_new(context, model, parameters);
    find(&conditions, &shifts);
    hg_release(context, mark);
    return shifts;
}

hg_shifts hg_whole_turns(hg_context *context, const hg_shifts *shifts) {
    hg_shifts whole = *shifts;
    whole.moves = HG_SCRATCH(context, double, shifts->count * shifts->states);
    for (int k = 0; k < shifts->count; k++) {
        const double parts = 2.0 * HG_PI / hg_shift_step(shifts, k);
        hg_add_scaled(&whole.moves[k * shifts->states],
                      k >= shifts->slides && is_whole(parts) ? round(parts) : 1.0,
                      hg_shift_move(shifts, k), shifts->states);
    }
    return whole;
}

void hg_reduce_by_shifts(const hg_shifts *shifts, double *difference, double *amounts) {
    for (int k = 0; k < shifts->count; k++) {
        const double steps = difference[shifts->pivots[k]] / hg_shift_step(shifts, k);
        const double amount = k < shifts->slides ? steps : round(steps);
        hg_add_scaled(difference, -amount, hg_shift_move(shifts, k), shifts->states);
        if (amounts != NULL) {
            amounts[k] = amount;
        }
    }
}

void hg_add_shifts(const hg_shifts *shifts, double factor, const double *amounts, double *state) {
    for (int k = 0; k < shifts->count; k++) {
        hg_add_scaled(state, factor * amounts[k], hg_shift_move(shifts, k), shifts->states);
    }
}

void hg_shift_home(const hg_shifts *shifts, const double *home, double *state) {
    for (int k = 0; k < shifts->count; k++) {
        const int pivot = shifts->pivots[k];
        const double steps = (home[pivot] - state[pivot]) / hg_shift_step(shifts, k);
        hg_add_scaled(state, k < shifts->slides ? steps : round(steps), hg_shift_move(shifts, k),
                      shifts->states);
        state[pivot] = k < shifts->slides ? home[pivot] : state[pivot];
    }
}

double hg_shifted_distance(const hg_shifts *shifts, const double *a, const double *b,
                           const double *scales) {
    double reduced[HG_MAX_STATES];
    for (int i = 0; i < shifts->states && shifts->count > 0; i++) {
        reduced[i] = a[i] - b[i];
    }
    hg_reduce_by_shifts(shifts, reduced, NULL);
    double sum = 0.0;
    for (int i = 0; i < shifts->states; i++) {
        const double share = (shifts->count > 0 ? reduced[i] : a[i] - b[i]) / scales[i];
        sum += share * share;
    }
    return sqrt(sum);
}
