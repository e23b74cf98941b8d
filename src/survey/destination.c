/* A forced run returns once a period. A free one returns where its model turns, when its first
 * entry is an angle and goes over the top, and when it has come to a stop. */
#include "survey/destination.h"

#include "motion/rules.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

enum { LONGEST_LAG = 256, STEPS_PER_GLANCE = 32 };

static const double SETTLED = 1e-9; /* of the scales */
static const double STEADY = 1e-5;  /* likewise */

typedef struct {
    hg_returns returns;
    hg_streak streak;
    size_t count;
    size_t marked; /* the return that later ones are compared with, as in Brent (1980) */
    size_t end;
    size_t next_glance;
    double states[]; /* the present return, the marked one, the last glance, the ceilings */
} record;

static hg_metric metric_of(const hg_follower *job, const hg_member *member, double *scales) {
    const hg_destination *const destination = &job->destinations[member->run];
    for (int i = 0; i < job->limit_sets->size; i++) {
        scales[i] = member->flow->peaks[i];
    }
    hg_remove_offsets(job->scales, scales, job->limit_sets->size);
    hg_remove_drifts(job->model, job->scales, &job->limit_sets->shifts, NULL, scales);
    for (int i = 0; i < job->limit_sets->size; i++) {
        scales[i] = hg_larger(destination->scales[i], scales[i]);
    }
    return hg_metric_of(&job->limit_sets->shifts, scales);
}

/* Whether nothing but its slides would move in the time of a return. */
static bool is_steady(const hg_flow *flow, const hg_metric *metric, size_t returns) {
    const hg_shifts slides = hg_slides_of(metric->shifts);
    double rates[HG_MAX_STATES];
    hg_flow_rate(flow, rates);
    hg_reduce_by_shifts(&slides, rates, NULL);
    bool steady = true;
    for (int i = 0; i < metric->size && steady; i++) {
        steady = fabs(rates[i]) * flow->t <= STEADY * metric->scales[i] * (double)returns;
    }
    return steady;
}

/* A run that repeats goes round once more, so that each of its points is tried, and ends after a
 * whole number of rounds. */
static void judge_return(const hg_follower *job, hg_member *member) {
    record *const run = member->memory;
    hg_destination *const destination = &job->destinations[member->run];
    const size_t size = (size_t)job->limit_sets->size;
    double scales[HG_MAX_STATES];
    const hg_metric metric = metric_of(job, member, scales);
    if (job->trace != NULL) {
        memcpy(&job->trace[run->count * size], run->states, size * sizeof(double));
        job->times[run->count % HG_TIMED_RETURNS] = run->returns.last_time;
    }
    const size_t lag = ++run->count - run->marked;
    if (!destination->settled && run->marked > 0 &&
        hg_distance(&metric, run->states, &run->states[size]) < SETTLED) {
        destination->settled = true;
        const size_t end = (run->count + 2 * lag - 1) / lag * lag;
        run->end = end < run->end ? end : run->end;
    } else if (lag >= run->marked || lag == LONGEST_LAG) {
        memcpy(&run->states[size], run->states, size * sizeof(double));
        run->marked = run->count;
    }
    const int set = hg_capture(job->limit_sets, run->states, destination->settled, &run->streak);
    member->done = set > 0 || run->count == run->end;
    if (member->done) {
        destination->set = set;
        destination->returns = run->count;
        destination->time = member->flow->t;
        destination->steady = job->trace != NULL && job->period == 0.0 &&
                              is_steady(member->flow, &metric, run->count);
        memcpy(destination->state, run->states, size * sizeof(double));
        memcpy(destination->scales, scales, size * sizeof(double));
    }
}

/* The step of the turn whose pivot is the first entry, or 0. */
static double first_turn(const hg_shifts *shifts) {
    return shifts->count > shifts->slides && shifts->pivots[shifts->slides] == 0
               ? hg_shift_step(shifts, shifts->slides)
               : 0.0;
}

static bool passes_top(const hg_flow *flow, double turn, double *t, double *state) {
    const double from = floor(flow->series[0] / turn + 0.5);
    const double to = floor(flow->arrival[0] / turn + 0.5);
    if (from == to) {
        return false;
    }
    const double sign = to > from ? 1.0 : -1.0;
    double left[HG_DEGREE + 1];
    for (int k = 0; k <= HG_DEGREE; k++) {
        left[k] = -sign * flow->series[k];
    }
    left[0] += sign * (from + 0.5 * sign) * turn;
    const double s = fmin(hg_polynomial_first_root(left, HG_DEGREE, 1.0, 0.0), 1.0);
    *t = flow->step_start + s * flow->step_length;
    hg_flow_state_at(flow, *t, state);
    return true;
}

