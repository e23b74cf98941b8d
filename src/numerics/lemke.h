/* The linear complementarity problem z >= 0, w = M z + q >= 0, z w = 0, for a matrix that need not
 * be symmetric. */
#ifndef HG_NUMERICS_LEMKE_H
#define HG_NUMERICS_LEMKE_H

#include "base/context.h"

/* M is size by size, by rows. The problem should be scaled to entries near 1, and q be disturbed so
 * that no ties arise. False if the method ends on a ray. */
bool hg_lemke(hg_context *context, int size, const double *matrix, const double *q, double *z);

#endif
