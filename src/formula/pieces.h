/* One coordinate of a solution, as the pieces that are to be written. */
#ifndef HG_FORMULA_PIECES_H
#define HG_FORMULA_PIECES_H

#include "base/text.h"
#include "hgosc/formula.h"

enum { HG_MOST_POWERS = 10 };

typedef struct {
    double start;
    double end;
    /* Either waves, or the coefficients of a Chebyshev series, or those of powers. */
    const hg_term *waves;
    const double *series;
    int count;
    const double *powers; /* of t - origin */
    double origin;
} hg_form_piece;

typedef struct {
    hg_form_piece *pieces;
    int count;
    bool chebyshev;
    bool fitted; /* it approximates the solution, rather than being its definition */
    int digits;  /* that the factors need */
    double error;
} hg_piecewise_form;

#endif
