/* The points of a path where a force jumps. */
#include "galerkin/residual.h"
#include "numerics/linear.h"

#include <math.h>
#include <string.h>

/* The first switch that changes at the start of a segment, if a force jumps there; else -1. */
static int crossed_switch(const hg_residual *r, int segment) {
    const int first = hg_next_change(&r->partition, segment, -1);
    int k = first;
    while (k >= 0 && !r->model->tape.switches[k].jumps) {
        k = hg_next_change(&r->partition, segment, k);
    }
    return k >= 0 ? first : -1;
}

/* Writes the gradient of switch k at the start of a segment, and returns its rate along tau. */
static double find_gradient(const hg_residual *r, int segment, int k, double *gradient) {
    const hg_model *const model = r->model;
    const int n = r->unknowns;
    const int size = r->grid->size;
    const hg_segment at = r->partition.segments[segment];
    const double omega = r->path->omega;
    double *const rows = &r->rows[r->equations->row_count * size];
    hg_path_load(r->path, model, at.piece, &at.start, 1, rows, 1);
    hg_program_compile(r->surfaces, hg_partition_sides(&r->partition, segment));
    hg_program_points(r->surfaces, rows, 1, 1);
    hg_clear(gradient, 2 * n + 1);
    double rate = 0.0;
    for (int e = 0; e < r->surfaces->output_count; e++) {
        const hg_partial entry = model->gradients.entries[e];
        if (entry.row != k) {
            continue;
        }
        const double slope = hg_output_value(r->surfaces, rows, 1, e, 0);
        if (entry.by == HG_OP_VELOCITY && entry.column >= n) { /* the force of a slider */
            rate += slope * rows[hg_row_a(model) + entry.column];
        } else if (entry.by == HG_OP_POSITION ||
                   (entry.by == HG_OP_VELOCITY && entry.column >= model->coordinates)) {
            gradient[entry.column] = slope;
            rate += slope * rows[HG_ROW_X + hg_jet_row(model, 1, entry.column)];
        } else if (entry.by == HG_OP_VELOCITY) {
            gradient[n + entry.column] = slope * omega;
            gradient[2 * n] += slope * rows[hg_row_v(model) + entry.column] / omega;
            rate += slope * rows[hg_row_a(model) + entry.column];
        } else if (entry.by == HG_OP_TIME) {
            gradient[2 * n] -= slope * rows[HG_ROW_T] / omega;
            rate += slope;
        } else if (!model->autonomous || r->by_frequency) {
            gradient[2 * n] += slope * r->surfaces->parameters[entry.column] / omega;
        }
    }
    return rate / omega;
}

static double output_at_point(const hg_residual *r, int output) {
    return hg_output_value(r->equations, r->rows, r->grid->size, output, 0);
}

void hg_find_crossings(hg_residual *r) {
    const int n = r->unknowns;
    const int width = 3 * n + 1;
    size_t count = 0;
    for (int s = 0; s < r->partition.count; s++) {
        count += crossed_switch(r, s) >= 0;
    }
    r->crossings = hg_reserve(r->context, r->crossings, count + 4, sizeof(hg_crossing));
    r->crossing_table =
        hg_reserve(r->context, r->crossing_table, (count + 4) * (size_t)width, sizeof(double));
    for (int s = 0; s < r->partition.count; s++) {
        const int k = crossed_switch(r, s);
        if (k < 0) {
            continue;
        }
        const hg_segment at = r->partition.segments[s];
        double *const jump = &r->crossing_table[r->crossing_count * width];
        const double rate = find_gradient(r, s, k, &jump[n]);
        hg_residual_at(r, at.piece, at.start - hg_inward(r), hg_sides_before(&r->partition, s));
        for (int i = 0; i < n; i++) {
            jump[i] = output_at_point(r, i);
        }
        hg_residual_at(r, at.piece, at.start + hg_inward(r), hg_partition_sides(&r->partition, s));
        for (int i = 0; i < n; i++) {
            jump[i] = r->extras[HG_BLEND] * (output_at_point(r, i) - jump[i]) / (HG_PI * rate);
        }
        if (isfinite(hg_chebyshev_bound(jump, width))) {
            r->crossings[r->crossing_count++] = (hg_crossing){at.start, at.piece, jump, &jump[n]};
        }
    }
}

