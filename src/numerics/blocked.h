/* A dense linear system that its diagonal blocks nearly solve.
 *
 * GMRES, with the blocks as its preconditioner, then needs a few products with the matrix in place
 * of a factorisation. If it has spent half of what that would cost, the matrix is factored.
 *
 * Source: Saad and Schultz (1986). */
#ifndef HG_NUMERICS_BLOCKED_H
#define HG_NUMERICS_BLOCKED_H

#include "numerics/linear.h"

typedef struct {
    hg_lu *whole;
    int count;
    int *order; /* of the unknowns, block after block */
    hg_lu *blocks;
    int products; /* that GMRES may still spend on this matrix */
    bool gave_up; /* and so every later matrix is factored at once */
    bool regular; /* as factoring the whole has shown */
} hg_blocked;

/* In scratch memory. Unknown i belongs to block blocks[i], counted from 0. */
hg_blocked *hg_blocked_new(hg_lu *whole, const int *blocks);

/* Call it when the matrix has been filled. False if that is known to be singular. */
bool hg_blocked_prepare(hg_blocked *system);

/* Overwrites the right side with the solution, to some five digits of its length in the given
 * scales: enough for a step of Newton's method. NaN if the matrix is singular. */
void hg_blocked_solve(hg_blocked *system, const double *scales, double *right_side);

#endif
