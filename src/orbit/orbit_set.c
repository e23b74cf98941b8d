#include "orbit/orbit_set.h"
#include "orbit/drift.h"
#include "orbit/free.h"
#include "orbit/laps.h"

#include <math.h>
#include <string.h>

/* Of the swing. Converged orbits agree far better, except beside a bifurcation. */
static const double SAME_ORBIT = 1e-6;
/* A slider that never slips keeps any offset, and each offset has another orbit. */
static const double SAME_BUT_FOR_OFFSET = 0.5;
/* From 1: Newton's method may end at the edge of the offsets at which a body sticks throughout. */
static const double BARELY_SLIPS = 1e-3;
/* Of the start from which it was reached: an orbit so small is rest, but for rounding. */
static const double AT_REST = 1e-11;
static const double OFFSET_ERROR = 1e-9;  /* of a mean: rounding, as Newton's method magnifies it */
static const double HALF_TURN = 0.500001; /* a little more: the upright pendulum has one place */
static const double ROUGH_ORBIT = 1e-4;   /* of the swing: the error that a rough shooter leaves */

hg_orbit_set hg_orbit_set_new(hg_context *context, const hg_axis *axis, const double *parameters,
                              double value) {
    hg_shooter *const shooter = hg_shooter_along(context, axis, parameters);
    return (hg_orbit_set){.shooter = shooter,
                          .value = value,
                          .point = hg_point_new(&shooter->curve),
                          .whole_turns = hg_whole_turns(context, &shooter->shifts)};
}

void hg_orbit_set_place(hg_orbit_set *orbit_set, const double *state, int cycles, double omega) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_shooter_place(shooter, state, orbit_set->value, omega, orbit_set->point.z);
    shooter->axis.cycles = shooter->curve.cycles = cycles;
    memset(shooter->shares, 0, (size_t)shooter->curve.states * sizeof *state);
}

const double *hg_orbit_set_rest(hg_orbit_set *orbit_set) {
    hg_shooter *const shooter = orbit_set->shooter;
    if (shooter->axis.parameter >= 0) {
        shooter->parameters[shooter->axis.parameter] = orbit_set->value;
    }
    return hg_shooter_scales(shooter)->rest;
}

int hg_least_cycles(hg_orbit_set *orbit_set, const double *state, int cycles, double share) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_point *const point = &orbit_set->point;
    const int m = shooter->curve.states;
    hg_orbit_set_place(orbit_set, state, cycles, NAN);
    if (cycles == 1 || hg_shooter_measure(shooter, point) != HG_OK) {
        return cycles;
    }
    memcpy(point->start, point->z, (size_t)m * sizeof *state);
    shooter->axis.cycles = 1;
    for (int k = 1; 2 * k <= cycles && hg_shooter_move(shooter, 1.0, point->z) == HG_OK; k++) {
        if (cycles % k == 0 &&
            hg_shifted_distance(&shooter->shifts, point->z, point->start, point->scales) < share) {
            return k;
        }
    }
    return cycles;
}

double hg_orbit_distance(const hg_orbit *orbit, const double *state) {
    double least = INFINITY;
    for (int k = 0; k < orbit->cycles; k++) {
        least = fmin(least,
                     hg_shifted_distance(&orbit->shifts, state,
                                         &orbit->returns[k * orbit->shifts.states], orbit->scales));
    }
    return least;
}

bool hg_attracts(const hg_orbit *orbit) {
    return orbit->stable && (orbit->damped || orbit->neutral);
}

static double room_between(const hg_orbit *first, const hg_orbit *second, double share, int i) {
    return share * fmax(fmax(first->size, second->size), first->scales[i]) +
           OFFSET_ERROR *
               (fmax(fabs(first->mean[i]), fabs(second->mean[i])) + fabs(first->drift[i]));
}

