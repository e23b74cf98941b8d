/* The one form in which every method returns x(t): a Chebyshev series on each of a row of pieces.
 */
#ifndef HGOSC_MOTION_H
#define HGOSC_MOTION_H

#include <stddef.h>

enum { HG_MAX_PIECE_TERMS = 257 };

/* Piece p covers breaks[p] < t < breaks[p + 1] and holds the coefficients from starts[p] up to
 * starts[p + 1]: the same number for each coordinate, one coordinate after the other. */
typedef struct {
    int coordinates;
    size_t pieces;
    double *breaks;
    size_t *starts;
    double *coefficients;
    /* If decay > 0 the motion goes on as x(t + span) - centre = decay (x(t) - centre), where span
     * is the length of all the pieces: 1 for a periodic motion. With 0 it is known on the pieces
     * alone. */
    double decay;
    double centre;
    /* NULL, or by coordinate: the mean speed of an orbit with a drift. That times t is added to
     * all of the above. */
    double *trend;
} hg_motion;

/* Writes position, velocity and acceleration of all coordinates; any of them may be NULL. At a
 * break the later piece counts. Where the motion is not known the values are NaN. */
void hg_motion_eval(const hg_motion *motion, double t, double *x, double *v, double *a);

#endif
