/* A conservative motion is timed from turn to turn. A limit cycle is a fixed point of the map of
 * the line of turning points, which is iterated with jumps ahead until a bracket holds it. */
#include "orbit/period.h"

#include "numerics/bracket.h"
#include "numerics/motion.h"
#include "numerics/precision.h"

#include <float.h>
#include <gsl/gsl_math.h>
#include <math.h>

enum { MAX_CYCLES = 1000, MAX_REFINEMENTS = 100 };

static const double CLOSED = 2e-13;         /* gap after one cycle, over its size */
static const double SHORTEST_STRIDE = 2e-3; /* of a jump ahead, over the size */
static const double LONGEST_STRIDE = 0.1;
static const double CLEAR_DRIFT = 2e-11;   /* large enough to give the drift a slope */
static const double FADING_DRIFT = 2e-10;  /* a cycle closed from this near has crept there */
static const double LOST_IN_OFFSET = 1e-7; /* a swing this small beside its centre has few digits */
static const double NO_FORCE = 1e-11;      /* of a swing's own acceleration */
static const double SADDLE_ROUNDING = 3e-13; /* error of the time, over slowness squared */
static const double CAME_BACK = 1e-7;        /* of the swing */
static const double JUST_BEYOND = 1e-9;      /* of the swing */

typedef struct {
    hg_context *context;
    const hg_model *model;
    hg_flow *flow;
} tracker;

/* Two swings from a turning point. On the line of turning points the variable is x, or v if the
 * motion turns at a barrier; the plane's return map is increasing in it. */
typedef struct {
    double start[2];
    hg_swing out;
    hg_swing back;
    int variable;
    double drift; /* of that variable; NaN if the two ends are of different kinds */
    double size;  /* what a drift is measured against */
} cycle;

static hg_status follow_cycle(const tracker *run, const double *start, cycle *found) {
    *found = (cycle){.start = {start[0], start[1]}, .variable = start[1] != 0.0};
    HG_TRY(hg_flow_start(run->flow, 0.0, found->start));
    HG_TRY(hg_follow_swing(run->context, run->model, run->flow, NULL, false, &found->out));
    HG_TRY(hg_follow_swing(run->context, run->model, run->flow, NULL, false, &found->back));
    const int j = found->variable;
    found->drift = (found->back.end[1] != 0.0) == j ? found->back.end[j] - found->start[j] : NAN;
    found->size = j == 1 ? fabs(found->start[1]) : found->out.range;
    return HG_OK;
}

static bool is_closed(const cycle *c) {
    return fabs(c->drift) <= CLOSED * c->size + 4.0 * DBL_EPSILON * fabs(c->start[c->variable]);
}

static hg_status follow_from(const tracker *run, const cycle *like, double value, cycle *found) {
    double start[2] = {like->start[0], like->start[1]};
    start[like->variable] = value;
    const int warnings = hg_warning_count(run->context);
    const hg_status status = follow_cycle(run, start, found);
    hg_drop_warnings(run->context, warnings); /* they are about a start that the user never gave */
    return status;
}

/* Closes in between two cycles that drift toward each other. */
static hg_status refine(const tracker *run, cycle *latest, const cycle *other) {
    const int j = latest->variable;
    hg_bracket bracket =
        hg_bracket_new(latest->start[j], latest->drift, other->start[j], other->drift);
    for (int i = 0; i < MAX_REFINEMENTS; i++) {
        const double near = fabs(latest->start[j]);
        if (!(fabs(latest->drift) > 4.0 * DBL_EPSILON * (latest->size + near)) ||
            hg_bracket_width(&bracket) <= 4.0 * DBL_EPSILON * near) {
            break;
        }
        HG_TRY(follow_from(run, latest, hg_bracket_trial(&bracket), latest));
        hg_bracket_narrow(&bracket, latest->start[j], latest->drift);
    }
    /* Terms that cancel in the equation leave more than the rounding of the state. */
    return is_closed(latest) || fabs(latest->drift) < FADING_DRIFT * latest->size
               ? HG_OK
               : hg_fail_not_periodic(run->context, "it never repeats its path");
}

/* Where losses cease below some amplitude, as at a stop with clearance, every smaller motion is
 * periodic, and the larger ones tend to the edge of that band. */
