#include "orbit/swing.h"

#include "numerics/polynomial.h"
#include "numerics/precision.h"

#include <float.h>
#include <math.h>

/* A stiff limit cycle needs many steps for one swing; a motion without damping does not. */
enum { MAX_REVERSIBLE_STEPS = 100000, MAX_STEPS = 2000000, STEPS_TO_MOVE = 2000, FIRST_STEPS = 32 };

static const double ESCAPE = 1e40;     /* times the start: far in any units */
static const double SEPARATRIX = 1e-4; /* slowness at which the period has five digits left */
static const double CREEP = 1e-9;      /* the same with damping, where it only says "never" */

static const char ESCAPES[] = "it escapes, since no force turns it back";

hg_status hg_fail_not_periodic(hg_context *context, const char *cause) {
    return hg_fail(context, HG_NO_OSCILLATION,
                   "No periodic motion: %s. hg_simulate shows what the motion does.", cause);
}

hg_status hg_fail_on_separatrix(hg_context *context) {
    return hg_fail_not_periodic(context, "the start is on a separatrix, or within rounding of one");
}

static hg_status fail_at_rest(hg_context *context, const hg_model *model, const hg_flow *flow) {
    for (int k = 0; k < model->surface_count; k++) {
        if (flow->sides[k] == HG_SLIDING) {
            return hg_fail_not_periodic(context, k < model->tape.switch_count
                                                     ? "it sticks, and stays stuck"
                                                     : "it comes to rest on a barrier");
        }
    }
    return hg_fail_not_periodic(
        context, flow->t > 0.0 ? "it comes to rest"
                               : "the start is an equilibrium, with no restoring force");
}

static bool has_turned(const hg_model *model, const hg_flow *flow, hg_swing *swing) {
    bool turned = false;
    swing->end[0] = flow->state[0];
    swing->end[1] = 0.0;
    for (int e = 0; e < flow->event_count; e++) {
        const hg_flow_event *const event = &flow->events[e];
        if (event->kind == HG_EVENT_IMPACT) {
            swing->end[1] = flow->state[1];
            swing->arrival_acceleration =
                hg_polynomial_slope(&flow->series[flow->stride], flow->degree, 1.0) /
                flow->step_length;
            return true;
        }
        swing->sticks =
            swing->sticks || event->kind == HG_EVENT_STICK || event->kind == HG_EVENT_SLIP;
        turned = turned || event->surface == model->turning_switch;
    }
    return turned;
}

/* The distance that the present speed or acceleration would cover in the time so far, over the
 * distance covered. */
static double slowness_of(const hg_flow *flow, const hg_swing *swing) {
    double rate[2];
    hg_flow_rate(flow, rate);
    const double speed = fabs(rate[0]) + fabs(rate[1]) * swing->duration;
    return swing->range > 0.0 ? speed * swing->duration / swing->range : 1.0;
}

static hg_status check_slowness(hg_context *context, const hg_model *model, double slowness,
                                hg_swing *swing) {
    swing->slowness = slowness < swing->slowness ? slowness : swing->slowness;
    if (slowness < (model->reversible ? SEPARATRIX : CREEP)) {
        return model->reversible
                   ? hg_fail_on_separatrix(context)
                   : hg_fail_not_periodic(
                         context,
                         "it creeps toward an equilibrium (overdamped, or on a separatrix)");
    }
    return HG_OK;
}

hg_status hg_swing_begin(hg_context *context, const hg_model *model, const hg_flow *flow,
                         hg_swing_walk *walk) {
    double rate[2];
    hg_flow_rate(flow, rate);
    *walk = (hg_swing_walk){model, flow->t, flow->state[0], rate[1], .swing = {.slowness = 1.0}};
    return hg_flow_at_rest(flow) ? fail_at_rest(context, model, flow) : HG_OK;
}

/* It is slowest at the centre, or at an end. */
static hg_status end_at_centre(hg_context *context, double time, double speed,
                               hg_swing_walk *walk) {
    hg_swing *const swing = &walk->swing;
    walk->done = true;
    swing->duration = 2.0 * (time - walk->start_time);
    swing->range = 2.0 * fabs(walk->start);
    swing->end[0] = -walk->start;
    speed = fmin(speed, fabs(walk->first_acceleration) * swing->duration);
    return check_slowness(context, walk->model, speed * swing->duration / swing->range, swing);
}

