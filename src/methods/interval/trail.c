#include "methods/interval/trail.h"

#include <math.h>

enum { MOST_WINDOWS = 4000 }; /* in a cycle, times its unknowns */

static const double ROUGH = 1e-4;
static const double ENDLESS = 1e12;     /* a free motion that takes so long to turn never does */
static const double LEAST_RANGE = 1e-3; /* of an entry's scale: below it, the entry hardly moves */

hg_trail hg_trail_new(hg_frame *frame, hg_field *field, double period) {
    hg_march *const march = hg_march_new(frame, field);
    march->tol = ROUGH;
    march->longest = period > 0.0 ? period : ENDLESS;
    march->turnings = period == 0.0;
    return (hg_trail){.march = march,
                      .windows = HG_SCRATCH(frame->context, hg_interval *, MOST_WINDOWS + 1)};
}

hg_status hg_trail_start(hg_trail *trail, double t, const double *state) {
    trail->count = 0;
    trail->ahead = false;
    return hg_march_start(trail->march, t, state);
}

void hg_trail_clear(hg_trail *trail) {
    if (trail->ahead) {
        hg_interval *const first = trail->windows[0];
        trail->windows[0] = trail->windows[trail->count];
        trail->windows[trail->count] = first;
    }
    trail->count = 0;
}

/* Puts the next window after the cycle. */
static hg_status look_ahead(hg_trail *trail, double end) {
    const hg_interval *const window = trail->march->window;
    if (trail->count * window->frame->equations >= MOST_WINDOWS) {
        return hg_fail(window->frame->context, HG_LIMIT,
                       "One cycle of the motion takes more than %d intervals.", trail->count);
    }
    HG_TRY(hg_march_step(trail->march, end));
    if (trail->count == trail->room) {
        trail->windows[trail->room++] = hg_interval_new(window->frame, window->field, 0);
    }
    hg_interval_cut(trail->windows[trail->count], window, 0.0, 1.0);
    return HG_OK;
}

hg_status hg_trail_span(hg_trail *trail, double span) {
    const double end = trail->march->now->t + span;
    for (; trail->march->now->t < end; trail->count++) {
        HG_TRY(look_ahead(trail, end));
    }
    return HG_OK;
}

/* Whether a reset between two windows has thrown the first entry back, which makes two turns at
 * once. */
static bool is_thrown_back(const hg_interval *before, const hg_interval *after) {
    const double way = before->arrival[0] - before->z[0];
    return before->ending.jumps != NULL && before->field->model->reset_count > 0 &&
           (after->z[0] - before->arrival[0]) * way < -ROUGH * way * way;
}

hg_status hg_trail_turn(hg_trail *trail, hg_side side) {
    const hg_field *const field = trail->march->window->field;
    const int k = field->model->turning_switch;
    const double end = trail->march->now->t + ENDLESS;
    for (trail->count += trail->ahead; trail->march->now->t < end; trail->count++) {
        trail->ahead = false;
        HG_TRY(look_ahead(trail, end));
        const hg_side now = trail->windows[trail->count]->regime.sides[k];
        const hg_side before =
            trail->count > 0 ? trail->windows[trail->count - 1]->regime.sides[k] : now;
        const bool thrown =
            trail->count > 0 && now == before &&
            is_thrown_back(trail->windows[trail->count - 1], trail->windows[trail->count]);
        if (thrown || (now != before && (side == HG_ON_SURFACE || before == side))) {
            trail->ahead = true;
            return HG_OK;
        }
    }
    return hg_fail(field->context, HG_NO_OSCILLATION, "The motion comes to rest, or drifts away.");
}

void hg_trail_end(const hg_trail *trail, double *z) {
    const hg_junction *const now = trail->march->now;
    const int states = now->frame->states;
    hg_copy(z, trail->ahead ? trail->windows[trail->count]->z : now->state, states);
    z[states] = trail->ahead ? hg_start_of(trail->windows[trail->count]) : now->t;
}

double hg_trail_gap(const hg_trail *trail, double *range) {
    const hg_frame *const frame = trail->march->now->frame;
    double *const end = frame->work;
    hg_trail_end(trail, end);
    double gap = 0.0;
    for (int i = frame->states - 1; i >= 0; i--) {
        double low = end[i];
        double high = end[i];
        for (int p = 0; p < trail->count; p++) {
            const double *const values = hg_state_row(trail->windows[p], i);
            for (int j = 0; j < HG_NODES; j++) {
                low = values[j] < low ? values[j] : low;
                high = values[j] > high ? values[j] : high;
            }
        }
        *range = high - low;
        gap = fmax(gap, fabs(end[i] - trail->windows[0]->z[i]) /
                            fmax(*range, LEAST_RANGE * frame->scales[i]));
    }
    return gap;
}

void hg_trail_lay(const hg_trail *trail, hg_row *row) {
    hg_field *const field = trail->march->window->field;
    row->jumper = trail->march->now->jumper;
    hg_row_insert(row, 0, hg_interval_new(row->frame, field, HG_FIRST_WEIGHTS));
    hg_trail_end(trail, row->pieces[0]->z);
    for (int p = 0; p < trail->count; p++) {
        hg_row_insert(row, p, hg_interval_new(row->frame, field, HG_NODES));
        hg_interval_cut(row->pieces[p], trail->windows[p], 0.0, 1.0);
    }
    hg_ending *const last = &row->pieces[row->count - 1]->ending;
    last->timing =
        last->timing == HG_ENDS_IN_STEP || !trail->ahead ? HG_ENDS_ON_TIME : last->timing;
    last->watch.surface = last->timing == HG_ENDS_ON_TIME ? -1 : last->watch.surface;
}
