#include "orbit/free.h"
#include "continuation/continuation.h"
#include "orbit/drift.h"
#include "orbit/going_round.h"
#include "orbit/laps.h"
#include "orbit/modes.h"
#include "orbit/swing.h"

#include <math.h>
#include <string.h>

enum {
    RETURNS = 12,
    MAX_SHRINKINGS = 7,
    STAGES = 6,
    FIRST_TRANSIENT = 4,
    STEPS_PER_TURN = 8,
    LONG_SWING = 32
};

static const double NEARLY_LINEAR = 0.01; /* of the swing: the distance from the mode */
static const double KEEPS_VOLUME = 1e-9;  /* the error of the multipliers' product */
static const double COLLAPSED =
    1e-3;                            /* of the size of its start: Newton has found an equilibrium */
static const double RETURNED = 1e-7; /* of the swing; Newton judges the rest */
static const double LEAST_SWING = 1e-7; /* of the offset: rounding leaves an equilibrium less */
static const double REACHED = 1e-9;     /* of the swing: too short a way to continue along */

static const char UNSETTLED[] =
    "it does not settle, but decays slowly, grows, or is chaotic or quasi-periodic";

/* Steps until the first entry of the state has turned. *turn is the state there, and on entry that
 * of the turn before, or NULL. Fails with HG_INCOMPLETE once the motion has gone round twice since
 * its start, which is the shooter's home. */
static hg_status next_turn(hg_shooter *shooter, hg_flow *flow, const double **turn) {
    hg_context *const context = shooter->curve.context;
    const hg_model *const model = shooter->model;
    const bool second = *turn == flow->arrival;
    *turn = flow->state;
    hg_side heading = flow->sides[model->turning_switch];
    for (int steps = 0; 2 * steps < shooter->most_steps && !hg_flow_at_rest(flow) &&
                        !hg_has_stalled(model, flow) && !second;
         steps++) {
        if (hg_flow_step(flow, INFINITY) != HG_OK ||
            (steps > LONG_SWING && hg_has_escaped(shooter, flow->state))) {
            return hg_fail_not_periodic(context, "it escapes, or leaves the domain of the model");
        }
        if (hg_turns_between(&shooter->shifts, shooter->home, flow->state) > 2.0) {
            return HG_INCOMPLETE;
        }
        if (hg_is_thrown_back(flow)) {
            *turn = flow->arrival;
            return HG_OK;
        }
        const hg_side side = flow->sides[model->turning_switch];
        if (side == HG_ABOVE || side == HG_BELOW) {
            if ((int)side == -(int)heading) {
                return HG_OK;
            }
            heading = side;
        }
    }
    return second ? HG_OK
                  : hg_fail_not_periodic(context,
                                         "it comes to rest, or the first coordinate never turns");
}

static hg_flow *start_turning_flow(const hg_shooter *shooter, double *state, hg_status *status) {
    hg_context *const context = shooter->curve.context;
    hg_flow *const flow = hg_flow_new(
        context, shooter->model, shooter->parameters,
        &(hg_flow_options){.rel_tol = shooter->tolerance, .periods = true, .turnings = true});
    const int warnings = hg_warning_count(context);
    *status = hg_flow_start(flow, 0.0, state);
    hg_drop_warnings(context, warnings);
    return flow;
}

/* Of the states at every second turn, the first that comes nearly as close to the start as any. */
static int best_return(hg_context *context, const hg_model *model, const double *turns,
                       int returns) {
    const int m = model->state_count;
    double *const scales = HG_SCRATCH(context, double, m);
    double distances[RETURNS + 1];
    double least = INFINITY;
    for (int i = 0; i < m; i++) {
        const int x = hg_kind_of_state(model, i) == HG_VELOCITIES ? i - model->coordinates : i;
        for (int k = 1; k <= 2 * returns; k++) {
            scales[i] = fmax(scales[i], fabs(turns[k * (m + 1) + x] - turns[x]));
        }
        scales[i] = scales[i] > 0.0 ? scales[i] : INFINITY;
        scales[i] *= i == x ? 1.0 : 2.0 * HG_PI / (turns[2 * (m + 1) + m] - turns[m]);
    }
    for (int k = 1; k <= returns; k++) {
        distances[k] = hg_scaled_distance(m, &turns[2 * k * (m + 1)], turns, scales);
        least = fmin(least, distances[k]);
    }
    int best = 1;
    while (best < returns && !(distances[best] <= 3.0 * least + 0.05)) {
        best++;
    }
    return best;
}

