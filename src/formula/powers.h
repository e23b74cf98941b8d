/* Short Chebyshev series as polynomials that a person can read. */
#ifndef HG_FORMULA_POWERS_H
#define HG_FORMULA_POWERS_H

#include "formula/pieces.h"

/* Turns the Chebyshev series into powers, if all are short, and leaves out what is negligible.
 * Returns the largest sum of the sizes of a piece's terms, or 0 if it did nothing. */
double hg_use_powers(hg_context *context, hg_piecewise_form *form, double negligible);

#endif
