/* Passing a corner, where the orbit gains or loses an event.
 *
 * G is continuous there, but dG/dz may jump, or grow like the inverse square root of the depth of a
 * new impact. The curve then leaves in a new direction, often backwards. That direction is the null
 * vector of dG/dz just inside the new region, and its sense is fixed by the rule that
 * det [dG/dz; tangent] keeps its sign. After a new impact the curve runs along the border of the
 * region, at a depth of about the square of its length, so probes of such depths are tried.
 *
 * For grazing, see di Bernardo and others (2008). */
#ifndef HG_CONTINUATION_CORNER_H
#define HG_CONTINUATION_CORNER_H

#include "continuation/curve.h"

/* Finds next, a little way beyond a corner of the curve within about gap of here, and the length of
 * that step. */
bool hg_pass_corner(hg_curve *curve, const hg_point *here, double gap, hg_point *next,
                    double *length);

/* An impact slower than the root of the rounding error cannot be seen, so a corner at which one is
 * lost is located again from the far side. True if so, with the orbit there described in corner. */
bool hg_relocate_corner(hg_curve *curve, const hg_point *here, const hg_point *next,
                        hg_point *corner);

#endif
