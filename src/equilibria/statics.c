#include "equilibria/statics.h"

#include "numerics/vectors.h"

#include <math.h>

static const double OFFSET_SHARE = 1e-3; /* of a state's offset, which counts as a length */
static const double FELT = 1e-9;         /* of the forces */

/* The outputs are the equations, the surfaces, their partials, the restitutions, and the limits of
 * friction. */
static int first_partial(const hg_model *model) {
    return model->equation_count + model->surface_count;
}

static int first_slope(const hg_model *model) {
    return first_partial(model) + model->constrained_jacobian.count;
}

static int first_restitution(const hg_model *model) {
    return first_slope(model) + model->gradients.count;
}

static int first_limit(const hg_model *model) {
    return first_restitution(model) + model->barrier_count;
}

static double output(const hg_statics *statics, int index) {
    return hg_output_value(statics->program, statics->rows, 1, index, 0);
}

static void make_program(hg_context *context, hg_statics *statics) {
    const hg_model *const model = statics->axis.model;
    const int n = model->equation_count;
    const int count = first_limit(model) + model->friction_count;
    int *const nodes = HG_SCRATCH(context, int, count);
    for (int i = 0; i < first_partial(model); i++) {
        nodes[i] = i < n ? model->constrained[i] : model->surfaces[i - n];
    }
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        nodes[first_partial(model) + e] = model->constrained_jacobian.entries[e].node;
    }
    for (int e = 0; e < model->gradients.count; e++) {
        nodes[first_slope(model) + e] = model->gradients.entries[e].node;
    }
    for (int j = 0; j < model->barrier_count; j++) {
        nodes[first_restitution(model) + j] = model->restitutions[j];
    }
    for (int f = 0; f < model->friction_count; f++) {
        nodes[first_limit(model) + f] = model->frictions[f].limit;
    }
    statics->program = hg_program_new(context, model, statics->parameters, nodes, count);
    statics->rows = HG_SCRATCH(context, double, statics->program->row_count);
}

bool hg_bounds_equilibria(const hg_model *model, int surface) {
    const hg_surface *const kind = &model->kinds[surface];
    if (surface >= hg_first_barrier(model)) {
        return kind->owner < 0 && hg_slider_entry(model, surface) < 0;
    }
    if (kind->friction != NULL) {
        return surface == kind->friction->surface;
    }
    return kind->knot_row == NULL && kind->watched &&
           (surface < model->switch_count || kind->resets);
}

/* The entry of the state of one of the first unknowns. */
static int entry_of(const hg_model *model, int unknown) {
    return unknown < model->coordinates ? unknown : model->coordinates + unknown;
}

void hg_statics_state(const hg_statics *statics, const double *z, double *state) {
    const hg_model *const model = statics->axis.model;
    hg_clear(state, model->state_count);
    for (int i = 0; i < model->equation_count; i++) {
        state[entry_of(model, i)] = z[i];
    }
}

void hg_statics_unknowns(const hg_statics *statics, const double *state, double value, double *z) {
    const hg_model *const model = statics->axis.model;
    hg_clear(z, statics->curve.size);
    for (int i = 0; i < model->equation_count; i++) {
        z[i] = state[entry_of(model, i)];
    }
    z[statics->curve.varied] = value;
}

void hg_statics_scales(const hg_statics *statics, const double *z, double *scales) {
    const hg_model *const model = statics->axis.model;
    for (int i = 0; i < model->equation_count; i++) {
        const int entry = entry_of(model, i);
        scales[i] = fmax(statics->scales.lengths[entry], fabs(z[i] - statics->scales.rest[entry]));
    }
    for (int k = 0; k < model->surface_count; k++) {
        if (statics->places[k] >= 0) {
            scales[statics->places[k]] = fmax(statics->reactions[k], fabs(z[statics->places[k]]));
        }
    }
    scales[statics->curve.varied] = statics->axis.reach;
}

static bool is_stuck(const hg_statics *statics, const hg_friction *friction) {
    return statics->sides[friction->surface] == HG_ON_SURFACE &&
           (friction->barrier < 0 ||
            statics->sides[hg_first_barrier(statics->axis.model) + friction->barrier] ==
                HG_SLIDING);
}

void hg_statics_run(const hg_statics *statics, const double *z) {
    const hg_model *const model = statics->axis.model;
    statics->parameters[statics->axis.parameter] = z[statics->curve.varied];
    for (const hg_friction *f = model->frictions; f < model->frictions + model->friction_count;
         f++) {
        for (int i = 1; i <= f->directions; i++) {
            statics->sides[f->surface + i] = is_stuck(statics, f) ? HG_SLIDING : HG_ON_SURFACE;
        }
    }
    hg_program_compile(statics->program, statics->sides);
    hg_statics_state(statics, z, &statics->rows[HG_ROW_X]);
    for (int k = 0; k < model->surface_count; k++) {
        statics->rows[hg_row_reaction(model) + k] =
            statics->places[k] >= 0 ? z[statics->places[k]] : 0.0;
    }
    hg_program_points(statics->program, statics->rows, 1, 1);
}

