#include "galerkin/residual.h"

#include <math.h>
#include <string.h>

enum { MAX_PANELS = 3000, TAIL_TERMS = 4 };

/* No panel is halved below the first width. Below the second, rounding can put a node on the wrong
 * side of a singular point, and such a node is left out. */
static const double NARROWEST = 1e-11;
static const double NEGLIGIBLE = 1e-6;

static bool moves_slider(const hg_partial *entry, int slider) {
    return entry->row / 2 == slider && (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY);
}

/* The model's slopes, with each equation's by its own coordinate first, present or not. */
static void list_slopes(hg_residual *r) {
    const hg_jacobian *const jacobian = &r->model->jacobian;
    const int n = r->unknowns;
    const int chained = r->sliders != NULL ? r->sliders->partials.count * n : 0;
    r->slopes = HG_SCRATCH(r->context, hg_slope, 3 * n + jacobian->count + chained);
    r->pulls = HG_SCRATCH(r->context, hg_pull, n * r->model->slider_count);
    for (r->slope_count = 0; r->slope_count < 3 * n; r->slope_count++) {
        const int i = r->slope_count / 3;
        r->slopes[r->slope_count] = (hg_slope){i, r->slope_count % 3, i, -1};
    }
    for (int e = 0; e < jacobian->count && jacobian->entries[e].row < n; e++) {
        const hg_partial *const entry = &jacobian->entries[e];
        if (entry->by != HG_OP_PARAMETER && entry->column >= n) {
            r->pulls[r->pull_count++] = (hg_pull){entry->row, entry->column - n, n + e};
        } else if (entry->by != HG_OP_PARAMETER) {
            const int order = hg_partial_order(r->model, entry);
            const int at = entry->row == entry->column ? 3 * entry->row + order : r->slope_count++;
            r->slopes[at] = (hg_slope){entry->row, order, entry->column, n + e};
        }
    }
    r->first_pulled = r->slope_count;
    for (int k = 0; k < r->pull_count && r->sliders != NULL; k++) {
        for (int e = 0; e < r->sliders->partials.count; e++) {
            const hg_partial *const entry = &r->sliders->partials.entries[e];
            if (moves_slider(entry, r->pulls[k].slider)) {
                r->slopes[r->slope_count++] = (hg_slope){
                    r->pulls[k].row, hg_partial_order(r->model, entry), entry->column, -1};
            }
        }
    }
}

/* A program for some nodes, followed by their partial derivatives. */
static hg_program *with_partials(const hg_residual *r, const double *parameters, const int *nodes,
                                 int count, const hg_jacobian *partials, int rows) {
    int *const outputs = HG_SCRATCH(r->context, int, count + partials->count);
    for (int i = 0; i < count; i++) {
        outputs[i] = nodes[i];
    }
    for (int e = 0; e < partials->count && partials->entries[e].row < rows; e++) {
        outputs[count++] = partials->entries[e].node;
    }
    return hg_program_new(r->context, r->model, parameters, outputs, count);
}

static hg_residual *new_residual(hg_context *context, const hg_model *model, int nodes) {
    const int n = model->equation_count - model->slider_count;
    hg_residual *const r = HG_SCRATCH(context, hg_residual, 1);
    hg_grid *const grid = HG_SCRATCH(context, hg_grid, 1);
    *grid = hg_grid_new(context, nodes);
    *r = (hg_residual){.context = context,
                       .model = model,
                       .unknowns = n,
                       .grid = grid,
                       .auxiliary = {.masses = HG_SCRATCH(context, double, n),
                                     .centres = HG_SCRATCH(context, double, n)},
                       .tolerance = HG_SUM_ROUNDING,
                       .partition = {.context = context},
                       .forces = HG_SCRATCH(context, double, 3 * n)};
    return r;
}

