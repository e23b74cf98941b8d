/* hg_lyapunov: the growth of a basis that the variational equations carry along, with their jumps.
 *
 * Every few steps, and at events, the basis is made orthonormal again, and the logarithms of the
 * lengths that this takes away add up to the exponents times the time (Benettin's method).
 *
 * Sources: Benettin and others (1980); for the jumps, Muller (1995). */
#include "motion/parts.h"
#include "survey/recurrence.h"
#include "survey/returns.h"

#include <math.h>
#include <string.h>

enum {
    BLOCKS = 20, /* whose scatter gives the standard error */
    TRANSIENT_PERIODS = 200,
    TRANSIENT_STEPS = 4000, /* without a period */
    TIME_OVER_TRANSIENT = 10,
    GLANCES = 16,     /* at the state during the transient */
    FIRST_STEPS = 64, /* which show how quickly the lengths part */
    SHORT_SLEEP = 4,  /* steps, each of which changes the lengths by a small factor */
    LONG_SLEEP = 8
};

/* Lengths that have grown so far apart within one sleep end the long ones for the run. */
static const double WIDEST_SPREAD = 1e3;
/* What rounding leaves off a surface that holds does not decay. It is removed whenever the vectors
 * have been magnified so much, long before it could take their place. */
static const double MOST_MAGNIFIED = 1e3;
/* Of a vector's length: what an event leaves of one that it has merged with those before it. */
static const double MERGED = 1e-11;
/* Of its peak: an entry that the glances have found smaller than this has eluded them. */
static const double ELUSIVE = 1e-3;
/* Only a motion at rest takes steps this long. */
static const double ENDLESS_STEP = 1e15;
/* A state below the first is multiplied by the second before it underflows, so that it goes on
 * meeting its switches. At either size all but the linear terms are lost in rounding. */
static const double FADED = 1e-200;
static const double REVIVAL = 1e100;

typedef struct {
    const hg_model *model;
    const hg_runs *runs;
    const hg_lyapunov_options *options;
    hg_lyapunov_result *result;
    int size;
} lyapunov;

typedef struct {
    double weight;  /* of this entry of the state, so that units do not matter */
    double seen;    /* its largest size at those glances */
    double growth;  /* of this vector: the logarithm, within the block */
    double product; /* and a factor that has not gone into that yet */
    double mean;    /* of the blocks' exponents */
    double scatter; /* the sum of their squared distances from it */
} direction;

typedef struct {
    int block;    /* -1 during the transient */
    int alive;    /* vectors; the others have been lost in sticking or a plastic impact */
    size_t steps; /* before the flow was last started */
    int glances;
    bool restless;    /* its lengths part quickly */
    bool faded;       /* the state has been scaled up */
    double magnified; /* since the vectors were last on those surfaces */
    double start;
    double time;
    direction directions[];
} record;

static double inner(const lyapunov *job, const record *run, const double *a, const double *b) {
    double sum = 0.0;
    for (int i = 0, at = 0; i < job->size; i++, at += job->size + 1) {
        sum += (a[at] * run->directions[i].weight) * (b[at] * run->directions[i].weight);
    }
    return sum;
}

/* Gram and Schmidt's method on the columns of the tangent. The last, by a parameter, stays zero.
 * Returns whether the lengths were far apart. */
static bool orthonormalise(const lyapunov *job, record *run, double *basis, bool may_merge) {
    const int width = job->size + 1;
    const int end = job->size * width;
    int kept = 0;
    double longest = 0.0;
    double shortest = 1.0;
    bool spread = false;
    for (int j = 0; j < run->alive; j++) {
        const double before = may_merge ? sqrt(inner(job, run, &basis[j], &basis[j])) : 0.0;
        for (int k = 0; k < kept; k++) {
            const double share = inner(job, run, &basis[j], &basis[k]);
            for (int at = 0; at < end; at += width) {
                basis[at + j] -= share * basis[at + k];
            }
        }
        const double length = sqrt(inner(job, run, &basis[j], &basis[j]));
        if (length <= (may_merge ? MERGED * fmax(before, 1.0) : 0.0)) {
            continue;
        }
        for (int at = 0; at < end; at += width) {
            basis[at + kept] = basis[at + j] / length;
        }
        longest = length > longest ? length : longest;
        shortest = length < shortest ? length : shortest;
        spread = spread || longest > WIDEST_SPREAD * length;
        direction *const vector = &run->directions[kept++];
        vector->product *= length;
        if (!(vector->product > 1.0 / REVIVAL && vector->product < REVIVAL)) {
            vector->growth += log(vector->product);
            vector->product = 1.0;
        }
    }
    for (int at = 0; at < end; at += width) {
        basis[at + job->size] = 0.0;
        if (kept < job->size) {
            memset(&basis[at + kept], 0, (size_t)(job->size - kept) * sizeof *basis);
        }
    }
    run->alive = kept;
    run->magnified /= shortest;
    return spread;
}

static bool may_merge(const hg_flow *flow) {
    bool any = false;
    for (int e = 0; e < flow->event_count; e++) {
        any = any || flow->events[e].kind != HG_EVENT_CROSS;
    }
    return any;
}

