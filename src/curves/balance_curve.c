#include "curves/balance_curve.h"

#include "methods/balance/outcome.h"
#include "methods/subharmonic/subharmonic.h"
#include "numerics/chebyshev.h"
#include "numerics/motion.h"
#include "orbit/shooter.h"

#include <math.h>
#include <string.h>

enum { SEGMENTS = 16, POINTS_PER_ESTIMATE = 12 };

static const double MODAL_NOISE = 1e-7; /* of the multipliers of a structure */

static const double LEAST_SHARE = 1e-3; /* of the largest swing, for a coordinate nearly at rest */
/* Of the parameter's scale. Its derivative only steers the steps, so ten digits are plenty. */
static const double DIFFERENCE = 1e-6;

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the whole */
    hg_problem problem;
    hg_axis axis;
    hg_options options;
    double *parameters;
    hg_balance *balance;
    hg_flow *flows[2];
    int described;
} balance_curve;

static hg_status evaluate_with(balance_curve *b, const double *z, double value) {
    hg_galerkin *const g = &b->balance->galerkin;
    double *const unknowns = b->balance->unknowns;
    b->parameters[b->axis.parameter] = value;
    memcpy(unknowns, z, (size_t)(b->curve.size - 1) * sizeof *z);
    if (!b->problem.model->autonomous) {
        unknowns[g->size + HG_OMEGA] = hg_axis_frequency(&b->axis, value) / b->axis.cycles;
    }
    return hg_galerkin_evaluate(g, unknowns) ? HG_OK : HG_DOMAIN;
}

static hg_status evaluate_at(balance_curve *b, const double *z) {
    return evaluate_with(b, z, z[b->curve.size - 1]);
}

/* The last column of the Jacobian, by central differences. */
static hg_status differentiate(balance_curve *b, const double *z, double step) {
    const int size = b->curve.size;
    for (int side = 1; side >= -1; side -= 2) {
        HG_TRY(evaluate_with(b, z, z[size - 1] + side * step));
        for (int i = 0; i < size - 1; i++) {
            double *const slope = &b->curve.jacobian[i * size + size - 1];
            const double half = b->balance->galerkin.equations[i] / (2.0 * step);
            *slope = side > 0 ? half : *slope - half;
        }
    }
    return HG_OK;
}

/* The integrals are continuous with their slopes where a crossing is born, so there is no pattern
 * to keep. A free motion has the condition on its phase as a further equation. */
static hg_status evaluate(hg_curve *curve, double *z, const double *scales) {
    balance_curve *const b = (balance_curve *)curve;
    hg_galerkin *const g = &b->balance->galerkin;
    HG_TRY(evaluate_at(b, z));
    hg_galerkin_linearise(g);
    for (int i = 0; i < curve->size - 1; i++) {
        double *const row = &curve->jacobian[i * curve->size];
        curve->residual[i] = g->equations[i];
        memcpy(row, &g->lu.matrix[i * g->lu.size], (size_t)curve->size * sizeof *z);
        row[curve->size - 1] /= b->axis.cycles;
    }
    curve->mismatch = NAN;
    return g->residual->by_frequency ? HG_OK
                                     : differentiate(b, z, DIFFERENCE * scales[curve->size - 1]);
}

/* Multiplies the monodromy matrix from the left by the tangent of a flow. */
static void accumulate(int m, const hg_flow *flow, double *monodromy) {
    double *const factor = monodromy + m * m;
    double *const product = factor + m * m;
    for (int i = 0; i < m; i++) {
        memcpy(&factor[i * m], &flow->tangent[i * (m + 1)], (size_t)m * sizeof *factor);
    }
    hg_matrix_product(m, factor, monodromy, product);
    memcpy(monodromy, product, (size_t)(m * m) * sizeof *product);
}

static hg_status start_on(const hg_solution *orbit, double t, hg_flow *flow, double *state) {
    const int n = orbit->motion.coordinates;
    hg_motion_eval(&orbit->motion, t, state, state + n, NULL);
    if (orbit->first_order.pieces > 0) {
        hg_motion_eval(&orbit->first_order, t, state + 2 * n, NULL, NULL);
    }
    return hg_flow_start(flow, t, state);
}

/* The variational equations along the balance orbit: the integrator is put back on that orbit after
 * each segment, unless this would cross a switch and so lose or repeat its saltation. */
static hg_status find_monodromy(balance_curve *b, const hg_solution *orbit, double period,
                                double *monodromy) {
    const int m = b->curve.states;
    const size_t side_bytes = (size_t)b->problem.model->switch_count * sizeof(hg_side);
    double *const state = HG_SCRATCH(b->curve.context, double, 2 * m);
    for (int i = 0; i < m; i++) {
        monodromy[i * m + i] = 1.0;
    }
    int current = 0;
    HG_TRY(start_on(orbit, 0.0, b->flows[current], state));
    for (int segment = 1; segment <= SEGMENTS; segment++) {
        hg_flow *const flow = b->flows[current];
        const double end = period * segment / SEGMENTS;
        HG_TRY(hg_run_until(b->curve.context, flow, end, NULL));
        HG_TRY(start_on(orbit, end, b->flows[1 - current], state));
        if (segment == SEGMENTS ||
            memcmp(flow->sides, b->flows[1 - current]->sides, side_bytes) == 0) {
            accumulate(m, flow, monodromy);
            current = 1 - current;
        }
    }
    return HG_OK;
}

