/* The method hg: the paper's first order where that applies, unless more is asked for; restarted HG
 * on the whole period; and on intervals for whatever those two cannot treat. */
#include "base/text.h"
#include "methods/interval/periodic.h"
#include "methods/subharmonic/by_intervals.h"
#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/motion.h"
#include "numerics/vectors.h"

#include <math.h>

extern const hg_method_entry hg_first_order_scheme, hg_restarted_scheme;
extern const hg_method_entry hg_impact_scheme, hg_converged_impact_scheme;

enum {
    EVERYTHING = HG_TREATS_FORCING | HG_TREATS_COORDINATES | HG_TREATS_BARRIERS |
                 HG_TREATS_STICKING | HG_TREATS_STATES | HG_TREATS_KNOT_ROWS | HG_TREATS_RESETS |
                 HG_TREATS_GUESS
};

static const double BETTER = 0.1; /* estimates give only the order of an error */
/* Van der Pol's cycle is this steep at mu = 22, past which the whole period fails. */
static const double STEEPEST = 280.0;
/* And this steep at mu = 11, past which it takes seconds to reach a tolerance. */
static const double STEEP = 80.0;

static bool asks_for_more(const hg_options *options) {
    return !isnan(options->tol) || options->iterations > 0;
}

/* The paper's ansatz has no place for a phase of sticking. */
static hg_status solve_first_order(hg_context *context, const hg_problem *problem,
                                   hg_solution *solution) {
    const hg_options *const options = problem->options;
    const bool by_paper =
        options->weights != HG_WEIGHTS_DEFAULT || options->switching != HG_SWITCHING_NEWTON;
    return (problem->sticks && !by_paper ? hg_orbit_by_intervals
                                         : hg_first_order_scheme.solve)(context, problem, solution);
}

static hg_status solve_impacts(hg_context *context, const hg_problem *problem,
                               hg_solution *solution) {
    const hg_options *const options = problem->options;
    const hg_method_entry *const paper =
        asks_for_more(options) ? &hg_converged_impact_scheme : &hg_impact_scheme;
    const hg_status status = problem->start[1] == 0.0 && !problem->limit_cycle
                                 ? paper->solve(context, problem, solution)
                                 : HG_NOT_APPLICABLE;
    if (status == HG_NOT_APPLICABLE && options->linear_operator != HG_OPERATOR_DAMPED) {
        return hg_fail(context, HG_OPTION,
                       "Operator would have no effect here: it is for a linear undamped oscillator "
                       "that starts from rest and bounces off one barrier at its equilibrium.");
    }
    return status == HG_NOT_APPLICABLE ? hg_orbit_by_intervals(context, problem, solution) : status;
}

/* One of two requests for the same orbit, with a start of its own. */
typedef struct {
    hg_problem problem;
    hg_solution solution;
    hg_interval_traits traits;
    hg_status status;
    const char *message; /* its error, or its warning, or NULL */
    hg_status cause;
} attempt;

static attempt new_attempt(hg_context *context, const hg_problem *problem,
                           const hg_solution *blank) {
    attempt made = {.problem = *problem, .solution = *blank};
    made.problem.start = HG_SCRATCH(context, double, problem->model->state_count);
    hg_copy(made.problem.start, problem->start, problem->model->state_count);
    return made;
}

/* Holds back what the attempt had to say. */
static void finish(hg_context *context, attempt *tried, hg_status status, int warnings) {
    tried->cause = tried->status = status;
    if (status != HG_OK) {
        tried->message = hg_keep_text(context, hg_error_message(context));
    } else if (hg_warning_count(context) > warnings) {
        tried->message = hg_keep_text(context, hg_warning_message(context, warnings));
        tried->cause = hg_warning_status(context, warnings);
    }
    hg_drop_warnings(context, warnings);
}

