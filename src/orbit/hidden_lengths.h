/* A polynomial about a far point that has been multiplied out has large terms, which cancel there.
 * Their balance then gives the distance of that point, and not the size of the motions about it. */
#ifndef HG_ORBIT_HIDDEN_LENGTHS_H
#define HG_ORBIT_HIDDEN_LENGTHS_H

#include "orbit/equations.h"

/* Where a slope of the equations changes smoothly by as much as itself within a small part of an
 * entry's length, and of the way from rest to the centre, makes that part the length. Returns the
 * rounding that the cancelling terms then leave of such a force, or 0. */
double hg_find_hidden_lengths(hg_context *context, const hg_equations *equations,
                              const double *rest, const double *centre, double *lengths);

#endif