static hg_status find_edge(const tracker *run, cycle *closed, cycle drifting, double *contraction) {
    const int j = closed->variable;
    cycle clear = drifting;
    for (int i = 0;
         i < MAX_REFINEMENTS && fabs(closed->start[j] - drifting.start[j]) > CLOSED * closed->size;
         i++) {
        cycle middle;
        HG_TRY(follow_from(run, closed, 0.5 * (closed->start[j] + drifting.start[j]), &middle));
        *(is_closed(&middle) ? closed : &drifting) = middle;
        clear = fabs(middle.drift) > CLEAR_DRIFT * middle.size ? middle : clear;
    }
    *contraction = CLOSED / CLEAR_DRIFT * fabs(clear.drift / (clear.start[j] - closed->start[j]));
    /* The period goes as the root of the distance outside the edge, but is smooth inside. */
    const double inward = copysign(10.0 * CLOSED * closed->size, drifting.drift);
    return follow_from(run, closed, closed->start[j] + inward, closed);
}

/* How the drift changes with the start, and how far that can be trusted, over the size. */
typedef struct {
    double slope;
    double stride;
    bool jumped;
} trend;

/* Where the motion drifts slowly, jumps ahead, but only as far as the drift stays nearly linear, so
 * as not to pass over a pair of limit cycles. Else takes the next cycle as it comes. */
static hg_status march(const tracker *run, const cycle *now, trend *course, cycle *next) {
    course->jumped = true;
    while (fabs(now->drift) < course->stride * now->size) {
        const double jump = copysign(course->stride * now->size, now->drift);
        if (follow_from(run, now, now->start[now->variable] + jump, next) != HG_OK ||
            isnan(next->drift)) {
            break;
        }
        const double surprise = fabs(next->drift - now->drift - course->slope * jump);
        if (course->stride <= SHORTEST_STRIDE ||
            !(surprise > 0.2 * fmax(fabs(now->drift), fabs(next->drift)))) {
            course->stride = fmin(2.0 * course->stride, LONGEST_STRIDE);
            return HG_OK;
        }
        course->stride = fmax(0.25 * course->stride, SHORTEST_STRIDE);
    }
    course->jumped = false;
    course->stride = fmin(2.0 * course->stride, LONGEST_STRIDE);
    return follow_cycle(run, now->back.end, next);
}

static hg_status find_limit_cycle(const tracker *run, cycle *now, double *contraction) {
    const double first_range = now->out.range;
    trend course = {NAN, SHORTEST_STRIDE, false};
    for (int i = 0; i < MAX_CYCLES; i++) {
        cycle next;
        HG_TRY(march(run, now, &course, &next));
        const cycle last = *now;
        const int j = next.variable;
        *now = next;
        if (now->out.range < HG_VANISHED * first_range ||
            now->out.range < LOST_IN_OFFSET * fabs(now->start[0])) {
            break;
        }
        course.slope = (next.drift - last.drift) / (next.start[j] - last.start[j]);
        *contraction = fabs(course.slope);
        /* Damping that fades with the amplitude also closes, but ever more slowly. */
        if (is_closed(now) && !(fabs(last.drift) < FADING_DRIFT * last.size)) {
            return course.jumped ? find_edge(run, now, last, contraction) : HG_OK;
        }
        if (j == last.variable && next.drift * last.drift <= 0.0) {
            return refine(run, now, &last);
        }
        if (is_closed(now) || now->out.range > first_range / HG_VANISHED) {
            break;
        }
    }
    return hg_fail_not_periodic(run->context, now->out.range < first_range
                                                  ? "damping or inelastic impacts make it decay"
                                                  : "it grows from cycle to cycle, and escapes");
}

static bool turns_at_equilibrium(const hg_model *model, const hg_swing *swing) {
    const double duration = swing->duration;
    return model->barrier_count == 1 && swing->end[1] != 0.0 &&
           fabs(swing->arrival_acceleration) * duration * duration <= NO_FORCE * swing->range;
}

/* The swing that ends on a barrier at the equilibrium, if the other one turns freely. */
static const hg_swing *folding_swing(const hg_model *model, const cycle *c) {
    const hg_swing *const strike = c->out.end[1] != 0.0 ? &c->out : &c->back;
    const bool one_strike = (c->out.end[1] != 0.0) != (c->back.end[1] != 0.0);
    return one_strike && turns_at_equilibrium(model, strike) ? strike : NULL;
}