double hg_statics_gap(const hg_statics *statics, int surface) {
    const int row = statics->axis.model->equation_count + surface;
    return output(statics, row) / statics->units[row];
}

/* What is left of the limit of a friction that does not slip. */
static double grip_margin(const hg_statics *statics, const hg_friction *friction) {
    const hg_model *const model = statics->axis.model;
    const double *const forces = &statics->rows[hg_row_reaction(model) + friction->surface + 1];
    const double limit = output(statics, first_limit(model) + (int)(friction - model->frictions));
    return is_stuck(statics, friction)
               ? (limit - sqrt(hg_inner(forces, forces, friction->directions))) /
                     statics->reactions[friction->surface + 1]
               : INFINITY;
}

double hg_statics_margin(const hg_statics *statics, int surface) {
    const hg_model *const model = statics->axis.model;
    const hg_side side = statics->sides[surface];
    if (hg_is_of_friction(model, surface) && (side == HG_ON_SURFACE || side == HG_SLIDING)) {
        const hg_friction *const friction = model->kinds[surface].friction;
        return surface == friction->surface ? grip_margin(statics, friction) : INFINITY;
    }
    if (side != HG_SLIDING) {
        return side == HG_FREE ? INFINITY : (double)side * hg_statics_gap(statics, surface);
    }
    const double reaction = statics->rows[hg_row_reaction(model) + surface];
    return surface >= hg_first_barrier(model) ? reaction / statics->reactions[surface]
                                              : 1.0 - fabs(reaction);
}

double hg_statics_partial(const hg_statics *statics, int entry) {
    return output(statics, first_partial(statics->axis.model) + entry);
}

double hg_statics_slope(const hg_statics *statics, int entry) {
    return output(statics, first_slope(statics->axis.model) + entry);
}

double hg_statics_restitution(const hg_statics *statics, int surface) {
    const hg_model *const model = statics->axis.model;
    return output(statics, first_restitution(model) + surface - hg_first_barrier(model));
}

/* The largest change of an equation, over its unit, by a unit of the reaction. */
static double leverage(const hg_statics *statics, int surface) {
    const hg_model *const model = statics->axis.model;
    double most = 0.0;
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        if (entry->row < model->equation_count && hg_reacting_surface(model, entry) == surface) {
            most = fmax(most, fabs(hg_statics_partial(statics, e)) / statics->units[entry->row]);
        }
    }
    return most;
}

bool hg_statics_feels(const hg_statics *statics, int surface) {
    return statics->places[surface] >= 0 &&
           leverage(statics, surface) * statics->reactions[surface] > FELT;
}

/* The place in z of what a partial is taken by; -1 if that is not an unknown. */
static int column_of(const hg_statics *statics, const hg_partial *partial) {
    const hg_model *const model = statics->axis.model;
    const int surface = hg_reacting_surface(model, partial);
    if (surface >= 0) {
        return statics->sides[surface] == HG_SLIDING ? statics->places[surface] : -1;
    }
    if (partial->by == HG_OP_PARAMETER) {
        return statics->curve.varied;
    }
    return partial->by == (partial->column < model->coordinates ? HG_OP_POSITION : HG_OP_VELOCITY)
               ? partial->column
               : -1;
}

static void fill_surface(hg_statics *statics, int k, const double *z) {
    const hg_model *const model = statics->axis.model;
    hg_curve *const curve = &statics->curve;
    const int place = statics->places[k];
    double *const row = &curve->jacobian[place * curve->size];
    if (statics->sides[k] != HG_SLIDING) {
        const bool sided = k < hg_first_barrier(model) && statics->sides[k] != HG_FREE;
        row[place] = 1.0 / statics->reactions[k];
        curve->residual[place] = row[place] * (z[place] - (sided ? statics->sides[k] : 0));
        return;
    }
    curve->residual[place] = hg_statics_gap(statics, k);
    for (int e = model->kinds[k].first_slope; e < model->kinds[k + 1].first_slope; e++) {
        const int column = column_of(statics, &model->gradients.entries[e]);
        if (column >= 0) {
            row[column] += hg_statics_slope(statics, e) / statics->units[model->equation_count + k];
        }
    }
}

static bool is_zero(const double *values, int count, int step) {
    bool zero = true;
    for (int i = 0; i < count && zero; i++) {
        zero = values[i * step] == 0.0;
    }
    return zero;
}

/* An equation 0 = 0 gives way to one that holds an unknown at rest: one that stands in no equation,
 * or else its own. */
