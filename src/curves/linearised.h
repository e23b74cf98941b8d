/* The monodromy matrix of the state of rest, as a function of one parameter. */
#ifndef HG_CURVES_LINEARISED_H
#define HG_CURVES_LINEARISED_H

#include "motion/flow.h"
#include "orbit/axis.h"

typedef struct {
    hg_context *context;
    hg_axis axis;
    double *parameters;
    hg_flow *flow;
    const double *rest;
    const double *lengths;
    double *work;
    int steps;   /* of the last run */
    bool strays; /* it did not stay at rest */
} hg_linearised;

/* In scratch memory, with its own copy of the parameters. It rests at zero, or if that is no
 * solution at this value of the axis, where the text measures from. */
hg_linearised hg_linearised_new(hg_context *context, const hg_axis *axis, const double *parameters,
                                double value);

/* Writes the matrix by rows, and after it its determinant if there are two states. That is a
 * product over parts of the period, and so stays exact where the matrix is huge. Fails unless
 * rest is a solution. */
hg_status hg_monodromy_at(hg_linearised *linearised, double value, double *matrix);

/* Fails, with the reason, unless rest is a solution and small motions follow the matrix. Sets
 * *kinked if they do so only nearly, and else leaves it. */
hg_status hg_check_linearisation(hg_linearised *linearised, double value, bool *kinked);

#endif
