#include "motion/watch.h"

#include "motion/grip_watch.h"
#include "numerics/polynomial.h"
#include "numerics/precision.h"

#include <float.h>
#include <math.h>

static const double UNDERFLOW_LEVEL = DBL_MIN / DBL_EPSILON;

/* A term this small beside its whole series is rounding; the second serves an indecisive surface.
 */
static const double TERM_NOISE = 1e-14;
static const double INDECISIVE_NOISE = 1e-7;
/* Of the longest step: within a shorter one, no motion at all need mean nothing. */
static const double TELLING_STEP = 0.01;
/* Of the largest speed: what the rounding of contact forces leaves of a speed that they hold. */
static const double HELD_SPEED = 1e-12;
/* A motion that has been at rest counts as moving this share of its offset in a step. */
static const double LEAST_TRAVEL = 1e-3;

hg_watcher hg_watcher_new(hg_geometry *geometry, const hg_taylor *taylor) {
    hg_phase *const phase = geometry->phase;
    const hg_model *const model = phase->model;
    /* A sliding switch and a row of knots have two, and one is spare. */
    const int most = model->surface_count + model->holding_count + model->tape.knot_row_count + 1;
    return (hg_watcher){.phase = phase,
                        .geometry = geometry,
                        .taylor = taylor,
                        .poles = HG_SCRATCH(phase->context, hg_pole, model->surface_count),
                        .watches = HG_SCRATCH(phase->context, hg_watch, most)};
}

static int order_of(const hg_watcher *watcher, int surface) {
    return watcher->phase->model->kinds[surface].order;
}

/* The rounding error in term k of a surface's own series, from that of the state. */
static double inherited_noise(hg_watcher *watcher, int surface, int k) {
    if (k == 0) {
        return hg_surface_noise(watcher->geometry, surface);
    }
    const double step = hg_planned_step(watcher->taylor);
    if (k == 1 && order_of(watcher, surface) == 2) {
        return step * hg_surface_speed_noise(watcher->geometry, surface);
    }
    return hg_surface_inherits(watcher->geometry, surface, hg_series(watcher->taylor, HG_ROW_X) + k,
                               HG_STRIDE) *
           pow(watcher->taylor->reach, k);
}

static bool is_noise(hg_watcher *watcher, const hg_watch *watch, int k, bool reaction) {
    const double size = fabs(watch->c[k]);
    const bool indecisive = watcher->phase->notes[watch->surface].visits >= HG_INDECISIVE_VISITS;
    double noise = (indecisive ? INDECISIVE_NOISE : TERM_NOISE) *
                   (hg_terms_size(watch->c) + fabs(watch->series.offset) * (k == 0));
    if (!watcher->phase->model->autonomous && k < HG_DEGREE) {
        const double jitter =
            DBL_EPSILON * fabs(watcher->phase->t) / hg_planned_step(watcher->taylor);
        noise += 4.0 * jitter * (k + 1) * fabs(watch->c[k + 1]);
    }
    return size <= noise || (!reaction && size <= inherited_noise(watcher, watch->surface, k));
}

/* The first term, up to last, that is more than rounding; those before it are set to zero. A
 * positive term is taken as it stands unless either_sign. -1 if there is none. */
static int leading_term(hg_watcher *watcher, hg_watch *watch, int last, bool either_sign,
                        bool reaction) {
    const int pinned = reaction || watch->climbs ? 0 : watcher->phase->notes[watch->surface].pinned;
    for (int k = 0; k <= last; k++) {
        const double term = watch->c[k];
        if (k >= pinned && term != 0.0 &&
            ((term > 0.0 && !either_sign) || !is_noise(watcher, watch, k, reaction))) {
            return k;
        }
        watch->c[k] = 0.0;
    }
    return -1;
}

/* Fills the next watch with scale * row + offset, over the whole step. */
static hg_watch *fill(hg_watcher *watcher, int surface, hg_operand series, hg_side exit) {
    hg_watch *const watch = &watcher->watches[watcher->count];
    hg_step_terms(watcher->taylor, series, watch->c);
    watch->surface = surface;
    watch->exit = exit;
    watch->climbs = false;
    watch->start = watch->c[0];
    watch->series = series;
    return watch;
}

