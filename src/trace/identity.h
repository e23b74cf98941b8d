/* Which rates are states under another spelling, as m*y(2)/m is. */
#ifndef HG_TRACE_IDENTITY_H
#define HG_TRACE_IDENTITY_H

#include "trace/trace.h"

/* For each term, the row of the input that it equals, or 0. */
int *hg_equal_inputs(const hg_recording *trace, const hg_quantity *terms, int count);

#endif
