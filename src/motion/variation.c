#include "motion/variation.h"

#include <string.h>

hg_variations *hg_variations_new(hg_geometry *geometry) {
    const hg_phase *const phase = geometry->phase;
    const hg_model *const model = phase->model;
    const int columns = model->state_count + 1;
    hg_variations *const variations = HG_SCRATCH(phase->context, hg_variations, 1);
    *variations = (hg_variations){
        .geometry = geometry,
        .columns = columns,
        .state = HG_SCRATCH(phase->context, double, model->state_count *columns),
        .event_time = HG_SCRATCH(phase->context, double, columns),
        .rate = HG_SCRATCH(phase->context, double, model->state_count),
        .unshifted = HG_SCRATCH(phase->context, double, model->state_count *columns),
        .met = -1,
        .earlier = HG_SCRATCH(phase->context, int, model->surface_count),
        .earlier_times = HG_SCRATCH(phase->context, double, model->surface_count *columns),
        .curvature = hg_jacobian_routine(phase, &model->curvature, 1),
        .changes = HG_SCRATCH(phase->context, double, hg_curvature_rows(model))};
    return variations;
}

void hg_variations_start(hg_variations *variations) {
    const int columns = variations->columns;
    variations->met = -1;
    variations->earlier_count = 0;
    memset(variations->event_time, 0, (size_t)columns * sizeof(double));
    for (int i = 0; i < columns - 1; i++) {
        for (int c = 0; c < columns; c++) {
            variations->state[i * columns + c] = i == c;
        }
    }
}

double hg_variable_change(const hg_variations *variations, const hg_partial *partial, int column) {
    if (partial->by == HG_OP_TIME) {
        return variations->event_time[column];
    }
    if (partial->by == HG_OP_PARAMETER) {
        return column == variations->columns - 1;
    }
    const int entry = hg_state_entry(variations->geometry->phase->model, partial);
    return variations->state[entry * variations->columns + column];
}

double hg_surface_change(const hg_variations *variations, int surface, int column) {
    hg_geometry *const geometry = variations->geometry;
    const int columns = variations->columns;
    const double *const dx = &variations->state[column];
    const double *const dv = dx + geometry->phase->model->coordinates * columns;
    return hg_surface_dot(geometry, surface, HG_OP_POSITION, dx, columns) +
           hg_surface_dot(geometry, surface, HG_OP_VELOCITY, dv, columns) +
           (column == columns - 1 ? hg_surface_partial(geometry, surface, HG_OP_PARAMETER) : 0.0);
}

void hg_vary_contacts(hg_variations *variations, int column) {
    const hg_phase *const phase = variations->geometry->phase;
    const hg_jacobian *const curvature = &phase->model->curvature;
    if (variations->version != phase->version) {
        hg_routine_run(&variations->curvature);
        variations->version = phase->version;
    }
    for (int e = 0; e < curvature->count; e++) {
        variations->changes[curvature->entries[e].row] = 0.0;
    }
    for (int e = 0; e < curvature->count; e++) {
        const hg_partial *const entry = &curvature->entries[e];
        variations->changes[entry->row] += hg_routine_output(&variations->curvature, e) *
                                           hg_variable_change(variations, entry, column);
    }
}

static double changed_product(const hg_variations *variations, int surface, hg_op by,
                              const double *vector) {
    const hg_model *const model = variations->geometry->phase->model;
    double sum = 0.0;
    for (int e = model->kinds[surface].first_slope; e < model->kinds[surface + 1].first_slope;
         e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        sum += entry->by == by ? variations->changes[e] * vector[entry->column] : 0.0;
    }
    return sum;
}

double hg_gradient_change(const hg_variations *variations, int surface, const double *vector) {
    const int order = variations->geometry->phase->model->kinds[surface].order;
    return changed_product(variations, surface, order == 2 ? HG_OP_POSITION : HG_OP_VELOCITY,
                           vector);
}

double hg_speed_change(const hg_variations *variations, int surface, int column) {
    const hg_phase *const phase = variations->geometry->phase;
    const int n = phase->model->coordinates;
    const double *const dv = &variations->state[n * variations->columns + column];
    const double one = 1.0;
    return hg_surface_dot(variations->geometry, surface, HG_OP_POSITION, dv, variations->columns) +
           hg_gradient_change(variations, surface, phase->state + n) +
           changed_product(variations, surface, HG_OP_TIME, &one);
}
