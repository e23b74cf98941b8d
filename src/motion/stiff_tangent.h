/* The variational equations over a stiff step, by the same collocation.
 *
 * They are linear, so one system gives the variations of the unknowns at all stages. Their
 * polynomials are left in the place of the Taylor series of the tangent.
 *
 * A basis that is made orthonormal after each step keeps vectors which decay far too fast for the
 * step. Collocation damps those too little. Their true rates are the eigenvalues of the Jacobian
 * across the slower vectors: exactly so in their sum, by Liouville's formula, and each but for the
 * ratio of the slow rates to the fast ones. */
#ifndef HG_MOTION_STIFF_TANGENT_H
#define HG_MOTION_STIFF_TANGENT_H

#include "motion/stiff.h"
#include "motion/tangent.h"

typedef struct hg_stiff_tangent {
    hg_stiff *stiff;
    hg_tangent *tangent;

    /* Where the variations alone limit the Taylor steps. */
    size_t limited;     /* such steps in a row */
    size_t patience;    /* how many of them lead to a trial */
    double taylor_step; /* the last of them while it collocates instead; else 0 */

    /* NULL unless the columns are such a basis. By column: the logarithm of the growth that is
     * missing from its length across the earlier ones. The reader sets it back to 0. */
    double *missing_growth;
    int first_fast;  /* of the columns, in this step */
    int alive;       /* the columns from here on are zero */
    double *growths; /* by column: the true logarithm of that length, as a polynomial */
    double *weights; /* of the entries, in those lengths */
} hg_stiff_tangent;

/* In scratch memory. */
hg_stiff_tangent *hg_stiff_tangent_new(hg_stiff *stiff, hg_tangent *tangent, bool orthonormal);

/* Forgets the past. */
void hg_stiff_tangent_start(hg_stiff_tangent *self);

/* In the place of hg_tangent_expand. It collocates on a stiff step, and where the variations alone
 * are stiff, as those of a state at rest can be. */
double hg_stiff_tangent_expand(hg_stiff_tangent *self, double s, double rel_tol, bool stiff_step);

/* After hg_tangent_advance: adds to missing_growth. */
void hg_stiff_tangent_account(const hg_stiff_tangent *self, double s);

#endif
