/* Conditions for the places where a function has no real value. */
#ifndef HG_TRACE_DOMAIN_H
#define HG_TRACE_DOMAIN_H

#include "trace/trace.h"

/* The condition narrowed to where it holds by more than rounding. It is 0 if it can hold only where
 * two compared values are equal, as where neither x > 0 nor x < 0. */
hg_quantity hg_surely(hg_recording *trace, hg_quantity condition);

/* The condition under which a root, a logarithm or the like makes the host's value complex. */
hg_quantity hg_turns_complex(hg_recording *trace, hg_quantity value);

#endif
