#include "survey/discovery.h"

#include <math.h>
#include <string.h>

enum {
    PATIENCE =
        8, /* times the returns of a start: a motion that has not settled by then never does */
    TRACE = 4096,          /* returns that map a wandering set */
    SCATTERED = 40,        /* starts in a shell, besides those on the axes */
    BRIDGE = 32,           /* starts between two motions that may belong to one continuum */
    MEASURED_RETURNS = 256 /* over which volume must shrink */
};

/* Of the scales. */
static const double FIRST_RADIUS = 1.0 / (1 << 18);
static const double LINEAR_RADIUS = 1.0 / 1024; /* up to here the shells grow faster */
static const double LAST_RADIUS = 0.25;
static const double UNSTABLE_RADIUS = 1e-8;
static const double NEARBY = 0.02; /* a small push moves a lightly damped body far */
/* A shell may have missed a tongue of another basin. So the ball that tries the next shell is much
 * smaller than that, and the one that is kept is smaller than the last. */
static const double TRYING_SHARE = 0.125;
static const double SAFE_SHARE = 0.5;
static const double WIDEST_GAP = 3.0 / BRIDGE;
static const double LEAST_CONTRACTION = 1e-3;

static size_t bytes_of(const hg_explorer *job) {
    return (size_t)job->limit_sets->size * sizeof(double);
}

static void follow(const hg_explorer *job, hg_destination *destinations, size_t count,
                   size_t returns, double *trace) {
    hg_follow(job->context, job->follower, destinations, count, returns, trace, NULL, 0);
}

/* An undamped model has invariant sets, but none attracts. */
static bool shrinks_volume(const hg_explorer *job, const hg_destination *destination) {
    const double time = MEASURED_RETURNS * destination->time / (double)destination->returns;
    hg_runs one = *job->runs;
    one.starts = destination->state;
    hg_lyapunov_result found;
    const int warnings = hg_warning_count(job->context);
    const hg_status status = hg_lyapunov(job->context, job->follower->model, &one,
                                         &(hg_lyapunov_options){0.0, time}, &found);
    hg_drop_warnings(job->context, warnings);
    if (status == HG_INTERRUPTED || status == HG_MEMORY) {
        hg_abandon(job->context, status, "%s", hg_error_message(job->context));
    }
    double sum = 0.0;
    for (int i = 0; i < job->limit_sets->size && status == HG_OK; i++) {
        sum += found.exponents[i];
    }
    return status != HG_OK || !(sum * time > -LEAST_CONTRACTION);
}

static size_t ring_size(const hg_explorer *job) {
    return 2 * (size_t)job->limit_sets->size + SCATTERED;
}

/* Entry i of start k, in a ball of radius 1: first on its axes, then scattered in its outer half.
 */
static double ring_offset(int size, int k, int i) {
    if (k < 2 * size) {
        return i == k / 2 ? 1.0 - 2.0 * (k % 2) : 0.0;
    }
    const double sign = k / size % 2 == 0 ? 1.0 : -1.0;
    const double share = fmod(k * sqrt(2.0 + 4.0 * i), 1.0);
    return i == k % size ? sign * (0.5 + 0.5 * share) : 2.0 * share - 1.0;
}

/* True if the set captures all the starts of a shell about its first point. One that is beyond a
 * barrier does not count. */
static bool captures_ring(const hg_explorer *job, hg_limit_set *set, double radius,
                          hg_destination *ring) {
    const int size = job->limit_sets->size;
    set->radius = fmax(FIRST_RADIUS, TRYING_SHARE * radius);
    for (int k = 0; k < (int)ring_size(job); k++) {
        for (int i = 0; i < size; i++) {
            const double scale = set->metric.scales[i];
            ring[k].state[i] = set->points[i] + ring_offset(size, k, i) * radius * scale;
        }
        memcpy(ring[k].scales, set->metric.scales, bytes_of(job));
    }
    follow(job, ring, ring_size(job), job->returns, NULL);
    bool all = true;
    for (size_t k = 0; k < ring_size(job); k++) {
        all = all && (ring[k].barred || ring[k].set == set - job->limit_sets->sets + 1);
    }
    return all;
}

static bool stays_near(const hg_explorer *job, const hg_limit_set *set,
                       const hg_destination *ring) {
    bool all = true;
    for (size_t k = 0; k < ring_size(job); k++) {
        bool near = ring[k].barred;
        for (int p = 0; p < set->period && !ring[k].failed; p++) {
            near = near || hg_distance(&set->metric, ring[k].state,
                                       &set->points[p * set->metric.size]) < NEARBY;
        }
        const int other = ring[k].set - 1;
        all = all && near &&
              (other < 0 || &job->limit_sets->sets[other] == set ||
               job->limit_sets->sets[other].kind == HG_CONTINUUM);
    }
    return all;
}

