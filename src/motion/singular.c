#include "motion/singular.h"

#include "numerics/polynomial.h"

#include <math.h>

static const double FIRST_ALLOWANCE = 1e20 * HG_VANISHING_BASE;
static const double ALLOWANCE_GROWTH = 256.0;
static const double INSTANT = 1e-12; /* of the longest step: what a base gains in it is rounding */

static const double NO_TIME = 1e-30;  /* in any units */
static const double NO_SPEED = 1e-12; /* of the largest */

bool hg_clings_to_damper(const hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    const hg_program *const program = taylor->motion->program;
    if (hg_planned_step(taylor) > fmax(HG_CREEPING_STEP * phase->longest, NO_TIME)) {
        return false;
    }
    const double speed = fmax(phase->largest[HG_VELOCITIES], phase->largest[HG_FIRST_ORDER]);
    bool clings = false;
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        const int k = hg_branch_switch(phase->model, step);
        clings =
            clings || (k >= 0 && phase->model->kinds[k].order == 1 && step->alpha < 1.0 &&
                       fabs(hg_series(taylor, step->left)[0]) <= fmax(NO_SPEED * speed, NO_TIME));
    }
    return clings;
}

hg_status hg_fail_at_damper(const hg_taylor *taylor) {
    return hg_fail(
        taylor->phase->context, HG_LIMIT,
        "At t = %.12g the motion creeps through the zero of a power of a velocity, where "
        "the equation is infinitely stiff. Give the power a least speed that is "
        "negligible to you, as in sign(v)*max(abs(v), 1e-12)^0.3.",
        taylor->phase->t);
}

hg_status hg_fail_not_finite(const hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    const char *const fault =
        hg_program_diagnose(taylor->motion->program, taylor->motion->rows, HG_STRIDE, 0);
    if (fault != NULL) {
        return hg_fail(phase->context, HG_DOMAIN, "At t = %.12g the equation needs %s.", phase->t,
                       fault);
    }
    return hg_fail(phase->context, HG_BLOW_UP,
                   "The motion blows up at t = %.12g: it, or a force, becomes infinite.", phase->t);
}

/* The s up to reach at which level + sign (c(s) - c(0)) first falls to zero, or else reach. */
static double reach_of_level(const double *c, double sign, double level, double reach) {
    double shifted[HG_DEGREE + 1] = {level};
    for (int k = 1; k <= HG_DEGREE; k++) {
        shifted[k] = sign * c[k];
    }
    hg_polynomial_stretch(shifted, HG_DEGREE, reach);
    return reach * fmin(hg_polynomial_first_root(shifted, HG_DEGREE, 1.0, 0.0), 1.0);
}

/* How far a frozen base may move. If the last allowance was lost in the rounding of the state, the
 * next is larger. The sign marks the steps of a negative base that gets no better. */
static hg_status thaw(hg_taylor *taylor, const hg_instruction *step, const double *base,
                      double *last) {
    int lead = 1;
    while (lead < HG_DEGREE && base[lead] == 0.0) {
        lead++;
    }
    if (step->action == HG_DO_POWER && (base[0] < 0.0 || step->alpha < 0.0)) {
        const double span = fmax(taylor->phase->longest / taylor->unit, taylor->reach);
        const double rounding = INSTANT * span * (fabs(base[1]) + span * fabs(base[2]));
        const bool recovers = base[lead] > 0.0 && -base[0] <= rounding;
        const bool excused = -base[0] <= rounding && *last >= 0.0;
        if (step->alpha < 0.0 || !(recovers || excused)) {
            return hg_fail_not_finite(taylor);
        }
    }
    if (base[lead] == 0.0) {
        return HG_OK;
    }
    const double allowance =
        fmax(fmax(FIRST_ALLOWANCE, 2.0 * fabs(base[0])), ALLOWANCE_GROWTH * fabs(*last));
    double reach = taylor->reach;
    for (int k = lead; k <= HG_DEGREE && k < lead + 3; k++) {
        reach = fmin(reach, pow(allowance / fabs(base[k]), 1.0 / k));
    }
    taylor->reach = reach;
    *last = base[0] < 0.0 && base[lead] < 0.0 ? -allowance : allowance;
    return HG_OK;
}

static hg_status limit_power(hg_taylor *taylor, const hg_instruction *step, double *allowance) {
    const double *const base = hg_series(taylor, step->left);
    const double *const result = hg_series(taylor, step->result);
    if ((step->action == HG_DO_CBRT ? fabs(base[0]) : base[0]) < HG_VANISHING_BASE) {
        return thaw(taylor, step, base, allowance);
    }
    *allowance = 0.0;
    /* The series of sqrt(x^2) is that of x, and does not see the corner: stop just after it. */
    if (step->action == HG_DO_POWER && step->alpha > 0.0 && result[0] > 0.0) {
        const double corner = reach_of_level(result, 1.0, result[0], taylor->reach);
        const double margin = INSTANT * fmax(taylor->phase->longest / taylor->unit, corner);
        taylor->reach = fmin(taylor->reach, corner + margin);
    }
    return HG_OK;
}

hg_status hg_limit_at_singularities(hg_taylor *taylor, double *allowances) {
    const hg_program *const program = taylor->motion->program;
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        const double *const a = hg_series(taylor, step->left);
        if (step->action == HG_DO_POWER || step->action == HG_DO_CBRT) {
            HG_TRY(limit_power(taylor, step, &allowances[step->node]));
        } else if (hg_saturates(step->action) && fabs(a[0]) > HG_SATURATED) {
            taylor->reach = reach_of_level(a, copysign(1.0, a[0]), HG_SATURATED_STAGE * fabs(a[0]),
                                           taylor->reach);
        }
    }
    return HG_OK;
}
