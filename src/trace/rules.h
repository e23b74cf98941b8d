/* Operations on terms. Each is listed only if nothing simpler is equal to it. So A*y shows which
 * rates are states, and a chain of branches stays one condition. */
#ifndef HG_TRACE_RULES_H
#define HG_TRACE_RULES_H

#include "trace/trace.h"

/* The operands of and, or and not, and the first of a choice, are conditions, or else 0 or 1. */
hg_quantity hg_do3(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b, hg_quantity c);

static inline hg_quantity hg_do(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b) {
    return hg_do3(trace, act, a, b, hg_plain(0.0));
}

static inline hg_quantity hg_do1(hg_recording *trace, hg_act act, hg_quantity a) {
    return hg_do(trace, act, a, hg_plain(0.0));
}

static inline hg_quantity hg_ifelse(hg_recording *trace, hg_quantity condition, hg_quantity a,
                                    hg_quantity b) {
    return hg_do3(trace, HG_ACT_CHOOSE, condition, a, b);
}

/* Joins one or more terms in pairs, which keeps a sum shallow. They are overwritten. */
hg_quantity hg_join(hg_recording *trace, hg_act act, hg_quantity *terms, int count);

/* The condition under which a term is NaN. It becomes what it is otherwise. */
hg_quantity hg_open_gap(const hg_recording *trace, hg_quantity *term);

#endif
