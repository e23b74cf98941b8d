#include "methods/balance/outcome.h"

#include <math.h>

/* Truncation alone can leave a conservative model this much artificial damping. */
static const double SMALL_DAMPING = 1e-6;

static hg_status balance(hg_context *context, const hg_problem *problem, hg_balance *b,
                         hg_solution *solution) {
    HG_TRY(hg_balance_solve(b, problem));
    const hg_galerkin *const g = &b->galerkin;
    solution->converged = fabs(b->unknowns[g->size + HG_DAMPING]) <= SMALL_DAMPING;
    if (!solution->converged && problem->model->equation_count > 1) {
        return hg_refuse_damped(context);
    }
    if (!solution->converged) {
        hg_warn(context, HG_NOT_CONVERGED,
                "With these harmonics the motion gains or loses energy at every amplitude. Give "
                "more Harmonics.");
    }
    HG_TRY(hg_balance_result(b, problem, solution));
    return hg_balance_assess(b, problem, solution);
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    hg_balance *b = NULL;
    HG_TRY(hg_balance_new(context, problem, 0, &b));
    const hg_status status = balance(context, problem, b, solution);
    hg_residual_discard(b->galerkin.residual);
    return status;
}

const hg_method_entry hg_balance_method = {
    .name = "hb",
    .title = "Harmonic balance with %d terms",
    .curve_title = "harmonic balance",
    .treats = HG_TREATS_FORCING | HG_TREATS_COORDINATES | HG_TREATS_STATES | HG_TREATS_KNOT_ROWS |
              HG_TREATS_CURVES | HG_TREATS_GUESS,
    .takes = HG_TAKES_HARMONICS,
    .solve = solve,
};
