/* Functions with a row of breaks: floor and its kin, and tables.
 *
 * Each has one switch, on the distance of its argument from one of its knots, and is
 * written for the two intervals beside that knot. The integrator moves the knot along with the
 * motion, so the cost does not grow with the number of knots. A free switch takes the nearest knot.
 */
#ifndef HG_MODEL_KNOTS_H
#define HG_MODEL_KNOTS_H

#include "model/operations.h"

/* Where a whole number goes to: floor, ceil, fix and round. */
typedef enum { HG_DOWN, HG_UP, HG_TO_ZERO, HG_TO_NEAREST } hg_rounding;

int hg_tape_rounded(hg_tape *tape, hg_rounding rule, int argument);

/* a - b times their rounded quotient: mod and rem. */
int hg_tape_remainder(hg_tape *tape, hg_rounding rule, int a, int b);

/* At a jump its value is that above. */
int hg_tape_table(hg_tape *tape, const hg_spline *table, int argument);

/* A step that rises wherever the argument passes a whole number. */
int hg_tape_whole_step(hg_tape *tape, int argument);

/* Below, a NULL table stands for the whole numbers. */
double hg_nearest_knot(const hg_spline *table, double argument);

/* The value of an HG_OP_KNOT node: with field 0 the place of the knot, and else a number of the
 * two pieces beside it. */
double hg_knot_field(const hg_spline *table, double knot, int field);

/* The distance to the next knot above (side = 1) or below (-1); infinite if there is none. */
double hg_knot_spacing(const hg_spline *table, double knot, int side);

#endif