static hg_status frequency_of_turns(hg_shooter *shooter, double *z) {
    hg_context *const context = shooter->curve.context;
    const int m = shooter->model->state_count;
    const int returns = m <= 2 && shooter->model->reset_count == 0 ? 1 : RETURNS;
    const hg_mark mark = hg_scratch_mark(context);
    double *const turns = HG_SCRATCH(context, double, (2 * returns + 1) * (m + 1)); /* x, v, t */
    hg_status status = HG_OK;
    hg_flow *const flow = start_turning_flow(shooter, z, &status);
    const double *turn = NULL;
    for (int k = 0; k <= 2 * returns && status == HG_OK; k++) {
        status = next_turn(shooter, flow, &turn);
        memcpy(&turns[k * (m + 1)], turn, (size_t)m * sizeof *turns);
        turns[k * (m + 1) + m] = flow->t;
    }
    if (status == HG_OK) {
        const int k = 2 * best_return(context, shooter->model, turns, returns);
        z[m + 1] = 2.0 * HG_PI / (turns[k * (m + 1) + m] - turns[m]);
    }
    hg_release(context, mark);
    return status;
}

/* Sets the frequency in z from the near returns of the motion that starts there. One that may drift
 * is also moved along that motion. */
static hg_status estimate_frequency(hg_shooter *shooter, double *z) {
    const hg_status status =
        shooter->shifts.slides > 0 ? HG_INCOMPLETE : frequency_of_turns(shooter, z);
    return status == HG_INCOMPLETE ? hg_find_near_return(shooter, z) : status;
}

static void set_state(hg_shooter *shooter, const double *state, double omega, hg_point *point) {
    const int m = shooter->model->state_count;
    memmove(point->z, state, (size_t)m * sizeof *state);
    point->z[m] = shooter->axis.parameter >= 0 ? shooter->parameters[shooter->axis.parameter] : 0.0;
    point->z[m + 1] = omega;
    shooter->section = 0.0;
    hg_forget_drift(shooter, point->z);
}

/* A start at rest is a peak on the side from which it is pulled back. */
static hg_status choose_peak(hg_shooter *shooter, hg_point *point) {
    const int n = shooter->model->coordinates;
    HG_TRY(hg_shooter_launch(shooter, shooter->plain, point->z));
    shooter->peak_sign = n > 0 && point->z[n] == 0.0 && shooter->rates[n] > 0.0 ? -1.0 : 1.0;
    return HG_OK;
}

static bool has_unit_product(const hg_stability *multipliers, double error) {
    double growth = 0.0;
    for (int i = 0; i < multipliers->count; i++) {
        growth += log(hg_multiplier_modulus(multipliers, i));
    }
    return fabs(growth) < error;
}

/* Whether the map from z keeps the volume of phase space, as it does without damping. */
static bool keeps_volume(hg_shooter *shooter, hg_point *point) {
    hg_curve *const curve = &shooter->curve;
    return hg_shooter_measure(shooter, point) == HG_OK &&
           curve->kind->evaluate(curve, point->z, point->scales) == HG_OK &&
           hg_floquet_solve(curve->context, shooter->monodromy, 0, &point->floquet) &&
           has_unit_product(&point->floquet.all, KEEPS_VOLUME);
}

/* A rough period may end just before the jump that closes the cycle, and so miss its loss. That
 * shows once the orbit is refined, or has failed to be. */
static bool refine_free(hg_shooter *shooter, hg_point *point) {
    const hg_model *const model = shooter->model;
    if (shooter->type == HG_LIMIT_CYCLE) {
        return hg_shooter_refine(shooter, HG_FIX_VALUE, point);
    }
    const int n = model->coordinates;
    const bool at_peak = n > 0 && point->z[n] == 0.0 && !hg_shot_drifts(shooter);
    const bool found = hg_shooter_refine(shooter, at_peak ? HG_FIX_PEAK : HG_FIX_ENERGY, point);
    if (model->reset_count + model->barrier_count == 0 ||
        (found ? has_unit_product(&point->floquet.all, HG_CIRCLE_WIDTH)
               : keeps_volume(shooter, point))) {
        return found;
    }
    shooter->type = HG_LIMIT_CYCLE;
    return hg_shooter_refine(shooter, HG_FIX_VALUE, point);
}

/* Newton's method may end on a cycle that is run through several times. */
static bool shorten_period(hg_shooter *shooter, hg_point *point) {
    const int laps = hg_is_isolated_cycle(shooter, point) ? hg_count_laps(shooter, point) : 1;
    point->z[shooter->curve.size - 1] *= laps;
    return laps == 1 || hg_shooter_refine(shooter, HG_FIX_VALUE, point);
}

