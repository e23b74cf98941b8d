#ifndef HG_SOLVE_SOLVE_H
#define HG_SOLVE_SOLVE_H

#include "orbit/period.h"

/* hg_solve, with the exact period if it has been found already. known may be NULL; if its start is
 * NaN, it is that of the orbit through the guess. */
hg_status hg_solve_knowing(hg_context *context, const hg_model *model, const double *parameters,
                           const hg_options *options, const hg_period *known,
                           hg_solution *solution);

#endif
