#include "motion/geometry.h"

#include "numerics/precision.h"

#include <math.h>
#include <string.h>

/* Of the largest speed. Where the gradient vanishes, rounding in g would call for a longer move. */
static const double LONGEST_MOVE = 1e-6;

hg_geometry *hg_geometry_new(hg_phase *phase) {
    const hg_model *const model = phase->model;
    const int count = model->surface_count + model->gradients.count;
    int *const nodes = HG_SCRATCH(phase->context, int, count);
    for (int i = 0; i < count; i++) {
        nodes[i] = i < model->surface_count
                       ? model->surfaces[i]
                       : model->gradients.entries[i - model->surface_count].node;
    }
    hg_geometry *const geometry = HG_SCRATCH(phase->context, hg_geometry, 1);
    *geometry = (hg_geometry){phase, hg_routine_new(phase, nodes, count, 1),
                              HG_SCRATCH(phase->context, double, model->gradients.count), 0};
    return geometry;
}

/* The partials of one surface, brought up to date. */
typedef struct {
    const hg_partial *entries;
    int count;
    const double *values;
} slopes;

static void update(hg_geometry *geometry) {
    const hg_model *const model = geometry->phase->model;
    hg_routine_run(&geometry->routine);
    for (int e = 0; e < model->gradients.count; e++) {
        geometry->slopes[e] = hg_routine_output(&geometry->routine, model->surface_count + e);
    }
    geometry->version = geometry->phase->version;
}

HG_INLINE slopes slopes_of(hg_geometry *geometry, int surface) {
    const hg_model *const model = geometry->phase->model;
    if (geometry->version != geometry->phase->version) {
        update(geometry);
    }
    const int first = model->kinds[surface].first_slope;
    return (slopes){&model->gradients.entries[first], model->kinds[surface + 1].first_slope - first,
                    &geometry->slopes[first]};
}

double hg_surface_value(hg_geometry *geometry, int surface) {
    (void)slopes_of(geometry, surface);
    return hg_routine_output(&geometry->routine, surface);
}

double hg_surface_knot(hg_geometry *geometry, int surface) {
    const hg_knot_row *const knot_row = geometry->phase->model->kinds[surface].knot_row;
    (void)slopes_of(geometry, surface);
    const hg_operand *const at = &geometry->routine.program->folded[knot_row->argument];
    return hg_nearest_knot(knot_row->table,
                           at->scale * geometry->routine.rows[at->row] + at->offset);
}

/* The product of the gradient with a vector, or of their absolute values. */
HG_INLINE double product(hg_geometry *geometry, int surface, hg_op by, const double *vector,
                         int step, bool absolute) {
    const slopes all = slopes_of(geometry, surface);
    double sum = 0.0;
    for (int e = 0; e < all.count; e++) {
        if (all.entries[e].by == by) {
            const double term = all.values[e] * vector[all.entries[e].column * step];
            sum += absolute ? fabs(term) : term;
        }
    }
    return sum;
}

double hg_surface_dot(hg_geometry *geometry, int surface, hg_op by, const double *vector,
                      int step) {
    return product(geometry, surface, by, vector, step, false);
}

double hg_surface_partial(hg_geometry *geometry, int surface, hg_op by) {
    const double one = 1.0;
    return product(geometry, surface, by, &one, 0, false);
}

void hg_surface_gradient(hg_geometry *geometry, int surface, double *gradient) {
    const slopes all = slopes_of(geometry, surface);
    const hg_model *const model = geometry->phase->model;
    const hg_op by = model->kinds[surface].order == 2 ? HG_OP_POSITION : HG_OP_VELOCITY;
    memset(gradient, 0, (size_t)model->equation_count * sizeof *gradient);
    for (int e = 0; e < all.count; e++) {
        if (all.entries[e].by == by) {
            gradient[all.entries[e].column] = all.values[e];
        }
    }
}

double hg_surface_speed(hg_geometry *geometry, int surface) {
    const double *const v = geometry->phase->state + geometry->phase->model->coordinates;
    return hg_surface_dot(geometry, surface, HG_OP_POSITION, v, 1) +
           hg_surface_partial(geometry, surface, HG_OP_TIME);
}

