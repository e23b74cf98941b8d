#include "motion/margins.h"

#include "motion/parts.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

static const double SMALL = 0.01; /* of its watch: once the list is half full, no others join */

hg_margins hg_margins_new(hg_context *context, int capacity) {
    return (hg_margins){.list = HG_SCRATCH(context, hg_event_margin, capacity),
                        .capacity = capacity};
}

static bool are_alike(const hg_event_margin *a, const hg_event_margin *b) {
    return a->kind == b->kind && a->surface == b->surface && a->side == b->side &&
           a->exit == b->exit && a->climbs == b->climbs;
}

void hg_add_margin(hg_margins *margins, hg_event_margin margin) {
    if (margins->count < margins->capacity &&
        (margins->like == NULL || are_alike(&margin, margins->like))) {
        margins->list[margins->count++] = margin;
    }
}

const hg_event_margin *hg_find_margin(const hg_margins *margins, const hg_event_margin *like) {
    const hg_event_margin *best = NULL;
    for (int k = 0; k < margins->count; k++) {
        const hg_event_margin *const margin = &margins->list[k];
        if (are_alike(margin, like) &&
            (best == NULL || fabs(margin->phase - like->phase) < fabs(best->phase - like->phase))) {
            best = margin;
        }
    }
    return best;
}

/* A step, with what was known before it was taken. */
typedef struct {
    hg_margins *margins;
    const hg_flow *flow;
    hg_watch *watches;
    int count;
    hg_side *sides;
    bool *crossed; /* by surface, at its start */
    bool after_event;
    double planned;
    double start; /* of the run */
    double span;
} step;

static void note(const step *s, const hg_watch *watch, hg_margin_kind kind, double at,
                 double value) {
    double size = fabs(watch->series.offset);
    for (int k = 0; k <= HG_DEGREE; k++) {
        size += fabs(watch->c[k]);
    }
    if (2 * s->margins->count < s->margins->capacity || value < SMALL * size) {
        const double phase = (s->flow->step_start + at * s->planned - s->start) / s->span;
        hg_add_margin(s->margins, (hg_event_margin){kind, watch->surface, s->sides[watch->surface],
                                                    watch->exit, watch->climbs, phase, value});
    }
}

/* The slope is followed from each change of its sign to the next. */
static void note_dips(const step *s, const hg_watch *watch, double end) {
    double slope[HG_DEGREE]; /* from at on, and turned so that it begins positive */
    bool falls = false;
    double at = 0.0;
    for (int k = 0; k < HG_DEGREE; k++) {
        slope[k] = (k + 1) * watch->c[k + 1];
    }
    for (int turn = 0; turn < HG_DEGREE; turn++) {
        const double way = hg_polynomial_first_root(slope, HG_DEGREE - 1, end - at, 0.0);
        if (way > end - at) {
            return;
        }
        at += way;
        if (falls && way > 0.0) {
            note(s, watch, HG_MARGIN_DIP, at, hg_polynomial_value(watch->c, HG_DEGREE, at));
        }
        falls = !falls;
        for (int k = 0; k < HG_DEGREE; k++) { /* Horner's shift */
            for (int j = HG_DEGREE - 2; j >= k; j--) {
                slope[j] += way * slope[j + 1];
            }
            slope[k] = k == 0 && way > 0.0 ? 0.0 : -slope[k];
        }
    }
}

static void note_watch(const step *s, const hg_watch *watch) {
    const hg_flow *const flow = s->flow;
    const double end = flow->step_length / s->planned;
    if (s->margins->like == NULL || s->margins->like->kind == HG_MARGIN_DIP) {
        note_dips(s, watch, end);
    }
    if (s->crossed[watch->surface] && !watch->climbs) {
        note(s, watch, HG_MARGIN_DEPARTURE, 0.0, watch->c[1] / s->planned);
    } else if (s->after_event && watch->c[0] > 0.0) {
        note(s, watch, HG_MARGIN_AFTER, 0.0, watch->c[0]);
    }
    if (flow->event_count == 0) {
        return;
    }
    bool own = false;
    for (int e = 0; e < flow->event_count; e++) {
        own = own || flow->events[e].surface == watch->surface;
    }
    const double slope = hg_polynomial_slope(watch->c, HG_DEGREE, end) / s->planned;
    const double value = hg_polynomial_value(watch->c, HG_DEGREE, end);
    /* An event of its own may also be a jump that another surface has caused. */
    const bool reached = own && fabs(value) <= -1e-6 * slope * s->planned;
    if (slope < 0.0) {
        note(s, watch, reached ? HG_MARGIN_ARRIVAL : HG_MARGIN_BEFORE, end,
             reached ? slope * slope : value);
    }
}

static void prepare(step *s) {
    const hg_flow *const flow = s->flow;
    const hg_watcher *const watcher = &flow->parts->watcher;
    const int surfaces = flow->parts->phase->model->surface_count;
    s->count = 0;
    for (int w = 0; w < watcher->count; w++) {
        if (s->margins->like == NULL || s->margins->like->surface == watcher->watches[w].surface) {
            s->watches[s->count++] = watcher->watches[w];
        }
    }
    memcpy(s->sides, flow->sides, (size_t)surfaces * sizeof *s->sides);
    memset(s->crossed, 0, (size_t)surfaces * sizeof *s->crossed);
    for (int e = 0; e < flow->event_count; e++) {
        s->crossed[flow->events[e].surface] |= flow->events[e].kind == HG_EVENT_CROSS;
    }
    s->after_event = flow->event_count > 0;
    s->planned = hg_planned_step(flow->parts->taylor);
}

hg_status hg_run_for_margins(hg_flow *flow, double end, int most_steps, hg_margins *margins) {
    hg_context *const context = flow->parts->phase->context;
    const int surfaces = flow->parts->phase->model->surface_count;
    const hg_mark mark = hg_scratch_mark(context);
    step s = {.margins = margins,
              .flow = flow,
              .watches = HG_SCRATCH(context, hg_watch, 2 * surfaces),
              .sides = HG_SCRATCH(context, hg_side, surfaces),
              .crossed = HG_SCRATCH(context, bool, surfaces),
              .start = flow->t,
              .span = end - flow->t};
    hg_status status = HG_OK;
    margins->count = 0;
    for (int steps = 0; flow->t < end && status == HG_OK; steps++) {
        prepare(&s);
        status = steps < most_steps ? hg_flow_step(flow, end) : HG_LIMIT;
        for (int w = 0; w < s.count && status == HG_OK; w++) {
            note_watch(&s, &s.watches[w]);
        }
    }
    hg_release(context, mark);
    return status;
}
