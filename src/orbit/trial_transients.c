#include "orbit/trial_transients.h"

#include "orbit/swing.h"

#include <math.h>
#include <string.h>

/* In the scales of the region, since an orbit that is at rest has none of its own. */
static const double CAPTURED_AT_REST = 1e-2;
static const double AT_ONCE = 1e-6; /* of the last period: a maximum that is the start itself */

struct hg_trial_transients {
    hg_context *context;
    const hg_model *model;
    hg_run_pool *pool;
    bool forced;
    hg_transient_trial *trials;
    int returns;
};

typedef struct {
    int first;    /* the count at its start, */
    double start; /* and the time of the transient */
    bool rising;
    double scales[];
} record;

static double *return_at(const hg_transient_trial *t, int number) {
    return &t->ring[number % (t->longest + 1) * (t->trial.region->states + 1)];
}

hg_transient_trial hg_transient_trial_new(hg_trial trial, int longest) {
    hg_context *const context = trial.set->shooter->curve.context;
    const size_t m = (size_t)trial.region->states;
    hg_transient_trial t = {.trial = trial,
                            .longest = longest,
                            .ring = HG_SCRATCH(context, double, (longest + 1) * (m + 1)),
                            .nearest = HG_SCRATCH(context, hg_near_return, longest + 1)};
    t.trial.state = memcpy(t.ring, trial.state, m * sizeof(double));
    for (int lag = 1; lag <= longest; lag++) {
        t.nearest[lag].state = HG_SCRATCH(context, double, m);
    }
    return t;
}

static bool is_captured(const hg_trial *trial, const double *scales) {
    for (const hg_orbit *orbit = trial->set->first; orbit != NULL; orbit = orbit->next) {
        if (hg_attracts(orbit) &&
            (hg_orbit_distance(orbit, trial->state) < HG_CAPTURED ||
             hg_trial_distance(orbit, trial->state, scales) < CAPTURED_AT_REST)) {
            return true;
        }
    }
    return false;
}

bool hg_is_captured(const hg_trial *trial) {
    hg_context *const context = trial->set->shooter->curve.context;
    double *const scales = HG_SCRATCH(context, double, trial->region->states);
    hg_trial_scales(trial, trial->state, scales);
    return is_captured(trial, scales);
}

/* A lag counts only if the state is much nearer than after any shorter one. The start of a free
 * motion is no maximum. */
static void compare_returns(const hg_trial_transients *job, hg_transient_trial *t,
                            const double *scales) {
    const hg_shifts shifts = hg_trial_shifts(&t->trial);
    const int m = shifts.states;
    const double *const now = t->trial.state;
    double nearest = INFINITY;
    for (int lag = 1; lag <= t->longest && lag <= t->count - !job->forced; lag++) {
        const double *const then = return_at(t, t->count - lag);
        const double distance = hg_shifted_distance(&shifts, now, then, scales);
        hg_near_return *const best = &t->nearest[lag];
        if (distance < nearest && distance < best->distance) {
            *best = (hg_near_return){distance, now[m] - then[m], best->state};
            memcpy(best->state, job->forced ? now : then, (size_t)m * sizeof *now);
        }
        nearest = distance < nearest ? 0.5 * distance : nearest;
    }
}

static void add_return(const hg_trial_transients *job, hg_member *member, double time) {
    hg_transient_trial *const t = &job->trials[member->run];
    record *const run = member->memory;
    const int m = job->model->state_count;
    const double before = t->trial.state[m];
    t->trial.state = return_at(t, ++t->count);
    hg_flow_state_at(member->flow, time, t->trial.state);
    t->trial.state[m] = run->start + time;
    t->trial.period = job->forced ? t->trial.period : t->trial.state[m] - before;
    if (t->count == 1 && job->forced) {
        t->steps = HG_STRAYED * (member->flow->steps + HG_SPARE_STEPS);
    }
    member->rider.wake_step = member->flow->steps + t->steps;
    hg_trial_scales(&t->trial, t->trial.state, run->scales);
    compare_returns(job, t, run->scales);
    t->ended = is_captured(&t->trial, run->scales);
    member->done = t->ended || t->count >= job->returns;
}

static hg_status visit(void *user, hg_member *member) {
    const hg_trial_transients *const job = user;
    const hg_transient_trial *const t = &job->trials[member->run];
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    while (job->forced && !member->done && flow->t >= member->rider.wake) {
        add_return(job, member, member->rider.wake);
        member->rider.wake = (t->count + 1 - run->first) * t->trial.period;
    }
    if (!job->forced && hg_passes_maximum(job->model, flow, &run->rising) &&
        (t->count == 0 || flow->t > AT_ONCE * t->trial.period)) {
        add_return(job, member, flow->t);
    }
    return member->done || (flow->steps < member->rider.wake_step && !hg_flow_at_rest(flow) &&
                            (job->forced || !hg_has_stalled(job->model, flow)))
               ? HG_OK
               : HG_NO_OSCILLATION;
}

static hg_status begin(void *user, hg_member *member) {
    const hg_trial_transients *const job = user;
    hg_transient_trial *const t = &job->trials[member->run];
    for (int lag = 1; lag <= t->longest; lag++) {
        t->nearest[lag].distance = INFINITY;
    }
    if (t->count == 0) {
        t->steps = job->forced ? HG_MAX_ORBIT_STEPS : HG_STRAYED_FREE / 2;
    }
    HG_TRY(hg_launch_trial(job->pool, &t->trial, member, 0.0, t->trial.state, t->steps));
    *(record *)member->memory =
        (record){t->count, t->trial.state[job->model->state_count],
                 member->flow->sides[job->model->turning_switch] == HG_ABOVE};
    if (job->forced) {
        member->rider.wake = t->trial.period;
        member->rider.end = (job->returns - t->count) * t->trial.period;
    }
    return HG_OK;
}

static void fail(void *user, const hg_member *member) {
    ((const hg_trial_transients *)user)->trials[member->run].ended = true;
}

hg_trial_transients *hg_trial_transients_new(const hg_shooter *shooter, hg_means means,
                                             size_t most) {
    hg_trial_transients *const job = HG_SCRATCH(shooter->curve.context, hg_trial_transients, 1);
    const hg_run_hooks hooks = {begin, visit, fail, job,
                                .memory = sizeof(record) +
                                          (size_t)shooter->curve.states * sizeof(double)};
    *job = (hg_trial_transients){.context = shooter->curve.context,
                                 .model = shooter->model,
                                 .pool = hg_trial_pool_new(shooter, means, hooks, most),
                                 .forced = shooter->type == HG_FORCED};
    return job;
}

void hg_follow_trials(hg_trial_transients *transients, hg_transient_trial *trials, size_t count,
                      int returns) {
    transients->trials = trials;
    transients->returns = returns;
    hg_run_trials(transients->context, transients->pool, count);
}
