/* A trace on plain numbers, for holding it against the function that it came from. A point is a
 * value for each input. */
#ifndef HG_TRACE_TRIAL_H
#define HG_TRACE_TRIAL_H

#include "trace/trace.h"

/* Gives each row its value, NaN where that is not real. Row 0 gets 0. */
void hg_trace_values(const hg_recording *trace, const double *point, double *values);

static inline double hg_quantity_value(const double *values, hg_quantity term) {
    return term.row != 0 ? values[term.row] : term.number;
}

/* Whether the roots have the given values at a point, as far as rounding can tell. A value that is
 * not finite on either side is passed over. */
bool hg_trace_agrees(const hg_recording *trace, const hg_quantity *roots, int count,
                     const double *point, const double *given);

#endif
