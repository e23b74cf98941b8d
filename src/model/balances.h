/* The sizes at which the terms of a model balance: dimensional analysis on its tape. */
#ifndef HG_MODEL_BALANCES_H
#define HG_MODEL_BALANCES_H

#include "model/roots.h"

/* Writes the value of each of the first count nodes at t = 0, for a state without acceleration. */
void hg_node_values(const hg_model *model, const double *parameters, const double *state, int count,
                    double *values);

/* Writes for each entry of the state how far it typically moves from centre, and returns a typical
 * time. They are orders of magnitude, which change with the units exactly as the model does. What
 * the model leaves open, as a linear one does its amplitude, is near 1. */
double hg_balanced_sizes(hg_context *context, const hg_model *model, const double *parameters,
                         const double *centre, double *lengths);

#endif
