/* Newton's method is tried at once, and again after ever longer transients. Where those decay too
 * slowly, implicit steps of the map stand in for them.
 *
 * A rotation is taken if the guess goes round, and else only if no oscillation is found. */
#include "orbit/steady.h"
#include "model/invariance.h"
#include "orbit/drift.h"
#include "orbit/going_round.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { STAGES = 5, FIRST_TRANSIENT = 4, RELAXATIONS = 60, LONGEST_SUBHARMONIC = 32 };

enum { STRAYED = 30 }; /* times the steps of a period: an implicit step has thrown the state afar */

static const double REPEATS = 1e-6; /* of the swing: enough to name a subharmonic */
static const double CLOSED = 1e-12; /* likewise: the rounding of a long period */
static const double NUDGE = 1e-2;   /* likewise, off an unstable orbit */
static const double NEARBY = 0.25;  /* of the swing or the lengths, for the orbit of a start */

typedef struct {
    hg_point *point;
    double section;
    bool found;
} finding;

typedef struct {
    hg_shooter *shooter;
    double value;
    const double *start;
    hg_point trial;
    hg_point transient;
    int periods;
    bool goes_round;     /* the motion from the guess does */
    finding oscillation; /* or an orbit that only slides */
    finding rotation;
} search;

static bool is_stable(const finding *orbit) {
    return orbit->found && orbit->point->floquet.all.stable;
}

static bool trial_is_near(const search *s, const double *state) {
    const double *const lengths = hg_shooter_scales(s->shooter)->lengths;
    double *const scales = s->shooter->curve.work;
    for (int i = 0; i < s->shooter->curve.states; i++) {
        scales[i] = fmax(s->trial.scales[i], lengths[i]);
    }
    return hg_shifted_distance(&s->shooter->shifts, s->trial.start, state, scales) < NEARBY;
}

static bool try_newton(search *s, const hg_point *from) {
    hg_shooter *const shooter = s->shooter;
    const hg_shifts slides = hg_slides_of(&shooter->shifts);
    hg_point_copy(&shooter->curve, from, &s->trial);
    hg_shift_home(s->goes_round ? &shooter->shifts : &slides, s->start, s->trial.z);
    hg_forget_drift(shooter, s->start);
    shooter->section = 0.0;
    const bool converged = hg_shooter_refine(shooter, HG_FIX_VALUE, &s->trial) &&
                           (shooter->shot.resets ||
                            !hg_lies_past_reset(shooter->curve.context, shooter->model,
                                                shooter->parameters, from->z, s->trial.start)) &&
                           (!s->goes_round || shooter->shot.turns || trial_is_near(s, from->z));
    finding *const kept = shooter->shot.turns ? &s->rotation : &s->oscillation;
    if (converged && (!kept->found || s->trial.floquet.all.stable)) {
        hg_point_copy(&shooter->curve, &s->trial, kept->point);
        *kept = (finding){kept->point, shooter->section, true};
    }
    shooter->section = 0.0;
    return converged;
}

static hg_status run_periods(search *s, int count) {
    for (int period = 0; period < count; period++) {
        hg_poll(s->shooter->curve.context);
        HG_TRY(hg_shooter_move(s->shooter, 1.0, s->transient.z));
        s->periods++;
    }
    return HG_OK;
}

/* Implicit Euler steps on dy/ds = G(y), of growing length. They damp every oscillating transient.
 */
