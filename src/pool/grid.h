/* The points of a grid of parameter values. */
#ifndef HG_POOL_GRID_H
#define HG_POOL_GRID_H

#include "hgosc/sweep.h"

double hg_grid_point(const hg_sweep *sweep, const hg_sweep_array *array, size_t point);

/* Writes the parameters of the model there. */
void hg_grid_parameters(const hg_model *model, const hg_sweep *sweep, size_t point,
                        double *parameters);

#endif
