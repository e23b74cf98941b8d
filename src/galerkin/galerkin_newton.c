/* Newton's method for the Galerkin equations. Steps are judged by the size of the
 * next step, never by that of the equations, so that units do not matter.
 *
 * That is the natural monotonicity test of Deuflhard (2004). */
#include "galerkin/galerkin.h"

#include <float.h>
#include <math.h>

enum { MAX_HALVINGS = 5, FEW_JACOBIANS = 6, MAX_LEAPS = 4 };

static const double NOISE_CEILING = 1e-7; /* a step below this that does not shrink is rounding */
static const double CHORD_RATE = 0.03;    /* a Jacobian that contracts this well is kept */
static const double LEAP_REACH = 0.05;    /* enough to pass a corner, too little to change roots */

static void solve_linear(const hg_galerkin *g, double *right_side) {
    if (g->blocked != NULL) {
        hg_blocked_solve(g->blocked, g->scales, right_side);
    } else {
        hg_lu_solve(&g->lu, right_side);
    }
}

static double newton_step(const hg_galerkin *g, double *step) {
    hg_copy(step, g->equations, g->lu.size);
    solve_linear(g, step);
    return hg_galerkin_norm(g, step);
}

/* Takes as much of the step as shortens the next one, which replaces it. Returns its size. */
static double descend(hg_galerkin *g, double *unknowns, double *step, double size, int halvings) {
    double *const trial = g->work[3];
    double *const next = &g->work[3][g->lu.size];
    const double turn = step[g->size + HG_OMEGA] / unknowns[g->size + HG_OMEGA];
    double factor = turn > 0.5 ? 0.5 / turn : 1.0;
    for (int k = 0; k <= halvings; k++) {
        hg_move(trial, unknowns, -factor, step, g->lu.size);
        const double next_size = hg_galerkin_evaluate(g, trial) ? newton_step(g, next) : INFINITY;
        if (next_size < (1.0 - 0.25 * factor) * size) {
            hg_copy(unknowns, trial, g->lu.size);
            hg_copy(step, next, g->lu.size);
            return next_size;
        }
        factor *= 0.5;
    }
    return INFINITY;
}

/* Beyond a corner of the equations the Jacobian is another, and the old one misjudges every step.
 * So a step that it refuses is still taken, up to the given size. */
static bool leap(hg_galerkin *g, double *unknowns, const double *step, double reach) {
    double *const trial = g->work[3];
    hg_move(trial, unknowns, -fmin(1.0, reach / g->accuracy), step, g->lu.size);
    if (!hg_galerkin_evaluate(g, trial)) {
        return false;
    }
    hg_copy(unknowns, trial, g->lu.size);
    return true;
}

bool hg_galerkin_solve(hg_galerkin *g, double *unknowns, double tolerance, int jacobians) {
    return hg_galerkin_evaluate(g, unknowns) &&
           hg_galerkin_newton(g, unknowns, tolerance, jacobians);
}

bool hg_galerkin_newton(hg_galerkin *g, double *unknowns, double tolerance, int jacobians) {
    double *const step = g->work[2];
    const int halvings = jacobians <= FEW_JACOBIANS ? 0 : MAX_HALVINGS;
    int leaps = 0;

    for (; jacobians > 0; jacobians--) {
        hg_galerkin_linearise(g);
        if (!(g->blocked != NULL ? hg_blocked_prepare(g->blocked) : hg_lu_factor(&g->lu))) {
            return false;
        }
        if (g->blocked != NULL) {
            hg_galerkin_scale(g, unknowns);
        }
        (void)newton_step(g, step);
        /* From rest only the step itself tells the size of the motion. */
        for (int u = 0; u < g->lu.size; u++) {
            g->work[3][u] = u < g->size ? hypot(unknowns[u], step[u]) : unknowns[u];
        }
        hg_galerkin_scale(g, g->work[3]);
        g->accuracy = hg_galerkin_norm(g, step);
        for (double rate = 0.0; g->accuracy > tolerance && rate < CHORD_RATE;) {
            const bool small = g->accuracy < NOISE_CEILING;
            const double next = descend(g, unknowns, step, g->accuracy, small ? 0 : halvings);
            if (isinf(next) && small) {
                return true;
            }
            if (isinf(next) &&
                !(rate > 0.0 ? hg_galerkin_evaluate(g, unknowns)
                             : leaps++ < MAX_LEAPS && leap(g, unknowns, step, LEAP_REACH))) {
                return false;
            }
            rate = next / g->accuracy;
            g->accuracy = fmin(next, g->accuracy);
        }
        if (g->accuracy <= tolerance) {
            hg_move(unknowns, unknowns, -1.0, step, g->lu.size);
            return true;
        }
    }
    return false;
}

double hg_galerkin_rounding(const hg_galerkin *g) {
    double *const change = g->work[2];
    double largest = 0.0;
    for (int f = 0; f < g->mean + 2;
         f++) { /* the mean and the first waves are the sensitive ones */
        hg_clear(change, g->lu.size);
        for (int i = 0; i < g->residual->unknowns; i++) {
            change[i * g->terms + f] = 0.5 * DBL_EPSILON * g->residual->forces[i];
        }
        solve_linear(g, change);
        largest = fmax(largest, hg_galerkin_norm(g, change));
    }
    return largest;
}
