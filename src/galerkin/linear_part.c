#include "galerkin/linear_part.h"
#include "galerkin/tolerances.h"

#include <math.h>
#include <string.h>

enum { MAX_STRIDES = 2000, MAX_HALVINGS = 200, WORK_SAMPLES = HG_BATCH - 3 };

/* A mass such as abs(v) shows its sign only in motion. */
static const double CREEP = 1e-100;
static const double LEAST_STRIDE = 1e-60; /* from x = 0: tiny in any units */

/* A stiffness that gives less than this share of the force is rounding. */
static const double NEGLIGIBLE = 1e-9;

static hg_linear_part linear_part(double centre, double mass, double stiffness) {
    const double square = stiffness / mass;
    return (hg_linear_part){centre, mass, square > 0.0 && isfinite(square) ? sqrt(square) : NAN};
}

/* The force toward smaller x on a body at rest, up to a positive factor. */
static double pull(hg_oscillator *oscillator, double x) {
    const hg_state_batch states = {.x = {x, x}, .v = {0.0, CREEP}};
    hg_residuals n;
    hg_oscillator_eval(oscillator, NULL, &states, 2, &n);
    return n.by_a[1] < 0.0 ? -n.value[0] : n.value[0];
}

/* Whether the force changes sign at 0, and does positive work all the way there from the start. */
static bool swings_through_origin(hg_oscillator *oscillator, double start) {
    enum { BESIDE = WORK_SAMPLES, MOVING = BESIDE + 2 };
    hg_state_batch states = {.v = {[MOVING] = CREEP}};
    for (int j = 0; j < WORK_SAMPLES; j++) {
        states.x[j] = start * (1.0 - (j + 0.5) / WORK_SAMPLES);
    }
    states.x[BESIDE] = HG_BESIDE * start;
    states.x[BESIDE + 1] = -HG_BESIDE * start;
    states.x[MOVING] = start;
    hg_residuals n;
    hg_oscillator_eval(oscillator, NULL, &states, HG_BATCH, &n);
    const double inward = (n.by_a[MOVING] < 0.0) == (start < 0.0) ? 1.0 : -1.0;
    double work = 0.0;
    for (int j = 0; j < WORK_SAMPLES; j++) {
        work += inward * n.value[j];
        if (!(work >= 0.0)) {
            return false;
        }
    }
    const double *const beside = &n.value[BESIDE];
    return fmin(beside[0], beside[1]) <= 0.0 && fmax(beside[0], beside[1]) >= 0.0;
}

static double equilibrium(hg_oscillator *oscillator) {
    const double start = oscillator->problem->start[0];
    if (start != 0.0 && swings_through_origin(oscillator, start)) {
        return 0.0;
    }
    const double uphill = pull(oscillator, start) < 0.0 ? -1.0 : 1.0;
    double before = start;
    double beyond = start;
    double stride = start != 0.0 ? HG_BESIDE * fabs(start) : LEAST_STRIDE;
    for (int i = 0; i < MAX_STRIDES && uphill * pull(oscillator, beyond) > 0.0; i++) {
        before = beyond;
        beyond = start - uphill * stride;
        stride *= 1.2;
    }
    for (int i = 0; i < MAX_HALVINGS; i++) {
        const double middle = 0.5 * (before + beyond);
        if (middle == before || middle == beyond) {
            break;
        }
        *(uphill * pull(oscillator, middle) > 0.0 ? &before : &beyond) = middle;
    }
    return beyond;
}

static hg_linear_part without_eps(const hg_oscillator *oscillator) {
    const hg_problem *const problem = oscillator->problem;
    const int count = problem->model->parameter_count;
    int eps = 0;
    while (eps < count && strcmp(problem->model->parameter_names[eps], "eps") != 0) {
        eps++;
    }
    if (eps == count) {
        return linear_part(0.0, NAN, NAN);
    }
    double *const parameters = HG_SCRATCH(oscillator->context, double, count);
    hg_copy(parameters, problem->parameters, count);
    parameters[eps] = 0.0;
    const hg_program *const program = hg_oscillator_program(oscillator, parameters);
    const hg_operand *const outputs = program->outputs;
    const double stiffness = program->linear ? outputs[HG_N_BY_X].offset : NAN;
    return linear_part(0.0 - outputs[HG_N].offset / stiffness, outputs[HG_N_BY_A].offset,
                       stiffness);
}

