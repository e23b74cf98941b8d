/* A whole run: steps, and the samples, events and motion that are kept of them. */
#include "motion/lanes.h"
#include "numerics/motion.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

enum {
    DEFAULT_MAX_EVENTS = 2000000,
    MAX_MOTION_NUMBERS = 3000000,
    MAX_SAMPLES_PER_STEP = 200,
    SAMPLES_PER_POLL = 4096,
    STEPS_BEFORE_LANES = 2000, /* a shorter run is the same on every processor */
    STEPS_PER_POLL = 64
};

static const double PLOT_TOLERANCE = 2.5e-4; /* of a curve's range: a fraction of a pixel */

/* Leaving a singular start takes steps below this share of the span, in which sides mean nothing.
 */
static const double START = 1e-40;

typedef struct {
    hg_context *context;
    const hg_model *model;
    const double *parameters;
    const double *times;
    size_t time_count;
    const double *start;
    const hg_simulate_options *options;
    hg_run *run;

    hg_flow *flow;
    hg_lanes *lanes; /* or NULL */
    hg_rider rider;
    int size;     /* of the state */
    size_t width; /* of a sample */
    bool dense;
    bool failed;
    bool riding;      /* on a lane */
    hg_status status; /* of the last ride */
    bool ended;       /* by a terminal event */
    int *numbers;     /* of the surfaces, as users count them */
    int barriers;     /* of the user's */
    bool *pressed;    /* with some force, in the last step */
    double *factors;  /* that turn the multiplier of each gap into a force */
    double *extremes; /* the least and the largest so far of each state variable and force */
} simulation;

hg_simulate_options hg_default_simulate_options(void) {
    return (hg_simulate_options){.max_events = DEFAULT_MAX_EVENTS};
}

static hg_status check_arguments(const simulation *job) {
    HG_TRY(hg_check_times(job->context, job->times, job->time_count));
    if (job->time_count > HG_MAX_OUTPUT / job->width) {
        return hg_fail(job->context, HG_LIMIT, "The output would have more than %d numbers.",
                       HG_MAX_OUTPUT);
    }
    const hg_simulate_options *const options = job->options;
    if (options->derivatives < 0 || options->derivatives > 2) {
        return hg_fail(job->context, HG_OPTION, "A row can hold up to two derivatives.");
    }
    return hg_check_tolerances(job->context, options->rel_tol, options->abs_tol);
}

/* Those of the last sample: at the share s of the last step, or if that is NaN after its events. */
static void sample_forces(const simulation *job, double s) {
    hg_run *const run = job->run;
    const hg_flow *const flow = job->flow;
    if (job->barriers == 0) {
        return;
    }
    run->contact_forces = hg_reserve(job->context, run->contact_forces,
                                     run->sample_count * job->barriers, sizeof(double));
    double *const row = run->contact_forces + (run->sample_count - 1) * job->barriers;
    if (isnan(s)) {
        hg_flow_forces(flow, row);
    }
    for (int j = 0; j < job->barriers; j++) {
        if (!isnan(s)) {
            row[j] = job->pressed[j]
                         ? hg_polynomial_value(&flow->forces[j * flow->stride], flow->degree, s)
                         : 0.0;
        }
        row[j] = row[j] > 0.0 ? job->factors[j] * row[j] : 0.0;
    }
}

/* Returns the place for the state. */
static double *new_sample(const simulation *job, double t) {
    hg_run *const run = job->run;
    const size_t width = job->width;
    run->samples =
        hg_reserve(job->context, run->samples, (run->sample_count + 1) * width, sizeof(double));
    double *const row = run->samples + run->sample_count++ * width;
    row[0] = t;
    return row + 1;
}

/* Fills a row with the state after the present events, and its derivatives. */
static void write_present(const simulation *job, double *row) {
    memcpy(row, job->flow->state, (size_t)job->size * sizeof *row);
    if (job->options->derivatives > 0) {
        hg_flow_rate(job->flow, row + job->size);
    }
    if (job->options->derivatives > 1) {
        hg_flow_bend(job->flow, row + 2 * job->size);
    }
}

/* The same within the last step. */
static void write_within(const simulation *job, double s, double *row) {
    const hg_flow *const flow = job->flow;
    for (int i = 0; i < job->size; i++) {
        const double *c = &flow->series[i * flow->stride];
        row[i] = hg_polynomial_value(c, flow->degree, s);
        double slope[HG_DEGREE];
        for (int order = 1; order <= job->options->derivatives; order++, c = slope) {
            for (int k = 0; k <= HG_DEGREE - order; k++) {
                slope[k] = (k + 1) * c[k + 1] / flow->step_length;
            }
            row[order * job->size + i] = hg_polynomial_value(slope, HG_DEGREE - order, s);
        }
    }
}