hg_status hg_swing_halve(hg_context *context, const hg_flow *flow, hg_swing_walk *walk) {
    const double sign = copysign(1.0, walk->start);
    const double left = sign * flow->arrival[0];
    const double rounding = HG_ROUNDING * fabs(flow->series[0]);
    if (left > rounding || flow->step_length == 0.0) {
        return HG_OK;
    }
    double distance[HG_MAX_DEGREE + 1];
    for (int k = 0; k <= flow->degree; k++) {
        distance[k] = sign * flow->series[k];
    }
    const double s = left < -rounding
                         ? fmin(hg_polynomial_first_root(distance, flow->degree, 1.0, 0.0), 1.0)
                         : 1.0;
    return end_at_centre(context, flow->t - (1.0 - s) * flow->step_length,
                         hg_polynomial_slope(distance, flow->degree, s) / -flow->step_length, walk);
}

bool hg_has_stalled(const hg_model *model, const hg_flow *flow) {
    bool stalled = flow->steps > FIRST_STEPS && flow->event_count == 0 &&
                   (double)flow->steps * flow->step_length > flow->t;
    for (int i = 0; i < model->state_count && stalled; i++) {
        stalled = hg_kind_of_state(model, i) == HG_VELOCITIES ||
                  fabs(flow->state[i] - flow->series[i * flow->stride]) <=
                      HG_ROUNDING * fabs(flow->state[i]);
    }
    return stalled;
}

hg_status hg_swing_note_step(hg_context *context, const hg_flow *flow, hg_swing_walk *walk) {
    hg_swing *const swing = &walk->swing;
    swing->duration = flow->t - walk->start_time;
    swing->range = fabs(flow->state[0] - walk->start);
    if (swing->range > ESCAPE * fmax(fabs(walk->start), 1.0)) {
        return hg_fail_not_periodic(context, ESCAPES);
    }
    if (hg_flow_at_rest(flow)) {
        return fail_at_rest(context, walk->model, flow);
    }
    walk->done = has_turned(walk->model, flow, swing);
    if (swing->end[1] == 0.0) { /* however slow a rebound is, the way to the barrier was not */
        HG_TRY(check_slowness(context, walk->model, slowness_of(flow, swing), swing));
    }
    const bool moved = swing->range > 64.0 * DBL_EPSILON * fabs(walk->start);
    if (!moved && (walk->done || walk->steps > STEPS_TO_MOVE)) {
        return hg_fail_not_periodic(context, "it is at an equilibrium, within rounding");
    }
    walk->steps++;
    return HG_OK;
}

static hg_status take_step(hg_context *context, hg_flow *flow, hg_motion *motion, bool may_halve,
                           hg_swing_walk *walk) {
    double centre_time = 0.0;
    double speed = 0.0;
    if (may_halve && hg_flow_foresee_zero(flow, &centre_time, &speed)) {
        return end_at_centre(context, centre_time, speed, walk);
    }
    const hg_status status = hg_flow_step(flow, INFINITY);
    if (status == HG_BLOW_UP) {
        return hg_fail_not_periodic(context, "it escapes to infinity, or a force becomes infinite");
    }
    HG_TRY(status);
    if (motion != NULL) {
        hg_flow_record(flow, motion, NULL);
    }
    return hg_swing_note_step(context, flow, walk);
}

hg_status hg_follow_swing(hg_context *context, const hg_model *model, hg_flow *flow,
                          hg_motion *motion, bool may_halve, hg_swing *swing) {
    const int most_steps = model->reversible ? MAX_REVERSIBLE_STEPS : MAX_STEPS;
    hg_swing_walk walk;
    hg_status status = hg_swing_begin(context, model, flow, &walk);
    while (status == HG_OK && !walk.done && walk.steps < most_steps) {
        status = take_step(context, flow, motion, may_halve, &walk);
    }
    *swing = walk.swing;
    if (status != HG_OK || walk.done) {
        return status;
    }
    if (swing->range > 100.0 * fabs(walk.start)) {
        return hg_fail_not_periodic(context, ESCAPES);
    }
    return hg_fail(context, HG_LIMIT,
                   "From x = %g, %d steps reach no turning point: the equation is stiff there, or "
                   "its force varies rapidly. For a limit cycle, give an Amplitude nearer to it.",
                   walk.start, most_steps);
}

bool hg_is_thrown_back(const hg_flow *flow) {
    bool reset = false;
    for (int e = 0; e < flow->event_count; e++) {
        reset = reset || flow->events[e].kind == HG_EVENT_RESET;
    }
    return reset &&
           (flow->state[0] - flow->arrival[0]) * (flow->arrival[0] - flow->series[0]) < 0.0;
}
