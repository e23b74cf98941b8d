#include "methods/interval/trail.h"

#include <math.h>

enum { MOST_WINDOWS = 4000 }; /* in a cycle, times its unknowns */

static const double ROUGH = 1e-4;
static const double ENDLESS = 1e12;     /* a free motion that takes so long to turn never does */
static const double LEAST_RANGE = 1e-3; /* of an entry's scale: below it, the entry hardly moves */
/* Of the ranges: a motion has left a point at the first, and is back at the second. */
static const double AWAY = 0.3;
static const double BACK = 0.15;

hg_trail hg_trail_new(hg_frame *frame, hg_field *field, double period) {
    hg_march *const march = hg_march_new(frame, field);
    march->tol = ROUGH;
    march->longest = period > 0.0 ? period : ENDLESS;
    march->turnings = period == 0.0;
    return (hg_trail){.march = march,
                      .windows = HG_SCRATCH(frame->context, hg_interval *, MOST_WINDOWS + 2),
                      .shifts.states = frame->states,
                      .ranges = HG_SCRATCH(frame->context, double, frame->states)};
}

hg_trail_point hg_trail_point_new(const hg_trail *trail) {
    const hg_field *const field = trail->march->now->field;
    return (hg_trail_point){HG_SCRATCH(field->context, double, field->model->state_count + 1),
                            hg_regime_new(field->context, field->model), false};
}

void hg_take_point(hg_trail_point *point, const hg_interval *piece) {
    hg_copy(point->z, piece->z, piece->frame->states + 1);
    hg_regime_copy(piece->field->model, point->regime, piece->regime);
    point->marched = true;
}

hg_status hg_trail_start(hg_trail *trail, double t, const hg_trail_point *point) {
    trail->count = 0;
    trail->ahead = false;
    return hg_march_start(trail->march, t, point->z, point->marched ? &point->regime : NULL);
}

void hg_trail_clear(hg_trail *trail) {
    if (trail->ahead) {
        hg_interval *const first = trail->windows[0];
        trail->windows[0] = trail->windows[trail->count];
        trail->windows[trail->count] = first;
    }
    trail->count = 0;
}

static hg_interval *place_after_cycle(hg_trail *trail) {
    const hg_interval *const window = trail->march->window;
    if (trail->count == trail->room) {
        trail->windows[trail->room++] = hg_interval_new(window->frame, window->field, 0);
    }
    return trail->windows[trail->count];
}