hg_residual *hg_residual_outline(hg_context *context, int unknowns, bool autonomous, int nodes,
                                 int most_parts) {
    hg_model *const model = HG_SCRATCH(context, hg_model, 1);
    *model = (hg_model){.coordinates = unknowns,
                        .equation_count = unknowns,
                        .state_count = 2 * unknowns,
                        .autonomous = autonomous};
    hg_residual *const r = new_residual(context, model, nodes);
    r->parts = HG_SCRATCH(context, hg_residual *, most_parts);
    return r;
}

hg_residual *hg_residual_new(hg_context *context, const hg_model *model, const double *parameters,
                             int nodes) {
    hg_residual *const r = new_residual(context, model, nodes);
    const hg_grid *const grid = r->grid;
    const int n = r->unknowns;
    r->partition = hg_partition_new(context, model, parameters, grid);
    r->sliders = model->slider_count > 0 ? hg_sliders_new(context, model, parameters, grid) : NULL;
    list_slopes(r);
    r->equations = with_partials(r, parameters, model->residuals, n, &model->jacobian, n);
    r->surfaces = with_partials(r, parameters, NULL, 0, &model->gradients, model->switch_count);
    const int rows = r->equations->row_count + r->surfaces->row_count;
    r->ends = HG_SCRATCH(context, double, 2 * n);
    r->rows = HG_SCRATCH(context, double, rows *nodes);
    return r;
}

void hg_residual_discard(hg_residual *residual) {
    for (int k = 0; k < residual->part_count; k++) {
        hg_residual_discard(residual->parts[k]);
    }
    hg_partition_discard(&residual->partition);
    if (residual->sliders != NULL) {
        hg_sliders_discard(residual->sliders);
    }
    hg_discard(residual->context, residual->panels);
    hg_discard(residual->context, residual->table);
    hg_discard(residual->context, residual->crossings);
    hg_discard(residual->context, residual->crossing_table);
}

void hg_residual_at(hg_residual *r, int piece, double tau, const hg_side *sides) {
    hg_path_load(r->path, r->model, piece, &tau, 1, r->rows, r->grid->size);
    hg_program_compile(r->equations, sides);
    hg_program_points(r->equations, r->rows, r->grid->size, 1);
}

static void copy_output(const hg_residual *r, int output, double factor, double *restrict values) {
    const int size = r->grid->size;
    const hg_operand out = output < 0 ? (hg_operand){0, 0.0, 0.0} : r->equations->outputs[output];
    hg_read_output(out, r->rows, size, size, factor, values);
}

/* Derivative d, by time, of unknown i at the nodes. */
static const double *jet(const hg_residual *r, int d, int i) {
    return &r->rows[(HG_ROW_X + hg_jet_row(r->model, d, i)) * r->grid->size];
}

/* Reads the equations, their slopes and their change with omega, and sums the sizes of terms. */
static void read_model(const hg_residual *r, double *sizes) {
    const int n = r->unknowns;
    const int size = r->grid->size;
    const double omega = r->path->omega;
    const double powers[] = {1.0, omega, omega * omega};
    for (int i = 0; i < n; i++) {
        copy_output(r, i, 1.0, hg_panel_equation(r, r->count, -1, i));
        sizes[i] = hg_chebyshev_bound(hg_panel_equation(r, r->count, -1, i), size) / size;
    }
    hg_clear(hg_panel_equation(r, r->count, HG_OMEGA, 0), n * size);
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope s = r->slopes[e];
        double *const restrict slope = hg_panel_row(r, r->count, hg_slope_row(r, e));
        double *const restrict by_omega = hg_panel_equation(r, r->count, HG_OMEGA, s.row);
        const double *const input = jet(r, s.order, s.column);
        const double factor = s.order / (omega * powers[s.order]);
        copy_output(r, s.output, powers[s.order], slope);
        double sum = 0.0;
        for (int j = 0; s.output >= 0 && j < size; j++) {
            by_omega[j] += factor * slope[j] * input[j];
            sum += fabs(slope[j] * input[j]);
        }
        sizes[s.row] += sum / (size * powers[s.order]);
    }
}

