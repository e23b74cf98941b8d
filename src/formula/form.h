/* The shortest form in which one coordinate of a solution can be written. */
#ifndef HG_FORMULA_FORM_H
#define HG_FORMULA_FORM_H

#include "formula/pieces.h"

/* In scratch memory. The error may be tol times half the range, or slack if that is more. */
hg_status hg_find_form(hg_context *context, const hg_solution *solution, int coordinate, double tol,
                       double slack, hg_piecewise_form *form);

#endif