/* With the second so many forcing periods later. A free rotation has no phase. */
static bool has_same_means(const hg_model *model, const hg_orbit *first, const hg_orbit *second,
                           double share, int periods) {
    double apart[HG_MAX_STATES];
    const hg_shifts *const shifts = &first->shifts;
    for (int i = 0; i < shifts->states && shifts->count > 0; i++) {
        apart[i] = first->mean[i] - second->mean[i] - periods * second->drift[i] / second->cycles;
    }
    hg_reduce_by_shifts(shifts, apart, NULL);
    bool same = true;
    for (int i = 0; i < hg_x_count(model) && same; i++) {
        same = (model->autonomous && first->drift[i] != 0.0) ||
               fabs(shifts->count > 0 ? apart[i] : first->mean[i] - second->mean[i]) <=
                   room_between(first, second, share, i);
    }
    return same;
}

bool hg_is_same_orbit(const hg_model *model, const hg_orbit *first, const hg_orbit *second) {
    const bool offsets = model->slider_count > 0 && first->neutral && second->neutral;
    const double share =
        offsets ? SAME_BUT_FOR_OFFSET : (first->rough || second->rough ? ROUGH_ORBIT : SAME_ORBIT);
    bool same = first->cycles == second->cycles &&
                fabs(first->omega - second->omega) <= SAME_ORBIT * first->omega;
    for (int i = 0; i < hg_x_count(model) && same; i++) {
        const double *const a = &first->shape[3 * i];
        const double *const b = &second->shape[3 * i];
        const double room = room_between(first, second, share, i);
        same = fabs(a[1] - b[1]) <= room && fabs(a[2] - b[2]) <= room &&
               fabs(first->drift[i] - second->drift[i]) <= room;
    }
    bool placed = first->neutral && second->neutral;
    for (int k = 0; k < (first->drifts ? first->cycles : 1) && same && !placed; k++) {
        placed = has_same_means(model, first, second, share, k);
    }
    return same && placed;
}

static hg_orbit *new_orbit(hg_orbit_set *orbit_set) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_context *const context = shooter->curve.context;
    hg_point *const point = &orbit_set->point;
    const hg_stability *const multipliers = &point->floquet.telling;
    const int m = shooter->curve.states;
    const int cycles = shooter->axis.cycles;
    hg_orbit *const orbit = HG_SCRATCH(context, hg_orbit, 1);
    *orbit = (hg_orbit){.cycles = cycles,
                        .omega = point->omega,
                        .size = point->size,
                        .growth = hg_multiplier_modulus(
                            shooter->type == HG_FORCED ? multipliers : &point->floquet.all, 0),
                        .rough = shooter->tolerance > 0.0,
                        .stable = point->floquet.all.stable,
                        .damped = multipliers->count == 0 ||
                                  hg_multiplier_modulus(multipliers, 0) < 1.0 - HG_CIRCLE_WIDTH,
                        .neutral = hg_distance_from_one(multipliers) <
                                   (shooter->model->holding_count > 0 ? BARELY_SLIPS : HG_NEUTRAL),
                        .returns = HG_SCRATCH(context, double, cycles *m),
                        .mark = HG_SCRATCH(context, double, m),
                        .scales = HG_SCRATCH(context, double, m),
                        .shape = HG_SCRATCH(context, double, 3 * shooter->curve.coordinates),
                        .mean = HG_SCRATCH(context, double, m),
                        .drift = HG_SCRATCH(context, double, m),
                        .drifts = hg_shot_drifts(shooter),
                        .turns = shooter->shot.turns,
                        .shifts = shooter->shot.turns ? shooter->shifts : orbit_set->whole_turns};
    memcpy(orbit->mean, shooter->shot.mean, (size_t)m * sizeof(double));
    memcpy(orbit->drift, shooter->shot.drift, (size_t)m * sizeof(double));
    for (int i = 0; i < shooter->curve.coordinates; i++) {
        orbit->shape[3 * i] = shooter->shot.mean[i];
        orbit->shape[3 * i + 1] = shooter->shot.highest[i] - shooter->shot.mean[i];
        orbit->shape[3 * i + 2] = shooter->shot.mean[i] - shooter->shot.lowest[i];
    }
    memcpy(orbit->mark, point->start, (size_t)m * sizeof(double));
    memcpy(orbit->scales, point->scales, (size_t)m * sizeof(double));
    orbit->swings = shooter->type == HG_FORCED ? cycles : hg_count_swings(shooter, point);
    hg_orbit_set_place(orbit_set, point->start, 1, point->omega);
    for (int k = 0; k < cycles; k++) {
        if (k > 0) {
            (void)hg_shooter_move(shooter, 1.0, point->z); /* it has run this way before */
        }
        memcpy(&orbit->returns[k * m], point->z, (size_t)m * sizeof(double));
    }
    return orbit;
}