/* Adds what acts through the sliders, whose rows are those of this panel. */
static void read_pulls(const hg_residual *r, hg_segment panel, double *sizes) {
    const int size = r->grid->size;
    for (int k = 0, next = r->first_pulled; k < r->pull_count; k++) {
        const hg_pull pull = r->pulls[k];
        const hg_slider_phase *const phase =
            &r->sliders->phases[hg_panel_phase(r, panel, pull.slider)];
        const double *const force = jet(r, 0, r->unknowns + pull.slider);
        double *const factor = hg_panel_row(r, r->count, hg_pull_row(r, k));
        double *const by_omega = hg_panel_equation(r, r->count, HG_OMEGA, pull.row);
        copy_output(r, pull.output, 1.0, factor);
        for (int j = 0; j < size; j++) {
            by_omega[j] += factor[j] * hg_slider_by_omega(r->sliders, phase, pull.slider, j);
            sizes[pull.row] += fabs(factor[j]) * (fabs(force[j]) + fabs(phase->offset)) / size;
        }
        for (int e = 0; e < r->sliders->partials.count; e++) {
            if (moves_slider(&r->sliders->partials.entries[e], pull.slider)) {
                const double power = r->slopes[next].order > 0 ? r->path->omega : 1.0;
                double *const slope = hg_panel_row(r, r->count, hg_slope_row(r, next++));
                for (int j = 0; j < size; j++) {
                    slope[j] = power * factor[j] * hg_slider_slope(r->sliders, phase, e, j);
                }
            }
        }
    }
}

/* At fixed tau, W acts only where it does not multiply t. The derivative by W at fixed t has a
 * further part that is t times a periodic function; a second run one period later removes it. */
static void add_forcing_slopes(const hg_residual *r) {
    const hg_model *const model = r->model;
    const int size = r->grid->size;
    const double omega = r->path->omega;
    const double *const tau = hg_panel_row(r, r->count, HG_PANEL_TAU);
    const double rate = r->equations->parameters[model->frequency_parameter] / omega;
    for (int later = 0; later < 2; later++) {
        for (int j = 0; later && j < size; j++) {
            r->rows[HG_ROW_T * size + j] += 2.0 * HG_PI / omega;
        }
        hg_program_points(r->equations, r->rows, size, later ? size : 0);
        for (int e = 0; e < r->equations->output_count - r->unknowns; e++) {
            const hg_partial *const entry = &model->jacobian.entries[e];
            double *const by_omega = hg_panel_equation(r, r->count, HG_OMEGA, entry->row);
            for (int j = 0; entry->by == HG_OP_PARAMETER && j < size; j++) {
                const double turns = tau[j] / (2.0 * HG_PI);
                by_omega[j] += rate * (later ? -turns : 1.0 + turns) *
                               hg_output_value(r->equations, r->rows, size, r->unknowns + e, j);
            }
        }
    }
}

static void scale_row(double *values, int size, double factor, double offset) {
    for (int j = 0; j < size; j++) {
        values[j] = factor * values[j] + offset;
    }
}

/* The factors of x - centre, v and a in the auxiliary equation, and in the damping term. */
typedef struct {
    double linear[3];
    double damping[2];
} auxiliary_factors;

static auxiliary_factors factors_of(const hg_residual *r, int i) {
    const hg_auxiliary *const l = &r->auxiliary;
    const double mass = l->masses[i];
    const double stiffness = mass * l->omega * l->omega;
    if (i < r->model->coordinates) {
        return (auxiliary_factors){{stiffness, mass * l->friction * l->omega, mass},
                                   {0.0, stiffness / r->path->omega}};
    }
    return (auxiliary_factors){{mass * l->omega, mass, 0.0}, {i == 0 ? mass * l->omega : 0.0, 0.0}};
}