/* The same before the present events. */
static void write_arrival(const simulation *job, double *row) {
    if (job->options->derivatives > 0 && job->flow->step_length > 0.0) {
        write_within(job, 1.0, row);
    } else {
        write_present(job, row);
    }
    memcpy(row, job->flow->arrival, (size_t)job->size * sizeof *row);
}

static void sample_step(const simulation *job, double t) {
    const hg_flow *const flow = job->flow;
    const double s = fmin((t - flow->step_start) / flow->step_length, 1.0);
    write_within(job, s, new_sample(job, t));
    sample_forces(job, s);
}

/* After a failure there is no state but that of arrival. */
static void sample_now(const simulation *job, bool arriving) {
    (arriving || job->failed ? write_arrival : write_present)(job, new_sample(job, job->flow->t));
    const hg_flow *const flow = job->flow;
    const bool unchanged = arriving || job->failed || flow->event_count == 0;
    sample_forces(job, unchanged && flow->steps > 0 ? 1.0 : NAN);
}

/* The second derivative of a curve over the last step, over its range so far. */
static double relative_bend(const hg_flow *flow, const double *c, double last, double *extremes) {
    const double middle = hg_polynomial_value(c, flow->degree, 0.5);
    extremes[0] = fmin(extremes[0], fmin(middle, last));
    extremes[1] = fmax(extremes[1], fmax(middle, last));
    double bend = 0.0;
    for (int k = 2; k <= flow->degree; k++) {
        bend += fabs(c[k]) * k * (k - 1);
    }
    const double range = extremes[1] - extremes[0];
    return range > 0.0 ? bend / range : 0.0;
}

/* A chord over 1 / m of the step misses a curve by its second derivative / (8 m^2). */
static int samples_for_plot(const simulation *job) {
    const hg_flow *const flow = job->flow;
    double worst = 0.0;
    for (int i = 0; i < job->size; i++) {
        worst = fmax(worst, relative_bend(flow, &flow->series[i * flow->stride], flow->arrival[i],
                                          &job->extremes[2 * i]));
    }
    for (int j = 0; j < job->barriers; j++) {
        const double *const force = &flow->forces[j * flow->stride];
        if (job->pressed[j]) {
            worst = fmax(worst,
                         relative_bend(flow, force, force[0], &job->extremes[2 * (job->size + j)]));
        }
    }
    return (int)fmin(ceil(sqrt(worst / (8.0 * PLOT_TOLERANCE))), MAX_SAMPLES_PER_STEP);
}

/* Where a force jumps although the state does not, the sample before it is at the time just below.
 */
static void sample_before_jump(const simulation *job) {
    const hg_flow *const flow = job->flow;
    const double t = nextafter(flow->t, -INFINITY);
    double forces[HG_MAX_BARRIERS];
    bool jumps = false;
    hg_flow_forces(flow, forces);
    for (int j = 0; j < job->barriers; j++) {
        const double before =
            hg_polynomial_value(&flow->forces[j * flow->stride], flow->degree, 1.0);
        jumps =
            jumps || fabs(forces[j] - before) >
                         PLOT_TOLERANCE * fmax(forces[j], job->extremes[2 * (job->size + j) + 1]);
    }
    if (jumps && t > job->run->samples[(job->run->sample_count - 1) * job->width]) {
        sample_step(job, t);
    }
}

static bool is_jump(hg_event_kind kind) {
    return kind == HG_EVENT_IMPACT || kind == HG_EVENT_RESET;
}

static void sample_densely(const simulation *job) {
    const hg_flow *const flow = job->flow;
    const hg_run *const run = job->run;
    const size_t width = job->width;
    const int count = samples_for_plot(job);
    for (int j = 1; j < count; j++) {
        const double t = flow->step_start + flow->step_length * j / count;
        if (t > run->samples[(run->sample_count - 1) * width] && t < flow->t) {
            sample_step(job, t);
        }
    }
    bool struck = false;
    for (int e = 0; e < flow->event_count; e++) {
        struck = struck || is_jump(flow->events[e].kind);
    }
    if (job->barriers > 0 && flow->event_count > 0 && !struck && !job->failed) {
        sample_before_jump(job);
    }
    if (flow->t > run->samples[(run->sample_count - 1) * width]) {
        sample_now(job, struck);
    }
    if (struck) {
        sample_now(job, false);
    }
}

static void sample_given_times(const simulation *job) {
    const hg_run *const run = job->run;
    while (run->sample_count < job->time_count && job->times[run->sample_count] <= job->flow->t) {
        if (run->sample_count % SAMPLES_PER_POLL == 0) {
            hg_poll(job->context);
        }
        if (job->times[run->sample_count] == job->flow->t) {
            sample_now(job, false);
        } else {
            sample_step(job, job->times[run->sample_count]);
        }
    }
}

