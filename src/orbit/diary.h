/* The events of one run, and the quiet intervals between them. */
#ifndef HG_ORBIT_DIARY_H
#define HG_ORBIT_DIARY_H

#include "motion/flow.h"

#include <stdint.h>

typedef struct {
    uint64_t counts[HG_EVENT_RESET + 1];
    bool in_contact;
    unsigned char *slips; /* by slider: 1 if it reaches its lower limit, plus 2 for the upper */
    double start;
    double first; /* times of events; NaN before the first */
    double last;
    double first_weight;
    double weight; /* of the present interval */
    double best_score;
    double best_time;
} hg_diary;

/* For a flow that has just been started. slips may be NULL. */
hg_diary hg_diary_begin(const hg_model *model, const hg_flow *flow, unsigned char *slips);

/* After each step that has events. */
void hg_diary_note(const hg_model *model, const hg_flow *flow, hg_diary *diary);

/* Equal for runs with the same events. */
uint64_t hg_diary_pattern(const hg_diary *diary);

/* For a run over the span of an orbit: a start that is clearer of events, as a fraction of the span
 * after its own; or 0. */
double hg_diary_advice(const hg_diary *diary, double span);

#endif
