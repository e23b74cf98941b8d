/* Building a motion, in kept memory, and reading its pieces. */
#ifndef HG_NUMERICS_MOTION_H
#define HG_NUMERICS_MOTION_H

#include "base/context.h"
#include "hgosc/motion.h"

static inline int hg_motion_terms(const hg_motion *motion, size_t piece) {
    return (int)(motion->starts[piece + 1] - motion->starts[piece]) / motion->coordinates;
}

/* The hg_motion_terms Chebyshev coefficients of one coordinate. */
static inline const double *hg_motion_series(const hg_motion *motion, size_t piece,
                                             int coordinate) {
    const int offset = coordinate * hg_motion_terms(motion, piece);
    return &motion->coefficients[motion->starts[piece] + (size_t)offset];
}

void hg_motion_begin(hg_context *context, hg_motion *motion, int coordinates, double start,
                     double decay);

/* Adds a piece that ends at end, with terms Chebyshev coefficients for each coordinate; coordinate
 * i starts at coefficients[i * stride]. A piece without length is skipped. Velocity and
 * acceleration come by differentiation, so on short pieces make x by integration, not by sampling.
 */
void hg_motion_add(hg_context *context, hg_motion *motion, double end, const double *coefficients,
                   int terms, int stride);

enum { HG_TAYLOR_TERMS = 21 };

/* The same from at most so many powers of s, which runs from 0 to 1 over the piece. */
void hg_motion_add_taylor(hg_context *context, hg_motion *motion, double end, const double *powers,
                          int terms, int stride);

/* Appends the motion so far, which has one coordinate, backward in time. */
void hg_motion_mirror(hg_context *context, hg_motion *motion);

/* Makes a trend of these speeds, which are taken out of the pieces if they are in them, and else
 * added to the motion. A motion without pieces is left alone. */
void hg_motion_add_trend(hg_context *context, hg_motion *motion, const double *speeds,
                         bool in_pieces);

/* Frees the pieces and leaves an empty motion. */
void hg_motion_discard(hg_context *context, hg_motion *motion);

/* hg_motion_add for a series made for this length, which the rounding of a short piece's ends
 * changes. The series is scaled in place, so that its speed stays. */
void hg_motion_add_rounded(hg_context *context, hg_motion *motion, double end, double length,
                           double *coefficients, int terms);

#endif
