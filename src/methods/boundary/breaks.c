#include "methods/boundary/breaks.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { PROBES = 256 }; /* over the whole interval */

static const double SAME_PLACE = 16.0 * DBL_EPSILON; /* of the ends */

typedef struct {
    const hg_bvp_problem *problem;
    int k;
    hg_formulas argument;
    double rounding;
    int most;
    hg_breaks found;
} search;

bool hg_is_timed_switch(const hg_model *model, int k) {
    return model->tape.nodes[model->surfaces[k]].depends == HG_ON_T;
}

int hg_switch_argument(const hg_model *model, int k) {
    const hg_knot_row *const knot_row = model->kinds[k].knot_row;
    return knot_row != NULL ? knot_row->argument : model->surfaces[k];
}

double hg_stage_of(const hg_model *model, int k, double argument, double *distance) {
    const hg_knot_row *const knot_row = model->kinds[k].knot_row;
    const double knot = knot_row != NULL ? hg_nearest_knot(knot_row->table, argument) : 0.0;
    const double g = argument - (knot_row != NULL ? hg_knot_field(knot_row->table, knot, 0) : 0.0);
    *distance = fabs(g);
    return knot - (g < 0.0);
}

static double stage_at(search *s, double t) {
    const hg_bvp_problem *const problem = s->problem;
    double distance = 0.0;
    hg_formulas_at(&s->argument, problem->free, t, problem->frame->scales); /* any state */
    return hg_stage_of(problem->model, s->k, hg_formula_value(&s->argument, 0, 0), &distance);
}

/* Finds by bisection each change that leads from the stage at one probe to that at the next. */
static void add_changes(search *s, double from, double to) {
    const double last = stage_at(s, to);
    double stage = stage_at(s, from);
    while (stage != last && !isnan(stage - last) && s->found.count <= s->most) {
        double beyond = to;
        for (double middle = 0.5 * (from + to);
             from < middle && middle < beyond && beyond - from > DBL_EPSILON * s->rounding;) {
            *(stage_at(s, middle) == stage ? &from : &beyond) = middle;
            middle = 0.5 * (from + beyond);
        }
        s->found.places = hg_reserve(s->problem->context, s->found.places,
                                     (size_t)s->found.count + 1, sizeof(double));
        s->found.places[s->found.count++] = beyond;
        from = fmin(beyond + 2.0 * s->rounding, to);
        stage = stage_at(s, from);
    }
}

static int ascending(const void *left, const void *right) {
    const double difference = *(const double *)left - *(const double *)right;
    return (difference > 0.0) - (difference < 0.0);
}

/* Probes each stretch between the breaks so far up to its ends, where an inner switch may have put
 * the tip of a pulse that is too narrow for any other probe. */
static void add_switch(search *s) {
    const hg_bvp_problem *const problem = s->problem;
    const double span = problem->points[problem->point_count - 1] - problem->points[0];
    const int known = s->found.count;
    for (int q = 1; q < known; q++) {
        const double start = s->found.places[q - 1] + s->rounding;
        const double width = s->found.places[q] - s->rounding - start;
        const int count = (int)ceil(PROBES * width / span);
        for (int j = 0; j < count; j++) {
            add_changes(s, start + width * j / count, start + width * (j + 1) / count);
        }
        hg_poll(problem->context);
    }
    if (s->found.count > s->most) {
        s->found.count = known;
    }
    qsort(s->found.places, (size_t)s->found.count, sizeof(double), ascending);
}

hg_breaks hg_find_breaks(const hg_bvp_problem *problem, int most) {
    const hg_model *const model = problem->model;
    const int count = problem->point_count;
    search s = {
        .problem = problem,
        .rounding = SAME_PLACE * fmax(fabs(problem->points[0]), fabs(problem->points[count - 1])),
        .most = most,
        .found = {hg_reserve(problem->context, NULL, (size_t)count, sizeof(double)), count}};
    hg_copy(s.found.places, problem->points, count);
    for (s.k = 0; s.k < model->switch_count; s.k++) {
        if (model->kinds[s.k].watched && hg_is_timed_switch(model, s.k)) {
            const hg_mark mark = hg_scratch_mark(problem->context);
            const int node = hg_switch_argument(model, s.k);
            s.argument = hg_formulas_new(problem->fields[0], &node, 1);
            add_switch(&s);
            hg_release(problem->context, mark);
        }
    }
    return s.found;
}