static bool has_stopped(const hg_follower *job, hg_member *member) {
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    const size_t size = (size_t)job->limit_sets->size;
    bool stopped = hg_flow_at_rest(flow);
    if (flow->steps >= run->next_glance) {
        double scales[HG_MAX_STATES];
        const hg_metric metric = metric_of(job, member, scales);
        stopped = stopped || hg_distance(&metric, flow->state, &run->states[2 * size]) < SETTLED;
        memcpy(&run->states[2 * size], flow->state, size * sizeof(double));
        run->next_glance = flow->steps + STEPS_PER_GLANCE;
    }
    return stopped;
}

static hg_status visit_free(const hg_follower *job, hg_member *member) {
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    const double turn = first_turn(&job->limit_sets->shifts);
    if (turn > 0.0 && passes_top(flow, turn, &run->returns.last_time, run->states)) {
        run->returns.last_step = flow->steps;
        judge_return(job, member);
    }
    const bool stopped = !member->done && has_stopped(job, member);
    while (stopped && !member->done) {
        hg_flow_state_at(flow, run->returns.last_time = flow->t, run->states);
        judge_return(job, member);
    }
    member->rider.wake_step = turn > 0.0 ? flow->steps + 1 : run->next_glance;
    return member->done ? HG_OK : hg_check_returning(&run->returns, member);
}

static hg_status visit(void *user, hg_member *member) {
    const hg_follower *const job = user;
    record *const run = member->memory;
    for (int i = 0; i < job->limit_sets->size; i++) {
        if (fabs(member->flow->state[i]) > job->escape) {
            return hg_fail(member->context, HG_BLOW_UP, "The motion escapes, by t = %.6g.",
                           member->flow->t);
        }
    }
    while (!member->done && hg_next_return(&run->returns, member, run->states)) {
        judge_return(job, member);
    }
    return job->period > 0.0 || member->done ? HG_OK : visit_free(job, member);
}

static hg_status begin(void *user, hg_member *member) {
    const hg_follower *const job = user;
    hg_destination *const destination = &job->destinations[member->run];
    record *const run = member->memory;
    const int size = job->limit_sets->size;
    *destination = (hg_destination){
        .label = destination->label, .state = destination->state, .scales = destination->scales};
    *run = (record){.end = job->returns, .next_glance = STEPS_PER_GLANCE};
    member->label = destination->label;
    destination->barred = true;
    HG_TRY(hg_flow_start(member->flow, 0.0, destination->state));
    destination->barred = false;
    const hg_section section = {.kind = job->period > 0.0 ? HG_SECTION_PERIOD : HG_SECTION_TURN,
                                .points = job->returns};
    hg_returns_begin(&run->returns, member, job->model, &section, job->period);
    member->rider.wake_step = job->period > 0.0 ? member->rider.wake_step : 1;
    member->rider.ceilings = &run->states[3 * size];
    for (int i = 0; i < size; i++) {
        run->states[2 * size + i] = destination->state[i];
        member->rider.ceilings[i] = job->escape;
    }
    return HG_OK;
}

static void fail(void *user, const hg_member *member) {
    ((const hg_follower *)user)->destinations[member->run].failed = true;
}

hg_follower *hg_follower_new(hg_context *context, const hg_model *model, const hg_runs *runs,
                             const hg_limit_sets *limit_sets, double period, size_t most) {
    hg_follower *const job = HG_SCRATCH(context, hg_follower, 1);
    const hg_run_hooks hooks = {begin,
                                visit,
                                fail,
                                job,
                                .memory =
                                    sizeof(record) + 4 * (size_t)limit_sets->size * sizeof(double),
                                .turnings = period == 0.0};
    *job = (hg_follower){.model = model,
                         .times = HG_SCRATCH(context, double, HG_TIMED_RETURNS),
                         .limit_sets = limit_sets,
                         .pool = hg_run_pool_new(context, model, runs, &hooks, most),
                         .period = period};
    return job;
}

hg_destination *hg_destinations_new(hg_context *context, int size, size_t count) {
    hg_destination *const destinations = HG_SCRATCH(context, hg_destination, count);
    for (size_t k = 0; k < count; k++) {
        destinations[k].state = HG_SCRATCH(context, double, 2 * size);
        destinations[k].scales = destinations[k].state + size;
    }
    return destinations;
}

void hg_follow(hg_context *context, hg_follower *follower, hg_destination *destinations,
               size_t count, size_t returns, double *trace, hg_tally *tally, size_t before) {
    follower->destinations = destinations;
    follower->returns = returns;
    follower->trace = trace;
    const hg_status status = hg_run_pool_run(follower->pool, count, tally, before);
    if (status != HG_OK) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
}
