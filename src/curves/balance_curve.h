/* Harmonic balance as a curve. Its unknowns are the Fourier coefficients, then omega if the motion
 * is free, and last the value of the axis. */
#ifndef HG_CURVES_BALANCE_CURVE_H
#define HG_CURVES_BALANCE_CURVE_H

#include "continuation/curve.h"
#include "methods/balance/balance.h"
#include "orbit/axis.h"
#include "orbit/problem.h"

/* Makes the curve in scratch memory, with its described point at the parameters of the problem. The
 * tangent points towards higher values. */
hg_status hg_begin_balance_curve(hg_context *context, const hg_problem *problem,
                                 const hg_axis *axis, hg_curve **curve, hg_point *point);

/* The same, without looking for a point. */
hg_status hg_new_balance_curve(hg_context *context, const hg_problem *problem, const hg_axis *axis,
                               hg_curve **curve);

/* Frees what it has outside scratch memory. The curve may be NULL. */
void hg_end_balance_curve(hg_curve *curve);

hg_balance *hg_balance_of_curve(const hg_curve *curve);

/* Gives a point the scales of its unknowns. */
void hg_scale_balance_point(hg_curve *curve, hg_point *point);

/* A rough solution of a forced model, from a start that may be far off, at the value in z. */
bool hg_solve_balance_at(hg_curve *curve, double *z, int jacobians);

/* Corrects a point that is near the curve, at its value, and describes it. */
bool hg_settle_balance_point(hg_curve *curve, hg_point *point);

/* Whether it is a balance of a structure with dry friction. Its curves abandon the work where that
 * begins to stick, unless problem->sticks is set. Set it then for all of them, and begin again. */
bool hg_may_stick(const hg_model *model, const hg_options *options);

#endif
