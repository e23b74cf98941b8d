/* The frequency and the swing of the starting cosine, where the problem does not give them. */
#include "galerkin/cosine.h"

#include "numerics/bracket.h"

#include <math.h>

enum { MAX_RECUTS = 30, MAX_STRIDES = 250, MAX_REFINEMENTS = 100 };

static const double SAME_SWING = 1e-15; /* a few roundings */

/* The switching points depend on the frequency if a switch holds v, so the two are iterated. */
static hg_status cut_balanced(hg_cosine *cosine) {
    hg_context *const context = cosine->oscillator->context;
    cosine->linear.omega = 1.0;
    for (int i = 0; i < MAX_RECUTS; i++) {
        const hg_mark mark = hg_scratch_mark(context);
        HG_TRY(hg_cosine_cut(cosine, HG_PI));
        const double before = cosine->linear.omega;
        cosine->linear = hg_cosine_balance(cosine);
        if (isnan(cosine->linear.omega)) {
            break;
        }
        if (fabs(cosine->linear.omega / before - 1.0) <=
            HG_NOISE_MARGIN * hg_cosine_noise(cosine)) {
            return HG_OK;
        }
        hg_release(context, mark);
    }
    return hg_oscillator_refuse(cosine->oscillator, "the equation has no linear part that "
                                                    "oscillates, and no cosine balances it");
}

static hg_status cut_with_swing(hg_cosine *cosine, hg_linear_part linear, double swing) {
    cosine->linear = linear;
    cosine->swing = swing;
    return isnan(linear.omega) ? cut_balanced(cosine) : hg_cosine_cut(cosine, HG_PI);
}

/* The rate at which the logarithm of the swing grows, times 2 omega^2. */
static hg_status growth(hg_cosine *cosine, hg_linear_part linear, double swing, double *rate) {
    hg_context *const context = cosine->oscillator->context;
    const hg_mark mark = hg_scratch_mark(context);
    hg_poll(context);
    HG_TRY(cut_with_swing(cosine, linear, swing));
    double secular[2];
    hg_cosine_forcing(cosine, cosine->linear.omega, hg_cosine_function(cosine), secular);
    *rate = secular[1] / (swing * cosine->linear.mass);
    hg_release(context, mark);
    return HG_OK;
}

/* Follows the growth or decay of the swing to its end, and closes in on that. */
static hg_status steady_swing(hg_cosine *cosine, hg_linear_part linear, double *swing) {
    double rate = 0.0;
    HG_TRY(growth(cosine, linear, *swing, &rate));
    double other = *swing;
    double other_rate = rate;
    for (int i = 0; rate != 0.0 && (rate > 0.0) == (other_rate > 0.0); i++) {
        if (i == MAX_STRIDES) {
            return hg_oscillator_refuse(cosine->oscillator,
                                        "the limit cycle does not show at first order");
        }
        other = *swing;
        other_rate = rate;
        *swing *= rate > 0.0 ? 1.15 : 1.0 / 1.15;
        HG_TRY(growth(cosine, linear, *swing, &rate));
    }
    hg_bracket bracket = hg_bracket_new(*swing, rate, other, other_rate);
    for (int i = 0; i < MAX_REFINEMENTS && rate != 0.0; i++) {
        const double last = *swing;
        *swing = hg_bracket_trial(&bracket);
        if (fabs(*swing - last) <= SAME_SWING * fabs(last)) {
            break;
        }
        HG_TRY(growth(cosine, linear, *swing, &rate));
        hg_bracket_narrow(&bracket, *swing, rate);
    }
    return HG_OK;
}

hg_status hg_cosine_start(hg_oscillator *oscillator, hg_linear_part linear, hg_cosine *cosine) {
    const hg_problem *const problem = oscillator->problem;
    *cosine = (hg_cosine){.oscillator = oscillator, .half = problem->model->reversible};
    double swing = problem->start[0] - linear.centre;
    if (problem->limit_cycle) {
        const double reach = problem->start[1] / (isnan(linear.omega) ? 1.0 : linear.omega);
        swing = hg_peak_sign(problem) * hypot(swing, reach);
    }
    if (swing == 0.0) {
        return hg_oscillator_refuse(oscillator, "its linear oscillator is at rest at the start");
    }
    if (problem->limit_cycle) {
        HG_TRY(steady_swing(cosine, linear, &swing));
    }
    return cut_with_swing(cosine, linear, swing);
}

hg_status hg_cosine_unperturbed(hg_oscillator *oscillator, hg_cosine *cosine) {
    const hg_linear_part linear = hg_unperturbed(oscillator);
    if (isnan(linear.omega)) {
        return hg_oscillator_refuse(oscillator,
                                    "the unperturbed system does not oscillate, since the equation "
                                    "lacks a linear spring or a constant mass");
    }
    return hg_cosine_start(oscillator, linear, cosine);
}
