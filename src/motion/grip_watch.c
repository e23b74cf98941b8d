#include "motion/grip_watch.h"

#include "motion/grip.h"

#include <math.h>

/* Of all forces: a term this small is their rounding. The second serves a contact that keeps
 * changing its mind. */
static const double FORCE_NOISE = 1e-13;
static const double INDECISIVE_NOISE = 1e-8;
static const double INSTANT = 1e-14; /* of the longest step: a slip that ends within it has ended */
static const double NEGATIVE = 1e-10;  /* of a limit over a step: more than its rounding */
static const double AIMED_SPEED = 1e3; /* times the least: no aim is held beyond it */

typedef struct {
    double c[HG_DEGREE + 1]; /* over the whole step */
    double noise[HG_DEGREE + 1];
} series;

static double share_of_noise(const hg_watcher *watcher, const hg_friction *friction) {
    return watcher->phase->notes[friction->surface].visits >= HG_INDECISIVE_VISITS
               ? INDECISIVE_NOISE
               : FORCE_NOISE;
}

static double mobility_of(const hg_taylor *taylor, const hg_friction *friction) {
    return fmax(hg_axis_mobility(taylor, friction->surface + 1),
                hg_axis_mobility(taylor, friction->surface + friction->directions));
}

/* A speed below this is none, in steps of this span. */
static double least_speed(const hg_watcher *watcher, const hg_friction *friction, double span) {
    const hg_taylor *const taylor = watcher->taylor;
    double rate = hg_force_level(taylor, 0) * mobility_of(taylor, friction);
    for (int i = 1; i <= friction->directions; i++) {
        const hg_operand *const slip = hg_surface_series(taylor, friction->surface + i);
        rate += fabs(slip->scale * hg_series(taylor, slip->row)[1]) / taylor->unit;
    }
    return fmax(hg_slip_noise(watcher->geometry, friction), INSTANT * span * rate);
}

/* The series of a surface of a friction whose speed is none, without its first term. */
static series slip_from_rest(const hg_watcher *watcher, const hg_friction *friction, int surface) {
    const hg_taylor *const taylor = watcher->taylor;
    series slip = {{0.0}, {0.0}};
    hg_step_terms(taylor, *hg_surface_series(taylor, surface), slip.c);
    slip.c[0] = slip.noise[0] = 0.0;
    const double share = share_of_noise(watcher, friction);
    /* The speed of a slip that starts is written times the force. */
    const double level = surface == friction->surface && friction->directions == 2
                             ? hg_reaction_level(taylor, surface)
                             : 1.0;
    const double mobility = level * mobility_of(taylor, friction);
    const double total = hg_terms_size(slip.c);
    double power = taylor->reach;
    for (int k = 1; k <= HG_DEGREE; k++) {
        slip.noise[k] =
            share * (total + power * taylor->unit * mobility * hg_force_level(taylor, k - 1) / k);
        for (int i = 1; i <= friction->directions; i++) {
            slip.noise[k] += level * power *
                             hg_surface_inherits(watcher->geometry, friction->surface + i,
                                                 hg_series(taylor, HG_ROW_X) + k, HG_STRIDE);
        }
        power *= taylor->reach;
    }
    return slip;
}

/* The first term that is more than rounding, or -1. Those before it are set to zero. */
static int leading_term(series *s) {
    for (int k = 0; k <= HG_DEGREE; k++) {
        if (fabs(s->c[k]) > s->noise[k]) {
            return k;
        }
        s->c[k] = 0.0;
    }
    return -1;
}

/* Watches that factor times the series stays positive. size is that of what it was summed from. */
static hg_violation add_watch(hg_watcher *watcher, const hg_friction *friction, const double *c,
                              double factor, double size, hg_side exit) {
    hg_watch *const watch = &watcher->watches[watcher->count++];
    *watch = (hg_watch){friction->surface, exit, false, factor * c[0], {0, 0.0, size}, {0.0}};
    double lead = 0.0;
    for (int k = 0; k <= HG_DEGREE; k++) {
        watch->c[k] = factor * c[k];
        lead = lead != 0.0 ? lead : watch->c[k];
    }
    return lead < 0.0 ? (hg_violation){friction->surface, 1, exit, -1.0, false} : HG_NO_VIOLATION;
}

static hg_operand limit_of(const hg_watcher *watcher, const hg_friction *friction) {
    const int row = watcher->phase->model->equation_count + friction->surface;
    return watcher->taylor->held_motion.program->outputs[row];
}

