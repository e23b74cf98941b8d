/* One piece of a graded mesh: a polynomial that is collocated at Chebyshev points, found by
 * Picard's iteration and checked by its last Chebyshev terms.
 *
 * With coupled masses or held surfaces, each iteration is also a step of the chord method for the
 * accelerations and reactions, with the matrix of the start. */
#ifndef HG_MOTION_GRADED_PIECE_H
#define HG_MOTION_GRADED_PIECE_H

#include "motion/geometry.h"
#include "motion/taylor.h"
#include "numerics/lobatto.h"

typedef struct {
    hg_taylor *taylor;
    hg_geometry *geometry;
    hg_lobatto grid;  /* filled at its first use */
    double *rows;     /* of the motion, at the nodes */
    double *fits;     /* by unknown: its residual, and at last the series of an acceleration */
    double *gradient; /* of the switch */
    double speed;     /* across it */
    double length;
} hg_graded_piece;

/* In scratch memory. */
void hg_piece_init(hg_graded_piece *piece, hg_taylor *taylor, hg_geometry *geometry);

/* Collocates, once the first terms of the motion have been expanded. surface is the switch beside
 * the piece, or -1. False if the iteration does not converge. */
bool hg_piece_solve(hg_graded_piece *piece, int surface, double length, double tolerance);

/* After that: returns the worst error of a velocity, and sets the most that one changes. Both are
 * over its size. */
double hg_piece_fit(const hg_graded_piece *piece, double *change);

/* After that: puts the polynomials in the place of the Taylor series. False if a surface or a
 * reaction is too little resolved to be watched. */
bool hg_piece_adopt(const hg_graded_piece *piece, int surface, bool touches);

static inline double *hg_node_row(double *rows, int row) {
    return &rows[row * HG_LOBATTO_ROOM];
}

/* hg_program_points at the nodes, with 0 for a power of a base that has passed zero. again says
 * that the times are those of the last call. */
void hg_piece_points(const hg_graded_piece *piece, const hg_program *program, double *rows,
                     bool again);

/* Sets the rows of the state at the nodes from those of the accelerations, and from its start. */
void hg_piece_integrate(const hg_graded_piece *piece, const double *start, double length,
                        double *rows);

#endif