static void add_auxiliary(const hg_residual *r) {
    const int size = r->grid->size;
    const double omega = r->path->omega;
    const double powers[] = {1.0, omega, omega * omega};
    const double blend = r->extras[HG_BLEND];
    const double damping = r->extras[HG_DAMPING];
    for (int e = 0; (blend != 1.0 || damping != 0.0) && e < r->slope_count; e++) {
        double own = 0.0;
        if (e < 3 * r->unknowns) {
            const auxiliary_factors f = factors_of(r, e / 3);
            const int d = e % 3;
            own =
                powers[d] * ((1.0 - blend) * f.linear[d] + (d < 2 ? damping * f.damping[d] : 0.0));
        }
        scale_row(hg_panel_row(r, r->count, hg_slope_row(r, e)), size, blend, own);
    }
    for (int i = 0; i < r->unknowns; i++) {
        const auxiliary_factors f = factors_of(r, i);
        const double *const x = jet(r, 0, i);
        const double *const v = jet(r, 1, i);
        const double *const a = jet(r, hg_order_of(r->model, i), i);
        double *const restrict value = hg_panel_equation(r, r->count, -1, i);
        double *const restrict by_omega = hg_panel_equation(r, r->count, HG_OMEGA, i);
        double *const restrict by_damping = hg_panel_equation(r, r->count, HG_DAMPING, i);
        double *const restrict by_blend = hg_panel_equation(r, r->count, HG_BLEND, i);
        const double centre = r->auxiliary.centres[i];
        for (int j = 0; j < size; j++) {
            const double moving = f.linear[2] * a[j] + f.linear[1] * v[j];
            const double linear = moving + f.linear[0] * (x[j] - centre);
            by_omega[j] =
                blend * by_omega[j] + (1.0 - blend) / omega * (moving + f.linear[2] * a[j]);
            by_damping[j] = f.damping[1] * v[j] + f.damping[0] * (x[j] - centre);
            by_blend[j] = value[j] - linear;
            value[j] = blend * value[j] + (1.0 - blend) * linear + damping * by_damping[j];
        }
    }
}

/* False if a value is not finite and the panel is too wide to do without it. */
static bool is_usable(const hg_residual *r, double width, double *sizes) {
    const int n = r->unknowns;
    if (isfinite(hg_chebyshev_bound(sizes, n))) {
        return true;
    }
    double *const values = hg_panel_equation(r, r->count, -1, 0);
    for (const double *v = values; v < hg_panel_row(r, r->count + 1, 0); v++) {
        values[v - values] = isfinite(*v) ? *v : 0.0;
    }
    hg_clear(sizes, n);
    return width < NEGLIGIBLE;
}

static void sample_ends(const hg_residual *r, hg_segment panel) {
    const double ends[] = {panel.start + hg_inward(r), panel.end - hg_inward(r)};
    hg_path_load(r->path, r->model, panel.piece, ends, 2, r->rows, r->grid->size);
    hg_program_points(r->equations, r->rows, r->grid->size, 2);
    for (int k = 0; k < 2 * r->unknowns; k++) {
        r->ends[k] = hg_output_value(r->equations, r->rows, r->grid->size, k / 2, k % 2);
    }
}

/* A smoothed jump can hide between an end of the panel and the nearest node. */
static double hidden_defect(const hg_residual *r, double width, const double *sizes) {
    const int size = r->grid->size;
    double largest = 0.0;
    for (int i = 0; i < r->unknowns; i++) {
        double c[HG_MAX_NODES];
        hg_grid_fit(r->grid, hg_panel_equation(r, r->count, -1, i), c);
        const double missed = fabs(hg_chebyshev_value(c, size, -1.0) - r->ends[2 * i]) +
                              fabs(hg_chebyshev_value(c, size, 1.0) - r->ends[2 * i + 1]);
        const double defect =
            missed * width / (size * size * 2.0 * HG_PI * (sizes[i] + r->forces[i]));
        largest = isfinite(defect) ? fmax(largest, defect) : largest;
    }
    return largest;
}