/* Whether one of the Events counts in this direction; then notes if it ends the run. */
static bool counts(simulation *job, const hg_flow_event *event, int e) {
    const hg_simulate_options *const options = job->options;
    const int heading =
        event->heading * hg_tape_orientation(&job->model->tape, job->model->events[e]);
    if (options->directions != NULL && options->directions[e] * heading < 0) {
        return false;
    }
    job->ended = job->ended || (options->terminal != NULL && options->terminal[e]);
    return true;
}

static hg_status record_event(simulation *job, const hg_flow_event *event, int number) {
    if (number <= job->model->source.event_count && !counts(job, event, number - 1)) {
        return HG_OK;
    }
    const hg_flow *const flow = job->flow;
    hg_run *const run = job->run;
    const size_t width = job->width + 2;
    if (run->event_count == job->options->max_events) {
        return hg_fail(job->context, HG_MAX_EVENTS,
                       "The %zu events that MaxEvents allows are used up at t = %.12g.",
                       run->event_count, flow->t);
    }
    run->events =
        hg_reserve(job->context, run->events, (run->event_count + 1) * width, sizeof(double));
    double *const row = run->events + run->event_count++ * width;
    const double t = flow->t + event->delay;
    row[0] = run->event_count > 1 ? fmax(t, *(row - width)) : t;
    (is_jump(event->kind) ? write_arrival : write_present)(job, row + 1);
    if (event->kind == HG_EVENT_IMPACT) { /* the positions have been put on the barrier */
        memcpy(row + 1, flow->state, (size_t)job->model->coordinates * sizeof *row);
    }
    row[width - 2] = (double)hg_kind_for_users(job->model, event);
    row[width - 1] = number;
    if (job->barriers > 0) {
        const int j = event->surface - hg_first_barrier(job->model);
        run->impulses = hg_reserve(job->context, run->impulses, run->event_count, sizeof(double));
        run->impulses[run->event_count - 1] =
            event->kind == HG_EVENT_IMPACT ? job->factors[j] * event->impulse : 0.0;
    }
    return HG_OK;
}

static hg_status record_events(simulation *job) {
    const double end = job->times[job->time_count - 1];
    for (int e = 0; e < job->flow->event_count; e++) {
        const hg_flow_event *const event = &job->flow->events[e];
        const int number = job->numbers[event->surface];
        const double t = job->flow->t + event->delay;
        const bool at_start = !is_jump(event->kind) && event->kind != HG_EVENT_REST &&
                              t - job->times[0] < START * (end - job->times[0]);
        if (number == 0 || t > end || at_start) {
            continue;
        }
        HG_TRY(record_event(job, event, number));
        /* Each of the Events is reported, even if another has the same zeros. */
        for (int other = number; other < job->model->source.event_count; other++) {
            if (job->model->event_switches[other] == event->surface) {
                HG_TRY(record_event(job, event, other + 1));
            }
        }
    }
    return HG_OK;
}

static void record_motion(const simulation *job) {
    hg_motion *const motion = &job->run->motion;
    hg_motion *const first_order = &job->run->first_order;
    if (motion->breaks == NULL) {
        return;
    }
    hg_flow_record(job->flow, motion, first_order);
    const size_t numbers = motion->starts[motion->pieces] + 2 * motion->pieces +
                           (first_order->pieces > 0 ? first_order->starts[first_order->pieces] : 0);
    if (numbers > MAX_MOTION_NUMBERS) {
        hg_motion_discard(job->context, motion);
        hg_motion_discard(job->context, first_order);
    }
}

static hg_status check_limits(const simulation *job) {
    const hg_run *const run = job->run;
    const double t = job->flow->t;
    const double end = job->times[job->time_count - 1];
    if (t < end && ((job->dense && run->sample_count * job->width > HG_MAX_OUTPUT) ||
                    run->event_count * (job->width + 2) > HG_MAX_OUTPUT)) {
        return hg_fail(job->context, HG_LIMIT,
                       "At t = %.12g the output has reached %d numbers. Ask for the times you "
                       "need, or split the run.",
                       t, HG_MAX_OUTPUT);
    }
    return hg_flow_forecast(job->flow, end);
}

static hg_status keep_step(simulation *job, hg_status status) {
    const hg_flow *const flow = job->flow;
    const double end = job->rider.end;
    job->run->steps = flow->steps;
    job->failed = status != HG_OK; /* the step is good; what follows it is not */
    job->run->end_time = flow->t;
    record_motion(job);
    for (int j = 0; j < job->barriers; j++) {
        job->pressed[j] = false;
        for (int k = 0; k <= flow->degree && !job->pressed[j]; k++) {
            job->pressed[j] = flow->forces[j * flow->stride + k] != 0.0;
        }
    }
    (job->dense ? sample_densely : sample_given_times)(job);
    if (status != HG_OK) {
        return flow->t < end ? status : HG_OK;
    }
    HG_TRY(record_events(job));
    hg_set_progress(job->context, hg_flow_share(flow, end));
    return check_limits(job);
}

