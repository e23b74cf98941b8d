/* The variational equations over a graded step.
 *
 * Their coefficients are more singular than the force: with a cube root they are infinite. So each
 * neighbouring motion is followed delta t later, when it is as far from the switch as this one.
 * z = delta y + f delta t obeys the same equations, with the partials by t times delta t added, and
 * across the switch it is so small that it makes up for the coefficient. */
#ifndef HG_MOTION_GRADED_TANGENT_H
#define HG_MOTION_GRADED_TANGENT_H

#include "motion/graded.h"
#include "motion/tangent.h"

typedef struct {
    const hg_graded *graded;
    const hg_tangent *tangent;
    const hg_graded_piece *piece;
    hg_routine slopes; /* of the constrained rows, at the nodes */
    double *rows;      /* of one column of z, as those of the state and the unknowns */
    double *sums;      /* by equation: its residual in that column */
    double *inverses;  /* likewise: minus the inverse mass of a free motion */
    double *probe;     /* rows for the motion at a single point */
    double *start;     /* of that */
    double *shifts;    /* delta t, by column */
    int struggles;
} hg_graded_tangent;

/* In scratch memory. */
hg_graded_tangent *hg_graded_tangent_new(const hg_graded *graded, const hg_tangent *tangent);

/* In the place of hg_tangent_expand. The series are those of z. */
double hg_graded_tangent_expand(hg_graded_tangent *self, double s, double rel_tol);

/* After hg_tangent_advance: goes back from z to delta y. */
void hg_graded_tangent_finish(const hg_graded_tangent *self, double s);

#endif
