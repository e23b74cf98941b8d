#include "motion/saltation.h"

#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

/* A rate has not jumped if it changes by less than the first of itself, or changes a velocity
 * within a step by less than the second of the largest. */
static const double SAME_RATE = 1e-13;
static const double UNSEEN_SPEED = 1e-26;

static double shifted(const hg_variations *variations, int entry, int column) {
    const double shift = variations->rate[entry] * variations->event_time[column];
    return variations->unshifted[entry * variations->columns + column] + shift;
}

void hg_saltation_meet(const hg_variations *variations, double speed) {
    const int columns = variations->columns;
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
    const hg_variations *const variations = tangent->variations;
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
    hg_saltation_meet(variations, speed);
}

/* A slow crossing has so long a delta t that the shift there and back would leave no digit. So what
 * the laws have left alone takes only the jump of its rate. */
void hg_saltation_depart(const hg_tangent *tangent) {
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
    memset(variations->event_time, 0, (size_t)columns * sizeof(double));
}

void hg_saltation_trim(const hg_variations *variations, int surface) {
    const int first = variations->geometry->phase->model->coordinates * variations->columns;
    for (int c = 0; c < variations->columns; c++) {
        hg_surface_push(variations->geometry, surface, HG_OP_VELOCITY,
                        -hg_surface_change(variations, surface, c), &variations->state[first + c],
                        variations->columns);
    }
}

/* A motion just off a surface that holds is brought back by that surface's own force, at once. */
static void hold_column(const hg_tangent *tangent, int column) {
    const hg_taylor *const taylor = tangent->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    hg_variations *const variations = tangent->variations;
    double *const dx = &variations->state[column];
    for (int u = 0; u < phase->held_count; u++) {
        const int k = phase->held[u];
        if (model->kinds[k].order == 2) {
            hg_surface_push(variations->geometry, k, HG_OP_POSITION,
                            -hg_surface_change(variations, k, column), dx, variations->columns);
        }
    }
    hg_vary_contacts(variations, column);
    memset(taylor->unknowns, 0, (size_t)taylor->system.size * sizeof(double));
    for (int u = 0; u < phase->held_count; u++) {
        const int k = phase->held[u];
        taylor->unknowns[u] = -(model->kinds[k].order == 2 ? hg_speed_change : hg_surface_change)(
            variations, k, column);
    }
    hg_lu_solve(&taylor->system, taylor->unknowns);
    for (int i = 0; i < model->equation_count; i++) {
        dx[(model->coordinates + i) * variations->columns] +=
            taylor->unknowns[phase->held_count + i];
    }
}

void hg_saltation_hold(const hg_tangent *tangent) {
    for (int c = 0; c < tangent->variations->columns && tangent->taylor->phase->held_count > 0;
         c++) {
        hold_column(tangent, c);
    }
}
