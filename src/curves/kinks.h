/* Whether the equations have a corner or a jump at a state, however small. */
#ifndef HG_CURVES_KINKS_H
#define HG_CURVES_KINKS_H

#include "orbit/equations.h"

/* Whether a switch or a root holds the state, so that there can be one. */
bool hg_may_have_kinks(const hg_model *model);

/* lengths has a typical size for each entry of the state. */
bool hg_has_kink_at(hg_context *context, const hg_equations *equations, double t,
                    const double *state, const double *lengths);

#endif