/* Runs the equations just past switch k at the start of a segment, with friction at its static
 * level. */
static void run_static(hg_residual *r, int segment, int k) {
    const hg_segment at = r->partition.segments[segment];
    hg_side *const sides = r->partition.current;
    memcpy(sides, hg_partition_sides(&r->partition, segment),
           (size_t)r->model->switch_count * sizeof *sides);
    r->rows[(hg_row_reaction(r->model) + k) * r->grid->size] = (double)sides[k];
    sides[k] = HG_SLIDING;
    hg_residual_at(r, at.piece, at.start, sides);
}

/* The rate of switch k at the start of a segment if the acceleration is the one that the equations
 * give just past the switch, with friction at its static level. */
static double rate_beyond(hg_residual *r, int segment, int k, hg_lu *mass, double *work) {
    const int n = r->unknowns;
    double rate = find_gradient(r, segment, k, work);
    run_static(r, segment, k);
    hg_clear(mass->matrix, n * n);
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope s = r->slopes[e];
        if (s.order == hg_order_of(r->model, s.column) && s.output >= 0) {
            mass->matrix[s.row * n + s.column] = output_at_point(r, s.output);
        }
    }
    double *const change = &work[2 * n + 1];
    for (int i = 0; i < n; i++) {
        change[i] = output_at_point(r, i);
    }
    if (!hg_lu_factor(mass)) {
        return NAN;
    }
    hg_lu_solve(mass, change);
    for (int i = 0; i < n; i++) {
        const int order = hg_order_of(r->model, i);
        rate -= work[(order - 1) * n + i] * change[i] / pow(r->path->omega, order);
    }
    return rate;
}

/* Without inertia, sticking shows as a ripple about the switch. More harmonics converge to it,
 * unless static friction is stronger than the kinetic one that the ripple meets. */
static bool ripples_too_easily(hg_residual *r, int segment, int k, double *kinetic) {
    const hg_segment at = r->partition.segments[segment];
    int crossings = 0;
    for (int s = 0; s < r->partition.count; s++) {
        crossings += crossed_switch(r, s) == k;
    }
    hg_residual_at(r, at.piece, at.start, hg_partition_sides(&r->partition, segment));
    for (int i = 0; i < r->unknowns; i++) {
        kinetic[i] = output_at_point(r, i);
    }
    run_static(r, segment, k);
    bool stronger = false;
    for (int i = 0; i < r->unknowns; i++) {
        stronger = stronger || fabs(output_at_point(r, i) - kinetic[i]) > HG_ROUGH * r->forces[i];
    }
    return stronger && crossings > 2;
}

bool hg_path_sticks(hg_residual *r) {
    const hg_model *const model = r->model;
    if (r->parts != NULL) {
        int k = 0;
        while (k < r->part_count && !hg_path_sticks(r->parts[k])) {
            k++;
        }
        return k < r->part_count;
    }
    const hg_mark mark = hg_scratch_mark(r->context);
    hg_lu mass = hg_lu_new(r->context, r->unknowns);
    double *const work = HG_SCRATCH(r->context, double, 3 * r->unknowns + 1);
    bool sticks = false;
    for (int s = 0; s < r->partition.count && !sticks; s++) {
        const int k = crossed_switch(r, s);
        if (k >= 0 && model->kinds[k].knot_row == NULL &&
            (model->tape.nodes[model->surfaces[k]].depends & HG_ON_V) != 0) {
            const double side = (double)hg_partition_sides(&r->partition, s)[k];
            sticks = r->massless ? ripples_too_easily(r, s, k, work)
                                 : side * rate_beyond(r, s, k, &mass, work) < 0.0;
        }
    }
    hg_release(r->context, mark);
    return sticks;
}
