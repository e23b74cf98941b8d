#include "motion/control.h"

#include "motion/singular.h"

#include <float.h>
#include <math.h>

enum { MAX_RESCALES = 60, MAX_CUTS = 60 };

/* Plans: more than the way into a singular point and out again takes, with a fresh start there. */
enum { MOST_CLINGING = 4000 };

static const double OVERFLOW_CUT = 1e-6; /* of the unit, after a series that is not finite */

static const double GROSS_DEFECT = 1e6; /* over what is allowed: too large to be rounding */

hg_control hg_control_new(hg_taylor *taylor, hg_geometry *geometry, double rel_tol,
                          double abs_tol) {
    const hg_phase *const phase = taylor->phase;
    const int nodes = phase->model->singular ? phase->model->tape.count : 0;
    return (hg_control){.taylor = taylor,
                        .geometry = geometry,
                        .rel_tol = rel_tol,
                        .abs_tol = abs_tol,
                        .graded = hg_graded_new(taylor, geometry),
                        .probe = HG_SCRATCH(phase->context, double, hg_most_rows(taylor)),
                        .allowances = HG_SCRATCH(phase->context, double, nodes)};
}

void hg_control_forget(const hg_control *control) {
    const hg_model *const model = control->taylor->phase->model;
    for (int i = 0; model->singular && i < model->tape.count; i++) {
        control->allowances[i] = 0.0;
    }
    if (control->graded != NULL) {
        hg_graded_start(control->graded);
    }
}

typedef struct {
    double excess;   /* the worst ratio of last terms to allowed error, at s = 1 */
    double total;    /* not finite if any series is not */
    bool late_start; /* some series begins after order 2 */
} tails;

static void measure(tails *found, const double *c, double head, double tolerance, double floor) {
    const double tail = hg_tail_of(c);
    found->total += tail + head + fabs(c[0]);
    if (tail == 0.0) {
        return;
    }
    for (int k = 3; head == 0.0 && k <= HG_DEGREE - 4; k++) {
        head = fabs(c[k]);
        found->late_start = found->late_start || tolerance * head > floor;
    }
    if (head > 0.0 || floor > 0.0) {
        const double allowed = hg_larger(hg_larger(tolerance * head, floor), DBL_MIN);
        found->excess = hg_larger(found->excess, tail / allowed);
    }
}

static double tolerance_of(const hg_control *control) {
    return hg_larger(control->rel_tol, HG_FINEST_TOLERANCE);
}

static double velocity_floor(const hg_control *control) {
    const hg_taylor *const taylor = control->taylor;
    return hg_velocity_floor(taylor->phase->model, taylor->motion->rows, control->abs_tol,
                             taylor->unit);
}

static tails measure_tails(const hg_control *control) {
    const hg_taylor *const taylor = control->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    tails found = {0.0, 0.0, false};
    const double floor = velocity_floor(control);
    for (int i = 0; i < model->state_count; i++) {
        const double *const y = hg_series(taylor, HG_ROW_X + i);
        if (i < model->coordinates) {
            found.total += hg_head_of(y, y[0]) + fabs(y[HG_DEGREE]);
        } else {
            measure(&found, y, hg_head_of(y, y[0]), tolerance_of(control), floor);
        }
    }
    /* A surface that is an entry of the state is exact, whatever the tolerance. */
    for (int k = 0; k < model->surface_count; k++) {
        const hg_operand *const g = hg_surface_series(taylor, k);
        const bool held = phase->sides[k] == HG_SLIDING;
        if (held || (phase->watched[k] && g->row >= hg_row_reaction(model))) {
            const double *const c = hg_series(taylor, held ? hg_row_reaction(model) + k : g->row);
            const double level = held ? hg_reaction_level(taylor, k) : 0.0;
            measure(&found, c, hg_head_of(c, hg_larger(fabs(c[0]), level)), HG_FINEST_TOLERANCE,
                    0.0);
        }
        found.total += phase->watched[k] ? fabs(g->offset) + fabs(g->scale) : 0.0;
    }
    return found;
}

/* The s at which the first two nonzero terms are equal, if it is less than shortest. */
static double balance(const double *c, double first, double shortest) {
    int lead = 0;
    for (int k = 1; k <= HG_DEGREE; k++) {
        if (c[k] != 0.0 && first != 0.0) {
            return fmin(shortest, pow(fabs(first / c[k]), 1.0 / (k - lead)));
        }
        if (first == 0.0) {
            first = c[k];
            lead = k;
        }
    }
    return shortest;
}

/* Polynomials have no radius of convergence to give the first step a length. */
static double natural_reach(const hg_taylor *taylor) {
    const hg_model *const model = taylor->phase->model;
    double shortest = INFINITY;
    for (int i = 0; i < model->state_count; i++) {
        const double *const y = hg_series(taylor, HG_ROW_X + i);
        shortest =
            hg_kind_of_state(model, i) != HG_VELOCITIES ? balance(y, y[0], shortest) : shortest;
    }
    for (int k = 0; k < model->surface_count; k++) {
        const hg_operand *const g = hg_surface_series(taylor, k);
        if (g->row != 0) {
            const double *const c = hg_series(taylor, g->row);
            shortest = balance(c, c[0] + g->offset / g->scale, shortest);
        }
    }
    return isfinite(shortest) && shortest > 0.0 ? shortest : 1.0;
}