double hg_surface_inherits(hg_geometry *geometry, int surface, const double *sizes, int step) {
    const double *const speeds = sizes + geometry->phase->model->coordinates * step;
    return HG_ROUNDING * (product(geometry, surface, HG_OP_POSITION, sizes, step, true) +
                          product(geometry, surface, HG_OP_VELOCITY, speeds, step, true));
}

static double noise_from(hg_geometry *geometry, int surface, const double *sizes) {
    return hg_surface_inherits(geometry, surface, sizes, 1) +
           HG_ROUNDING * product(geometry, surface, HG_OP_TIME, &geometry->phase->t, 0, true);
}

double hg_surface_noise(hg_geometry *geometry, int surface) {
    return noise_from(geometry, surface, geometry->phase->sizes);
}

double hg_surface_rounding(hg_geometry *geometry, int surface) {
    return noise_from(geometry, surface, geometry->phase->state);
}

double hg_surface_speed_noise(hg_geometry *geometry, int surface) {
    const double *const sizes = geometry->phase->sizes + geometry->phase->model->coordinates;
    return HG_ROUNDING * (product(geometry, surface, HG_OP_POSITION, sizes, 1, true) +
                          fabs(hg_surface_partial(geometry, surface, HG_OP_TIME)));
}

double hg_surface_response(hg_geometry *geometry, int surface, double speed, double time,
                           double share) {
    const hg_phase *const phase = geometry->phase;
    const int n = phase->model->coordinates;
    const slopes all = slopes_of(geometry, surface);
    double sum = 0.0;
    for (int e = 0; e < all.count; e++) {
        const int i = all.entries[e].column;
        if (all.entries[e].by == HG_OP_VELOCITY) {
            sum += fabs(all.values[e]) *
                   (i < n ? speed + fabs(phase->state[i]) / time
                          : share * fmax(phase->peaks[n + i], phase->sizes[n + i]));
        }
    }
    return sum;
}

void hg_surface_push(hg_geometry *geometry, int surface, hg_op by, double change, double *vector,
                     int step) {
    const slopes all = slopes_of(geometry, surface);
    double square = 0.0;
    for (int e = 0; e < all.count; e++) {
        square += all.entries[e].by == by ? all.values[e] * all.values[e] : 0.0;
    }
    for (int e = 0; square > 0.0 && e < all.count; e++) {
        if (all.entries[e].by == by) {
            vector[all.entries[e].column * step] += change * (all.values[e] / square);
        }
    }
}

/* The low parts along the gradient go too, or they would undo the move. */
static void move(hg_geometry *geometry, int surface, hg_op by, double change, int first) {
    double *const low = geometry->phase->state_low + first;
    hg_surface_push(geometry, surface, by, change, geometry->phase->state + first, 1);
    hg_surface_push(geometry, surface, by, -hg_surface_dot(geometry, surface, by, low, 1), low, 1);
}

void hg_project(hg_geometry *geometry, int surface, double value, bool speed_too) {
    hg_phase *const phase = geometry->phase;
    const int n = phase->model->coordinates;
    const bool on_velocity = phase->model->kinds[surface].order == 1;
    const hg_op by = on_velocity ? HG_OP_VELOCITY : HG_OP_POSITION;
    const int first = on_velocity ? n : 0;
    const double g = hg_surface_value(geometry, surface);
    const double farthest = LONGEST_MOVE * phase->largest[HG_VELOCITIES];
    if (!on_velocity ||
        fabs(g) <= hg_surface_response(geometry, surface, farthest, INFINITY, LONGEST_MOVE)) {
        move(geometry, surface, by, -g, first);
    }
    if (value != 0.0) { /* apart, since it may be far smaller than the first move */
        move(geometry, surface, by, value, first);
    }
    if (speed_too && !on_velocity) {
        move(geometry, surface, by, -hg_surface_speed(geometry, surface), n);
    }
    hg_state_changed(phase);
}