static double shrinkage(const cycle *c, double wall) {
    const double centre = c->variable == 0 ? wall : 0.0;
    return (c->back.end[c->variable] - centre) / (c->start[c->variable] - centre);
}

/* The factor by which each flight off such a barrier repeats the last; 0 if none does. */
static double folded_decay(const tracker *run, const cycle *first) {
    const hg_swing *const strike = folding_swing(run->model, first);
    const double factor = strike != NULL ? shrinkage(first, strike->end[0]) : 0.0;
    cycle second;
    if (!(factor > 0.0 && factor < 1.0) || follow_cycle(run, first->back.end, &second) != HG_OK) {
        return 0.0;
    }
    const double tolerance = 10.0 * CLOSED + 100.0 * DBL_EPSILON *
                                                 (1.0 + fabs(strike->end[0]) / second.back.range) /
                                                 factor;
    const double time = first->out.duration + first->back.duration;
    return fabs(shrinkage(&second, strike->end[0]) - factor) <= tolerance * factor &&
                   fabs(second.out.duration + second.back.duration - time) <= tolerance * time
               ? factor
               : 0.0;
}

/* Near a saddle, rounding in the energy is magnified in the time. */
static double swing_error(const hg_swing *swing) {
    return 8.0 * DBL_EPSILON * (1.0 + fabs(swing->end[0]) / swing->range) +
           (swing->slowness < 0.3 ? SADDLE_ROUNDING / gsl_pow_2(swing->slowness) : 0.0);
}

static bool is_elastic(hg_context *context, const hg_problem *problem) {
    const int count = problem->model->barrier_count;
    double *const restitutions = HG_SCRATCH(context, double, count);
    bool elastic =
        hg_model_bind(context, problem->model, problem->parameters, restitutions) == HG_OK;
    for (int j = 0; j < count; j++) {
        elastic = elastic && restitutions[j] == 1.0;
    }
    return elastic;
}

static hg_status record(const tracker *run, const double *start, double span, double decay,
                        hg_motion *motion) {
    if (motion == NULL) {
        return HG_OK;
    }
    hg_motion_begin(run->context, motion, 1, 0.0, decay);
    HG_TRY(hg_flow_start(run->flow, 0.0, start));
    while (run->flow->t < span) {
        HG_TRY(hg_flow_step(run->flow, span));
        hg_flow_record(run->flow, motion, NULL);
    }
    return HG_OK;
}

/* A turn on a jump of the force is a separatrix if the force beyond would carry the motion on. */
static hg_status check_turn(const tracker *run, const hg_swing *swing, double start) {
    if (swing->end[1] != 0.0 || !hg_flow_is_on_jump(run->flow)) {
        return HG_OK;
    }
    const double heading = swing->end[0] - start;
    double rate[2] = {0.0, 0.0};
    if (hg_flow_start(run->flow, 0.0,
                      (const double[]){swing->end[0] + JUST_BEYOND * heading, 0.0}) == HG_OK) {
        hg_flow_rate(run->flow, rate);
    }
    return rate[1] * heading > 0.0 ? hg_fail_on_separatrix(run->context) : HG_OK;
}

/* It closes after two swings, so one gives the period. */
void hg_period_of_swing(const hg_model *model, const hg_swing *swing, hg_period *period) {
    period->far_end = swing->end[0];
    period->omega = HG_PI / swing->duration / (turns_at_equilibrium(model, swing) ? 2.0 : 1.0);
    period->error_estimate = swing_error(swing);
}

static hg_status reversible_period(const tracker *run, hg_motion *motion, hg_period *period) {
    if (motion != NULL) {
        hg_motion_begin(run->context, motion, 1, 0.0, 1.0);
    }
    hg_swing swing;
    HG_TRY(hg_follow_swing(run->context, run->model, run->flow, motion,
                           run->model->odd && motion == NULL, &swing));
    HG_TRY(check_turn(run, &swing, period->start[0]));
    hg_period_of_swing(run->model, &swing, period);
    if (motion != NULL) {
        hg_motion_mirror(run->context, motion);
    }
    return HG_OK;
}

