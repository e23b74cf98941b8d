/* Where the switches change sides on the trial solution of first-order HG. */
#include "methods/paper/equations.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One Newton step on the switch's argument g along the trial solution. The drift leaves out the
 * curvature of g in x and v, which only steers the iteration. */
static void move(const hg_trial_equations *e, hg_switch_point *point) {
    const double omega = e->trial->omega;
    hg_trial_samples at;
    hg_trial_point(e->trial, point->segment, &point->tau, &at);
    const hg_state_batch *const y = &at.states;
    e->rows[HG_ROW_X] = y->x[0];
    e->rows[hg_row_v(e->surfaces->model)] = y->v[0];
    hg_program_points(e->surfaces, e->rows, 1, 1);
    double g[HG_N_BY_A]; /* g, dg/dx and dg/dv */
    for (int i = 0; i < HG_N_BY_A; i++) {
        g[i] = hg_output_value(e->surfaces, e->rows, 1, HG_N_OUTPUTS * point->surface + i, 0);
    }
    const double rate = (g[1] * y->v[0] + g[2] * y->a[0]) / omega;
    const double step = -g[0] / rate;
    const double tau = point->tau + step;
    if (!isfinite(step)) {
        return;
    }
    if (tau <= 0.0 || tau >= e->trial->cosine->waves.span) {
        point->tau = tau <= 0.0 ? 0.0 : e->trial->cosine->waves.span;
        return;
    }
    point->tau = fabs(step) > HG_SAME_POINT ? tau : point->tau;
    point->drift[0] = -g[2] * (y->v[0] + step * y->a[0] / omega) / rate;
    point->drift[1] = -(g[1] * (at.u[0] + step * at.slope[0]) +
                        g[2] * omega * (at.slope[0] + step * (at.f[0] - at.u[0]))) /
                      rate;
}

static int by_tau(const void *left, const void *right) {
    const double difference =
        ((const hg_switch_point *)left)->tau - ((const hg_switch_point *)right)->tau;
    return (difference > 0.0) - (difference < 0.0);
}

static hg_switch_points moved(const hg_trial_equations *e, hg_switch_points from) {
    const hg_oscillator *const oscillator = e->trial->cosine->oscillator;
    const hg_switch *const switches = oscillator->model->tape.switches;
    const hg_switch_points to = {HG_SCRATCH(oscillator->context, hg_switch_point, from.count),
                                 from.count};
    for (int i = 0; i < from.count; i++) {
        hg_switch_point *const point = &to.entries[i];
        *point = from.entries[i];
        /* An argument that jumps with an inner switch goes where that one goes. */
        if (i > 0 && switches[point->surface].nested && point->tau == from.entries[i - 1].tau) {
            point->tau = point[-1].tau;
            memcpy(point->drift, point[-1].drift, sizeof point->drift);
        } else {
            move(e, point);
        }
    }
    qsort(to.entries, (size_t)to.count, sizeof(hg_switch_point), by_tau);
    return to;
}

static hg_switch_points list_points(const hg_cosine *cosine, const hg_partition *p) {
    int count = 0;
    for (int s = 1; s < p->count; s++) {
        for (int k = -1; (k = hg_next_change(p, s, k)) >= 0;) {
            count++;
        }
    }
    hg_switch_points list = {HG_SCRATCH(p->context, hg_switch_point, count), 0};
    for (int s = 1, segment = 0; s < p->count; s++) {
        const double tau = p->segments[s - 1].end;
        while (cosine->segments[segment].end < tau) {
            segment++;
        }
        for (int k = -1; (k = hg_next_change(p, s, k)) >= 0;) {
            const int change = (int)hg_partition_sides(p, s)[k] - (int)hg_sides_before(p, s)[k];
            list.entries[list.count++] = (hg_switch_point){tau, {0.0, 0.0}, segment, k, change};
        }
    }
    return list;
}

/* A partition asks for as many points as its grid has nodes. */
static void sample_path(const hg_path *path, int piece, const double *tau, int count, double *jets,
                        int stride) {
    hg_trial in_tau = *(const hg_trial *)path->data;
    hg_trial_samples at;
    in_tau.omega = 1.0;
    hg_trial_sample(&in_tau, piece, tau, &at);
    hg_copy(jets, at.states.x, count);
    hg_copy(&jets[stride], at.states.v, count);
    hg_copy(&jets[2 * stride], at.states.a, count);
}

/* Finds all the switching points of the trial solution itself, and its first sides. */
static bool locate_exactly(hg_trial_equations *e, hg_switch_points *list) {
    const hg_cosine *const cosine = e->trial->cosine;
    const hg_oscillator *const oscillator = cosine->oscillator;
    const hg_model *const model = oscillator->model;
    double *const breaks = HG_SCRATCH(oscillator->context, double, cosine->count + 1);
    for (int s = 0; s < cosine->count; s++) {
        breaks[s + 1] = cosine->segments[s].end;
    }
    const hg_path path = {e->trial->omega, cosine->count, breaks, sample_path, e->trial};
    hg_partition partition = hg_partition_new(oscillator->context, model,
                                              oscillator->problem->parameters, &oscillator->grid);
    const bool found = hg_partition_cut(&partition, &path);
    if (found) {
        *list = list_points(cosine, &partition);
        memcpy(e->sides, hg_partition_sides(&partition, 0),
               (size_t)model->switch_count * sizeof(hg_side));
    }
    hg_partition_discard(&partition);
    return found;
}

bool hg_place_switching(hg_trial_equations *e, hg_switch_points *list) {
    const hg_problem *const problem = e->trial->cosine->oscillator->problem;
    memcpy(e->sides, hg_cosine_sides(e->trial->cosine, 0),
           (size_t)problem->model->switch_count * sizeof(hg_side));
    *list = e->on_cosine;
    if (problem->options->switching == HG_SWITCHING_EXACT && !locate_exactly(e, list)) {
        return false;
    }
    if (problem->options->switching != HG_SWITCHING_FROZEN) {
        *list = moved(e, *list);
    }
    return true;
}

void hg_prepare_switching(hg_trial_equations *e) {
    const hg_cosine *const cosine = e->trial->cosine;
    hg_context *const context = cosine->oscillator->context;
    const hg_model *const model = cosine->oscillator->model;
    const int outputs = HG_N_OUTPUTS * model->switch_count;
    int *const nodes = HG_SCRATCH(context, int, outputs);
    hg_list_partials(model->surfaces, model->switch_count, &model->gradients, nodes);
    e->surfaces =
        hg_program_new(context, model, cosine->oscillator->problem->parameters, nodes, outputs);
    hg_program_compile(e->surfaces, NULL);
    e->rows = HG_SCRATCH(context, double, e->surfaces->row_count);
    e->on_cosine = list_points(cosine, &cosine->partition);
    e->levels = HG_SCRATCH(context, int, model->switch_count);
    e->sides = HG_SCRATCH(context, hg_side, model->switch_count);
}