/* Enters the orbit that the shooter has just described in the point. */
static const hg_orbit *enter(hg_orbit_set *orbit_set) {
    hg_context *const context = orbit_set->shooter->curve.context;
    const hg_mark mark = hg_scratch_mark(context);
    hg_orbit *const orbit = new_orbit(orbit_set);
    hg_orbit **place = &orbit_set->first;
    for (; *place != NULL; place = &(*place)->next) {
        if (hg_is_same_orbit(orbit_set->shooter->model, *place, orbit)) {
            hg_release(context, mark);
            return *place;
        }
    }
    return *place = orbit;
}

/* One round of Newton's method, which gives up early: most starts of a search lead nowhere. */
static bool approach(hg_orbit_set *orbit_set) {
    const bool rough = orbit_set->shooter->tolerance > 0.0;
    const hg_effort effort = {
        .iterations = rough ? 9 : 12, .halvings = rough ? 2 : 3, .rough = rough};
    hg_shooter *const shooter = orbit_set->shooter;
    hg_point *const point = &orbit_set->point;
    const int slot = hg_shooter_slot(shooter);
    if (hg_shooter_measure(shooter, point) != HG_OK ||
        (point->advice > 0.0 && hg_shooter_move(shooter, point->advice, point->z) != HG_OK)) {
        return false;
    }
    memset(point->tangent, 0, (size_t)slot * sizeof(double));
    point->tangent[slot] = point->scales[slot];
    if (!hg_curve_correct(&shooter->curve, point->tangent, point->scales, effort, point)) {
        return false;
    }
    point->z[slot] = orbit_set->value;
    const double *const rest = hg_orbit_set_rest(orbit_set);
    if (hg_scaled_distance(slot, point->z, rest, point->scales) < (rough ? ROUGH_ORBIT : AT_REST)) {
        memcpy(point->z, rest, (size_t)slot * sizeof *rest);
    }
    return hg_shooter_measure(shooter, point) == HG_OK;
}

/* Shifts the start of the orbit that has just been measured to rest: its mean, if it only swings.
 */
static void turn_home(hg_orbit_set *orbit_set) {
    const hg_shot *const shot = &orbit_set->shooter->shot;
    const hg_shifts *const shifts =
        shot->turns ? &orbit_set->shooter->shifts : &orbit_set->whole_turns;
    const double *const rest = hg_orbit_set_rest(orbit_set);
    if (shot->turns || shifts->slides > 0) {
        hg_shift_home(shifts, rest, orbit_set->point.start);
        return;
    }
    for (int k = 0; k < shifts->count; k++) {
        const int pivot = shifts->pivots[k];
        const double away = (shot->mean[pivot] - rest[pivot]) / hg_shift_step(shifts, k);
        hg_add_scaled(orbit_set->point.start, -ceil(away - HALF_TURN), hg_shift_move(shifts, k),
                      shifts->states);
    }
}

