/* Steps beside a point at which a fractional power vanishes, as in the contact law of Hertz.
 *
 * A Taylor step covers a fifth of the way to such a point, so hundreds are needed. A polynomial
 * that is collocated at Chebyshev points covers most of it, and more as the power fades: the steps
 * form a graded mesh, whose last piece reaches the point. The point is a switch, or the zero of a
 * base that depends on time alone. */
#ifndef HG_MOTION_GRADED_H
#define HG_MOTION_GRADED_H

#include "motion/graded_piece.h"

typedef struct {
    hg_graded_piece piece;
    bool planned; /* the planned step is graded */
    int surface;  /* the switch beside it, or -1 */
    double exponent;
    bool slight; /* it is limited by the power alone */
    double unit; /* of the Taylor steps meanwhile */

    /* Learnt from the steps so far. */
    double *innermost; /* by surface, from -1: the length of a piece that touches it; 0 at first */
    double longest;    /* piece that the rest of the motion allows */
    int touches;       /* pieces in a row that have touched it */
    bool rising;       /* the motion has started there from rest, and has no scale of its own yet */
    size_t regime;     /* of the phase, at the last plan */
    size_t next_trial; /* after a failure */
    size_t patience;
} hg_graded;

/* In scratch memory. NULL if the model has no such power. */
hg_graded *hg_graded_new(hg_taylor *taylor, hg_geometry *geometry);

/* Forgets the past. */
void hg_graded_start(hg_graded *graded);

/* Plans the next step if it should be graded and can be. rel_tol is 0 for machine precision. */
bool hg_graded_plan(hg_graded *graded, double rel_tol);

static inline bool hg_is_graded(const hg_graded *graded) {
    return graded != NULL && graded->planned;
}

#endif