static bool goes_on(const simulation *job) {
    return job->flow->t < job->rider.end && !job->ended && !job->failed;
}

static void ask_for_steps(simulation *job) {
    const bool all = job->dense || job->run->motion.breaks != NULL;
    job->rider.wake = all ? -INFINITY : job->times[job->run->sample_count];
    job->rider.wake_step = job->flow->steps + STEPS_PER_POLL;
}

static bool listen(void *user, int lane, hg_lane_news news, hg_status status) {
    (void)lane;
    simulation *const job = user;
    if (news == HG_LANE_REFUSES) {
        status = hg_rider_refused(&job->rider);
    }
    if (news == HG_LANE_SHOWS || status != HG_OK ||
        (news == HG_LANE_REFUSES && job->rider.unseen)) {
        job->rider.unseen = false;
        job->status = keep_step(job, status);
    }
    job->riding =
        news == HG_LANE_WARNS || (news == HG_LANE_SHOWS && job->status == HG_OK && goes_on(job));
    if (job->riding) {
        ask_for_steps(job);
    }
    return job->riding;
}

/* Even one lane is quicker than hg_flow_step. */
static hg_status ride(simulation *job) {
    ask_for_steps(job);
    (void)hg_lanes_board(job->lanes, &job->rider);
    job->riding = true;
    for (size_t steps = 1; job->riding; steps++) {
        hg_lanes_step(job->lanes, listen, job);
        if (steps % STEPS_PER_POLL == 0 || job->size > STEPS_PER_POLL) {
            hg_poll(job->context);
        }
    }
    return job->status;
}

static hg_status take_steps(simulation *job) {
    hg_flow *const flow = job->flow;
    job->rider = (hg_rider){.flow = flow, .end = job->times[job->time_count - 1]};
    HG_TRY(record_events(job));
    while (goes_on(job)) {
        if (flow->steps == STEPS_BEFORE_LANES && job->lanes == NULL) {
            job->lanes =
                hg_lanes_new(job->context, flow, job->parameters, hg_lanes_for(job->model, 1, 0));
        }
        const bool rides = job->lanes != NULL && hg_rider_wants_lane(job->lanes, &job->rider);
        HG_TRY(rides ? ride(job) : keep_step(job, hg_flow_step(flow, job->rider.end)));
    }
    if (flow->t > job->run->samples[(job->run->sample_count - 1) * job->width]) {
        sample_now(job, false);
    }
    return HG_OK;
}

static hg_status simulate(hg_context *context, void *arguments) {
    simulation *const job = arguments;
    HG_TRY(check_arguments(job));
    const hg_flow_options options = {.rel_tol = job->options->rel_tol,
                                     .abs_tol = job->options->abs_tol,
                                     .stiff = true,
                                     .forces = true};
    job->flow = hg_flow_new(context, job->model, job->parameters, &options);
    HG_TRY(hg_flow_start(job->flow, job->times[0], job->start));
    job->numbers = hg_number_surfaces(context, job->model);
    job->factors = hg_force_factors(context, job->model);
    job->pressed = HG_SCRATCH(context, bool, job->barriers);
    job->extremes = HG_SCRATCH(context, double, 2 * (job->size + job->barriers));
    for (int i = 0; i < 2 * job->size; i++) {
        job->extremes[i] = job->start[i / 2];
    }
    hg_run *const run = job->run;
    run->end_time = job->times[0];
    if (!job->dense) {
        run->samples = hg_reserve(context, NULL, job->time_count * job->width, sizeof(double));
    }
    hg_begin_motions(context, job->model, job->times[0], 0.0, &run->motion, &run->first_order);
    sample_now(job, true);
    if (job->dense && job->flow->event_count > 0) {
        sample_now(job, false);
    }
    const hg_status status = take_steps(job);
    run->complete = status == HG_OK;
    if (!run->complete) {
        hg_warn(context, status, "%s The run stops there.", hg_error_message(context));
    }
    return HG_OK;
}

hg_status hg_simulate(hg_context *context, const hg_model *model, const double *parameters,
                      const double *times, size_t time_count, const double *start,
                      const hg_simulate_options *options, hg_run *run) {
    *run = (hg_run){0};
    simulation job = {.context = context,
                      .model = model,
                      .parameters = parameters,
                      .times = times,
                      .time_count = time_count,
                      .start = start,
                      .options = options,
                      .run = run,
                      .size = model->state_count,
                      .barriers = hg_model_barrier_count(model),
                      .width = 1 + (size_t)model->state_count *
                                       (1U + (unsigned)options->derivatives % 3U),
                      .dense = time_count == 2 && !options->only_given_times};
    return hg_protect(context, simulate, &job);
}
