/* First-order HG for a linear oscillator that strikes a barrier at its equilibrium: section 5 of
 * the paper, with N from (37), L from (40), x0 from (42), t_i from (43) and the projection (47).
 *
 * In units of the swing and of the free frequency, N = x'' + x + eps v^2 delta(x), eps = -1 - e.
 * L = x'' + gamma x' + (1 + gamma^2 / 4) x has x0 = exp(-gamma t / 2) (cos t + gamma / 2 sin t),
 * which vanishes at times t_i. The ansatz x0 (1 + eps h1 sum_i (-1)^i H(t - t_i)) equals x0 on
 * even flights, and x0 times fold = 1 - eps h1 on odd ones. */
#include "methods/method.h"
#include "methods/paper/closed_form.h"
#include "numerics/motion.h"

#include <float.h>
#include <math.h>

enum { WEIGHT_STEPS = 4, NODES = 32 };

static const double AT_BARRIER = 1e-12; /* of the clearance: the rounding of the equilibrium */

typedef struct {
    double centre;
    double swing;
    double omega;
    double restitution;
    double gamma;
    double fold;
} impact_motion;

/* The Galerkin integral for the weight cos t sum_i H(t - t_i), over a positive factor. A flight
 * adds [v cos t], and an impact cos t (v+ - v- + eps |v-|). So the step at t_i gives
 *   -cos(t_i) v-(t_i) + eps sum over j >= i of cos(t_j) |v-(t_j)|,
 * where x0 loses the factor e from zero to zero and the sum is geometric. Multiplying by 1 - e
 * keeps it finite for elastic impacts. */
static double damped_equation(double e, double fold) {
    double sum = 0.0;
    double speed = 1.0;
    for (int i = 1; i <= WEIGHT_STEPS; i++) {
        const double arriving = i % 2 == 1 ? 1.0 : fold;
        const double leaving = i % 2 == 1 ? fold : 1.0;
        const double impacts = (i % 2 == 1 ? 1.0 : -1.0) * (fabs(arriving) - e * fabs(leaving));
        sum += speed * (impacts - (1.0 - e) * arriving);
        speed *= e;
    }
    return sum;
}

/* With gamma = 0 the flights have no residual. Each impact has an unknown and a weight of its own,
 * and all their equations are v+ - v- + eps |v-| = 0. */
static double undamped_equation(double e, double fold) {
    return 1.0 - fold - (1.0 + e);
}

/* A trial solution with fold > 0 passes through the wall, so a root there is spurious. On the
 * other side the equation is linear. */
static double solve_fold(double (*equation)(double e, double fold), double e) {
    const double near = equation(e, -1.0);
    return -1.0 + near / (equation(e, -2.0) - near);
}

static bool is_linear_undamped(const hg_program *equation) {
    const hg_operand *const n = equation->outputs;
    return equation->linear && n[HG_N_BY_V].offset == 0.0 &&
           n[HG_N_BY_X].offset / n[HG_N_BY_A].offset > 0.0;
}

static double gap_at(hg_context *context, const hg_problem *problem, double x) {
    hg_program *const gap =
        hg_program_new(context, problem->model, problem->parameters, problem->model->gaps, 1);
    double *const rows = HG_SCRATCH(context, double, gap->row_count);
    rows[HG_ROW_X] = x;
    hg_program_compile(gap, NULL);
    hg_program_points(gap, rows, 1, 1);
    return hg_output_value(gap, rows, 1, 0, 0);
}

static hg_status recognise(hg_context *context, const hg_problem *problem, impact_motion *m) {
    const hg_oscillator oscillator = hg_oscillator_new(context, problem, "hg");
    const hg_program *const equation = hg_oscillator_program(&oscillator, problem->parameters);
    if (problem->model->barrier_count == 1 && problem->model->friction_count == 0 &&
        is_linear_undamped(equation)) {
        const hg_operand *const n = equation->outputs;
        m->centre = 0.0 - n[HG_N].offset / n[HG_N_BY_X].offset;
        m->swing = problem->start[0] - m->centre;
        m->omega = sqrt(n[HG_N_BY_X].offset / n[HG_N_BY_A].offset);
        HG_TRY(hg_model_bind(context, problem->model, problem->parameters, &m->restitution));
        const double clearance = gap_at(context, problem, problem->start[0]);
        if (clearance > 0.0 &&
            fabs(gap_at(context, problem, m->centre)) <= AT_BARRIER * clearance &&
            m->restitution > 0.0) {
            return HG_OK;
        }
    }
    return hg_fail(context, HG_NOT_APPLICABLE,
                   "With a barrier, HG treats a linear undamped oscillator that bounces off one "
                   "barrier at its equilibrium. Use 'Method', 'exact', or hg_simulate.");
}