static bool relax(search *s, hg_point *point) {
    hg_curve *const curve = &s->shooter->curve;
    const int m = curve->size - 1;
    bool fine = hg_shooter_measure(s->shooter, point) == HG_OK;
    const int most_steps = s->shooter->most_steps;
    s->shooter->most_steps = (int)fmin(most_steps, STRAYED * (s->shooter->shot.steps + STRAYED));
    curve->lu.size = m;
    for (int step = 0; step < RELAXATIONS && fine; step++) {
        hg_poll(curve->context);
        fine = curve->kind->evaluate(curve, point->z, point->scales) == HG_OK;
        for (int i = 0; i < m * m; i++) {
            curve->lu.matrix[i] =
                (i / m == i % m ? pow(0.85, step) : 0.0) - curve->jacobian[i + i / m];
        }
        fine = fine && hg_lu_factor(&curve->lu);
        if (fine) {
            hg_lu_solve(&curve->lu, curve->residual);
            for (int i = 0; i < m; i++) {
                point->z[i] += curve->residual[i];
            }
        }
    }
    curve->lu.size = curve->size;
    s->shooter->most_steps = most_steps;
    return fine;
}

/* The periods after which the transient repeats, or 0. Leaves in the trial where it was before. */
static int find_repetition(search *s) {
    hg_point *const transient = &s->transient;
    bool fine = hg_shooter_measure(s->shooter, transient) == HG_OK;
    hg_point_copy(&s->shooter->curve, transient, &s->trial);
    for (int k = 1; k <= LONGEST_SUBHARMONIC && fine; k++) {
        fine = run_periods(s, 1) == HG_OK;
        if (fine && hg_shifted_distance(&s->shooter->shifts, transient->z, s->trial.z,
                                        s->trial.scales) < REPEATS) {
            return k;
        }
    }
    return 0;
}

/* Says what the transient has come to, as a clause. Returns whether that is a rotation. */
static bool describe_attractor(search *s, char *text, size_t room) {
    const int periods = find_repetition(s);
    if (periods > 0 && hg_turns_between(&s->shooter->shifts, s->trial.z, s->transient.z) > 0.5) {
        (void)snprintf(
            text, room,
            periods == 1
                ? "the motion settles into a rotation, which hg_orbits gives with 'Rotations', true"
                : "the motion settles into a rotation that needs 'Cycles', %d",
            periods);
        return true;
    }
    if (periods > 0) {
        (void)snprintf(text, room,
                       periods == 1 ? "a motion that starts at rest stays on it"
                                    : "the motion settles into a subharmonic of %d forcing periods",
                       periods);
    } else {
        (void)snprintf(text, room,
                       "after %d periods the motion has not begun to repeat: it is chaotic or "
                       "quasi-periodic, or it drifts or grows",
                       s->periods);
    }
    return false;
}

/* An oscillation that a guess on a rotation has led to is not what was asked for. */
static hg_status report(search *s, hg_status transient_status) {
    hg_context *const context = s->shooter->curve.context;
    char attractor[400];
    if (transient_status != HG_OK) {
        (void)snprintf(attractor, sizeof attractor, "in period %d the transient fails (%.300s)",
                       s->periods + 1, hg_error_message(context));
    } else if (describe_attractor(s, attractor, sizeof attractor)) {
        s->oscillation.found = s->oscillation.found && !s->goes_round;
    } else if (s->goes_round && s->oscillation.found) {
        return HG_OK;
    }
    if (s->oscillation.found || s->rotation.found) {
        hg_warn(context, HG_UNSTABLE,
                "The orbit with the forcing's period is unstable, and no stable one was found: %s. "
                "Use hg_simulate to see the motion, or give a Guess.",
                attractor);
        return HG_OK;
    }
    if (transient_status != HG_OK && s->periods == 0) {
        return transient_status;
    }
    return hg_fail(context, HG_NO_OSCILLATION,
                   "No orbit with the forcing's period was found at the frequency %.10g: %s. Use "
                   "hg_simulate to see the motion, or give a Guess.",
                   hg_axis_frequency(&s->shooter->axis, s->value), attractor);
}

void hg_default_start(hg_shooter *shooter, hg_point *point) {
    const hg_scales *const scales = hg_shooter_scales(shooter);
    const int warnings = hg_warning_count(shooter->curve.context);
    const hg_status status = hg_flow_start(shooter->plain, 0.0, scales->rest);
    hg_drop_warnings(shooter->curve.context, warnings);
    memcpy(point->z, status == HG_OK || status == HG_BARRIER ? scales->rest : scales->centre,
           (size_t)shooter->model->state_count * sizeof(double));
}