static void find_amplitudes(const hg_motion *motion, double *amplitude) {
    for (int i = 0; i < motion->coordinates; i++) {
        amplitude[i] = -INFINITY;
        for (size_t p = 0; p < motion->pieces; p++) {
            const double peak =
                hg_chebyshev_maximum(hg_motion_series(motion, p, i), hg_motion_terms(motion, p));
            amplitude[i] = fmax(amplitude[i], peak);
        }
    }
}

static void set_scales(balance_curve *b, hg_point *point) {
    hg_galerkin *const g = &b->balance->galerkin;
    hg_galerkin_scale(g, b->balance->unknowns);
    point->size = 0.0;
    for (int i = 0; i < g->size; i++) {
        point->size = fmax(point->size, g->scales[i]);
    }
    for (int i = 0; i < g->size; i++) {
        point->scales[i] = fmax(g->scales[i], LEAST_SHARE * point->size);
    }
    point->scales[g->size] = b->balance->unknowns[g->size + HG_OMEGA];
    point->parameter = point->z[b->curve.size - 1];
    point->scales[b->curve.size - 1] = hg_axis_scale(&b->axis, point->parameter);
    point->omega = b->problem.model->autonomous ? point->z[g->size]
                                                : hg_axis_frequency(&b->axis, point->parameter);
}

static bool describe_model(balance_curve *b, hg_point *point) {
    hg_context *const context = b->curve.context;
    const int m = b->curve.states;
    const hg_mark mark = hg_scratch_mark(context);
    const int warnings = hg_warning_count(context);
    hg_solution solution = {0};
    b->problem.start = point->start;
    hg_galerkin_result(&b->balance->galerkin, &b->problem, &solution);
    find_amplitudes(&solution.motion, point->amplitude);
    double *const monodromy = HG_SCRATCH(context, double, 3 * m * m);
    const bool found =
        b->options.unchecked ||
        (find_monodromy(b, &solution, 2.0 * HG_PI / solution.omega, monodromy) == HG_OK &&
         hg_floquet_solve(context, monodromy, b->problem.model->autonomous, &point->floquet));
    hg_motion_discard(context, &solution.motion);
    hg_motion_discard(context, &solution.first_order);
    hg_drop_warnings(context, warnings);
    hg_release(context, mark);
    return found;
}

static bool describe_structure(balance_curve *b, hg_point *point) {
    hg_condensed_point(b->balance, &b->problem, point);
    const bool judged = !b->options.unchecked && hg_spares_shooting(b->problem.model) &&
                        b->described++ % POINTS_PER_ESTIMATE == 0;
    point->error = judged ? hg_truncation_error(b->balance, &b->problem) : 0.0;
    return b->options.unchecked || hg_condensed_floquet(b->balance, &b->problem, &point->floquet);
}

static bool should_stick(const balance_curve *b) {
    const hg_condensed *const c = b->balance->condensed;
    return c != NULL && !b->problem.sticks && b->problem.model->origin->laws.has_dry_friction &&
           (c->sticks || hg_contacts_ripple(c->contacts, b->axis.cycles));
}

static _Noreturn void begin_again(hg_context *context) {
    hg_abandon(context, HG_NOT_APPLICABLE, "The orbit begins to stick.");
}

/* Without a check the multipliers stay zero. */
static hg_status describe(hg_curve *curve, hg_point *point) {
    balance_curve *const b = (balance_curve *)curve;
    HG_TRY(evaluate_at(b, point->z));
    if (hg_path_sticks(b->balance->galerkin.residual)) {
        curve->refusal = "the orbit begins to stick, which needs 'Method', 'exact'";
        return HG_NOT_APPLICABLE;
    }
    if (should_stick(b)) {
        begin_again(curve->context);
    }
    set_scales(b, point);
    const bool found =
        (b->balance->condensed != NULL ? describe_structure : describe_model)(b, point);
    return found ? HG_OK : HG_NOT_CONVERGED;
}

static balance_curve *new_curve(hg_context *context, const hg_problem *problem) {
    const hg_model *const model = problem->model;
    balance_curve *const b = HG_SCRATCH(context, balance_curve, 1);
    b->parameters = HG_SCRATCH(context, double, model->parameter_count);
    memcpy(b->parameters, problem->parameters, (size_t)model->parameter_count * sizeof(double));
    b->options = *problem->options;
    b->options.waveform = true;
    b->problem = *problem;
    b->problem.parameters = b->parameters;
    b->problem.options = &b->options;
    for (int i = 0; i < 2 && !hg_can_condense(model); i++) {
        b->flows[i] = hg_flow_new(context, model, b->parameters,
                                  &(hg_flow_options){.periods = true, .tangent = true});
    }
    return b;
}

