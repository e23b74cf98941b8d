/* Collocation on 0 <= s <= 1 at the right Radau points, which damps whatever is too fast for it.
 *
 * This is the method Radau IIA; see Hairer and Wanner (1999). */
#ifndef HG_NUMERICS_RADAU_H
#define HG_NUMERICS_RADAU_H

#include "base/context.h"

/* Even, so that all eigenvalues come in pairs. The points are 0 and then the stages. */
enum { HG_STAGES = 10, HG_RADAU_POINTS = HG_STAGES + 1 };

typedef struct {
    double points[HG_RADAU_POINTS];
    double integral[HG_STAGES][HG_STAGES]; /* A: from rates at the stages to their integrals */
    /* A = from_modes D to_modes, where D multiplies modes 2 k and 2 k + 1, as the parts of a
     * complex number, by real[k] + i imag[k]. */
    double from_modes[HG_STAGES][HG_STAGES];
    double to_modes[HG_STAGES][HG_STAGES];
    double real[HG_STAGES / 2];
    double imag[HG_STAGES / 2];
    double to_chebyshev[HG_RADAU_POINTS][HG_RADAU_POINTS]; /* a series for each point */
    double to_powers[HG_RADAU_POINTS][HG_RADAU_POINTS];    /* of s, for each term of that */
} hg_radau;

void hg_radau_init(hg_context *context, hg_radau *radau);

/* The powers of s through values at the points. Returns the size of the last Chebyshev terms,
 * which is more than the points fail to resolve. */
double hg_radau_fit(const hg_radau *radau, const double *values, double *powers);

/* The value at 0 of the polynomial through values at the stages alone. */
double hg_radau_extrapolate(const hg_radau *radau, const double *values);

#endif
