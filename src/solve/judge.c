#include "solve/judge.h"

#include "numerics/chebyshev.h"
#include "numerics/motion.h"
#include "orbit/steady.h"

#include <math.h>

static const double USABLE_ERROR = 0.02; /* the paper's limit for a useful frequency */

/* Estimates give only the order of an error, and a warning should be sure. */
static const double ESTIMATE_MARGIN = 10.0;
static const double REFERENCE_MARGIN = 100.0;

/* Of the distance between the turning points. */
static const double CYCLE_MISMATCH = 0.05;
static const double SWING_MISMATCH = 0.25;

void hg_judge_orbit(hg_context *context, const hg_problem *problem, hg_solution *solution,
                    double reference_error) {
    solution->rel_error = solution->omega / solution->omega_exact - 1.0;
    const hg_options *const options = problem->options;
    const bool in_state = problem->forcing > 0.0 && !isnan(solution->state_error);
    const double error = in_state ? solution->state_error : solution->rel_error;
    const char *const what = in_state ? "orbit" : "frequency";
    const bool restarted = solution->iterations > 0;
    if (fabs(error) > USABLE_ERROR) {
        hg_warn(
            context, HG_ACCURACY, "The %s is %.3g %% off the exact one. %s", what, 100.0 * error,
            restarted ? "Give a smaller 'Tol' or more 'Iterations', or use 'Method', 'exact'."
                      : "Give 'Tol', such as 1e-10, with the method hg for a converged result.");
    } else if (restarted && solution->converged &&
               fabs(error) > fmax(options->tol, ESTIMATE_MARGIN * solution->error_estimate) +
                                 REFERENCE_MARGIN * reference_error) {
        hg_warn(context, HG_ACCURACY,
                "The %s differs from the exact one by %.2g, more than Tol and the method's own "
                "estimate allow.",
                what, error);
    } else if (solution->closure > SWING_MISMATCH) {
        hg_warn(context, HG_ACCURACY,
                "The frequency is close, but the waveform is not: the motion from its start misses "
                "that by %.2g of its swing after a period. Give 'Tol', such as 1e-10, with the "
                "method hg for a converged result.",
                solution->closure);
    }
}

void hg_judge_estimate(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    if (problem->forcing > 0.0) {
        solution->omega_exact = solution->omega;
        solution->rel_error = 0.0;
    }
    if (solution->error_estimate > USABLE_ERROR) {
        hg_warn(context, HG_ACCURACY,
                "More harmonics change the orbit by %.3g %%. Give more Harmonics.",
                100.0 * solution->error_estimate);
    }
}

void hg_judge_extremes(hg_context *context, const hg_problem *problem, const hg_period *exact,
                       const hg_solution *solution) {
    const double range = fabs(exact->start[0] - exact->far_end);
    if (exact->limit_cycle) {
        const double apart = fmin(fabs(solution->amplitude - exact->start[0]),
                                  fabs(solution->amplitude - exact->far_end));
        if (problem->options->guess == NULL && apart > CYCLE_MISMATCH * range) {
            hg_warn(context, HG_ACCURACY,
                    "The amplitude is %.6g, but from this start the motion settles on the limit "
                    "cycle of amplitude %.6g.",
                    solution->amplitude, exact->start[0]);
        }
    } else if (solution->motion.pieces > 0 && problem->model->barrier_count == 0) {
        double far_end = NAN;
        hg_motion_eval(&solution->motion, HG_PI / solution->omega, &far_end, NULL, NULL);
        if (fabs(far_end - exact->far_end) > SWING_MISMATCH * range) {
            hg_warn(context, HG_ACCURACY,
                    "The frequency is close, but the waveform is not: it swings to %.6g, and the "
                    "exact one to %.6g. Give 'Tol', such as 1e-10, with the method hg for a "
                    "converged result.",
                    far_end, exact->far_end);
        }
    }
}

static bool stands_still(const hg_motion *motion) {
    double swing = 0.0;
    double offset = 0.0;
    for (int i = 0; i < motion->coordinates && motion->pieces > 0; i++) {
        const double first = hg_motion_series(motion, 0, i)[0];
        offset = fmax(offset, fabs(first));
        for (size_t p = 0; p < motion->pieces; p++) {
            const double *const series = hg_motion_series(motion, p, i);
            const double within = hg_chebyshev_bound(series + 1, hg_motion_terms(motion, p) - 1);
            swing = fmax(swing, fmax(within, 0.5 * fabs(series[0] - first)));
        }
    }
    return swing < HG_LEAST_SWING * offset;
}

void hg_judge_swing(hg_context *context, const hg_problem *problem, const hg_solution *solution) {
    if (problem->forcing > 0.0 && !solution->drifts && stands_still(&solution->motion)) {
        hg_warn_of_lost_swing(context, problem->model, problem->parameters, problem->start);
    }
}
