/* Contacts with Coulomb friction. With w = W p + b, where W is symmetric and positive semidefinite,
 * each contact has a normal row with p >= 0, w >= 0, p w = 0, and up to two tangential rows with
 *     |p_t| <= mu p,   and   p_t = -mu p w_t / |w_t|   unless w_t = 0. */
#ifndef HG_NUMERICS_COULOMB_H
#define HG_NUMERICS_COULOMB_H

#include "base/context.h"

typedef enum { HG_CONE_OPEN, HG_CONE_STUCK, HG_CONE_SLIDING } hg_cone_state;

typedef struct {
    int first; /* of its tangential rows */
    int directions;
    double mu;
    bool bilateral; /* w is made 0, with p of either sign */
    bool welded;    /* and so is w_t, whatever that takes */

    hg_cone_state state;
    double heading[2]; /* of p_t while it slides */
    double turning;    /* how that follows p_t - w_t */
} hg_cone;

typedef struct {
    int count; /* of contacts, whose normal rows come first */
    int size;  /* of all rows */
    hg_cone *cones;
    double *matrix; /* W, size by size */
    double *b;      /* INFINITY in a normal row leaves the contact out */
    double *slack;  /* the rounding of b */

    double *p;
    double *w;
    double *scales;  /* of the rows */
    double *factors; /* of the Jacobian at the solution */
    size_t *order;
    size_t rank;
} hg_coulomb;

/* In scratch memory, for so many contacts and rows. */
hg_coulomb hg_coulomb_new(hg_context *context, int count, int size);

/* False if no solution was found. If provoked it looks for one that is not 0 although no contact is
 * approached, as when friction wedges a sliding body. */
bool hg_coulomb_solve(hg_context *context, hg_coulomb *problem, bool provoked);

/* Solves again from the last solution, after small changes. With kept states no contact changes
 * between open, stuck and sliding, so p is a smooth function of the data. */
bool hg_coulomb_refine(hg_context *context, hg_coulomb *problem, bool kept_states);

/* The change of p for small changes of b, which it overwrites, and of each mu. */
void hg_coulomb_vary(hg_context *context, const hg_coulomb *problem, double *b, const double *mu);

#endif
