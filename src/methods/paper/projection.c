/* The integrals in the Galerkin equations of first-order HG. */
#include "methods/paper/equations.h"

#include <math.h>

/* On half a period, a weight is the mean of its values at tau and at 2 pi - tau. */
static void second_weight(const hg_trial_equations *e, int s, const hg_trial_samples *at, int count,
                          double *weight) {
    const bool half = e->trial->cosine->half;
    const double step = e->trial->cosine->segments[s].end > 0.5 * HG_PI ? 1.0 : (half ? 0.5 : 0.0);
    const double origin = half ? HG_PI : 0.0;
    const double per_swing = 1.0 / fabs(e->trial->cosine->swing);
    for (int j = 0; j < count; j++) {
        if (e->weights == HG_WEIGHTS_STEP) {
            weight[j] = step;
        } else if (e->weights == HG_WEIGHTS_TSIN) {
            weight[j] = (at->tau[j] - origin) * at->sine[j];
        } else {
            weight[j] = at->u[j] * per_swing;
        }
    }
}

static void weaken(const hg_trial_equations *e, const hg_state_batch *states, int count,
                   hg_residuals *n) {
    const hg_linear_part *const linear = &e->linear;
    const double strength = 1.0 - e->weakness;
    const double mass = e->weakness * linear->mass;
    const double stiffness = mass * linear->omega * linear->omega;
    for (int j = 0; j < count; j++) {
        n->value[j] = strength * n->value[j] + mass * states->a[j] +
                      stiffness * (states->x[j] - linear->centre);
        n->by_x[j] = strength * n->by_x[j] + stiffness;
        n->by_v[j] = strength * n->by_v[j];
        n->by_a[j] = strength * n->by_a[j] + mass;
    }
}

static double product(const double *a, const double *b, int count) {
    return count == 1 ? a[0] * b[0] : hg_dot4(a, b, count);
}

/* Adds a sum over the samples, with the given factors, on the present sides. */
static inline void add_samples(const hg_trial_equations *e, int s, const hg_trial_samples *at,
                               const double *factors, int count, hg_projection *sum) {
    const double omega = e->trial->omega;
    hg_residuals n;
    double weights[2][HG_BATCH];
    double slopes[2][HG_BATCH];
    hg_oscillator_eval(e->trial->cosine->oscillator, e->sides, &at->states, count, &n);
    if (e->weakness > 0.0) {
        weaken(e, &at->states, count, &n);
    }
    second_weight(e, s, at, count, weights[1]);
    for (int j = 0; j < count; j++) {
        slopes[0][j] = n.by_v[j] * at->states.v[j] + 2.0 * n.by_a[j] * at->states.a[j];
        slopes[1][j] = n.by_x[j] * at->u[j] + omega * (n.by_v[j] * at->slope[j] +
                                                       omega * n.by_a[j] * (at->f[j] - at->u[j]));
        weights[0][j] = factors[j] * at->cosine[j];
        weights[1][j] *= factors[j];
    }
    for (int i = 0; i < 2; i++) {
        sum->value[i] += product(weights[i], n.value, count);
        sum->jacobian[i][0] += product(weights[i], slopes[0], count);
        sum->jacobian[i][1] += product(weights[i], slopes[1], count);
    }
}

HG_CLONED static void add_interval(const hg_trial_equations *e, int s, double start, double end,
                                   hg_projection *sum) {
    const hg_grid *const grid = e->trial->cosine->waves.grid;
    if (!(end > start)) {
        return;
    }
    double tau[HG_BATCH];
    hg_trial_samples at;
    hg_grid_points(grid, start, end, tau);
    const hg_segment segment = e->trial->cosine->segments[s];
    const bool whole = start == segment.start && end == segment.end;
    hg_trial_sample(e->trial, s, whole ? NULL : tau, &at);
    const double share = 0.5 * (end - start) / e->trial->cosine->waves.span;
    double factors[HG_BATCH];
    for (int j = 0; j < HG_BATCH; j++) {
        factors[j] = share * grid->weights[j];
    }
    add_samples(e, s, &at, factors, HG_BATCH, sum);
}

/* Changes the side, and adds what the jump of the residual gives to the Jacobian as it moves. */
static void cross(hg_trial_equations *e, int s, const hg_switch_point *point, hg_projection *sum) {
    const bool moves = point->drift[0] != 0.0 || point->drift[1] != 0.0;
    const double before = 1.0 / e->trial->cosine->waves.span;
    const double after = -before;
    hg_projection jump = {.value = {0.0}};
    hg_trial_samples at;
    if (moves) {
        hg_trial_point(e->trial, s, &point->tau, &at);
        add_samples(e, s, &at, &before, 1, &jump);
    }
    const int level = e->levels[point->surface] += point->change;
    e->sides[point->surface] = (hg_side)((level > 0) - (level < 0));
    if (moves) {
        add_samples(e, s, &at, &after, 1, &jump);
    }
    for (int i = 0; i < 2 && isfinite(jump.value[i]); i++) {
        sum->jacobian[i][0] += jump.value[i] * point->drift[0];
        sum->jacobian[i][1] += jump.value[i] * point->drift[1];
    }
}

static hg_projection integrate(hg_trial_equations *e, hg_switch_points list) {
    const hg_cosine *const cosine = e->trial->cosine;
    hg_projection sum = {.value = {0.0}};
    for (int k = 0; k < cosine->oscillator->model->switch_count; k++) {
        e->levels[k] = e->sides[k];
    }
    int next = 0;
    for (int s = 0; s < cosine->count; s++) {
        double from = cosine->segments[s].start;
        for (; next < list.count && list.entries[next].tau < cosine->segments[s].end; next++) {
            add_interval(e, s, from, list.entries[next].tau, &sum);
            cross(e, s, &list.entries[next], &sum);
            from = list.entries[next].tau;
        }
        add_interval(e, s, from, cosine->segments[s].end, &sum);
        if (s % 64 == 63) {
            hg_poll(cosine->oscillator->context);
        }
    }
    return sum;
}

hg_projection hg_trial_project(hg_trial_equations *e) {
    hg_context *const context = e->trial->cosine->oscillator->context;
    const hg_mark mark = hg_scratch_mark(context);
    hg_switch_points list;
    const hg_projection sum =
        hg_place_switching(e, &list) ? integrate(e, list) : (hg_projection){.value = {NAN, NAN}};
    hg_release(context, mark);
    return sum;
}

double hg_trial_alignment(const hg_trial_equations *e) {
    const hg_deformation *const waves = &e->trial->cosine->waves;
    const double *const f = e->trial->f;
    double *const weight = hg_cosine_function(e->trial->cosine);
    for (int s = 0; s < waves->count; s++) {
        hg_trial_samples at;
        hg_trial_sample(e->trial, s, NULL, &at);
        second_weight(e, s, &at, HG_BATCH, &weight[s * HG_BATCH]);
    }
    return hg_mean(waves, weight, f) / sqrt(hg_mean(waves, weight, weight) * hg_mean(waves, f, f));
}