static void read_force(const hg_watcher *watcher, const hg_friction *friction, int i, double *c) {
    const int row = hg_row_reaction(watcher->phase->model) + friction->surface + 1 + i;
    hg_step_terms(watcher->taylor, (hg_operand){row, 1.0, 0.0}, c);
}

/* The limit, with the rounding of every force at this contact. */
static series read_limit(const hg_watcher *watcher, const hg_friction *friction) {
    const hg_taylor *const taylor = watcher->taylor;
    const double share = share_of_noise(watcher, friction);
    const double mobility = friction->barrier >= 0 ? mobility_of(taylor, friction) : 0.0;
    series limit = {{0.0}, {0.0}};
    hg_step_terms(taylor, limit_of(watcher, friction), limit.c);
    double power = 1.0;
    for (int k = 0; k <= HG_DEGREE; k++) {
        limit.noise[k] =
            share * (fabs(limit.c[0]) + fabs(limit.c[k]) +
                     (mobility > 0.0 ? power * hg_force_level(taylor, k) / mobility : 0.0));
        power *= taylor->reach;
    }
    return limit;
}

/* If both limits are passed, as when the barrier pulls, the force tells the side. */
static hg_violation watch_line_force(hg_watcher *watcher, const hg_friction *friction) {
    const series limit = read_limit(watcher, friction);
    series force = limit;
    read_force(watcher, friction, 0, force.c);
    hg_violation worst = HG_NO_VIOLATION;
    for (int side = HG_BELOW; side <= HG_ABOVE; side += 2) {
        series margin = limit;
        for (int k = 0; k <= HG_DEGREE; k++) {
            margin.c[k] -= side * force.c[k];
        }
        if (leading_term(&margin) >= 0) {
            const hg_violation found =
                add_watch(watcher, friction, margin.c, 1.0, fabs(limit.c[0]), (hg_side)side);
            worst = found.surface >= 0 && (worst.surface < 0 || force.c[0] > 0.0) ? found : worst;
        }
    }
    return worst;
}

/* Aims along the first terms of two series that are more than rounding. False if there are none. */
static bool aim(hg_grip *grip, const series *first, const series *second) {
    for (int k = 0; k <= HG_DEGREE; k++) {
        const double length = hypot(first->c[k], second->c[k]);
        if (length > first->noise[k] + second->noise[k]) {
            grip->heading[0] = first->c[k] / length;
            grip->heading[1] = second->c[k] / length;
            return true;
        }
    }
    return false;
}

static hg_violation watch_plane_force(hg_watcher *watcher, const hg_friction *friction) {
    const series limit = read_limit(watcher, friction);
    series forces[2] = {limit, limit};
    read_force(watcher, friction, 0, forces[0].c);
    read_force(watcher, friction, 1, forces[1].c);
    if (!aim(hg_grip_of(watcher->phase, friction), &forces[0], &forces[1])) {
        return HG_NO_VIOLATION;
    }
    series margin = {{0.0}, {0.0}};
    for (int k = 0; k <= HG_DEGREE; k++) {
        for (int j = 0; j <= k; j++) {
            margin.c[k] += limit.c[j] * limit.c[k - j] - forces[0].c[j] * forces[0].c[k - j] -
                           forces[1].c[j] * forces[1].c[k - j];
            margin.noise[k] += limit.noise[k - j] *
                               (fabs(limit.c[j]) + fabs(forces[0].c[j]) + fabs(forces[1].c[j]));
        }
    }
    if (leading_term(&margin) < 0 && !(limit.c[0] < -limit.noise[0])) {
        return HG_NO_VIOLATION;
    }
    margin.c[0] = limit.c[0] < -limit.noise[0] ? -1.0 : margin.c[0];
    return add_watch(watcher, friction, margin.c, 1.0, limit.c[0] * limit.c[0], HG_ABOVE);
}

/* Redundant contacts may ask for different motions, and one without any effect holds none. */
static hg_violation watch_dragging(const hg_watcher *watcher, const hg_friction *friction) {
    hg_grip *const grip = hg_grip_of(watcher->phase, friction);
    const series first = slip_from_rest(watcher, friction, friction->surface + 1);
    const series last = slip_from_rest(watcher, friction, friction->surface + friction->directions);
    if (!aim(grip, &first, &last)) {
        return HG_NO_VIOLATION;
    }
    const bool below = friction->directions == 1 && grip->heading[0] < 0.0;
    return (hg_violation){friction->surface, 1, below ? HG_BELOW : HG_ABOVE, 1.0, false};
}