/* Whether the starts on the line from a continuum to a state settle side by side. */
static bool is_joined(const hg_explorer *job, const hg_limit_set *set, const double *state) {
    const int size = job->limit_sets->size;
    hg_destination *const bridge = hg_destinations_new(job->context, size, BRIDGE + 1);
    double *const nearest = HG_SCRATCH(job->context, double, size);
    hg_nearest_in_box(set, state, nearest);
    for (int k = 0; k <= BRIDGE; k++) {
        for (int i = 0; i < size; i++) {
            bridge[k].state[i] = nearest[i] + (state[i] - nearest[i]) * k / BRIDGE;
        }
        memcpy(bridge[k].scales, set->metric.scales, bytes_of(job));
    }
    const double widest = WIDEST_GAP * hg_distance(&set->metric, nearest, state);
    const int known = job->limit_sets->count;
    job->limit_sets->count = 0; /* so that none is captured before it has settled */
    follow(job, bridge, BRIDGE + 1, job->returns, NULL);
    job->limit_sets->count = known;
    bool joined = true;
    for (int k = 1; k <= BRIDGE && joined; k++) {
        joined = bridge[k].settled &&
                 hg_distance(&set->metric, bridge[k].state, bridge[k - 1].state) <= widest;
    }
    return joined;
}

/* The continuum, counted from 1, that the last set belongs to: an older one, or itself. */
static int join_continuum(const hg_explorer *job, hg_limit_set *last) {
    last->kind = HG_CONTINUUM;
    for (int k = 0; k < job->limit_sets->count - 1; k++) {
        const hg_limit_set *const set = &job->limit_sets->sets[k];
        for (int p = 0; set->kind == HG_CONTINUUM && set->period == last->period && p < set->period;
             p++) {
            const double *const point = &last->points[p * job->limit_sets->size];
            if (is_joined(job, set, point)) {
                hg_widen_box(set, point);
                job->limit_sets->count--;
                return k + 1;
            }
        }
    }
    return job->limit_sets->count;
}

/* A uniform drift has no period, and so no advance in one. */
static void measure_drift(const hg_explorer *job, const hg_destination *destination,
                          const double *trace, hg_limit_set *set) {
    const hg_shifts *const shifts = set->metric.shifts;
    const size_t size = (size_t)set->metric.size;
    const size_t last = destination->returns - 1;
    const size_t before = last - (size_t)set->period;
    const double *const times = job->follower->times;
    hg_drift_between(&set->metric, &trace[before * size], &trace[last * size], set->drift);
    set->duration = destination->steady
                        ? NAN
                        : times[last % HG_TIMED_RETURNS] - times[before % HG_TIMED_RETURNS];
    for (size_t at = 0; destination->steady && at < (size_t)shifts->slides * size; at++) {
        set->drift[at % size] = shifts->moves[at] != 0.0 ? NAN : set->drift[at % size];
    }
}

static int add_periodic(const hg_explorer *job, const hg_destination *destination,
                        const double *trace) {
    const size_t size = (size_t)job->limit_sets->size;
    const hg_metric metric = {job->limit_sets->size, destination->scales, &job->limit_sets->shifts};
    const int period = hg_repeats_after(&metric, trace, destination->returns, size);
    if (period == 0) {
        return 0;
    }
    hg_limit_set *const set = hg_add_limit_set(
        job->context, job->limit_sets, &trace[(destination->returns - (size_t)period) * size],
        (size_t)period, destination->scales);
    hg_destination *const ring =
        hg_destinations_new(job->context, job->limit_sets->size, ring_size(job));
    set->period = period;
    measure_drift(job, destination, trace, set);
    double passed = 0.0;
    double radius = 4.0 * FIRST_RADIUS;
    while (radius <= LAST_RADIUS && captures_ring(job, set, radius, ring)) {
        passed = radius;
        radius *= radius < LINEAR_RADIUS ? 8.0 : 2.0;
    }
    if (passed > 0.0) {
        set->radius = SAFE_SHARE * passed;
    } else if (!stays_near(job, set, ring)) {
        set->kind = HG_SADDLE;
        set->radius = UNSTABLE_RADIUS;
    } else if (shrinks_volume(job, ring[0].failed ? destination : &ring[0])) {
        return join_continuum(job, set);
    } else {
        job->limit_sets->count--;
        return 0;
    }
    return job->limit_sets->count;
}

static int add_wandering(const hg_explorer *job, const hg_destination *destination,
                         const double *trace) {
    hg_limit_set *const set =
        hg_add_limit_set(job->context, job->limit_sets, trace, TRACE, destination->scales);
    if (hg_map_cells(job->context, set) && shrinks_volume(job, destination)) {
        return job->limit_sets->count;
    }
    job->limit_sets->count--;
    return 0;
}

void hg_discover(const hg_explorer *explorer, hg_destination *destination) {
    follow(explorer, destination, 1, PATIENCE * explorer->returns, NULL);
    if (destination->failed || destination->set > 0) {
        return;
    }
    const hg_mark mark = hg_scratch_mark(explorer->context);
    double *const trace = HG_SCRATCH(explorer->context, double, TRACE * explorer->limit_sets->size);
    follow(explorer, destination, 1, TRACE, trace);
    if (!destination->failed && destination->set == 0) {
        destination->set = destination->settled ? add_periodic(explorer, destination, trace)
                                                : add_wandering(explorer, destination, trace);
    }
    hg_release(explorer->context, mark);
}