static bool try_any_turns(search *s) {
    s->shooter->turn_miss = INFINITY;
    const bool found = try_newton(s, &s->transient) && s->rotation.found;
    s->shooter->turn_miss = HG_NEAR_TURN;
    return found;
}

/* Whether Newton's method from the guess itself has settled the matter. */
static bool try_guess(search *s) {
    const hg_shifts *const shifts = &s->shooter->shifts;
    const bool found = try_newton(s, &s->transient);
    if (shifts->count == shifts->slides ||
        (found && (s->rotation.found || trial_is_near(s, s->start)))) {
        return found;
    }
    s->goes_round = hg_goes_round(s->shooter, s->start, s->value);
    if (!s->goes_round) {
        return found;
    }
    return try_any_turns(s) && (is_stable(&s->rotation) || trial_is_near(s, s->start));
}

static bool is_settled(const search *s, int stage) {
    if (!s->goes_round) {
        return is_stable(&s->oscillation) ||
               (stage > 0 && is_stable(&s->rotation) && !s->oscillation.found);
    }
    return is_stable(&s->rotation);
}

static hg_status seek(search *s, bool guessed) {
    if (guessed ? try_guess(s) : try_newton(s, &s->transient) && is_stable(&s->oscillation)) {
        return HG_OK;
    }
    if (s->oscillation.found &&
        !s->goes_round) { /* a start on an unstable orbit would stay there */
        s->transient.z[0] += NUDGE * s->oscillation.point->scales[0];
    }
    hg_point relaxed = hg_point_new(&s->shooter->curve);
    hg_point_copy(&s->shooter->curve, &s->transient, &relaxed);
    hg_status status = HG_OK;
    for (int stage = 0; stage < STAGES && status == HG_OK; stage++) {
        status = run_periods(s, FIRST_TRANSIENT << (2 * stage));
        if (status == HG_OK && try_newton(s, &s->transient) && s->goes_round &&
            !s->shooter->shot.turns && s->trial.floquet.all.stable) {
            s->goes_round = false; /* it has fallen into a well */
        }
        if (stage == 1 && !s->goes_round && !is_stable(&s->oscillation) && relax(s, &relaxed)) {
            (void)try_newton(s, &relaxed);
        }
        if (is_settled(s, stage)) {
            return HG_OK;
        }
    }
    return report(s, status);
}

static hg_status find(hg_shooter *shooter, double value, const double *guess, hg_point *point) {
    hg_curve *const curve = &shooter->curve;
    const size_t bytes = (size_t)curve->states * sizeof *guess;
    const hg_mark mark = hg_scratch_mark(curve->context);
    hg_point rotation = hg_point_new(curve);
    search s = {.shooter = shooter,
                .value = value,
                .trial = hg_point_new(curve),
                .transient = hg_point_new(curve),
                .oscillation = {.point = point},
                .rotation = {.point = &rotation}};
    const double *const start = guess != NULL ? guess : shooter->hint;
    hg_shooter_place(shooter, start != NULL ? start : s.transient.z, value, NAN, s.transient.z);
    if (start == NULL) {
        hg_default_start(shooter, &s.transient);
    }
    s.start = memcpy(HG_SCRATCH(curve->context, char, bytes), s.transient.z, bytes);
    const hg_status status = seek(&s, guess != NULL);
    const bool rotates = s.rotation.found && (s.goes_round || !s.oscillation.found);
    if (rotates) {
        hg_point_copy(curve, &rotation, point);
        hg_shift_home(&shooter->shifts, s.start, point->z);
    }
    hg_forget_drift(shooter, s.start);
    hg_release(curve->context, mark);
    HG_TRY(status);
    shooter->section = (rotates ? s.rotation : s.oscillation).section;
    shooter->most_size = 0.0;
    return hg_shooter_measure(shooter, point);
}