/* A slip that is starting has no surface of its own yet. */
static void keep_to_surfaces(const lyapunov *job, record *run, const hg_flow *flow) {
    const hg_phase *const phase = flow->parts->phase;
    if (phase->held_count == 0) {
        run->magnified = 1.0;
    }
    bool due = run->magnified > MOST_MAGNIFIED;
    for (int f = 0; f < job->model->friction_count; f++) {
        due = due && phase->grips[f].mode != HG_GRIP_STARTING;
    }
    if (due) {
        hg_flow_project_tangent(flow);
        (void)orthonormalise(job, run, flow->tangent, run->block >= 0);
        run->magnified = 1.0;
    }
}

/* The scales come from the state at times that no period divides, since the flow's peaks, and with
 * them the exponents of a finite span, would depend on the lengths of the steps. */
static void glance(const lyapunov *job, hg_member *member) {
    record *const run = member->memory;
    for (; run->block < 0 && run->glances < GLANCES && isnormal(member->rider.end);
         run->glances++) {
        member->rider.wake = member->rider.end * pow((double)run->glances / GLANCES, 0.5 * HG_PI);
        if (member->rider.wake > member->flow->t) {
            return;
        }
        double state[HG_MAX_STATES];
        hg_flow_state_at(member->flow, member->rider.wake, state);
        for (int i = 0; i < job->size; i++) {
            run->directions[i].seen = fmax(run->directions[i].seen, fabs(state[i]));
        }
    }
    member->rider.wake = INFINITY;
}

/* Vectors that only the transient has lost count again. */
static void begin_average(const lyapunov *job, hg_member *member) {
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    double scales[HG_MAX_STATES];
    for (int i = 0; i < job->size; i++) {
        const double seen = run->directions[i].seen;
        scales[i] = seen > ELUSIVE * flow->peaks[i] ? seen : flow->peaks[i];
    }
    hg_complete_scales(scales, job->size);
    const bool whole = run->alive == job->size;
    for (int i = 0; i < job->size; i++) {
        run->directions[i].weight = 1.0 / scales[i];
        for (int j = 0; j < job->size && !whole; j++) {
            flow->tangent[i * (job->size + 1) + j] = i == j ? scales[i] : 0.0;
        }
    }
    run->alive = job->size;
    (void)orthonormalise(job, run, flow->tangent, false);
    hg_flow_project_tangent(flow);
    (void)orthonormalise(job, run, flow->tangent, true);
    for (int i = 0; i < job->size; i++) {
        run->directions[i] = (direction){.weight = 1.0 / scales[i], .product = 1.0};
    }
    run->start = flow->t;
    run->time = isnan(run->time) ? TIME_OVER_TRANSIENT * flow->t : run->time;
}

static void end_block(record *run) {
    for (int j = 0; j < run->alive; j++) {
        direction *const vector = &run->directions[j];
        const double exponent = (vector->growth + log(vector->product)) / (run->time / BLOCKS);
        const double distance = exponent - vector->mean;
        vector->mean += distance / (run->block + 1);
        vector->scatter += distance * (exponent - vector->mean);
        vector->growth = 0.0;
        vector->product = 1.0;
    }
}

static hg_status finish(const lyapunov *job, hg_member *member) {
    const record *const run = member->memory;
    double *const exponents = &job->result->exponents[member->run * (size_t)job->size];
    double *const errors = &job->result->errors[member->run * (size_t)job->size];
    for (int j = 0; j < job->size; j++) {
        const direction *const vector = &run->directions[j];
        const double exponent = j < run->alive ? vector->mean : -INFINITY;
        if (j < run->alive && !isfinite(exponent)) {
            return hg_fail(member->context, HG_BLOW_UP,
                           "The motion has no finite derivative by its start, as where it grazes "
                           "a barrier or a force has an infinite slope.");
        }
        int place = j;
        for (; place > 0 && exponents[place - 1] < exponent; place--) {
            exponents[place] = exponents[place - 1];
            errors[place] = errors[place - 1];
        }
        exponents[place] = exponent;
        errors[place] = j < run->alive ? sqrt(vector->scatter / (BLOCKS * (BLOCKS - 1))) : 0.0;
    }
    job->result->time[member->run] = run->time;
    for (int i = 0; i < job->size; i++) {
        job->result->final[member->run * (size_t)job->size + i] =
            run->faded ? 0.0 : member->flow->state[i];
    }
    member->done = true;
    return HG_OK;
}

static hg_status revive_state(const lyapunov *job, const hg_member *member) {
    hg_flow *const flow = member->flow;
    double largest = 0.0;
    for (int i = 0; i < job->size; i++) {
        largest = fmax(largest, fabs(flow->state[i]));
    }
    if (largest == 0.0 || largest > FADED) {
        return HG_OK;
    }
    record *const run = member->memory;
    run->faded = true;
    run->steps += flow->steps;
    const hg_mark mark = hg_scratch_mark(member->context);
    const size_t count = (size_t)job->size * (size_t)(job->size + 1);
    double *const basis = HG_SCRATCH(member->context, double, count + (size_t)job->size);
    memcpy(basis, flow->tangent, count * sizeof *basis);
    for (int i = 0; i < job->size; i++) {
        basis[count + (size_t)i] = REVIVAL * flow->state[i];
    }
    const hg_status status = hg_flow_start(flow, flow->t, &basis[count]);
    memcpy(flow->tangent, basis, count * sizeof *basis);
    hg_release(member->context, mark);
    return status;
}

