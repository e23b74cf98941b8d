/* The cases into which its switches divide an expression, one after the other.
 *
 * A line is an atom that some switch compares with numbers, and a case is an open interval on each
 * line. An interval shrinks whenever a switch is met within it, so the cases need not be known
 * beforehand. Lines count as independent: a case may be one that cannot occur, but none is left
 * out. */
#ifndef HG_MODEL_CASES_H
#define HG_MODEL_CASES_H

#include "model/forms.h"

enum { HG_MAX_LINES = 12 };

typedef struct {
    int atom;
    hg_bounded low;
    hg_bounded high;
} hg_case_line;

typedef struct {
    hg_algebra *algebra;
    double span; /* t runs from 0 to this */
    hg_case_line lines[HG_MAX_LINES];
    int count;
} hg_cases;

/* The sign, in the present case, of a form that is no number; 0 if there are too many lines. */
int hg_sign_in_case(hg_cases *cases, hg_form form);

/* Likewise its nearest knot; NaN if it passes countless ones. */
double hg_knot_in_case(hg_cases *cases, const hg_spline *table, hg_form form);

/* False after the last. */
bool hg_next_case(hg_cases *cases);

#endif