void hg_warn_of_lost_swing(hg_context *context, const hg_model *model, const double *parameters,
                           const double *state) {
    const hg_mark mark = hg_scratch_mark(context);
    const int warnings = hg_warning_count(context);
    const int m = model->state_count;
    double *const still = HG_SCRATCH(context, double, 2 * m);
    double offset = 0.0;
    for (int i = 0; i < m; i++) {
        still[i] = i >= model->coordinates && i < 2 * model->coordinates ? 0.0 : state[i];
        still[m + i] = CLOSED * fabs(still[i]);
        offset = fmax(offset, fabs(still[i]));
    }
    bool lost = offset > 0.0 && !hg_is_unshaken(context, model, parameters, still, still + m);
    if (lost && model->holding_count > 0) {
        hg_flow *const flow = hg_flow_new(context, model, parameters, &(hg_flow_options){0});
        lost = hg_flow_start(flow, 0.0, still) == HG_OK;
        for (int k = 0; k < model->surface_count; k++) {
            lost = lost && flow->sides[k] != HG_SLIDING;
        }
    }
    hg_drop_warnings(context, warnings);
    hg_release(context, mark);
    if (lost) {
        hg_warn(context, HG_ACCURACY,
                "The forced swing is below %g of the offset %.6g, so rounding leaves it few digits "
                "or none. Measure the coordinates from their equilibrium.",
                HG_LEAST_SWING, offset);
    }
}

bool hg_has_free_vibration(const hg_point *point) {
    const hg_stability *const multipliers = &point->floquet.all;
    int count = 0;
    for (int i = 0; i < multipliers->count; i++) {
        count += hypot(multipliers->real[i] - 1.0, multipliers->imag[i]) < HG_NEUTRAL;
    }
    return count >= 2;
}

/* Of the orbits that differ by a free vibration, the one between those at nearby frequencies. */
static hg_status find_limit(hg_shooter *shooter, double value, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    const int m = shooter->curve.size - 1;
    const int parameter = shooter->axis.parameter;
    double *const mean = HG_SCRATCH(context, double, m);
    shooter->axis.parameter = shooter->model->frequency_parameter;
    for (int side = -1; side <= 1; side += 2) {
        HG_TRY(find(shooter, value * (1.0 + side * HG_NEARBY_FREQUENCY), NULL, point));
        for (int i = 0; i < m; i++) {
            mean[i] += 0.5 * point->start[i];
        }
    }
    /* Newton's method would divide the rounding in the map by nearly nothing. */
    memcpy(point->z, mean, (size_t)m * sizeof *mean);
    point->z[m] = value;
    shooter->section = 0.0;
    hg_curve *const curve = &shooter->curve;
    if (curve->kind->evaluate(curve, point->z, point->scales) != HG_OK ||
        !(curve->mismatch < CLOSED) || !hg_curve_describe(curve, point)) {
        HG_TRY(find(shooter, value, mean, point));
    }
    shooter->axis.parameter = parameter;
    return HG_OK;
}

hg_status hg_find_forced(hg_shooter *shooter, double value, const double *guess, hg_point *point) {
    HG_TRY(find(shooter, value, guess, point));
    if (guess != NULL || !hg_has_free_vibration(point)) {
        return HG_OK;
    }
    const int index = shooter->model->frequency_parameter;
    if (index >= 0 && hg_axis_is_frequency(&shooter->axis) && shooter->parameters[index] == value) {
        return find_limit(shooter, value, point);
    }
    hg_warn(shooter->curve.context, HG_NOT_UNIQUE,
            "The orbit is not unique: without damping, a free motion of the same period can be "
            "added to it. Call the forcing frequency W to get the limit of the orbits nearby.");
    return HG_OK;
}