/* A quick test that spares most steps the two below. */
static bool starts_near_zero(const hg_phase *phase, const hg_watch *watch) {
    const double *const largest = phase->largest;
    return fabs(watch->c[0]) + fabs(watch->c[1]) <=
           HG_CLEAR_OF_ZERO * (fabs(watch->series.offset) + largest[HG_POSITIONS] +
                               largest[HG_VELOCITIES] + largest[HG_FIRST_ORDER]);
}

/* A body at rest on a barrier, but for rounding, touches it even while something else holds it. */
static bool touches_barrier(hg_watcher *watcher, const hg_watch *watch) {
    const int k = watch->surface;
    return hg_is_struck(watcher->phase->model, k) &&
           fabs(watch->c[0]) <= hg_surface_rounding(watcher->geometry, k) &&
           fabs(hg_surface_speed(watcher->geometry, k)) <=
               hg_surface_speed_noise(watcher->geometry, k);
}

/* Whether a full step stays within rounding of the surface, as when the motion dies out on it. Then
 * neither side can be told from the other. */
static bool is_lost_in_rounding(hg_watcher *watcher, const hg_watch *watch, bool reaction) {
    if (watcher->phase->steps == 0 ||
        hg_planned_step(watcher->taylor) < TELLING_STEP * watcher->phase->longest) {
        return false;
    }
    double rounding = reaction ? HG_ROUNDING * fabs(watch->series.offset)
                               : hg_surface_rounding(watcher->geometry, watch->surface);
    if (watcher->phase->model->kinds[watch->surface].only_watches) {
        /* At such speeds a step hardly changes the positions. */
        const double time = hg_planned_step(watcher->taylor) / (16.0 * HG_ROUNDING);
        rounding += hg_surface_response(watcher->geometry, watch->surface, 0.0, time, 0.0);
    }
    return hg_terms_size(watch->c) <= rounding + UNDERFLOW_LEVEL;
}

/* Whether a barrier that is touched at no speed stays so, for all that can be told. The terms that
 * are only the rounding of other contacts' forces are set to zero. */
static bool is_idle(hg_watcher *watcher, hg_watch *watch) {
    const hg_taylor *const taylor = watcher->taylor;
    const hg_note *const note = &watcher->phase->notes[watch->surface];
    if (!hg_is_struck(watcher->phase->model, watch->surface) || note->pinned < 2) {
        return false;
    }
    double noise = (note->visits >= HG_INDECISIVE_VISITS ? INDECISIVE_NOISE : TERM_NOISE) *
                   hg_planned_step(taylor) * hg_planned_step(taylor);
    for (int k = 2; k <= HG_DEGREE; k++) {
        const double size = fabs(watch->c[k]);
        if (size > 0.0 && size > noise * hg_cancelling_forces(taylor, watch->surface, k - 2) +
                                     inherited_noise(watcher, watch->surface, k)) {
            return false;
        }
        watch->c[k] = 0.0;
        noise *= taylor->reach;
    }
    return true;
}

static hg_violation watch_positive(hg_watcher *watcher, int surface, hg_operand series,
                                   hg_side exit, bool reaction) {
    hg_watch *const watch = fill(watcher, surface, series, exit);
    const bool near = starts_near_zero(watcher->phase, watch);
    if (near && !reaction && touches_barrier(watcher, watch)) {
        watcher->phase->notes[surface].pinned = 2;
    }
    watcher->phase->idle[surface] = !reaction && is_idle(watcher, watch);
    if (watcher->phase->idle[surface] || (near && is_lost_in_rounding(watcher, watch, reaction))) {
        return HG_NO_VIOLATION;
    }
    watcher->count++;
    const int k = leading_term(watcher, watch, HG_DEGREE, false, reaction);
    if (k < 0 || watch->c[k] > 0.0) {
        return HG_NO_VIOLATION;
    }
    const int order = reaction ? order_of(watcher, surface) : k;
    return (hg_violation){surface, order, exit, watch->c[k] / hg_terms_size(watch->c), false};
}

/* A surface that should stay zero up to term last. */
static hg_violation watch_zero(hg_watcher *watcher, int surface, int last) {
    hg_watch *const watch =
        fill(watcher, surface, *hg_surface_series(watcher->taylor, surface), HG_ABOVE);
    const int k = leading_term(watcher, watch, last, true, false);
    if (k < 0) {
        return HG_NO_VIOLATION;
    }
    return (hg_violation){surface, k, watch->c[k] > 0.0 ? HG_ABOVE : HG_BELOW,
                          watch->c[k] / hg_terms_size(watch->c), false};
}