static hg_status visit(void *user, hg_member *member) {
    const lyapunov *const job = user;
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    for (int j = 0; j < run->alive; j++) {
        run->directions[j].growth += flow->missing_growth[j];
        flow->missing_growth[j] = 0.0;
    }
    const bool spread = orthonormalise(job, run, flow->tangent, may_merge(flow));
    run->restless = run->restless || (spread && flow->event_count == 0);
    keep_to_surfaces(job, run, flow);
    glance(job, member);
    const bool piloted =
        isinf(member->rider.end) &&
        (run->steps + flow->steps + 1 >= TRANSIENT_STEPS || flow->step_length > ENDLESS_STEP);
    if (flow->t >= member->rider.end || piloted) {
        if (run->block < 0) {
            begin_average(job, member);
        } else {
            end_block(run);
        }
        run->block++;
        member->events = 0;
        member->rider.end = run->start + run->time * (run->block + 1) / BLOCKS;
    }
    if (run->block == BLOCKS || (run->block >= 0 && run->alive == 0)) {
        return finish(job, member);
    }
    HG_TRY(revive_state(job, member));
    const bool calm = !run->restless && flow->steps >= FIRST_STEPS;
    member->rider.wake_step =
        flow->steps + (isinf(member->rider.end) ? 1 : (calm ? LONG_SLEEP : SHORT_SLEEP));
    return HG_OK;
}

static hg_status begin(void *user, hg_member *member) {
    const lyapunov *const job = user;
    record *const run = member->memory;
    const hg_lyapunov_options *const asked = job->options;
    HG_TRY(hg_flow_start(member->flow, 0.0, hg_start_of(job->model, job->runs, member->run)));
    double period = 0.0;
    if (!job->model->autonomous) {
        (void)hg_forcing_period(member->context, job->model, member->parameters, &period);
    }
    const double usual =
        period > 0.0 ? TRANSIENT_PERIODS * period : asked->time / TIME_OVER_TRANSIENT;
    const double transient = isnan(asked->transient) ? usual : asked->transient;
    const bool open = isnan(asked->time) && period > 0.0;
    *run = (record){.block = -1,
                    .alive = job->size,
                    .magnified = 1.0,
                    .time = open ? TIME_OVER_TRANSIENT * usual : asked->time};
    for (int i = 0; i < job->size; i++) {
        run->directions[i] = (direction){.weight = 1.0, .product = 1.0};
    }
    member->rider.end = isnan(transient) ? INFINITY : transient;
    if (transient == 0.0 && isnan(run->time)) {
        return hg_fail(member->context, HG_OPTION, "Without a Transient or a forcing, give Time.");
    }
    return visit(user, member);
}

static void fail(void *user, const hg_member *member) {
    const lyapunov *const job = user;
    const size_t size = (size_t)job->size;
    job->result->failed[member->run] = true;
    job->result->time[member->run] = NAN;
    hg_fill_with_nan(&job->result->exponents[member->run * size], size);
    hg_fill_with_nan(&job->result->final[member->run * size], size);
    hg_fill_with_nan(&job->result->errors[member->run * size], size);
}

static hg_status run_all(hg_context *context, void *arguments) {
    lyapunov *const job = arguments;
    hg_lyapunov_result *const result = job->result;
    const hg_lyapunov_options *const asked = job->options;
    if (asked->time <= 0.0 || isinf(asked->time)) {
        return hg_fail(context, HG_OPTION, "Time must be positive and finite.");
    }
    if (asked->transient < 0.0 || isinf(asked->transient)) {
        return hg_fail(context, HG_OPTION, "Transient must be finite and at least 0.");
    }
    HG_TRY(hg_run_count(context, job->runs, &result->count));
    result->exponents = hg_keep_for_runs(context, result->count, job->size);
    result->errors = hg_keep_for_runs(context, result->count, job->size);
    result->final = hg_keep_for_runs(context, result->count, job->size);
    result->time = hg_keep_for_runs(context, result->count, 1.0);
    result->failed = HG_KEEP(context, bool, result->count);
    const hg_run_hooks hooks = {begin,
                                visit,
                                fail,
                                job,
                                .memory = sizeof(record) + (size_t)job->size * sizeof(direction),
                                .tangent = true,
                                .orthonormal = true};
    return hg_do_runs(context, job->model, job->runs, &hooks, result->count);
}

hg_status hg_lyapunov(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const hg_lyapunov_options *options, hg_lyapunov_result *result) {
    *result = (hg_lyapunov_result){0};
    return hg_protect(context, run_all,
                      &(lyapunov){model, runs, options, result, model->state_count});
}
