/* The equations and their slopes are compared on all sides of the state, at two distances. Where
 * they are smooth, the differences shrink with the distance. */
#include "curves/kinks.h"

#include "numerics/precision.h"

#include <math.h>

enum { DIRECTIONS = 8 };

/* Of the lengths, or else of the state, whose rounding is the limit. */
static const double NEAREST = 1e-60;
static const double NEAREST_TO_OFFSET = 1e-13;
static const double FURTHER = 100.0;
static const double SHRINKS = 0.9;

bool hg_may_have_kinks(const hg_model *model) {
    bool any = model->singular || model->barrier_count + model->reset_count > 0;
    for (int k = 0; k < model->switch_count && !any; k++) {
        any = (model->tape.nodes[model->surfaces[k]].depends & (HG_ON_X | HG_ON_V)) != 0;
    }
    return any;
}

/* Writes the least and the largest value of each residual, and then of each slope. The directions
 * come in opposite pairs, and each pair has another entry for its largest. */
static void find_ranges(const hg_equations *equations, double t, const double *state,
                        const double *lengths, double distance, double *ranges) {
    const hg_model *const model = equations->model;
    const int m = model->state_count;
    for (int d = 0; d < DIRECTIONS; d++) {
        for (int i = 0; i < m; i++) {
            const double share = (d % 2 == 0 ? 1.0 : -1.0) * cos(1.0 + i + (i + 1.0) * (d - d % 2));
            equations->x[i] = state[i] + share * distance * lengths[i];
        }
        hg_equations_at(equations, t);
        for (int k = 0; k < model->equation_count + model->jacobian.count; k++) {
            const double value = k < model->equation_count
                                     ? hg_equations_residual(equations, k)
                                     : hg_equations_partial(equations, k - model->equation_count);
            ranges[2 * k] = d == 0 ? value : fmin(ranges[2 * k], value);
            ranges[2 * k + 1] = d == 0 ? value : fmax(ranges[2 * k + 1], value);
        }
    }
}

bool hg_has_kink_at(hg_context *context, const hg_equations *equations, double t,
                    const double *state, const double *lengths) {
    const hg_model *const model = equations->model;
    const int count = model->equation_count + model->jacobian.count;
    const hg_mark mark = hg_scratch_mark(context);
    double *const near = HG_SCRATCH(context, double, 4 * (size_t)count);
    double *const far = near + 2 * count;
    double distance = NEAREST;
    for (int i = 0; i < model->state_count; i++) {
        distance = fmax(distance, NEAREST_TO_OFFSET * fabs(state[i]) / lengths[i]);
    }
    find_ranges(equations, t, state, lengths, distance, near);
    find_ranges(equations, t, state, lengths, FURTHER * distance, far);
    bool kink = false;
    for (int k = 0; k < count && !kink; k++) {
        const hg_op by = k < model->equation_count
                             ? HG_OP_POSITION
                             : model->jacobian.entries[k - model->equation_count].by;
        const double spread = near[2 * k + 1] - near[2 * k];
        kink = by != HG_OP_PARAMETER && spread > HG_ROUNDING * fabs(near[2 * k]) &&
               spread > SHRINKS * (far[2 * k + 1] - far[2 * k]);
    }
    hg_release(context, mark);
    return kink;
}