/* A speed that other contacts hold at zero is the rounding of their forces. */
static double held_noise(const hg_watcher *watcher, int surface) {
    const hg_phase *const phase = watcher->phase;
    const double span = fmax(phase->longest, hg_planned_step(watcher->taylor));
    const double speed =
        fmax(phase->largest[HG_VELOCITIES], LEAST_TRAVEL * phase->largest[HG_POSITIONS] / span);
    return HELD_SPEED * hg_surface_response(watcher->geometry, surface, speed, INFINITY, 1.0);
}

/* The first terms are judged over the longest step, since the present one may be tiny. */
hg_side hg_departure(hg_watcher *watcher, int surface) {
    const hg_watch *const spare = &watcher->watches[watcher->count];
    if (watch_zero(watcher, surface, HG_DEGREE).surface < 0) {
        return HG_ON_SURFACE;
    }
    const double step = hg_planned_step(watcher->taylor);
    const double span = fmax(watcher->phase->longest, step);
    const double noise = held_noise(watcher, surface);
    double lead = 0.0;
    double term_noise = 10.0 * noise;
    for (int k = 0; k <= 3 && lead == 0.0; k++) {
        lead = fabs(spare->c[k]) > term_noise ? spare->c[k] : 0.0;
        term_noise *= step / span;
    }
    if (lead == 0.0 && hg_terms_size(spare->c) > noise) {
        lead = hg_polynomial_value(spare->c, HG_DEGREE, 1.0);
    }
    return (hg_side)((lead > 0.0) - (lead < 0.0));
}

static hg_violation watch_held(hg_watcher *watcher, int surface, bool changed) {
    /* An impact or another switch may have knocked the motion off the surface. */
    if (changed) {
        const hg_violation off = watch_zero(watcher, surface, order_of(watcher, surface) - 1);
        /* Putting the state on another held surface moves a speed by the rounding of that. */
        if (off.surface >= 0 &&
            !(order_of(watcher, surface) == 1 && watcher->phase->held_count > 1 &&
              fabs(hg_surface_value(watcher->geometry, surface)) <= held_noise(watcher, surface))) {
            return off;
        }
    }
    const int row = hg_row_reaction(watcher->phase->model) + surface;
    if (surface >= hg_first_barrier(watcher->phase->model)) {
        return watch_positive(watcher, surface, (hg_operand){row, 1.0, 0.0}, HG_ABOVE, true);
    }
    const hg_violation above =
        watch_positive(watcher, surface, (hg_operand){row, -1.0, 1.0}, HG_ABOVE, true);
    const hg_violation below =
        watch_positive(watcher, surface, (hg_operand){row, 1.0, 1.0}, HG_BELOW, true);
    return above.surface >= 0 ? above : below;
}

/* distance is that from the present knot, on the side that the switch has. */
static hg_violation watch_next_knot(hg_watcher *watcher, int k, hg_operand distance) {
    const hg_phase *const phase = watcher->phase;
    const hg_side side = phase->sides[k];
    const double spacing =
        hg_knot_spacing(phase->model->kinds[k].knot_row->table, phase->knots[k], side);
    if (isinf(spacing)) {
        return HG_NO_VIOLATION;
    }
    hg_watch *const watch = fill(
        watcher, k, (hg_operand){distance.row, -distance.scale, spacing - distance.offset}, side);
    watch->climbs = true;
    if (starts_near_zero(phase, watch) && is_lost_in_rounding(watcher, watch, false)) {
        return HG_NO_VIOLATION;
    }
    watcher->count++;
    const int order = leading_term(watcher, watch, HG_DEGREE, false, false);
    return order < 0 || watch->c[order] > 0.0 ? HG_NO_VIOLATION
                                              : (hg_violation){k, order, side, 0.0, true};
}

