#include "motion/saltation.h"

#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

/* A rate has not jumped if it changes by less than the first of itself, or changes a velocity
 * within a step by less than the second of the largest. */
static const double SAME_RATE = 1e-13;
static const double UNSEEN_SPEED = 1e-26;
static const double AT_LIMIT = 1e-9; /* of a step: the time since a force passed it */

static double shifted(const hg_variations *variations, int entry, int column) {
    const double shift = variations->rate[entry] * variations->event_time[column];
    return variations->unshifted[entry * variations->columns + column] + shift;
}

void hg_saltation_meet(hg_variations *variations, int surface, double speed) {
    const int columns = variations->columns;
    variations->met = surface;
    for (int c = 0; c < columns; c++) {
        variations->event_time[c] = speed != 0.0 ? -variations->event_time[c] / speed : 0.0;
        for (int i = 0; i < columns - 1; i++) {
            variations->unshifted[i * columns + c] = variations->state[i * columns + c];
            variations->state[i * columns + c] = shifted(variations, i, c);
        }
    }
}

void hg_saltation_arrive(const hg_tangent *tangent, int surface, double s) {
    const hg_taylor *const taylor = tangent->taylor;
    hg_variations *const variations = tangent->variations;
    const bool held = taylor->phase->sides[surface] == HG_SLIDING;
    const double at = s * taylor->reach;
    const hg_operand series =
        held ? (hg_operand){hg_row_reaction(taylor->phase->model) + surface, 1.0, 0.0}
             : *hg_surface_series(taylor, surface);
    /* A force that passes its limit changes no rate, so its time does not matter. */
    const bool timed = !hg_is_of_friction(taylor->phase->model, surface) ||
                       taylor->phase->sides[surface] != HG_ON_SURFACE;
    const double speed = (timed ? series.scale : 0.0) / taylor->unit *
                         hg_polynomial_slope(hg_series(taylor, series.row), HG_DEGREE, at);
    for (int c = 0; c < variations->columns; c++) {
        variations->event_time[c] = held ? hg_reaction_change(tangent, surface, c, s)
                                         : hg_surface_change(variations, surface, c);
    }
    for (int i = 0; i < variations->columns - 1; i++) {
        const double *const rate = hg_series(taylor, hg_row_rate(taylor->phase->model, i));
        variations->rate[i] = at > 0.0 ? hg_polynomial_value(rate, HG_DEGREE, at) : rate[0];
    }
    hg_saltation_meet(variations, surface, speed);
}

/* A slow crossing has so long a delta t that the shift there and back would leave no digit. So what
 * the laws have left alone takes only the jump of its rate. */
static void shift_back(const hg_tangent *tangent) {
    const hg_variations *const variations = tangent->variations;
    const hg_phase *const phase = tangent->taylor->phase;
    const int columns = variations->columns;
    const double unseen = UNSEEN_SPEED * phase->largest[HG_VELOCITIES] / tangent->taylor->unit;
    for (int i = 0; i < columns - 1; i++) {
        const double after = hg_series(tangent->taylor, hg_row_rate(phase->model, i))[0];
        const double noise = SAME_RATE * fabs(after) +
                             (hg_kind_of_state(phase->model, i) == HG_VELOCITIES ? unseen : 0.0);
        const double jump = variations->rate[i] - after;
        for (int c = 0; c < columns; c++) {
            double *const y = &variations->state[i * columns + c];
            const double time = variations->event_time[c];
            *y = *y != shifted(variations, i, c) ? *y - after * time
                                                 : variations->unshifted[i * columns + c] +
                                                       (fabs(jump) > noise ? jump * time : 0.0);
        }
    }
}

void hg_saltation_depart(const hg_tangent *tangent) {
    hg_variations *const variations = tangent->variations;
    shift_back(tangent);
    memset(variations->event_time, 0, (size_t)variations->columns * sizeof(double));
    variations->met = -1;
    variations->earlier_count = 0;
}

/* earlier_count if it is not there. */
static int place_among_earlier(const hg_variations *variations, int surface) {
    int place = 0;
    while (place < variations->earlier_count && variations->earlier[place] != surface) {
        place++;
    }
    return place;
}

