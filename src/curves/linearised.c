#include "curves/linearised.h"
#include "continuation/floquet.h"
#include "curves/kinks.h"
#include "numerics/chebyshev.h"
#include "numerics/precision.h"
#include "orbit/forcing.h"
#include "orbit/scales.h"

#include <math.h>
#include <string.h>

enum { MAX_STEPS = 200000, SPARE_STEPS = 200, STEPS_PER_STEP = 20 };

static const double LARGEST_PART = 16.0; /* of the terms of a part's determinant, over that */
/* Of the model's lengths. The first is what sin(x + pi) leaves of rest. Of the sizes of test
 * motions the first is clear of the rounding in exp(x) - 1, and at the last any power above 1 is
 * negligible.
 */
static const double ROUNDED_ZERO = 1e-13;
static const double SIZES[] = {1e-8, 1e-12, 1e-100};
static const double LINEAR = 1e-6; /* of such a motion */

static bool is_origin(const double *state, int size) {
    return hg_chebyshev_bound(state, size) == 0.0;
}

hg_linearised hg_linearised_new(hg_context *context, const hg_axis *axis, const double *parameters,
                                double value) {
    const hg_model *const model = axis->model;
    const int m = model->state_count;
    double *const own = HG_SCRATCH(context, double, model->parameter_count);
    memcpy(own, parameters, (size_t)model->parameter_count * sizeof *own);
    own[axis->parameter] = value;
    const hg_scales scales = hg_model_scales(context, model, own);
    hg_linearised made = {.context = context,
                          .axis = *axis,
                          .parameters = own,
                          .flow = hg_flow_new(context, model, own,
                                              &(hg_flow_options){.periods = true, .tangent = true}),
                          .rest = HG_SCRATCH(context, double, m),
                          .lengths = scales.lengths,
                          .work = HG_SCRATCH(context, double, 2 * m * m)};
    if (!is_origin(scales.rest, m)) {
        const hg_mark mark = hg_scratch_mark(context);
        const hg_status status =
            hg_monodromy_at(&made, value, HG_SCRATCH(context, double, m *m + 1));
        made.rest = status == HG_OK ? made.rest : scales.rest;
        hg_release(context, mark);
    }
    return made;
}

/* The largest distance of an entry from rest, in lengths, beyond the rounding of rest itself. */
static double distance_from_rest(const hg_linearised *l, const double *state) {
    double most = 0.0;
    for (int i = 0; i < l->axis.model->state_count; i++) {
        const double off = fabs(state[i] - l->rest[i]) - HG_ROUNDING * fabs(l->rest[i]);
        most = fmax(most, off / l->lengths[i]);
    }
    return most;
}

/* By how much the matrix can enlarge a motion that is measured in lengths; at least 1. */
static double growth_of(const hg_linearised *l, const double *matrix) {
    const int m = l->axis.model->state_count;
    double sum = 0.0;
    for (int i = 0; i < m * m; i++) {
        sum += fabs(matrix[i]) * l->lengths[i % m] / l->lengths[i / m];
    }
    return isfinite(sum) ? fmax(sum, 1.0) : 1.0;
}

static hg_status refuse_moving(hg_linearised *l) {
    l->strays = true;
    return hg_fail(l->context, HG_NOT_APPLICABLE,
                   "Zero is no solution of the model, so it has no linearisation there to chart. "
                   "Measure the coordinates from the position of rest, and leave out any direct "
                   "forcing; hg_response gives the stability of forced orbits.");
}

/* Multiplies the matrix from the left by the flow's tangent, and makes the identity of that. */
static void take_part(const hg_linearised *l, double *matrix) {
    const int m = l->axis.model->state_count;
    double *const part = l->work;
    for (int i = 0; i < m * m; i++) {
        part[i] = l->flow->tangent[i + i / m];
        l->flow->tangent[i + i / m] = i / m == i % m;
    }
    hg_matrix_product(m, part, matrix, part + m * m);
    memcpy(matrix, part + m * m, (size_t)(m * m) * sizeof *matrix);
    matrix[m * m] *= m == 2 ? part[0] * part[3] - part[1] * part[2] : 1.0;
}

static bool is_cancelling(const double *tangent) {
    const double first = tangent[0] * tangent[4];
    return fabs(first) > LARGEST_PART * fabs(first - tangent[1] * tangent[3]);
}