static void pin_loose_unknowns(hg_statics *statics, const double *z, const double *scales) {
    const hg_model *const model = statics->axis.model;
    hg_curve *const curve = &statics->curve;
    const int count = curve->size - 1;
    statics->pinned = 0;
    for (int i = 0; i < count; i++) {
        double *const row = &curve->jacobian[i * curve->size];
        if (curve->residual[i] != 0.0 || !is_zero(row, curve->size, 1)) {
            continue;
        }
        int loose = 0;
        while (loose < count && !is_zero(&curve->jacobian[loose], count, curve->size)) {
            loose++;
        }
        loose = loose < count ? loose : i;
        const double rest =
            loose < model->equation_count ? statics->scales.rest[entry_of(model, loose)] : 0.0;
        row[loose] = 1.0 / scales[loose];
        curve->residual[i] = row[loose] * (z[loose] - rest);
        statics->pinned++;
    }
}

hg_status hg_statics_evaluate(hg_curve *curve, double *z, const double *scales) {
    hg_statics *const statics = (hg_statics *)curve;
    const hg_model *const model = statics->axis.model;
    hg_statics_run(statics, z);
    hg_clear(curve->jacobian, curve->size * curve->size);
    for (int i = 0; i < model->equation_count; i++) {
        curve->residual[i] = output(statics, i) / statics->units[i];
    }
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        const int column = entry->row < model->equation_count ? column_of(statics, entry) : -1;
        if (column >= 0) {
            curve->jacobian[entry->row * curve->size + column] +=
                hg_statics_partial(statics, e) / statics->units[entry->row];
        }
    }
    for (int k = 0; k < model->surface_count; k++) {
        if (statics->places[k] >= 0) {
            fill_surface(statics, k, z);
        }
    }
    pin_loose_unknowns(statics, z, scales);
    curve->mismatch = NAN;
    return isfinite(hg_sum(curve->residual, curve->size - 1)) ? HG_OK : HG_DOMAIN;
}

/* The largest size of each equation and of each g, a length away from the centre. */
static void find_units(hg_statics *statics) {
    const hg_model *const model = statics->axis.model;
    const int count = first_partial(model);
    double *const state = &statics->rows[HG_ROW_X];
    hg_program_compile(statics->program, statics->sides);
    hg_copy(state, statics->scales.centre, model->state_count);
    for (int probe = 0; probe < 2 * model->state_count; probe++) {
        const int i = probe / 2;
        const double length = statics->scales.lengths[i] + OFFSET_SHARE * fabs(state[i]);
        state[i] += probe % 2 == 0 ? length : -length;
        hg_program_points(statics->program, statics->rows, 1, 1);
        for (int row = 0; row < count; row++) {
            const double size = fabs(output(statics, row));
            statics->units[row] = fmax(statics->units[row], isfinite(size) ? size : 0.0);
        }
        state[i] = statics->scales.centre[i];
    }
    for (int row = 0; row < count; row++) {
        statics->units[row] = statics->units[row] > 0.0 ? statics->units[row] : 1.0;
    }
    for (int k = 0; k < model->surface_count; k++) {
        const double most = k >= hg_first_barrier(model) ? leverage(statics, k) : 1.0;
        statics->reactions[k] = most > 0.0 && isfinite(most) ? 1.0 / most : 1.0;
    }
    for (const hg_friction *f = model->frictions; f < model->frictions + model->friction_count;
         f++) {
        for (int i = 1; i <= f->directions && f->barrier >= 0; i++) {
            statics->reactions[f->surface + i] =
                statics->reactions[hg_first_barrier(model) + f->barrier];
        }
    }
}

hg_statics *hg_statics_new(hg_context *context, const hg_curve_kind *kind, const hg_axis *axis,
                           const double *parameters) {
    const hg_model *const model = axis->model;
    hg_statics *const statics = HG_SCRATCH(context, hg_statics, 1);
    *statics = (hg_statics){.axis = *axis,
                            .parameters = HG_SCRATCH(context, double, model->parameter_count),
                            .sides = HG_SCRATCH(context, hg_side, model->surface_count),
                            .places = HG_SCRATCH(context, int, model->surface_count),
                            .scales = hg_model_scales(context, model, parameters),
                            .units = HG_SCRATCH(context, double, first_partial(model)),
                            .reactions = HG_SCRATCH(context, double, model->surface_count)};
    hg_copy(statics->parameters, parameters, model->parameter_count);
    int size = model->equation_count;
    for (int k = 0; k < model->surface_count; k++) {
        statics->sides[k] = HG_FREE;
        const bool bounds = hg_bounds_equilibria(model, k);
        const bool reacts =
            hg_is_of_friction(model, k) ? !bounds : bounds && model->kinds[k].can_hold;
        statics->places[k] = reacts ? size++ : -1;
    }
    statics->curve = hg_curve_new(context, kind, model, size + 1);
    statics->curve.cycles = 0;
    make_program(context, statics);
    find_units(statics);
    return statics;
}

hg_statics *hg_statics_across(const hg_statics *statics, const hg_axis *axis) {
    hg_context *const context = statics->curve.context;
    hg_statics *const across = HG_SCRATCH(context, hg_statics, 1);
    *across = *statics;
    across->axis = *axis;
    across->curve = hg_curve_new(context, statics->curve.kind, axis->model, statics->curve.size);
    make_program(context, across);
    return across;
}