static hg_violation watch_stuck(hg_watcher *watcher, const hg_friction *friction) {
    const hg_operand limit = limit_of(watcher, friction);
    if (friction->directions == 2 && ((limit.row == 0 && limit.offset == 0.0) ||
                                      !(hg_axis_acts(watcher->taylor, friction->surface + 1) ||
                                        hg_axis_acts(watcher->taylor, friction->surface + 2)))) {
        return (hg_violation){friction->surface, 1, HG_ON_SURFACE, -1.0, false};
    }
    const hg_violation dragged =
        watcher->taylor->redundant ? watch_dragging(watcher, friction) : HG_NO_VIOLATION;
    if (dragged.surface >= 0) {
        return dragged;
    }
    return (friction->directions == 1 ? watch_line_force : watch_plane_force)(watcher, friction);
}

/* In a plane the direction turns ever faster as the speed dies, so that the steps never reach its
 * end. It is taken to end at twice the least speed. */
static hg_violation watch_slip(hg_watcher *watcher, const hg_friction *friction, hg_grip *grip) {
    const int k = friction->surface;
    const double side = grip->mode == HG_GRIP_SLIPPING ? (double)watcher->phase->sides[k] : 1.0;
    const bool in_plane = friction->directions == 2 && grip->mode == HG_GRIP_SLIPPING;
    const double least = least_speed(watcher, friction, watcher->phase->longest);
    const hg_operand speed = *hg_surface_series(watcher->taylor, k);
    series slip = {{0.0}, {0.0}};
    hg_step_terms(watcher->taylor, speed, slip.c);
    grip->still = false;
    if (grip->mode == HG_GRIP_SLIPPING && fabs(slip.c[0]) > least) {
        slip.c[0] -= in_plane ? fmin(2.0 * least, 0.5 * slip.c[0]) : 0.0;
        return add_watch(watcher, friction, slip.c, side, fabs(speed.offset), HG_SLIDING);
    }
    if (in_plane) {
        return (hg_violation){k, 1, HG_SLIDING, -1.0, false};
    }
    slip = slip_from_rest(watcher, friction, k);
    grip->still = leading_term(&slip) < 0;
    return grip->still ? HG_NO_VIOLATION
                       : add_watch(watcher, friction, slip.c, side, 0.0, HG_SLIDING);
}

/* Ends the step just after a mu that varies has turned negative. */
static void watch_coefficient(hg_watcher *watcher, const hg_friction *friction) {
    series limit = read_limit(watcher, friction);
    limit.c[0] += NEGATIVE * hg_terms_size(limit.c);
    if (limit.c[0] > 0.0) {
        (void)add_watch(watcher, friction, limit.c, 1.0, 0.0, HG_FREE);
    }
}

hg_violation hg_watch_grip(hg_watcher *watcher, const hg_friction *friction) {
    hg_grip *const grip = hg_grip_of(watcher->phase, friction);
    if (grip->mode == HG_GRIP_OPEN) {
        return HG_NO_VIOLATION;
    }
    if (grip->mode == HG_GRIP_STUCK) {
        return watch_stuck(watcher, friction);
    }
    const hg_violation found = watch_slip(watcher, friction, grip);
    if (watcher->phase->model->tape.nodes[friction->coefficient].depends != 0) {
        watch_coefficient(watcher, friction);
    }
    if (found.surface < 0 || friction->barrier < 0) {
        return found;
    }
    /* A barrier that pulls turns its friction round, and must let go first. */
    const series limit = read_limit(watcher, friction);
    return limit.c[0] < -limit.noise[0] ? HG_NO_VIOLATION : found;
}

double hg_aimed_share(const hg_watcher *watcher) {
    const hg_phase *const phase = watcher->phase;
    double share = 1.0;
    for (int f = 0; f < phase->model->friction_count; f++) {
        const hg_friction *const friction = &phase->model->frictions[f];
        for (int i = 1; i <= 2 && phase->grips[f].mode == HG_GRIP_STARTING; i++) {
            series slip = slip_from_rest(watcher, friction, friction->surface + i);
            const double span = fmax(phase->longest, hg_planned_step(watcher->taylor));
            const double most = AIMED_SPEED * fmax(least_speed(watcher, friction, span),
                                                   INSTANT * hg_terms_size(slip.c));
            for (int k = leading_term(&slip); k > 0 && k <= HG_DEGREE; k++) {
                share = fmin(share, pow(most / fabs(slip.c[k]), 1.0 / k));
            }
        }
    }
    return share;
}
