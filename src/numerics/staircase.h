/* The linear system of a boundary value problem, in blocks of unknowns z_0 ... z_P:
 *     A_p z_p + B_p z_(p+1) = r_p   (links),        sum over p of C_p z_p = r   (conditions).
 * It is reduced by rotations, block by block, so the cost is linear in P and solutions that grow
 * along the row do no harm. Surplus equations are met in the sense of least squares.
 *
 * It is a structured QR factorisation, as in Wright (1992). */
#ifndef HG_NUMERICS_STAIRCASE_H
#define HG_NUMERICS_STAIRCASE_H

#include "base/context.h"

typedef struct {
    int rows;
    double *link;       /* rows of A_p, B_p and r_p; the last block has none */
    double *conditions; /* C_p, or NULL for zero */
    double *z;
} hg_stair;

typedef struct {
    int size; /* of a block */
    int count;
    hg_stair *stairs;
    int condition_count;
    double *right; /* r */
    double cutoff; /* a smaller pivot leaves its unknown at zero */
    int telling;   /* the leading unknowns of a block whose sensitivity matters */

    double smallest; /* of their pivots that were used */
    bool singular;   /* one was not */
    double leftover; /* the most by which an equation is missed */
} hg_staircase;

/* The caller scales the rows and the unknowns to about one. */
void hg_staircase_solve(hg_context *context, hg_staircase *system);

#endif