/* Adds factor x0 on [start, end]. */
static void add_arc(hg_context *context, const impact_motion *m, const hg_grid *grid,
                    const double range[2], double factor, hg_motion *motion) {
    const double width = range[1] - range[0];
    const int parts = 1 + (int)(0.125 * m->gamma * width);
    for (int part = 0; part < parts; part++) {
        const double end = range[1] - width * (parts - 1 - part) / parts;
        double values[NODES];
        double c[NODES];
        hg_grid_points(grid, end - width / parts, end, values);
        for (int j = 0; j < NODES; j++) {
            const double t = values[j];
            values[j] = factor * exp(-0.5 * m->gamma * t) * (cos(t) + 0.5 * m->gamma * sin(t));
        }
        hg_grid_fit(grid, values, c);
        const int terms = hg_chebyshev_trim(c, NODES, DBL_EPSILON * hg_chebyshev_bound(c, NODES));
        c[0] += m->centre;
        hg_motion_add(context, motion, end / m->omega, c, terms, NODES);
    }
}

static void add_terms(hg_context *context, const impact_motion *m, double end, double factor,
                      hg_solution *solution) {
    const double rate = 0.5 * m->gamma * m->omega;
    if (m->centre != 0.0) {
        hg_add_term(context, solution, (hg_term){end / m->omega, m->centre, 0, 0, 0, 0});
    }
    hg_add_term(context, solution, (hg_term){end / m->omega, factor, 1, 0, 0, rate});
    if (m->gamma > 0.0) {
        const hg_term sine = {end / m->omega, 0.5 * m->gamma * factor, 1, 1, 0, rate};
        hg_add_term(context, solution, sine);
    }
}

/* Half a period repeats, times e. */
static void set_waveform(hg_context *context, const impact_motion *m, hg_solution *solution) {
    const double times[] = {0.0, HG_PI - atan2(2.0, m->gamma), HG_PI};
    const double factors[] = {m->swing, m->fold * m->swing};
    const hg_grid grid = hg_grid_new(context, NODES);
    hg_motion_begin(context, &solution->motion, 1, 0.0, m->restitution);
    solution->motion.centre = m->centre;
    for (int i = 0; i < 2; i++) {
        add_arc(context, m, &grid, &times[i], factors[i], &solution->motion);
        add_terms(context, m, times[i + 1], factors[i], solution);
    }
}

static hg_status solve_with(hg_context *context, const hg_problem *problem, bool damped,
                            hg_solution *solution) {
    impact_motion m = {.centre = 0.0};
    HG_TRY(recognise(context, problem, &m));
    m.gamma = damped ? 0.0 - 2.0 * log(m.restitution) / HG_PI : 0.0;
    m.fold = solve_fold(damped ? damped_equation : undamped_equation, m.restitution);

    solution->omega = m.omega;
    solution->amplitude = problem->start[0];
    solution->converged = true;
    solution->error_estimate = damped ? NAN : DBL_EPSILON; /* no flight leaves a residual */
    solution->h[0] = (1.0 - m.fold) / (-1.0 - m.restitution);
    solution->h_count = 1;
    if (problem->options->waveform) {
        set_waveform(context, &m, solution);
    }
    return HG_OK;
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const bool damped = problem->options->linear_operator == HG_OPERATOR_DAMPED;
    return solve_with(context, problem, damped, solution);
}

/* With the undamped operator the first trial space already holds the impact solution. */
static hg_status converge(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    return solve_with(context, problem, false, solution);
}

const hg_method_entry hg_impact_scheme = {
    .name = "hg",
    .treats = HG_TREATS_BARRIERS,
    .takes = HG_TAKES_OPERATOR,
    .solve = solve,
};

const hg_method_entry hg_converged_impact_scheme = {
    .name = "hg",
    .treats = HG_TREATS_BARRIERS | HG_TREATS_GUESS,
    .takes = HG_TAKES_TOL | HG_TAKES_ITERATIONS | HG_TAKES_OPERATOR,
    .solve = converge,
};