/* Puts the next window after the cycle. */
static hg_status look_ahead(hg_trail *trail, double end) {
    const hg_interval *const window = trail->march->window;
    if (trail->count * window->frame->equations >= MOST_WINDOWS) {
        return hg_fail(window->frame->context, HG_LIMIT,
                       "One cycle of the motion takes more than %d intervals.", trail->count);
    }
    HG_TRY(hg_march_step(trail->march, end));
    hg_interval_cut(place_after_cycle(trail), window, 0.0, 1.0);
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

static const double *end_state(const hg_trail *trail) {
    return trail->ahead ? trail->windows[trail->count]->z : trail->march->now->state;
}

void hg_trail_end(const hg_trail *trail, hg_trail_point *point) {
    const hg_junction *const now = trail->march->now;
    if (trail->ahead) {
        hg_take_point(point, trail->windows[trail->count]);
        return;
    }
    hg_copy(point->z, now->state, now->frame->states);
    point->z[now->frame->states] = now->t;
    hg_regime_copy(now->field->model, point->regime, now->regime);
    point->marched = true;
}

/* A state, whose entries are step apart, less the start of the cycle and the nearest shift. It is
 * left in the frame's work space. */
static const double *offset_of(const hg_trail *trail, const double *state, int step) {
    const hg_frame *const frame = trail->march->now->frame;
    for (int i = 0; i < frame->states; i++) {
        frame->work[i] = state[i * step] - trail->windows[0]->z[i];
    }
    hg_reduce_by_shifts(&trail->shifts, frame->work, NULL);
    return frame->work;
}

/* Returns that of the first entry, before it is raised to the least. */
static double measure_ranges(const hg_trail *trail) {
    const hg_frame *const frame = trail->march->now->frame;
    double *const high = trail->ranges;
    double *const low = frame->work + frame->states;
    hg_copy(high, offset_of(trail, end_state(trail), 1), frame->states);
    hg_copy(low, high, frame->states);
    for (int at = 0; at < trail->count * HG_NODES; at++) {
        const double *const offset = offset_of(
            trail, hg_state_row(trail->windows[at / HG_NODES], 0) + at % HG_NODES, HG_NODES);
        for (int i = 0; i < frame->states; i++) {
            low[i] = offset[i] < low[i] ? offset[i] : low[i];
            high[i] = offset[i] > high[i] ? offset[i] : high[i];
        }
    }
    const double first = high[0] - low[0];
    for (int i = 0; i < frame->states; i++) {
        trail->ranges[i] = fmax(high[i] - low[i], LEAST_RANGE * frame->scales[i]);
    }
    return first;
}

static double distance_of(const hg_trail *trail, const double *state, int step) {
    const double *const offset = offset_of(trail, state, step);
    double distance = 0.0;
    for (int i = 0; i < trail->shifts.states; i++) {
        distance = fmax(distance, fabs(offset[i]) / trail->ranges[i]);
    }
    return distance;
}

double hg_trail_gap(const hg_trail *trail, double *range) {
    *range = measure_ranges(trail);
    return distance_of(trail, end_state(trail), 1);
}

/* Of the surfaces that end a window. A shift may change the side of a knot. */
static bool has_same_regime(const hg_interval *a, const hg_interval *b) {
    const hg_model *const model = a->field->model;
    bool same = true;
    for (int k = 0; k < model->surface_count; k++) {
        const hg_surface *const kind = &model->kinds[k];
        same = same && (a->regime.sides[k] == b->regime.sides[k] || kind->knot_row != NULL ||
                        !(kind->watched || kind->can_hold || kind->friction != NULL));
    }
    return same;
}

/* The node, counted through the windows, at which the motion is first back; -1 if it never is. */
static int find_return(const hg_trail *trail) {
    bool away = false;
    int best = -1;
    double least = BACK;
    for (int at = 0; at < trail->count * HG_NODES; at++) {
        const hg_interval *const window = trail->windows[at / HG_NODES];
        const double distance =
            distance_of(trail, hg_state_row(window, 0) + at % HG_NODES, HG_NODES);
        if (distance > AWAY && best >= 0) {
            return best;
        }
        away = away || distance > AWAY;
        if (away && distance < least && has_same_regime(window, trail->windows[0])) {
            least = distance;
            best = at;
        }
    }
    return -1;
}

/* The middle of the longest early window is far from the events. */
static void begin_calmly(hg_trail *trail) {
    int first = 0;
    for (int p = 1; p < trail->count / 4; p++) {
        first = hg_length_of(trail->windows[p]) > hg_length_of(trail->windows[first]) ? p : first;
    }
    trail->count -= first;
    for (int p = 0; p < trail->count; p++) {
        hg_interval *const dropped = trail->windows[p];
        trail->windows[p] = trail->windows[p + first];
        trail->windows[p + first] = dropped;
    }
    hg_interval_cut(trail->windows[0], trail->windows[0], 0.5, 1.0);
}

hg_status hg_trail_return(hg_trail *trail, int windows, bool to_start, bool *found) {
    const hg_junction *const now = trail->march->now;
    const double end = now->t + ENDLESS;
    for (; trail->count < windows && now->t < end; trail->count++) {
        HG_TRY(look_ahead(trail, end));
    }
    if (!(now->t < end)) {
        return hg_fail(now->field->context, HG_NO_OSCILLATION,
                       "The motion comes to rest, or to a uniform drift.");
    }
    if (!to_start) {
        begin_calmly(trail);
    }
    (void)measure_ranges(trail);
    const int node = find_return(trail);
    const double share = node >= 0 ? now->frame->s[node % HG_NODES] : 0.5;
    trail->count = node >= 0 ? node / HG_NODES + 1 : trail->count;
    hg_interval *const last = trail->windows[trail->count - 1];
    hg_interval_cut(place_after_cycle(trail), last, share, 1.0);
    hg_interval_cut(last, last, 0.0, share);
    last->ending = (hg_ending){.timing = HG_ENDS_FREELY, .watch.surface = -1};
    trail->ahead = true;
    *found = node >= 0;
    return HG_OK;
}

void hg_trail_lay(const hg_trail *trail, hg_row *row) {
    hg_field *const field = trail->march->window->field;
    row->jumper = trail->march->now->jumper;
    hg_row_insert(row, 0, hg_interval_new(row->frame, field, HG_FIRST_WEIGHTS));
    hg_copy(row->pieces[0]->z, end_state(trail), row->frame->states);
    row->pieces[0]->z[row->frame->states] =
        trail->ahead ? hg_start_of(trail->windows[trail->count]) : trail->march->now->t;
    for (int p = 0; p < trail->count; p++) {
        hg_row_insert(row, p, hg_interval_new(row->frame, field, HG_NODES));
        hg_interval_cut(row->pieces[p], trail->windows[p], 0.0, 1.0);
    }
    hg_ending *const last = &row->pieces[row->count - 1]->ending;
    last->timing =
        last->timing == HG_ENDS_IN_STEP || !trail->ahead ? HG_ENDS_ON_TIME : last->timing;
    last->watch.surface = last->timing == HG_ENDS_ON_TIME ? -1 : last->watch.surface;
}
