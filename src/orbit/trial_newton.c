/* The damped Newton method of continuation/curve.c, with the natural test of monotonicity of
 * Deuflhard (2004), turned inside out: a run that has reached its end takes the step, and starts
 * its flow again.
 *
 * The unknowns are the state at a section that is clear of events and, if the motion is free, its
 * period. Then a step is at right angles to the motion. */
#include "orbit/trial_newton.h"

#include "orbit/diary.h"
#include "orbit/drift.h"

#include <math.h>
#include <string.h>

enum { ITERATIONS = 9, HALVINGS = 2 };

/* In scaled lengths. */
static const double LONGEST_STEP = 1.5;
static const double LAST_STEP = 1e-4;
static const double SMALL_MISMATCH = 1e-3;
static const double NO_MISMATCH = 1e-12; /* of a neutral orbit, whose step is noise */

static const double COLLAPSED = 1e-2; /* of the way that a free motion goes in its period */

typedef enum { FIRST_RUN, TO_SECTION, ITERATING } stage;

typedef struct {
    stage stage;
    double section; /* its time */
    size_t most_steps;
    int iterations;
    int halvings;
    double length;   /* of the last step in full, */
    double fraction; /* of which so much is on trial */
    hg_diary diary;
    bool rising;
    bool has_origin;
    double numbers[]; /* see arrays */
} record;

typedef struct {
    double *z;    /* on trial */
    double *base; /* the last that was accepted, */
    double *step; /* with its step, */
    double *scales;
    double *origin;   /* what the trial's state would be, from the last run */
    double *jacobian; /* at the base */
} arrays;

struct hg_trial_newton {
    hg_context *context;
    const hg_model *model;
    hg_run_pool *pool;
    bool forced;
    int size; /* of the unknowns */
    hg_trial *trials;
};

static arrays arrays_of(const hg_trial_newton *job, const hg_member *member) {
    double *const at = ((record *)member->memory)->numbers;
    const int n = job->size;
    return (arrays){at, at + n, at + 2 * n, at + 3 * n, at + 4 * n, at + 5 * n};
}

static double period_of(const hg_trial_newton *job, const hg_member *member) {
    return job->forced ? job->trials[member->run].period : arrays_of(job, member).z[job->size - 1];
}

static hg_status launch(const hg_trial_newton *job, hg_member *member, double share) {
    record *const run = member->memory;
    const double period = period_of(job, member);
    if (!(period > 0.0)) {
        return HG_DOMAIN;
    }
    HG_TRY(hg_launch_trial(job->pool, &job->trials[member->run], member, run->section,
                           arrays_of(job, member).z, run->most_steps));
    member->rider.end = run->section + share * period;
    member->rider.wake = job->forced ? period : INFINITY;
    run->diary = hg_diary_begin(job->model, member->flow, NULL);
    run->rising = member->flow->sides[job->model->turning_switch] == HG_ABOVE;
    run->has_origin = false;
    return HG_OK;
}

static hg_status try_step(const hg_trial_newton *job, hg_member *member) {
    record *const run = member->memory;
    const arrays a = arrays_of(job, member);
    for (; run->halvings <= HALVINGS; run->halvings++) {
        for (int i = 0; i < job->size; i++) {
            a.z[i] = a.base[i] + ldexp(run->fraction, -run->halvings) * a.step[i];
        }
        if (launch(job, member, 1.0) == HG_OK) {
            return HG_OK;
        }
    }
    return HG_NOT_CONVERGED;
}

/* Writes its negative. Returns whether it has turns. */
static bool find_residual(const hg_trial_newton *job, const hg_member *member, double *residual) {
    const hg_shifts shifts = hg_trial_shifts(&job->trials[member->run]);
    const double *const z = arrays_of(job, member).z;
    double *const amounts = HG_SCRATCH(member->context, double, shifts.count);
    for (int i = 0; i < job->model->state_count; i++) {
        residual[i] = z[i] - member->flow->state[i];
    }
    hg_reduce_by_shifts(&shifts, residual, amounts);
    bool turns = false;
    for (int k = shifts.slides; k < shifts.count; k++) {
        turns = turns || amounts[k] != 0.0;
    }
    return turns;
}

