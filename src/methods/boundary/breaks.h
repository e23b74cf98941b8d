/* Where the switches of a boundary value problem that depend on its variable alone change, as at
 * the edge of a load or the row of a table. These places are known before any solution is. */
#ifndef HG_METHODS_BOUNDARY_BREAKS_H
#define HG_METHODS_BOUNDARY_BREAKS_H

#include "methods/boundary/boundary_row.h"

typedef struct {
    double *places; /* ascending, in kept memory */
    int count;
} hg_breaks;

bool hg_is_timed_switch(const hg_model *model, int k);

/* The node whose value places switch k. */
int hg_switch_argument(const hg_model *model, int k);

/* A stage is the stretch between two knots of a switch: -1 below its zero, 0 above. distance gets
 * that from the nearest knot. */
double hg_stage_of(const hg_model *model, int k, double argument, double *distance);

/* The points of the conditions, and those places unless they are more than most. */
hg_breaks hg_find_breaks(const hg_bvp_problem *problem, int most);

#endif
