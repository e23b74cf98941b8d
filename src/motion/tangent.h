/* The variational equations within a step: the sum over y of (dR/dy) delta y is 0 for every
 * constrained row R, where y runs over the state, the varied parameter and the unknowns. */
#ifndef HG_MOTION_TANGENT_H
#define HG_MOTION_TANGENT_H

#include "motion/low_rank.h"
#include "motion/variation.h"

/* One partial dR/dy within a step. */
typedef struct {
    int place;               /* of its equation, among the unknowns of a term */
    const double *variation; /* term 0 of delta y; NULL if y is the parameter */
    int stride;              /* from there to the next term */
    int first;               /* term 0 of an unknown's partial is on the left side */
    int last;                /* term that is not zero */
    double terms[HG_DEGREE];
} hg_coupling;

/* Every variation is a row of numbers, one for each column. */
typedef struct {
    hg_taylor *taylor;
    hg_variations *variations;
    hg_routine partials; /* series of the constrained Jacobian */
    double *state;       /* by term, then by entry */
    double *unknowns;    /* by term, then in the order of the Taylor series' unknowns */
    hg_coupling *couplings;
    int coupling_count;
    hg_low_rank *low_rank; /* or NULL */
    int unknown_capacity;
    double *diagonal; /* the inverse masses, where each equation has only its own */
} hg_tangent;

/* In scratch memory. */
hg_tangent *hg_tangent_new(hg_taylor *taylor, hg_variations *variations);

/* Expands, and returns the share of the planned step that the series allow, at most s. */
double hg_tangent_expand(hg_tangent *tangent, double s, double rel_tol);

/* Takes the variations along that share. */
void hg_tangent_advance(const hg_tangent *tangent, double s);

/* The variation of a held surface's reaction there. */
double hg_reaction_change(const hg_tangent *tangent, int surface, int column, double s);

#endif