bool hg_may_stick(const hg_model *model, const hg_options *options) {
    return options->method == HG_METHOD_HB && hg_can_condense(model) &&
           model->origin->laws.has_dry_friction;
}

static hg_status new_balance(hg_context *context, const hg_axis *axis, balance_curve *b) {
    hg_problem typical = b->problem; /* all pieces must have the same impedances */
    if (typical.sticks && typical.forcing > 0.0 && hg_axis_is_frequency(axis)) {
        typical.forcing = axis->reach / axis->cycles;
    }
    b->axis = *axis;
    return hg_balance_new(context, &typical, hg_subharmonic_count(&b->options), &b->balance);
}

static hg_status complete_curve(hg_context *context, balance_curve *b) {
    static const hg_curve_kind kind = {evaluate, describe, NULL, NULL, false};
    const hg_model *const model = b->problem.model;
    hg_galerkin *const g = &b->balance->galerkin;
    if (b->balance->condensed != NULL && !b->options.unchecked) {
        HG_TRY(hg_modal_new(context, model->origin, &b->balance->modal));
    }
    g->residual->by_frequency =
        b->axis.parameter == model->frequency_parameter && hg_axis_is_frequency(&b->axis) &&
        (b->balance->condensed == NULL || !hg_stiffness_drifts(b->balance->condensed));
    b->balance->unknowns[g->size + HG_DAMPING] = 0.0;
    b->curve = hg_curve_new(context, &kind, model, g->size + 1 + model->autonomous);
    b->curve.cycles = b->axis.cycles;
    b->curve.noise = hg_spares_shooting(model) ? MODAL_NOISE : 0.0;
    return HG_OK;
}

hg_status hg_new_balance_curve(hg_context *context, const hg_problem *problem, const hg_axis *axis,
                               hg_curve **curve) {
    balance_curve *const b = new_curve(context, problem);
    HG_TRY(new_balance(context, axis, b));
    b->balance->galerkin.holds[HG_OMEGA] = problem->model->autonomous ? HG_HOLD_SINE : HG_HOLD_SELF;
    *curve = &b->curve;
    return complete_curve(context, b);
}

void hg_end_balance_curve(hg_curve *curve) {
    if (curve != NULL) {
        hg_residual_discard(hg_balance_of_curve(curve)->galerkin.residual);
    }
}

hg_balance *hg_balance_of_curve(const hg_curve *curve) {
    return ((const balance_curve *)curve)->balance;
}

void hg_scale_balance_point(hg_curve *curve, hg_point *point) {
    (void)evaluate_at((balance_curve *)curve, point->z); /* its scales are finite anyway */
    set_scales((balance_curve *)curve, point);
}

bool hg_solve_balance_at(hg_curve *curve, double *z, int jacobians) {
    balance_curve *const b = (balance_curve *)curve;
    hg_galerkin *const g = &b->balance->galerkin;
    const bool by_frequency = g->residual->by_frequency;
    const double tolerance = g->residual->tolerance;
    g->residual->by_frequency = false;
    g->residual->tolerance = fmax(tolerance, HG_ROUGH_QUADRATURE);
    g->targets[HG_OMEGA] = hg_axis_frequency(&b->axis, z[curve->size - 1]) / b->axis.cycles;
    const bool found = evaluate_at(b, z) == HG_OK &&
                       hg_galerkin_newton(g, b->balance->unknowns, HG_ROUGH, jacobians);
    g->residual->by_frequency = by_frequency;
    g->residual->tolerance = tolerance;
    memcpy(z, b->balance->unknowns, (size_t)g->size * sizeof *z);
    return found;
}

bool hg_settle_balance_point(hg_curve *curve, hg_point *point) {
    static const hg_effort effort = {.iterations = 8, .halvings = 4};
    const int last = curve->size - 1;
    const double value = point->z[last];
    hg_scale_balance_point(curve, point);
    double *const normal = HG_SCRATCH(curve->context, double, curve->size);
    normal[last] = point->scales[last];
    const bool found = hg_curve_correct(curve, normal, point->scales, effort, point);
    point->z[last] = value;
    return found && hg_curve_describe(curve, point);
}

hg_status hg_begin_balance_curve(hg_context *context, const hg_problem *problem,
                                 const hg_axis *axis, hg_curve **curve, hg_point *point) {
    balance_curve *const b = new_curve(context, problem);
    HG_TRY(new_balance(context, axis, b));
    HG_TRY((axis->cycles > 1 ? hg_subharmonic_search : hg_balance_solve)(b->balance, &b->problem));
    HG_TRY(complete_curve(context, b));
    const double value = problem->parameters[axis->parameter];
    *curve = &b->curve;
    *point = hg_point_new(*curve);
    memcpy(point->z, b->balance->unknowns, (size_t)(b->curve.size - 1) * sizeof(double));
    point->z[b->curve.size - 1] = value;
    if (hg_settle_balance_point(*curve, point)) {
        return HG_OK;
    }
    return hg_fail(context, HG_NOT_CONVERGED,
                   "Harmonic balance found no regular orbit at %.63s = %.10g to start from. Start "
                   "elsewhere, or use 'Method', 'exact'.",
                   hg_axis_name(axis), value);
}