/* False if a free motion has collapsed into an equilibrium. */
static bool fill_jacobian(const hg_trial_newton *job, const hg_member *member) {
    const hg_trial *const trial = &job->trials[member->run];
    const arrays a = arrays_of(job, member);
    const int m = job->model->state_count;
    const int n = job->size;
    hg_trial_scales(trial, a.origin, a.scales);
    for (int i = 0; i < m; i++) {
        memcpy(&a.jacobian[i * n], &member->flow->tangent[i * (m + 1)], (size_t)m * sizeof *a.z);
        a.jacobian[i * n + i] -= 1.0 + HG_ANCHOR;
    }
    if (job->forced) {
        hg_take_slides_from_rows(&trial->set->shooter->shifts, n, a.jacobian);
        return true;
    }
    double *const normal = a.jacobian + m * n;
    hg_flow_rate(member->flow, normal);
    const double speed = sqrt(hg_scaled_dot(m, normal, normal, a.scales));
    for (int i = 0; i < m; i++) {
        a.jacobian[i * n + m] = normal[i];
        normal[i] /= a.scales[i] * a.scales[i];
    }
    a.scales[m] = a.z[m];
    return speed * a.z[m] > COLLAPSED;
}

/* With the Jacobian at the base. Returns the length of the step; NaN if there is none. */
static double solve(const hg_trial_newton *job, const hg_member *member, const double *residual,
                    double *step) {
    const arrays a = arrays_of(job, member);
    hg_lu lu = hg_lu_new(member->context, job->size);
    memcpy(lu.matrix, a.jacobian, (size_t)(job->size * job->size) * sizeof *step);
    memcpy(step, residual, (size_t)job->size * sizeof *step);
    if (!hg_lu_factor(&lu)) {
        return NAN;
    }
    hg_lu_solve(&lu, step);
    return sqrt(hg_scaled_dot(job->size, step, step, a.scales));
}

/* Makes the iterate on trial the base. */
static hg_status accept(const hg_trial_newton *job, hg_member *member, const double *residual) {
    record *const run = member->memory;
    hg_trial *const trial = &job->trials[member->run];
    const arrays a = arrays_of(job, member);
    const int m = job->model->state_count;
    if (!fill_jacobian(job, member)) {
        return HG_NO_OSCILLATION;
    }
    memcpy(a.base, a.z, (size_t)job->size * sizeof *a.z);
    run->length = solve(job, member, residual, a.step);
    const double mismatch = sqrt(hg_scaled_dot(m, residual, residual, a.scales));
    if (hg_is_known_trial(trial, a.origin, a.scales)) {
        member->done = true;
    } else if (mismatch <= (run->length <= LAST_STEP ? SMALL_MISMATCH : NO_MISMATCH)) {
        member->done = trial->found = true;
        memcpy(trial->state, a.origin, (size_t)m * sizeof *a.z);
        trial->period = period_of(job, member);
    } else if (isfinite(run->length) && run->iterations++ < ITERATIONS) {
        run->fraction = fmin(1.0, LONGEST_STEP / run->length);
        run->halvings = 0;
        return try_step(job, member);
    }
    return member->done ? HG_OK : HG_NOT_CONVERGED;
}