/* Halving also grades the panels toward a point where the force is not analytic. */
HG_CLONED static bool sample_panel(hg_residual *r, hg_segment panel) {
    const int n = r->unknowns;
    const int size = r->grid->size;
    const double width = panel.end - panel.start;
    const size_t room = (size_t)r->count + 8;
    r->panels = hg_reserve(r->context, r->panels, room, sizeof panel);
    r->table = hg_reserve(r->context, r->table,
                          room * (size_t)(hg_pull_row(r, r->pull_count) * size), sizeof(double));
    double *const tau = hg_panel_row(r, r->count, HG_PANEL_TAU);
    double *const sizes = &r->forces[2 * n];
    if (r->model->steep) {
        sample_ends(r, panel);
    }
    hg_grid_points(r->grid, panel.start, panel.end, tau);
    hg_path_load(r->path, r->model, panel.piece, tau, size, r->rows, size);
    hg_program_points(r->equations, r->rows, size, size);
    read_model(r, sizes);
    read_pulls(r, panel, sizes);
    double defect = r->model->steep ? hidden_defect(r, width, sizes) : 0.0;
    if (r->by_frequency && r->model->frequency_parameter >= 0) {
        add_forcing_slopes(r);
    }
    add_auxiliary(r);
    if (!is_usable(r, width, sizes)) {
        return false;
    }
    for (int i = 0; i < n; i++) {
        const double tail =
            hg_grid_tail(r->grid, hg_panel_equation(r, r->count, -1, i), TAIL_TERMS);
        defect = fmax(defect, tail * width / (2.0 * HG_PI * (sizes[i] + r->forces[i])));
    }
    if (defect > r->tolerance && width > NARROWEST && r->count < MAX_PANELS) {
        const double middle = panel.start + 0.5 * width;
        return sample_panel(r, (hg_segment){panel.start, middle, panel.piece}) &&
               sample_panel(r, (hg_segment){middle, panel.end, panel.piece});
    }
    for (int i = 0; i < n; i++) {
        r->forces[n + i] += sizes[i] * width / (2.0 * HG_PI);
    }
    double *const weights = hg_panel_row(r, r->count, HG_PANEL_WEIGHT);
    hg_copy(weights, r->grid->weights, size);
    scale_row(weights, size, 0.5 * width / HG_PI, 0.0);
    r->defect += defect;
    r->panels[r->count++] = panel;
    if (r->count % 16 == 1) {
        hg_poll(r->context);
    }
    return true;
}

bool hg_residual_sample(hg_residual *r, const hg_path *path, const double *extras) {
    const int n = r->unknowns;
    const size_t side_bytes = (size_t)r->model->switch_count * sizeof(hg_side);
    const hg_partition *const partition = &r->partition;
    if (r->sliders != NULL) {
        r->sliders->by_frequency = r->by_frequency;
        if (!hg_sliders_trace(r->sliders, &r->partition, path)) {
            return false;
        }
        path = &r->sliders->path;
    }
    r->path = path;
    r->extras = extras;
    r->count = r->crossing_count = 0;
    r->defect = 0.0;
    hg_clear(&r->forces[n], n);
    if (!hg_partition_cut(&r->partition, path)) {
        return false;
    }
    for (int s = 0; s < partition->count; s++) {
        const hg_side *const sides = hg_partition_sides(partition, s);
        if (s == 0 || memcmp(sides, hg_partition_sides(partition, s - 1), side_bytes) != 0) {
            hg_program_compile(r->equations, sides);
        }
        if (!sample_panel(r, partition->segments[s])) {
            return false;
        }
    }
    hg_copy(r->forces, &r->forces[n], n);
    return true;
}