static hg_status adopt(hg_context *context, const attempt *chosen, attempt *other,
                       const hg_problem *problem, hg_solution *solution) {
    hg_motion_discard(context, &other->solution.motion);
    if (chosen->status != HG_OK) {
        return hg_fail(context, chosen->status, "%s", chosen->message);
    }
    if (chosen->message != NULL) {
        hg_warn(context, chosen->cause, "%s", chosen->message);
    }
    hg_copy(problem->start, chosen->problem.start, problem->model->state_count);
    *solution = chosen->solution;
    return HG_OK;
}

static bool may_stick(const hg_model *model) {
    bool any = false;
    for (int k = 0; k < model->surface_count; k++) {
        any = any || (model->kinds[k].can_hold && model->kinds[k].order == 1);
    }
    return any;
}

/* The whole period takes a second to give up, so where it may have to, the intervals go first. */
static hg_status solve_restarted(hg_context *context, const hg_problem *problem,
                                 hg_solution *solution) {
    const int warnings = hg_warning_count(context);
    const bool doubtful =
        problem->limit_cycle || (may_stick(problem->model) && problem->options->cycles <= 1);
    attempt whole = new_attempt(context, problem, solution);
    attempt parts = new_attempt(context, problem, solution);
    if (doubtful) {
        finish(context, &parts,
               hg_find_interval_orbit(context, &parts.problem, &parts.solution, &parts.traits),
               warnings);
        const double steepest =
            problem->options->iterations == 0 && parts.solution.converged ? STEEP : STEEPEST;
        if (parts.status == HG_OK && (parts.traits.sticks || parts.traits.steepness > steepest)) {
            return adopt(context, &parts, &whole, problem, solution);
        }
    }
    finish(context, &whole, hg_restarted_scheme.solve(context, &whole.problem, &whole.solution),
           warnings);
    if (whole.status == HG_OK && whole.message == NULL) {
        return adopt(context, &whole, &parts, problem, solution);
    }
    if (!doubtful) {
        finish(context, &parts, hg_orbit_by_intervals(context, &parts.problem, &parts.solution),
               warnings);
    }
    const bool better = parts.status == HG_OK &&
                        (whole.status != HG_OK || parts.solution.converged ||
                         parts.solution.error_estimate < BETTER * whole.solution.error_estimate);
    return better || whole.status == HG_NOT_APPLICABLE
               ? adopt(context, &parts, &whole, problem, solution)
               : adopt(context, &whole, &parts, problem, solution);
}

static const hg_method_entry FIRST_ORDER = {
    .name = "hg", .takes = HG_TAKES_WEIGHTS | HG_TAKES_SWITCHING, .solve = solve_first_order};

static const hg_method_entry IMPACTS = {.name = "hg",
                                        .treats = EVERYTHING,
                                        .takes =
                                            HG_TAKES_TOL | HG_TAKES_ITERATIONS | HG_TAKES_OPERATOR,
                                        .solve = solve_impacts};

static const hg_method_entry RESTARTED = {.name = "hg",
                                          .treats = EVERYTHING,
                                          .takes = HG_TAKES_TOL | HG_TAKES_ITERATIONS,
                                          .solve = solve_restarted};

static const hg_method_entry INTERVALS = {.name = "hg",
                                          .treats = EVERYTHING,
                                          .takes = HG_TAKES_TOL | HG_TAKES_ITERATIONS,
                                          .solve = hg_orbit_by_intervals};

static const hg_method_entry *scheme(const hg_model *model, const hg_options *options) {
    const unsigned needs = hg_model_needs(model);
    if (needs == HG_TREATS_BARRIERS) {
        return &IMPACTS;
    }
    if (needs == 0 && !asks_for_more(options)) {
        return &FIRST_ORDER;
    }
    return (needs & ~hg_restarted_scheme.treats) == 0 ? &RESTARTED : &INTERVALS;
}

const hg_method_entry hg_homotopy_galerkin_method = {
    .name = "hg",
    .title = "First-order homotopy-Galerkin solution",
    .iterated_title = "Restarted homotopy-Galerkin solution, iterations: %d",
    .takes = HG_TAKES_TOL | HG_TAKES_ITERATIONS | HG_TAKES_WEIGHTS | HG_TAKES_SWITCHING |
             HG_TAKES_OPERATOR,
    .scheme = scheme,
};