static hg_status end_run(const hg_trial_newton *job, hg_member *member) {
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    double *const residual = HG_SCRATCH(member->context, double, 2 * job->size);
    const bool turns = find_residual(job, member, residual);
    if (run->stage == FIRST_RUN) {
        const double advice = hg_diary_advice(&run->diary, period_of(job, member));
        run->most_steps = HG_STRAYED * (flow->steps + HG_SPARE_STEPS);
        run->stage = advice > 0.0 ? TO_SECTION : ITERATING;
        if (job->trials[member->run].must_turn && !turns) {
            return HG_NO_OSCILLATION;
        }
        if (advice > 0.0) {
            return launch(job, member, advice);
        }
    } else if (run->stage == TO_SECTION) {
        memcpy(arrays_of(job, member).z, flow->state,
               (size_t)job->model->state_count * sizeof *residual);
        run->section = job->forced ? flow->t : 0.0;
        run->stage = ITERATING;
        return launch(job, member, 1.0);
    }
    const double shorter = (1.0 - 0.25 * ldexp(run->fraction, -run->halvings)) * run->length;
    if (run->iterations == 0 || solve(job, member, residual, residual + job->size) <= shorter ||
        hg_scaled_dot(job->size, residual, residual, arrays_of(job, member).scales) <=
            NO_MISMATCH * NO_MISMATCH) {
        return accept(job, member, residual);
    }
    run->halvings++;
    return try_step(job, member);
}

/* A forced orbit starts at t = 0, and a free one at its highest maximum. */
static void note_origin(const hg_trial_newton *job, hg_member *member) {
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    double *const origin = arrays_of(job, member).origin;
    if (job->forced && flow->t >= member->rider.wake) {
        hg_flow_state_at(flow, member->rider.wake, origin);
        member->rider.wake = INFINITY;
    } else if (!job->forced &&
               (hg_passes_maximum(job->model, flow, &run->rising) ||
                flow->t >= member->rider.end) &&
               (!run->has_origin || flow->state[0] > origin[0])) {
        hg_flow_state_at(flow, flow->t, origin);
        run->has_origin = true;
    }
}

static hg_status visit(void *user, hg_member *member) {
    const hg_trial_newton *const job = user;
    record *const run = member->memory;
    const hg_flow *const flow = member->flow;
    hg_diary_note(job->model, flow, &run->diary);
    note_origin(job, member);
    if (flow->t >= member->rider.end) {
        const hg_mark mark = hg_scratch_mark(member->context);
        const hg_status status = end_run(job, member);
        hg_release(member->context, mark);
        return status;
    }
    if (flow->steps < run->most_steps) {
        return HG_OK;
    }
    run->halvings++;
    return run->iterations > 0 ? try_step(job, member) : HG_LIMIT;
}

static hg_status begin(void *user, hg_member *member) {
    const hg_trial_newton *const job = user;
    const hg_trial *const trial = &job->trials[member->run];
    const arrays a = arrays_of(job, member);
    *(record *)member->memory =
        (record){.most_steps = job->forced ? HG_MAX_ORBIT_STEPS : HG_STRAYED_FREE};
    a.z[job->size - 1] = trial->period;
    memcpy(a.z, trial->state, (size_t)job->model->state_count * sizeof *a.z);
    a.jacobian[job->size * job->size - 1] = 0.0;
    return launch(job, member, 1.0);
}

hg_trial_newton *hg_trial_newton_new(const hg_shooter *shooter, hg_means means, size_t most) {
    hg_trial_newton *const job = HG_SCRATCH(shooter->curve.context, hg_trial_newton, 1);
    const size_t size = (size_t)shooter->curve.size - 1;
    const hg_run_hooks hooks = {.begin = begin,
                                .visit = visit,
                                .user = job,
                                .memory = sizeof(record) + (5 + size) * size * sizeof(double),
                                .tangent = true};
    *job = (hg_trial_newton){.context = shooter->curve.context,
                             .model = shooter->model,
                             .pool = hg_trial_pool_new(shooter, means, hooks, most),
                             .forced = shooter->type == HG_FORCED,
                             .size = (int)size};
    return job;
}

void hg_solve_trials(hg_trial_newton *newton, hg_trial *trials, size_t count) {
    newton->trials = trials;
    hg_run_trials(newton->context, newton->pool, count);
}