static void set_aside(const hg_tangent *tangent) {
    hg_variations *const variations = tangent->variations;
    const int place = place_among_earlier(variations, variations->met);
    variations->earlier_count += place == variations->earlier_count;
    variations->earlier[place] = variations->met;
    memcpy(&variations->earlier_times[place * variations->columns], variations->event_time,
           (size_t)variations->columns * sizeof(double));
    shift_back(tangent);
}

bool hg_saltation_resume(const hg_tangent *tangent, int surface) {
    hg_variations *const variations = tangent->variations;
    const hg_model *const model = tangent->taylor->phase->model;
    const int place = place_among_earlier(variations, surface);
    if (place == variations->earlier_count || surface == variations->met) {
        return false;
    }
    set_aside(tangent);
    memcpy(variations->event_time, &variations->earlier_times[place * variations->columns],
           (size_t)variations->columns * sizeof(double));
    for (int i = 0; i < model->state_count; i++) {
        variations->rate[i] = hg_series(tangent->taylor, hg_row_rate(model, i))[0];
    }
    hg_saltation_meet(variations, surface, -1.0);
    return true;
}

/* A force that an earlier event has thrown past its limit belongs to that event. */
static bool is_at_static_limit(const hg_taylor *taylor, int surface) {
    const hg_model *const model = taylor->phase->model;
    const double *const value = hg_series(taylor, hg_row_reaction(model) + surface);
    return model->kinds[surface].static_friction && value[0] * value[1] > 0.0 &&
           fabs(fabs(value[0]) - 1.0) <= AT_LIMIT * fabs(value[1]) * taylor->reach;
}

void hg_saltation_next(hg_tangent *tangent, hg_taylor *taylor, int surface, int order) {
    const hg_phase *const phase = taylor->phase;
    const hg_note *const note = &phase->notes[surface];
    const hg_side side = phase->sides[surface];
    const int met = tangent->variations->met;
    if (phase->steps == 0 || met == surface || hg_saltation_resume(tangent, surface) ||
        note->visits > 0 || note->struck || note->reset || phase->straining[surface] ||
        !(side == HG_SLIDING ? is_at_static_limit(taylor, surface)
                             : order == 1 && side != HG_ON_SURFACE)) {
        return;
    }
    if (side == HG_SLIDING && taylor->motion != &taylor->held_motion && !hg_expand(taylor)) {
        return; /* the series were a lane's, which has no matrix to go with them */
    }
    if (met >= 0) {
        set_aside(tangent);
    }
    if (side == HG_SLIDING) {
        (void)hg_tangent_expand(tangent, 0.0, 0.0);
    }
    hg_saltation_arrive(tangent, surface, 0.0);
}

void hg_saltation_trim(const hg_variations *variations, int surface) {
    const int first = variations->geometry->phase->model->coordinates * variations->columns;
    for (int c = 0; c < variations->columns; c++) {
        hg_surface_push(variations->geometry, surface, HG_OP_VELOCITY,
                        -hg_surface_change(variations, surface, c), &variations->state[first + c],
                        variations->columns);
    }
}

/* A motion just off the surfaces that hold is brought back by their own forces, at once: its
 * positions first, and then its speeds. */
static void hold_column(const hg_tangent *tangent, int column, bool speeds) {
    const hg_taylor *const taylor = tangent->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    hg_variations *const variations = tangent->variations;
    if (speeds) {
        hg_vary_contacts(variations, column);
    }
    memset(taylor->unknowns, 0, (size_t)taylor->system.size * sizeof(double));
    for (int u = 0; u < phase->held_count; u++) {
        const int k = phase->held[u];
        if (speeds && model->kinds[k].order == 2) {
            taylor->unknowns[u] = -hg_speed_change(variations, k, column);
        } else if (speeds || model->kinds[k].order == 2) {
            taylor->unknowns[u] = -hg_surface_change(variations, k, column);
        }
    }
    hg_lu_solve(&taylor->system, taylor->unknowns);
    const int first = speeds ? model->coordinates : 0;
    for (int i = 0; i < (speeds ? model->equation_count : model->coordinates); i++) {
        variations->state[(first + i) * variations->columns + column] +=
            taylor->unknowns[phase->held_count + i];
    }
}

void hg_saltation_hold(const hg_tangent *tangent) {
    for (int c = 0; c < tangent->variations->columns && tangent->taylor->phase->held_count > 0;
         c++) {
        hold_column(tangent, c, false);
        hold_column(tangent, c, true);
    }
}
