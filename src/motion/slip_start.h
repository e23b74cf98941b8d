/* The first step of a slip in a plane. At s = 0 the force F = c s / |s| has no series of its own.
 * So the axes stay held, and their equations e = s' = 0 give way to
 *     F x s = 0,   |F| = c.
 * Where those do not determine F, as when a wall guides the slip, it keeps the heading of its grip:
 * it is only aimed. */
#ifndef HG_MOTION_SLIP_START_H
#define HG_MOTION_SLIP_START_H

#include "motion/unknowns.h"

/* The series of one friction, or their variations. */
typedef struct {
    double force[2][HG_DEGREE + 1];
    double rate[2][HG_DEGREE + 1];
    double limit[HG_DEGREE + 1];
} hg_slip_terms;

/* Rewrites the rows of all starting slips in the matrix of the system, for term k. */
void hg_start_rows(const hg_taylor *taylor, int k);

/* Writes their residuals of term k among the unknowns. */
void hg_start_residuals(const hg_taylor *taylor, int k);

/* The variation of those two, for the variations of the series and that of the slip at the start.
 */
void hg_vary_start(const hg_taylor *taylor, int friction, const hg_slip_terms *change,
                   const double *slip_change, int k, double *residuals);

/* Turns the headings to the present forces, and returns the largest turn; NaN if a limit is not
 * positive. */
double hg_turn_headings(const hg_taylor *taylor);

#endif