/* A limit cycle starts at its largest x, or at its least if the amplitude asked for is negative. */
static void choose_start(const cycle *found, double peak_sign, hg_period *period) {
    const bool other = (found->out.end[0] > found->start[0]) == (peak_sign > 0.0);
    const double *const start = other ? found->out.end : found->start;
    period->far_end = other ? found->start[0] : found->out.end[0];
    period->start[0] = start[0];
    period->start[1] = start[1];
}

/* Sticking or a plastic impact puts a start on a closed cycle in a finite time, though it does not
 * lie there. One that does is back after a period, or after an impact just beyond that. */
static bool comes_back(const tracker *run, const double *start, const cycle *closed) {
    hg_flow *const flow = run->flow;
    const double span = closed->out.duration + closed->back.duration;
    const int warnings = hg_warning_count(run->context);
    hg_status status = hg_flow_start(flow, 0.0, start);
    const double speed = flow->state[1];
    double miss = INFINITY;
    for (int beyond = 0; beyond <= 1 && status == HG_OK; beyond++) {
        const double end = (1.0 + beyond * JUST_BEYOND) * span;
        while (status == HG_OK && flow->t < end) {
            status = hg_flow_step(flow, end);
        }
        miss = fmin(miss, fabs(flow->state[0] - start[0]) +
                              fabs(flow->state[1] - speed) * span / (2.0 * HG_PI));
    }
    hg_drop_warnings(run->context, warnings);
    return miss <= CAME_BACK * closed->out.range + HG_ROUNDING * fabs(start[0]);
}

static hg_status general_period(const tracker *run, double peak_sign, hg_motion *motion,
                                hg_period *period) {
    hg_swing lead_in = {.end = {period->start[0], 0.0}};
    if (period->start[1] != 0.0) {
        HG_TRY(hg_follow_swing(run->context, run->model, run->flow, NULL, false, &lead_in));
    }
    cycle found;
    HG_TRY(follow_cycle(run, lead_in.end, &found));
    const double decay = is_closed(&found) ? 1.0 : folded_decay(run, &found);
    double contraction = 1.0;
    const bool may_merge =
        period->start[1] != 0.0 && (!run->model->reversible || run->model->barrier_count > 0);
    if (decay == 0.0 ||
        (is_closed(&found) && may_merge && !comes_back(run, period->start, &found))) {
        HG_TRY(decay == 0.0 ? find_limit_cycle(run, &found, &contraction) : HG_OK);
        period->limit_cycle = true;
        period->sticks = found.out.sticks || found.back.sticks;
        choose_start(&found, peak_sign, period);
    }
    const double span = found.out.duration + found.back.duration;
    const hg_swing *const fold = folding_swing(run->model, &found);
    period->omega = (fold != NULL ? 1.0 : 2.0) * HG_PI / span;
    period->error_estimate =
        (swing_error(&found.out) + swing_error(&found.back) +
         (is_closed(&found) || decay > 0.0 ? 0.0 : fabs(found.drift) / found.size)) /
        fmin(contraction, 1.0);
    HG_TRY(record(run, period->start, span, decay > 0.0 ? decay : 1.0, motion));
    if (motion != NULL && motion->decay < 1.0) {
        motion->centre = fold != NULL ? fold->end[0] : 0.0;
    }
    return HG_OK;
}

hg_status hg_exact_period(hg_context *context, const hg_problem *problem, hg_motion *motion,
                          hg_period *period) {
    const hg_period *const known = problem->known;
    if (known != NULL && motion == NULL && known->start[0] == problem->start[0] &&
        known->start[1] == problem->start[1]) {
        *period = *known;
        return HG_OK;
    }
    const hg_flow_options options = {.turnings = true};
    const hg_model *const model = problem->model;
    const tracker run = {context, model,
                         hg_flow_new(context, model, problem->parameters, &options)};
    *period = (hg_period){.start = {problem->start[0], problem->start[1]}, .far_end = NAN};
    const hg_status status = hg_flow_start(run.flow, 0.0, period->start);
    if (status == HG_BARRIER) {
        return hg_fail(context, status,
                       "%s Give an Amplitude on the free side, or a start with speed as "
                       "'Guess', [x0 v0].",
                       hg_error_message(context));
    }
    HG_TRY(status);
    if (period->start[1] == 0.0 && model->reversible &&
        (model->barrier_count == 0 || is_elastic(context, problem))) {
        return reversible_period(&run, motion, period);
    }
    return general_period(&run, hg_peak_sign(problem), motion, period);
}