static hg_violation watch_surface(hg_watcher *watcher, int k, bool changed) {
    const hg_side side = watcher->phase->sides[k];
    if (side == HG_SLIDING) {
        return watch_held(watcher, k, changed);
    }
    if (side == HG_ON_SURFACE) {
        return watch_zero(watcher, k, HG_DEGREE);
    }
    if (watcher->phase->straining[k]) {
        const hg_side heading = hg_departure(watcher, k);
        if ((int)heading != -(int)side) {
            return HG_NO_VIOLATION;
        }
        const bool knocked = fabs(hg_surface_value(watcher->geometry, k)) > held_noise(watcher, k);
        return (hg_violation){k, knocked ? 0 : order_of(watcher, k), heading, 0.0, false};
    }
    hg_operand series = *hg_surface_series(watcher->taylor, k);
    series.scale *= (double)side;
    series.offset *= (double)side;
    if (watcher->phase->model->kinds[k].pole) {
        const double value =
            series.scale * hg_series(watcher->taylor, series.row)[0] + series.offset;
        hg_measure_pole(&watcher->poles[k], order_of(watcher, k), &series, fabs(value));
        series.offset -= watcher->poles[k].layer;
    }
    const hg_violation back =
        watch_positive(watcher, k, series, side == HG_ABOVE ? HG_BELOW : HG_ABOVE, false);
    return back.surface < 0 && watcher->phase->model->kinds[k].knot_row != NULL
               ? watch_next_knot(watcher, k, series)
               : back;
}

/* Sides that the state itself contradicts come first, then impacts, then what depends on forces.
 * Among equals the first surface goes first, which ends the search as in Murty's method. */
static int urgency(const hg_watcher *watcher, const hg_violation *violation) {
    if (violation->surface < 0) {
        return 0;
    }
    if (violation->order >= order_of(watcher, violation->surface)) {
        return 1;
    }
    if (violation->surface >= hg_first_barrier(watcher->phase->model)) {
        return 3;
    }
    return violation->order == 0 ? 4 : 2;
}

hg_violation hg_build_watches(hg_watcher *watcher, bool changed) {
    hg_violation worst = HG_NO_VIOLATION;
    watcher->count = 0;
    for (int k = 0; k < watcher->phase->model->surface_count; k++) {
        const hg_side *const sides = watcher->phase->sides;
        const int catches = watcher->phase->model->kinds[k].catches;
        const bool caught =
            catches > 0 && (sides[catches] == HG_SLIDING || sides[catches + 1] == HG_SLIDING);
        const hg_friction *const friction = watcher->phase->model->kinds[k].friction;
        const bool grips = hg_is_of_friction(watcher->phase->model, k);
        if (grips ? k == friction->surface
                  : (watcher->phase->watched[k] && !caught) || sides[k] == HG_SLIDING) {
            const hg_violation found =
                grips ? hg_watch_grip(watcher, friction) : watch_surface(watcher, k, changed);
            worst = urgency(watcher, &found) > urgency(watcher, &worst) ? found : worst;
        }
    }
    return worst;
}

static double resolution(const hg_watch *watch) {
    return 4.0 * DBL_EPSILON * (hg_terms_size(watch->c) + fabs(watch->series.offset));
}

double hg_polished_root(const hg_watch *first, double s) {
    const double forgiven = first->start - first->c[0];
    if (forgiven == 0.0) {
        return s;
    }
    const double shift = -forgiven / hg_polynomial_slope(first->c, HG_DEGREE, s);
    return fabs(shift) < HG_LONGEST_POLISH * s ? s + shift : s;
}

const hg_watch *hg_first_event(const hg_watcher *watcher, double *s) {
    const hg_watch *first = NULL;
    for (int w = 0; w < watcher->count; w++) {
        const hg_watch *const watch = &watcher->watches[w];
        double size = fabs(watch->c[0]) + fabs(watch->series.offset) + fabs(watch->c[1]);
        if (watcher->phase->model->kinds[watch->surface]
                .on_velocity) { /* which has the rounding of x */
            size += watcher->phase->largest[HG_POSITIONS] / hg_planned_step(watcher->taylor);
        }
        const double noise = HG_ROUNDING * size;
        const double root = hg_polynomial_first_root(watch->c, HG_DEGREE, *s, noise);
        if (root < *s || (root == *s && first == NULL)) {
            first = watch;
            *s = root;
        }
    }
    return first;
}

void hg_note_arrivals(const hg_watcher *watcher, const hg_watch *first, double s) {
    for (int w = 0; w < watcher->count; w++) {
        const hg_watch *const watch = &watcher->watches[w];
        hg_note *const note = &watcher->phase->notes[watch->surface];
        if (watcher->phase->sides[watch->surface] != HG_SLIDING && !watch->climbs &&
            !watcher->phase->model->kinds[watch->surface].pole &&
            (watch == first ||
             fabs(hg_polynomial_value(watch->c, HG_DEGREE, s)) <=
                 s * resolution(watch) +
                     4.0 * DBL_EPSILON * (fabs(watch->series.offset) + watch->c[0]))) {
            note->pinned = 1;
            note->touched = true;
        }
    }
}