static bool find_free_near(hg_shooter *shooter, const double *state, double omega,
                           hg_point *point) {
    const hg_model *const model = shooter->model;
    const int n = model->coordinates;
    set_state(shooter, state, omega, point);
    if (choose_peak(shooter, point) != HG_OK ||
        (isnan(omega) && estimate_frequency(shooter, point->z) != HG_OK) ||
        hg_shooter_measure(shooter, point) != HG_OK) {
        return false;
    }
    const double size = point->size;
    if (n > 0 && fabs(point->z[n]) < HG_VANISHED * point->scales[n]) {
        point->z[n] = 0.0;
        (void)choose_peak(shooter, point);
    }
    const bool conservative =
        (model->reversible && model->barrier_count == 0) ||
        (model->state_count - shooter->shifts.slides > 1 && keeps_volume(shooter, point));
    if (conservative && shooter->axis.parameter >= 0) { /* it is no limit cycle */
        return false;
    }
    shooter->type = conservative ? HG_CONSERVATIVE : HG_LIMIT_CYCLE;
    /* An equilibrium is periodic with any period, and draws Newton's method when nothing else does.
     */
    return refine_free(shooter, point) && !shooter->shot.at_rest &&
           point->size > COLLAPSED * size &&
           (shooter->type == HG_CONSERVATIVE || shorten_period(shooter, point));
}

/* A near return that goes round has its turns, however rough it is. */
bool hg_find_free_near(hg_shooter *shooter, const double *state, double omega, hg_point *point) {
    const double turn_miss = shooter->turn_miss;
    shooter->turn_miss = isnan(omega) && turn_miss > 0.0 ? INFINITY : turn_miss;
    const bool found = find_free_near(shooter, state, omega, point);
    shooter->turn_miss = turn_miss;
    return found;
}

/* One coordinate of a drifting motion may be uniform while the others swing. */
bool hg_is_isolated_cycle(const hg_shooter *shooter, const hg_point *point) {
    const hg_shot *const shot = &shooter->shot;
    bool swings = shot->turns;
    for (int i = 0; i < (shooter->shifts.slides > 0 ? shooter->curve.coordinates : 1); i++) {
        swings = swings || shot->highest[i] - shot->lowest[i] >
                               LEAST_SWING * (fabs(point->amplitude[i]) + fabs(shot->drift[i]));
    }
    return shooter->type == HG_LIMIT_CYCLE && swings;
}

hg_status hg_find_limit_cycle(hg_shooter *shooter, const double *state, hg_point *point) {
    return hg_settle_on_cycle(shooter, state, STAGES, point);
}

static hg_status settle_by_turns(hg_shooter *shooter, const double *state, int stages,
                                 hg_point *point) {
    hg_context *const context = shooter->curve.context;
    set_state(shooter, state, NAN, point);
    hg_status status = HG_OK;
    hg_flow *const flow = start_turning_flow(shooter, point->z, &status);
    HG_TRY(status);
    double first_swing = 0.0;
    double swing = 0.0;
    double before = flow->state[0];
    const double *at = NULL;
    for (int stage = 0; stage < stages; stage++) {
        for (int turn = 0; turn < FIRST_TRANSIENT << (2 * stage) || swing < 0.0; turn++) {
            HG_TRY(next_turn(shooter, flow, &at));
            swing = at[0] - before;
            before = at[0];
            first_swing = fmax(first_swing, fabs(swing));
            if (fabs(swing) < HG_VANISHED * first_swing) {
                return hg_fail_not_periodic(context, "it dies away");
            }
        }
        if (hg_find_free_near(shooter, flow->state, NAN, point) && point->floquet.all.stable) {
            return HG_OK;
        }
        hg_forget_drift(shooter, flow->state);
    }
    return hg_fail_not_periodic(context, swing < 0.01 * first_swing ? "it dies away" : UNSETTLED);
}

static hg_status settle_by_returns(hg_shooter *shooter, double *state, int stages,
                                   hg_point *point) {
    for (int stage = 0; stage < stages; stage++) {
        HG_TRY(
            hg_follow_transient(shooter, STEPS_PER_TURN * FIRST_TRANSIENT << (2 * stage), state));
        if (hg_find_free_near(shooter, state, NAN, point) && point->floquet.all.stable) {
            return HG_OK;
        }
    }
    return hg_fail_not_periodic(shooter->curve.context, UNSETTLED);
}

hg_status hg_settle_on_cycle(hg_shooter *shooter, const double *state, int stages,
                             hg_point *point) {
    const size_t m = (size_t)shooter->curve.states;
    double *const copy =
        memcpy(HG_SCRATCH(shooter->curve.context, double, 2 * m), state, m * sizeof *state);
    const double *const home = memcpy(copy + m, state, m * sizeof *state);
    const hg_status status =
        shooter->shifts.slides > 0 ? HG_INCOMPLETE : settle_by_turns(shooter, copy, stages, point);
    HG_TRY(status == HG_INCOMPLETE ? settle_by_returns(shooter, copy, stages, point) : status);
    if (!shooter->shot.turns) {
        return HG_OK;
    }
    memcpy(shooter->home, home, m * sizeof *home); /* the transient has gone round */
    return hg_shooter_measure(shooter, point);
}

