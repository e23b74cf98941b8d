#include "orbit/diary.h"

#include <math.h>
#include <string.h>

enum { PATTERN_BITS = 20 };

static const double LEAST_CLEARANCE = 0.3; /* of the best that a section could have */
static const double HELD_WEIGHT = 1e-3;    /* of time spent stuck or in contact */

static void note_sides(const hg_model *model, const hg_flow *flow, hg_diary *diary) {
    diary->weight = 1.0;
    for (int k = 0; k < model->surface_count; k++) {
        if (flow->sides[k] == HG_SLIDING) {
            const int slider = hg_slider_entry(model, k);
            if (slider >= 0 && diary->slips != NULL) {
                const int j = slider - (model->state_count - model->slider_count);
                const int partner = model->sliders[j].partner;
                diary->slips[j] |= partner != 0 ? 3 : (flow->state[slider] > 0.0 ? 2 : 1);
                diary->slips[j + partner] = diary->slips[j];
            }
            diary->weight *= HELD_WEIGHT;
            diary->in_contact = diary->in_contact || hg_is_struck(model, k) ||
                                model->kinds[k].resets || model->kinds[k].owner >= 0;
        }
    }
}

void hg_diary_note(const hg_model *model, const hg_flow *flow, hg_diary *diary) {
    bool any = false;
    for (int e = 0; e < flow->event_count; e++) {
        const int k = flow->events[e].surface;
        if (k < model->switch_count || k >= model->tape.switch_count ||
            hg_is_of_friction(model, k) || flow->events[e].kind == HG_EVENT_RESET) {
            diary->counts[flow->events[e].kind]++;
            any = true;
        }
    }
    if (!any) {
        return;
    }
    const double score = (flow->t - diary->last) * diary->weight;
    if (score > diary->best_score) {
        diary->best_score = score;
        diary->best_time = 0.5 * (diary->last + flow->t);
    }
    diary->first = isnan(diary->first) ? flow->t : diary->first;
    diary->last = flow->t;
    note_sides(model, flow, diary);
}

hg_diary hg_diary_begin(const hg_model *model, const hg_flow *flow, unsigned char *slips) {
    hg_diary diary = {.slips = slips, .start = flow->t, .first = NAN, .last = NAN};
    if (slips != NULL) {
        memset(slips, 0, (size_t)model->slider_count);
    }
    note_sides(model, flow, &diary);
    diary.first_weight = diary.weight;
    hg_diary_note(model, flow, &diary);
    return diary;
}

/* Releases are counted rather than captures, which a start just off its surface would add. The
 * number of impacts before a lasting contact is infinite, whatever the integrator has resolved. */
uint64_t hg_diary_pattern(const hg_diary *diary) {
    const uint64_t releases = diary->counts[HG_EVENT_SLIP] + diary->counts[HG_EVENT_LEAVE];
    const uint64_t impacts =
        diary->in_contact ? 0 : diary->counts[HG_EVENT_IMPACT] + diary->counts[HG_EVENT_RESET];
    return diary->counts[HG_EVENT_CROSS] + ((impacts + (releases << PATTERN_BITS)) << PATTERN_BITS);
}

/* The interval around the section is made of the two ends of the run. */
double hg_diary_advice(const hg_diary *diary, double span) {
    if (isnan(diary->first)) {
        return 0.0;
    }
    const double start = diary->start;
    const double before = start + span - diary->last;
    const double after = diary->first - start;
    const double weight = fmin(diary->first_weight, diary->weight);
    const double own_score = (before + after) * weight;
    if (2.0 * fmin(before, after) * weight >=
        LEAST_CLEARANCE * fmax(own_score, diary->best_score)) {
        return 0.0;
    }
    const double offset =
        own_score >= diary->best_score ? 0.5 * (after - before) : diary->best_time - start;
    return offset / span + (offset < 0.0);
}