/* By how much the series fail the equations at s, over what is allowed. */
static double defect(const hg_control *control, double s) {
    const hg_taylor *const taylor = control->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    const double *const values = control->probe;
    hg_probe(taylor, s, control->probe);
    const double floor = velocity_floor(control);
    double worst = 0.0;
    for (int i = 0; i < model->equation_count; i++) {
        worst = hg_larger(hg_velocity_defect(model, taylor->motion->rows, values, i,
                                             taylor->unknowns[phase->held_count + i], s,
                                             taylor->unit, tolerance_of(control), floor),
                          worst);
    }
    for (int k = 0; k < model->surface_count; k++) {
        const hg_operand *const g = hg_surface_series(taylor, k);
        const int row = g->row;
        if (phase->watched[k] && row >= hg_row_reaction(model) && phase->sides[k] != HG_SLIDING &&
            control->rel_tol == 0.0) {
            const double *const c = hg_series(taylor, row);
            const double error = fabs(hg_series_value(c, s) - values[row]);
            const double allowed = hg_surface_allowance(c, values[row], s, g->offset / g->scale);
            if (error > allowed) { /* in x1 - x2 that may be the rounding of x1 and x2 */
                const double noise = hg_surface_noise(control->geometry, k);
                worst = hg_larger(error / (allowed + noise + DBL_MIN), worst);
            }
        }
    }
    return worst;
}

/* The last terms say nothing of a force such as x^25 near x = 0, so the equations are checked at
 * the end of the step. A small defect that does not fall with the step is rounding. */
static void check_defect(const hg_control *control) {
    hg_taylor *const taylor = control->taylor;
    double excess = defect(control, taylor->reach);
    for (int i = 0; i < MAX_CUTS && excess > 1.0; i++) {
        const double shorter = taylor->reach * (excess > GROSS_DEFECT ? 0.5 : 0.8);
        const double lower = defect(control, shorter);
        if (excess < GROSS_DEFECT && lower > 0.1 * excess) {
            return;
        }
        taylor->reach = shorter;
        excess = lower;
    }
}

/* value^(-1/degree) to single precision, which is enough for a step and far quicker than pow. */
static double inverse_root(double value, int degree) {
    int exponent = 0;
    const float fraction = (float)frexp(value, &exponent);
    return exp2f(((float)exponent + log2f(fraction)) * (-1.0F / (float)degree));
}

static hg_status choose_unit(hg_control *control, bool first) {
    hg_taylor *const taylor = control->taylor;
    for (int i = 0; i < MAX_RESCALES && taylor->unit > 0.0; i++) {
        if (!hg_expand(taylor)) {
            return HG_NOT_UNIQUE;
        }
        const tails found = measure_tails(control);
        if (!isfinite(found.total) || !isfinite(found.excess)) {
            taylor->unit *= OVERFLOW_CUT;
            continue;
        }
        control->terminates = found.excess == 0.0;
        double reach = HG_POLYNOMIAL_GROWTH;
        if (!control->terminates) {
            /* The last terms shrink at least as s^19, and the first at most as s^2. */
            reach = inverse_root(found.excess, found.excess > 1.0 ? HG_DEGREE - 3 : HG_DEGREE);
        }
        const double wanted = first && control->terminates ? natural_reach(taylor) : reach;
        if (wanted >= (found.late_start ? 0.9 : HG_LEAST_REACH) &&
            (!first || wanted <= 8.0 || i > 2)) {
            taylor->reach = reach < HG_MOST_REACH ? reach : HG_MOST_REACH;
            return HG_OK;
        }
        taylor->unit *= wanted;
    }
    return hg_fail_not_finite(taylor);
}

static hg_status limit_step(hg_control *control) {
    hg_taylor *const taylor = control->taylor;
    const hg_status status = hg_limit_at_singularities(taylor, control->allowances);
    const bool clings =
        control->graded != NULL && taylor->phase->steps > 0 && hg_clings_to_damper(taylor);
    control->clinging = clings ? control->clinging + 1 : 0;
    if (control->clinging > (status == HG_OK ? MOST_CLINGING : 0)) {
        return hg_fail_at_damper(taylor);
    }
    if (status == HG_OK) {
        check_defect(control);
    }
    return status;
}

hg_status hg_plan_step(hg_control *control, bool first) {
    if (control->taylor_step > 0.0) {
        control->taylor->unit = control->taylor_step;
        control->taylor_step = 0.0;
        control->clinging = 0; /* a stiff step has got on */
    }
    if (control->graded != NULL && hg_graded_plan(control->graded, control->rel_tol)) {
        control->terminates = false;
        return HG_OK;
    }
    HG_TRY(choose_unit(control, first));
    if (!control->taylor->motion->program->linear) {
        HG_TRY(limit_step(control));
    }
    return HG_OK;
}

bool hg_lengthen_step(hg_control *control) {
    const double planned = hg_planned_step(control->taylor);
    if (control->stiff == NULL || control->terminates || hg_is_graded(control->graded) ||
        !hg_stiff_plan(control->stiff)) {
        return false;
    }
    control->taylor_step = planned;
    if (hg_limit_at_singularities(control->taylor, control->allowances) != HG_OK ||
        hg_planned_step(control->taylor) < planned) {
        hg_stiff_pause(control->stiff);
        (void)hg_plan_step(control, false); /* which has succeeded before */
    }
    return true;
}

/* Polynomials set no length of their own, so theirs follows the events. */
void hg_control_taken(const hg_control *control, double length) {
    const double planned = hg_planned_step(control->taylor);
    control->taylor->unit =
        control->terminates ? fmax(length, HG_POLYNOMIAL_SHARE * planned) : planned;
}