static hg_status fail_dissipative(hg_context *context) {
    return hg_fail(
        context, HG_NO_OSCILLATION,
        "The free motion does not return to its start, so the system is not "
        "conservative. Set its damping and friction to zero and its restitution to 1, or "
        "give hg_backbone 'Damped', true.");
}

static hg_status find_single(hg_shooter *shooter, double amplitude, hg_point *point) {
    const double state[] = {amplitude, 0.0};
    set_state(shooter, state, NAN, point);
    HG_TRY(estimate_frequency(shooter, point->z));
    HG_TRY(choose_peak(shooter, point));
    HG_TRY(hg_shooter_measure(shooter, point));
    const bool returns = fabs(shooter->plain->state[0] - amplitude) < RETURNED * point->scales[0];
    return returns && hg_shooter_refine(shooter, HG_FIX_ENERGY, point)
               ? HG_OK
               : fail_dissipative(shooter->curve.context);
}

/* The orbit from the linear mode at this peak; returns its distance from that start, or infinity.
 */
static double try_linear(hg_shooter *shooter, const hg_mode *mode, double peak, hg_point *linear,
                         hg_point *point) {
    const int n = shooter->model->coordinates;
    for (int i = 0; i < n; i++) {
        linear->z[i] = mode->equilibrium[i] + (peak - mode->equilibrium[0]) * mode->shape[i];
    }
    linear->z[0] = peak;
    set_state(shooter, linear->z, mode->omega, linear);
    set_state(shooter, linear->z, mode->omega, point);
    if (!hg_shooter_refine(shooter, HG_FIX_PEAK, point)) {
        return INFINITY;
    }
    return hg_scaled_distance(shooter->curve.size, point->z, linear->z, point->scales) / sqrt(n);
}

/* Shrinks the amplitude until the motion is nearly the linear mode. It never is if the equilibrium
 * lies on a switch, and then the smallest serves. */
static hg_status start_small(hg_shooter *shooter, int number, double amplitude, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    hg_point linear = hg_point_new(&shooter->curve);
    hg_mode mode;
    double peak = amplitude;
    double distance = INFINITY;
    double reach = amplitude;
    for (int k = 0; k < MAX_SHRINKINGS && distance > NEARLY_LINEAR; k++) {
        HG_TRY(hg_mode_about(context, shooter->model, shooter->parameters,
                             hg_shooter_scales(shooter), number, reach, &mode));
        reach = (amplitude - mode.equilibrium[0]) * pow(10.0, -k);
        if (reach == 0.0) {
            return hg_fail_not_periodic(context, "that amplitude is the equilibrium");
        }
        peak = k == 0 ? amplitude : mode.equilibrium[0] + reach;
        shooter->peak_sign = copysign(1.0, reach);
        distance = try_linear(shooter, &mode, peak, &linear, point);
    }
    if (isfinite(distance)) {
        return HG_OK;
    }
    if (fabs(point->z[shooter->curve.size - 2]) > 0.0 && !keeps_volume(shooter, &linear)) {
        return fail_dissipative(context);
    }
    return hg_fail(context, HG_NO_OSCILLATION,
                   "No periodic motion was found near linear mode %d, even at the amplitude %g. "
                   "The system may not be conservative, or two modes may be in resonance. Give "
                   "hg_solve a Guess.",
                   number > 0 ? number : 1, peak);
}

hg_status hg_find_mode(hg_shooter *shooter, int mode, double amplitude, hg_point *point) {
    hg_context *const context = shooter->curve.context;
    shooter->type = HG_CONSERVATIVE;
    if (shooter->model->coordinates == 1) {
        HG_TRY(find_single(shooter, amplitude, point));
    } else {
        HG_TRY(start_small(shooter, mode, amplitude, point));
        if (!hg_shooter_refine(shooter, HG_FIX_ENERGY, point)) {
            return fail_dissipative(context);
        }
    }
    hg_shooter_try_mirror(shooter, HG_FIX_ENERGY, 0.0, point);
    const hg_course course = {.from = point->parameter, .to = amplitude, .may_retreat = true};
    if (shooter->peak_sign * (amplitude - point->parameter) > REACHED * point->scales[0] &&
        hg_trace(&shooter->curve, course, point, NULL) != HG_OK) {
        return hg_fail(context, HG_NO_OSCILLATION,
                       "Mode %d does not reach the amplitude %g. It was followed from the linear "
                       "mode to the amplitude %.10g, where %s.",
                       mode > 0 ? mode : 1, amplitude, point->parameter, hg_error_message(context));
    }
    return HG_OK;
}