static hg_status run_period(hg_linearised *l, double period, double *matrix, double *stray) {
    const int m = l->axis.model->state_count;
    HG_TRY(hg_flow_start(l->flow, 0.0, l->rest));
    for (int i = 0; i <= m * m; i++) {
        matrix[i] = i == m * m || i / m == i % m;
    }
    for (l->steps = 0; l->flow->t < period; l->steps++) {
        if (l->steps == MAX_STEPS) {
            return hg_fail(l->context, HG_LIMIT, "One period takes more than %d steps.", MAX_STEPS);
        }
        HG_TRY(hg_flow_step(l->flow, period));
        *stray = fmax(*stray, distance_from_rest(l, l->flow->state));
        if (l->flow->t >= period || (m == 2 && is_cancelling(l->flow->tangent))) {
            take_part(l, matrix);
        }
    }
    return isfinite(hg_chebyshev_bound(matrix, m * m + 1))
               ? HG_OK
               : hg_fail(l->context, HG_BLOW_UP, "Small motions overflow within one period.");
}

hg_status hg_monodromy_at(hg_linearised *l, double value, double *matrix) {
    const double frequency = hg_axis_frequency(&l->axis, value);
    l->parameters[l->axis.parameter] = value;
    l->strays = false;
    if (l->axis.kinked && !hg_repeats_with(l->context, l->axis.model, l->parameters, frequency)) {
        return hg_fail(l->context, HG_PARAMETER,
                       "At %.63s = %.10g the forcing leaves the period that it has elsewhere.",
                       hg_axis_name(&l->axis), value);
    }
    double stray = 0.0;
    const hg_status status = run_period(l, 2.0 * HG_PI / frequency, matrix, &stray);
    const double growth = status == HG_OK ? growth_of(l, matrix) : 1.0;
    return status == HG_BARRIER || stray > ROUNDED_ZERO * growth ? refuse_moving(l) : status;
}

/* Whether the motion from size times a direction ends where the matrix says. */
static bool follows_matrix(const hg_linearised *l, hg_flow *flow, const double *matrix,
                           double size) {
    const int m = l->axis.model->state_count;
    const double period = l->flow->t;
    const double growth = growth_of(l, matrix);
    double *const start = l->work;
    double rounding = 0.0;
    for (int i = 0; i < m; i++) {
        start[i] = l->rest[i] + size / growth * (1.0 + 0.5 * cos(i)) * l->lengths[i];
        rounding = fmax(rounding, HG_ROUNDING * growth * fabs(l->rest[i]) / l->lengths[i]);
    }
    bool fine = hg_flow_start(flow, 0.0, start) == HG_OK;
    for (int steps = 0; fine && flow->t < period; steps++) {
        fine =
            steps < STEPS_PER_STEP * l->steps + SPARE_STEPS && hg_flow_step(flow, period) == HG_OK;
    }
    for (int i = 0; i < m && fine; i++) {
        double end = l->flow->state[i];
        for (int j = 0; j < m; j++) {
            end += matrix[i * m + j] * (start[j] - l->rest[j]);
        }
        fine = fabs(flow->state[i] - end) <= (LINEAR * fabs(size) + rounding) * l->lengths[i];
    }
    return fine;
}

/* Within a step the equations are analytic in t, so one time of no special ratio stands for all. */
static bool has_kink(const hg_linearised *l) {
    static const double WITHIN = 0.381966;
    const hg_equations equations = hg_equations_new(l->context, l->axis.model, l->parameters);
    hg_flow *const flow = l->flow;
    const double period = flow->t;
    bool kink = false;
    for (bool fine = hg_flow_start(flow, 0.0, l->rest) == HG_OK;
         fine && !kink && flow->t < period;) {
        fine = hg_flow_step(flow, period) == HG_OK;
        kink = hg_has_kink_at(l->context, &equations, flow->step_start + WITHIN * flow->step_length,
                              l->rest, l->lengths);
    }
    return kink;
}

static hg_status refuse_nonlinear(hg_context *context) {
    return hg_fail(context, HG_NOT_APPLICABLE,
                   "The model has no linearisation at zero: a switch, a root, a barrier or a reset "
                   "acts on motions however small, as in abs(x) or sign(v). So no multipliers tell "
                   "its stability; hg_simulate shows whether a motion grows.");
}

hg_status hg_check_linearisation(hg_linearised *l, double value, bool *kinked) {
    hg_context *const context = l->context;
    const hg_model *const model = l->axis.model;
    const int m = model->state_count;
    double *const matrix = HG_SCRATCH(context, double, m *m + 1);
    const hg_status status = hg_monodromy_at(l, value, matrix);
    if (status != HG_OK) {
        return !l->strays && model->switch_count > 0 && model->singular ? refuse_nonlinear(context)
                                                                        : status;
    }
    hg_flow *const flow =
        hg_flow_new(context, model, l->parameters, &(hg_flow_options){.periods = true});
    for (size_t k = 0; k < sizeof SIZES / sizeof *SIZES; k++) {
        if (follows_matrix(l, flow, matrix, SIZES[k]) &&
            follows_matrix(l, flow, matrix, -SIZES[k])) {
            *kinked = *kinked || (hg_may_have_kinks(model) && has_kink(l));
            return HG_OK;
        }
    }
    return refuse_nonlinear(context);
}