/* Whether the node is the 1 + sign or 1 - sign of a step, max or min that switches here. */
static bool is_switching_step(const hg_node *nodes, const hg_node *node, const double *values) {
    if ((node->op != HG_OP_ADD && node->op != HG_OP_SUBTRACT) ||
        (node->left != HG_ONE && node->right != HG_ONE)) {
        return false;
    }
    const hg_node *sign = &nodes[node->left == HG_ONE ? node->right : node->left];
    sign = sign->op == HG_OP_NEGATE ? &nodes[sign->left] : sign;
    return sign->op == HG_OP_SIGN && sign->index >= 0 && values[sign->left] == 0.0;
}

/* The value at rest at x. A sign that switches there counts as 0, and so does what is infinite. */
static double value_at_rest(const hg_node *node, const double *values, const double *parameters,
                            double x) {
    switch (node->op) {
    case HG_OP_NUMBER:
        return node->value;
    case HG_OP_PARAMETER:
        return parameters[node->index];
    case HG_OP_POSITION:
        return x;
    case HG_OP_SIGN:
        if (values[node->left] == 0.0) {
            return node->index < 0 ? node->value : 0.0;
        }
        return copysign(1.0, values[node->left]);
    default:
        break;
    }
    if (node->op < HG_OP_ADD) {
        return 0.0;
    }
    const double value =
        hg_apply(node->op, values[node->left], node->right >= 0 ? values[node->right] : 0.0);
    return isfinite(value) ? value : 0.0;
}

/* Steps that switch at the centre count as 0 or, with halve_steps, as 1/2. */
static hg_linear_part linearise(const hg_oscillator *oscillator, double centre, bool halve_steps) {
    const hg_program *const program = oscillator->recent[0].program;
    const hg_node *const nodes = program->model->tape.nodes;
    double *const values =
        HG_SCRATCH(oscillator->context, double, program->plan[program->plan_length - 1] + 1);
    for (int i = 0; i < program->plan_length; i++) {
        const hg_node *const node = &nodes[program->plan[i]];
        values[program->plan[i]] = !halve_steps && is_switching_step(nodes, node, values)
                                       ? 0.0
                                       : value_at_rest(node, values, program->parameters, centre);
    }
    return linear_part(centre, values[program->output_nodes[HG_N_BY_A]],
                       values[program->output_nodes[HG_N_BY_X]]);
}

static hg_linear_part linearisation(hg_oscillator *oscillator) {
    const double centre = equilibrium(oscillator);
    hg_linear_part part = linearise(oscillator, centre, false);
    if (isnan(part.omega)) {
        part = linearise(oscillator, centre, true);
    }
    /* An equilibrium away from 0 is known to rounding only, and with it the stiffness. */
    const double start = oscillator->problem->start[0];
    if (centre != 0.0 && fabs(part.mass * part.omega * part.omega * (start - centre)) <
                             NEGLIGIBLE * fabs(pull(oscillator, start))) {
        part.omega = NAN;
    }
    return part;
}

hg_linear_part hg_unperturbed(hg_oscillator *oscillator) {
    const hg_linear_part part = without_eps(oscillator);
    return isnan(part.omega) ? linearisation(oscillator) : part;
}

hg_linear_part hg_centred_part(hg_oscillator *oscillator) {
    hg_linear_part part = without_eps(oscillator);
    if (isnan(part.omega)) {
        return linearisation(oscillator);
    }
    part.centre = equilibrium(oscillator);
    return part;
}
