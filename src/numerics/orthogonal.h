/* Orthogonalisation. */
#ifndef HG_NUMERICS_ORTHOGONAL_H
#define HG_NUMERICS_ORTHOGONAL_H

#include "numerics/linear.h"

/* One pass of the modified Gram-Schmidt method: x -= (dual' x) vector, for each of the vectors in
 * turn. They have the given size, and lie one after the other. A dual is its vector times the
 * metric, or the vector itself. The factors are written to shares, unless that is NULL. Where x may
 * lie close to their span, it takes a second pass, and two are enough (Giraud and others, 2005). */
static inline void hg_remove_projections(double *x, int size, const double *vectors,
                                         const double *duals, int count, double *shares) {
    for (int j = 0; j < count; j++) {
        const double share = hg_inner(&duals[j * size], x, size);
        hg_add_scaled(x, -share, &vectors[j * size], size);
        if (shares != NULL) {
            shares[j] = share;
        }
    }
}

#endif
