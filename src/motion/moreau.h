/* One collision with friction, by the law of Moreau (1988): Newton's restitution on the normal
 * impulses, and Coulomb's law on the speeds of sliding afterwards. Where that would add energy, all
 * restitutions are lowered by one factor until it adds none; and likewise where no impulses give
 * them. */
#ifndef HG_MOTION_MOREAU_H
#define HG_MOTION_MOREAU_H

#include "motion/contact.h"
#include "numerics/coulomb.h"

typedef struct {
    hg_coulomb law;             /* the caller sets its matrix, and the rows and mu of its cones */
    const hg_contact *contacts; /* by row */
    double slow;                /* a speed that a contact which stops may have, over its mobility */
    bool provoked;              /* as in hg_coulomb_solve */
    double lowering;            /* the factor */
} hg_moreau;

bool hg_moreau_solve(hg_context *context, hg_moreau *moreau);

/* The change of the impulses, in place of that of b. speeds and rebounds are the changes of each u
 * and e u, and mu those of the coefficients. */
void hg_moreau_vary(hg_context *context, const hg_moreau *moreau, double *b, const double *speeds,
                    const double *rebounds, const double *mu);

#endif
