/* Steps beside a switch at which a fractional power vanishes, as in the contact law of Hertz.
 *
 * A Taylor step covers a fifth of the way to such a point, so hundreds are needed. A polynomial
 * that is collocated at Chebyshev points covers most of it, and more as the power fades: the steps
 * form a graded mesh, whose last piece reaches the switch. Each is found by Picard's iteration,
 * checked by its last Chebyshev terms, and left in the place of the Taylor series. */
#ifndef HG_MOTION_GRADED_H
#define HG_MOTION_GRADED_H

#include "motion/geometry.h"
#include "motion/taylor.h"
#include "numerics/lobatto.h"

typedef struct {
    hg_taylor *taylor;
    hg_geometry *geometry;
    hg_lobatto grid;  /* filled at its first use */
    double *rows;     /* of the free motion, at the nodes */
    double *fits;     /* by equation: the series of its acceleration */
    double *gradient; /* of the switch */
    int surface;      /* that switch, if the planned step is graded; else -1 */
    bool slight;      /* it is limited by the power alone */
    double unit;      /* of the Taylor steps meanwhile */

    /* Learnt from the steps so far. */
    double *innermost; /* by switch: the length of a piece that touches it; 0 at first */
    double longest;    /* piece that the rest of the motion allows */
    int touches;       /* pieces in a row that have touched it */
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
    return graded != NULL && graded->surface >= 0;
}

static inline double *hg_node_row(double *rows, int row) {
    return &rows[row * HG_LOBATTO_ROOM];
}

/* hg_program_points at the nodes, with 0 for a power of a base that has passed zero. again says
 * that the times are those of the last call. */
void hg_graded_points(const hg_graded *graded, const hg_program *program, double *rows, bool again);

/* Sets the rows of the state at the nodes from those of the accelerations, and from its start,
 * whose entries are step apart. */
void hg_graded_integrate(const hg_graded *graded, const double *start, int step, double length,
                         double *rows);

#endif
