/* First-order homotopy-Galerkin: section 3 of Desai and Marathe (2018), arXiv:1811.09814. Numbers
 * in parentheses are its equations. It works the example (1); here N(x) = 0 is any oscillator.
 *
 * With tau = omega t and lambda = 1 / omega, the homotopy from a linear oscillator L to N is
 *
 *     (1 - p) L(x) - h(p) N(x) = 0                            (12), (13)
 *
 * and x, lambda and h are expanded in p:
 *
 *     x      = x0 + x1 p + ...                                (14)
 *     lambda = 1 + lambda1 p + lambda2 p^2 / 2 + ...          (16)
 *     h      = h1 p + h2 p^2 / 2 + ...                        (17)
 *
 * The answer is taken at p = 1. Start reading at solve, which has the steps in the paper's order.
 */
#include "methods/method.h"
#include "methods/paper/closed_form.h"
#include "methods/paper/equations.h"
#include "methods/series/expansion.h"

#include <math.h>

/* Order p^1 of (13), with x1 = h1 u:
 *
 *     u'' + u = N(x0) - 2 (lambda1 / h1) x0                   (21)
 *
 * Any part of the right side in cos(tau) would make u grow, so lambda1 is chosen to cancel it. */
static hg_trial first_deformation(const hg_cosine *x0) {
    hg_trial trial = {.cosine = x0,
                      .f = hg_cosine_function(x0),
                      .u = hg_cosine_function(x0),
                      .slope = hg_cosine_function(x0)};
    hg_cosine_forcing(x0, x0->linear.omega, trial.f, trial.secular); /* no secular term: (10) */
    hg_deform(&x0->waves, trial.f, trial.u, trial.slope); /* u(0) = u'(0) = 0: (20), (22) */
    hg_trial_scale(&trial);                               /* from here on c stands for h1 */
    return trial;
}

/* The trial solution x0 + h1 u of (24) leaves the residual R = N(x0 + h1 u). The unnumbered
 * equations after (24) ask that over a period
 *
 *     integral of w1 R = integral of w2 R = 0,     w1 = cos(tau).
 *
 * In R, each switch changes where it does on x0, moved by one Newton step (25). R does not contain
 * h2, so these two equations fix omega and h1.
 *
 * Unless it is given, w2 is the paper's for an equation of this kind: H(tau - pi/2) for (1) and
 * (28), and tau sin(tau) for (30) and (32), which hold the velocity. It has none for a motion that
 * is not even in t, and there u itself serves. */
static hg_status galerkin_projections(const hg_problem *problem, hg_trial *trial) {
    hg_weights w2 = problem->options->weights;
    w2 = w2 != HG_WEIGHTS_DEFAULT ? w2 : problem->model->source.weights;
    if (w2 != HG_WEIGHTS_DEFAULT) {
        return hg_trial_solve(trial, w2);
    }
    if (!trial->cosine->oscillator->on_velocity &&
        hg_trial_solve(trial, HG_WEIGHTS_STEP) == HG_OK) {
        return HG_OK;
    }
    return hg_trial_solve(trial,
                          problem->model->reversible ? HG_WEIGHTS_TSIN : HG_WEIGHTS_GALERKIN);
}

/* h2 is what makes (16) give the omega just found: 1 / omega = 1 + lambda1 + lambda2 / 2, where
 *
 *     lambda1     = -S1 h1
 *     lambda2 / 2 = -S1 (h1 + h1^2 + h2 / 2) + S2 h1^2
 *
 * and the period of L + q (N - L) = 0 is 2 pi (1 + S1 q + S2 q^2 + ...). For (1), S1 = -eps / 4 and
 * S2 = 3 eps^2 / 16. As printed, (23) lacks the 1/2 of lambda2 and expands the reciprocal; the
 * paper's tables come from the form above. */
static double second_control(const hg_cosine *x0, double omega, double h1) {
    hg_expansion series;
    if (hg_expansion_solve(x0, 2, &series) != HG_OK || hg_is_rounding(&series, series.stretch[1])) {
        return NAN;
    }
    const double s1 = series.stretch[1];
    const double half_lambda2 = x0->linear.omega / omega - 1.0 + s1 * h1;
    return 2.0 * ((series.stretch[2] * h1 * h1 - half_lambda2) / s1 - h1 - h1 * h1);
}

static void set_controls(const hg_trial *trial, bool has_linear_part, hg_solution *solution) {
    solution->h_count = 2;
    if (trial->scale == 0.0) { /* the limit of vanishing nonlinearity: h(p) = -p */
        solution->h[0] = -1.0;
        solution->h[1] = 0.0;
        return;
    }
    hg_cosine x0 = *trial->cosine;
    solution->h[0] = hg_trial_h1(trial, has_linear_part, &x0.linear);
    if (x0.oscillator->problem->options->waveform) {
        solution->h[1] = second_control(&x0, trial->omega, solution->h[0]);
    }
}

/* x = x0 + h1 u (24), from its slope, and as a formula like (22) where there is one. */
static void set_waveform(const hg_trial *trial, hg_solution *solution) {
    const hg_cosine *const x0 = trial->cosine;
    double *const slope = hg_cosine_function(x0);
    for (int j = 0; j < x0->count * HG_BATCH; j++) {
        slope[j] = trial->c * trial->slope[j] - x0->swing * x0->waves.sine[j];
    }
    hg_cosine_motion(x0, slope, NULL, solution);
    hg_find_closed_form(trial, solution);
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    /* 1. The operators of (12). L is x'' + x in the units of N. */
    hg_oscillator n = hg_oscillator_new(context, problem, "hg at first order");
    const hg_linear_part l = hg_centred_part(&n);

    /* 2. Order p^0: L(x0) = 0 (18), so x0 = A cos(tau) (19). */
    hg_cosine x0;
    HG_TRY(hg_cosine_start(&n, l, &x0));

    /* 3. Order p^1: x1 = h1 u, (20) to (22). */
    hg_trial trial = first_deformation(&x0);

    /* 4. omega and h1, from (24) and (25). */
    HG_TRY(galerkin_projections(problem, &trial));
    solution->omega = trial.omega;
    solution->amplitude = hg_cosine_amplitude(&x0);
    solution->converged = true;

    /* 5. h2, from (23). */
    set_controls(&trial, !isnan(l.omega), solution);

    /* 6. The motion (24). */
    if (problem->options->waveform) {
        set_waveform(&trial, solution);
    }
    return HG_OK;
}

const hg_method_entry hg_first_order_scheme = {
    .name = "hg",
    .takes = HG_TAKES_WEIGHTS | HG_TAKES_SWITCHING,
    .solve = solve,
};