/* Refines the orbit with its least period, which may only show once it is refined. */
static const hg_orbit *enter_refined(hg_orbit_set *orbit_set, int cycles, double share) {
    hg_point *const point = &orbit_set->point;
    const double size = point->size;
    const int least = hg_least_cycles(orbit_set, point->start, cycles, share);
    hg_orbit_set_place(orbit_set, point->start, least, NAN);
    if (!hg_shooter_refine(orbit_set->shooter, HG_FIX_VALUE, point)) {
        return NULL;
    }
    const double *const rest = hg_orbit_set_rest(orbit_set);
    const double off_rest = fabs(orbit_set->shooter->shot.highest[0] - rest[0]);
    if (point->size < AT_REST * size && off_rest > 0.0 && off_rest < AT_REST * size) {
        memcpy(point->start, rest, (size_t)orbit_set->shooter->curve.states * sizeof *rest);
        return enter_refined(orbit_set, 1, SAME_ORBIT);
    }
    return least > 1 && share > SAME_ORBIT && orbit_set->shooter->tolerance == 0.0
               ? enter_refined(orbit_set, least, SAME_ORBIT)
               : enter(orbit_set);
}

static const hg_orbit *try_forced(hg_orbit_set *orbit_set) {
    hg_shooter *const shooter = orbit_set->shooter;
    const int cycles = shooter->axis.cycles;
    const bool rough = shooter->tolerance > 0.0;
    const double share = rough ? ROUGH_ORBIT : SAME_ORBIT;
    if (!approach(orbit_set)) {
        return NULL;
    }
    turn_home(orbit_set);
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        if (hg_orbit_distance(orbit, orbit_set->point.start) < share) {
            return orbit;
        }
    }
    hg_shooter_set_rough(shooter, rough && orbit_set->lenient);
    const hg_orbit *const orbit = enter_refined(orbit_set, cycles, share);
    hg_shooter_set_rough(shooter, rough);
    return orbit;
}

/* A start on its lowest point has made that the origin of the cycle, and a rotation may be far. */
static const hg_orbit *enter_at_peak(hg_orbit_set *orbit_set) {
    hg_shooter *const shooter = orbit_set->shooter;
    const bool moves = shooter->peak_sign < 0.0 || shooter->shot.turns;
    shooter->peak_sign = 1.0;
    memcpy(shooter->home, hg_orbit_set_rest(orbit_set),
           (size_t)shooter->curve.states * sizeof(double));
    return !moves || hg_shooter_measure(shooter, &orbit_set->point) == HG_OK ? enter(orbit_set)
                                                                             : NULL;
}

const hg_orbit *hg_orbit_set_enter_free(hg_orbit_set *orbit_set) {
    hg_shooter *const shooter = orbit_set->shooter;
    const hg_point *const point = &orbit_set->point;
    if (!hg_is_isolated_cycle(shooter, point)) {
        return NULL;
    }
    if (shooter->tolerance == 0.0) {
        return enter_at_peak(orbit_set);
    }
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        if (fabs(orbit->omega - point->omega) < ROUGH_ORBIT * orbit->omega &&
            fabs(orbit->size - point->size) < ROUGH_ORBIT * orbit->size &&
            fabs(orbit->drift[0] - shooter->shot.drift[0]) < ROUGH_ORBIT * orbit->size &&
            (orbit->drifts ||
             fabs(orbit->shape[0] - shooter->shot.mean[0]) < ROUGH_ORBIT * orbit->size)) {
            return orbit;
        }
    }
    hg_shooter_set_rough(shooter, false);
    const bool found = hg_find_free_near(shooter, point->z, point->omega, &orbit_set->point) &&
                       hg_is_isolated_cycle(shooter, point);
    const hg_orbit *const orbit = found ? enter_at_peak(orbit_set) : NULL;
    hg_shooter_set_rough(shooter, true);
    return orbit;
}

const hg_orbit *hg_orbit_set_try(hg_orbit_set *orbit_set, const double *state, int cycles,
                                 double omega) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_orbit_set_place(orbit_set, state, shooter->type == HG_FORCED ? cycles : 1, omega);
    if (shooter->type == HG_FORCED) {
        return try_forced(orbit_set);
    }
    return hg_find_free_near(shooter, orbit_set->point.z, omega, &orbit_set->point)
               ? hg_orbit_set_enter_free(orbit_set)
               : NULL;
}
