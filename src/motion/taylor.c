/* The Taylor series of the motion, order by order.
 *
 * With a full mass matrix or held surfaces, term k of the equations is linear in term k of the
 * accelerations and reactions, with the same matrix at every order. */
#include "motion/taylor.h"

#include "motion/expansion.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { MAX_NEWTON = 20 };

/* Changes of a sliding switch's value, which lies in [-1, 1]. One below the second that no longer
 * shrinks is the rounding of large forces that cancel. */
static const double SETTLED_VALUE = 1e-13;
static const double STALLED_VALUE = 1e-5;

/* A routine whose outputs are the given nodes and then the surfaces. */
static hg_routine with_surfaces(const hg_phase *phase, const int *first, int count) {
    const int surfaces = phase->model->surface_count;
    int *const nodes = HG_SCRATCH(phase->context, int, count + surfaces);
    memcpy(nodes, first, (size_t)count * sizeof *nodes);
    memcpy(nodes + count, phase->model->surfaces, (size_t)surfaces * sizeof *nodes);
    return hg_routine_new(phase, nodes, count + surfaces, HG_STRIDE);
}

hg_taylor *hg_taylor_new(hg_phase *phase) {
    hg_context *const context = phase->context;
    const hg_model *const model = phase->model;
    const int most_unknowns = model->equation_count + model->holding_count;
    hg_taylor *const taylor = HG_SCRATCH(context, hg_taylor, 1);
    taylor->phase = phase;
    taylor->unknowns = HG_SCRATCH(context, double, most_unknowns);
    if (model->accelerations != NULL) {
        taylor->free_motion = with_surfaces(phase, model->accelerations, model->equation_count);
        taylor->schedule = hg_schedule_new(context, taylor->free_motion.program, HG_STRIDE);
    }
    if (model->accelerations != NULL && model->holding_count == 0) {
        return taylor;
    }
    taylor->held_motion =
        with_surfaces(phase, model->constrained, model->equation_count + model->surface_count);
    const hg_jacobian *const all = &model->constrained_jacobian;
    taylor->inertia.entries = HG_SCRATCH(context, hg_partial, all->count);
    for (int e = 0; e < all->count; e++) {
        const hg_op by = all->entries[e].by;
        if (by == HG_OP_ACCELERATION || by == HG_OP_SIGN || by == HG_OP_CONTACT_FORCE) {
            taylor->inertia.entries[taylor->inertia.count++] = all->entries[e];
        }
    }
    taylor->inertia_values = hg_jacobian_routine(phase, &taylor->inertia, 1);
    taylor->system = hg_lu_new(context, most_unknowns);
    return taylor;
}

int hg_equation_of(const hg_phase *phase, int row) {
    const int k = row - phase->model->equation_count;
    if (k < 0) {
        return phase->held_count + row;
    }
    return phase->sides[k] == HG_SLIDING ? phase->places[k] : -1;
}

int hg_unknown_of(const hg_phase *phase, const hg_partial *partial) {
    const hg_model *const model = phase->model;
    switch (partial->by) {
    case HG_OP_ACCELERATION:
        return hg_equation_of(phase, partial->column);
    case HG_OP_SIGN:
        return hg_equation_of(phase, model->equation_count + partial->column);
    case HG_OP_CONTACT_FORCE:
        return hg_equation_of(phase,
                              model->equation_count + hg_first_barrier(model) + partial->column);
    default:
        return -1;
    }
}

/* Reactions and constraints come first, so that elimination leaves a held acceleration exactly 0.
 */
int hg_row_of_unknown(const hg_phase *phase, int unknown) {
    return unknown < phase->held_count ? hg_row_reaction(phase->model) + phase->held[unknown]
                                       : hg_row_a(phase->model) + unknown - phase->held_count;
}

void hg_gather_residuals(const hg_taylor *taylor, const double *rows, int stride, int k) {
    for (int u = 0; u < taylor->system.size; u++) {
        const int output = hg_output_of_equation(taylor->phase, u);
        taylor->unknowns[u] = hg_output_term(taylor->held_motion.program, rows, stride, output, k);
    }
}

/* Corrects term k of the unknowns, and returns the largest change of a sliding switch's value. */
static double correct(const hg_taylor *taylor, int k) {
    const hg_phase *const phase = taylor->phase;
    const hg_routine *const motion = &taylor->held_motion;
    hg_gather_residuals(taylor, motion->rows, HG_STRIDE, k);
    hg_lu_solve(&taylor->system, taylor->unknowns);
    double change = 0.0;
    for (int u = 0; u < taylor->system.size; u++) {
        double *const term = &hg_series(taylor, hg_row_of_unknown(taylor->phase, u))[k];
        *term -= taylor->unknowns[u];
        if (u < phase->held_count && phase->held[u] < hg_first_barrier(phase->model)) {
            change = fmax(change, fabs(taylor->unknowns[u]) / fmax(1.0, fabs(*term)));
        }
    }
    hg_program_order(motion->program, motion->rows, HG_STRIDE, k);
    return change;
}

/* Scales the column of a reaction to the masses that it acts on, so that the pivots do not depend
 * on the unit of mass. Returns the factor. */
static double match_masses(const hg_lu *system, int held, int column) {
    const int size = system->size;
    double factor = INFINITY;
    for (int row = held; row < size; row++) {
        const double mass = fabs(system->matrix[row * size + row]);
        const double entry = fabs(system->matrix[row * size + column]);
        factor = mass > 0.0 && entry > 0.0 ? fmin(factor, mass / entry) : factor;
    }
    /* A power of two, so that no rounding is added. */
    factor = isnormal(factor) ? ldexp(1.0, ilogb(factor)) : 1.0;
    for (int row = 0; row < size; row++) {
        system->matrix[row * size + column] *= factor;
    }
    return factor;
}

static bool factor_system(hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    hg_lu *const system = &taylor->system;
    const int size = system->size;
    for (int u = 0; u < size; u++) {
        const int row = hg_row_of_unknown(taylor->phase, u);
        taylor->inertia_values.rows[row] = hg_series(taylor, row)[0];
    }
    hg_routine_run(&taylor->inertia_values);
    for (int i = 0; i < size * size; i++) {
        system->matrix[i] = 0.0;
    }
    for (int e = 0; e < taylor->inertia.count; e++) {
        const int equation = hg_equation_of(phase, taylor->inertia.entries[e].row);
        const int unknown = hg_unknown_of(phase, &taylor->inertia.entries[e]);
        if (equation >= 0 && unknown >= 0) {
            system->matrix[equation * size + unknown] =
                hg_routine_output(&taylor->inertia_values, e);
        }
    }
    for (int u = 0; u < phase->held_count; u++) {
        taylor->unknowns[u] = match_masses(system, phase->held_count, u);
    }
    const bool regular = hg_lu_factor(system) && system->smallest > HG_SINGULAR_PIVOT;
    for (int u = 0; u < phase->held_count; u++) {
        system->column_scales[u] *= taylor->unknowns[u];
    }
    return regular;
}

/* Only the value of a sliding switch can enter nonlinearly, and only at order 0. */
static bool solve_term(hg_taylor *taylor, int k) {
    for (int u = 0; u < taylor->system.size; u++) {
        hg_series(taylor, hg_row_of_unknown(taylor->phase, u))[k] = 0.0;
    }
    hg_program_order(taylor->held_motion.program, taylor->held_motion.rows, HG_STRIDE, k);
    if (k > 0) {
        (void)correct(taylor, k);
        return true;
    }
    double last = INFINITY;
    for (int i = 0; i < MAX_NEWTON; i++) {
        if (!factor_system(taylor)) {
            return false;
        }
        const double change = correct(taylor, 0);
        if (change <= SETTLED_VALUE || (change < STALLED_VALUE && change > 0.25 * last)) {
            return true;
        }
        last = change;
    }
    return false;
}

double hg_cancelling_forces(const hg_taylor *taylor, int surface, int k) {
    const hg_phase *const phase = taylor->phase;
    const hg_partial *const entries = taylor->inertia.entries;
    const int count = taylor->motion == &taylor->held_motion ? taylor->inertia.count : 0;
    double forces = 0.0;
    double mobility = 0.0;
    for (int first = 0, end = 0; first < count && entries[first].row < phase->model->coordinates;
         first = end) {
        double mass = INFINITY;
        for (; end < count && entries[end].row == entries[first].row; end++) {
            const bool own =
                entries[end].by == HG_OP_ACCELERATION && entries[end].column == entries[end].row;
            mass = own ? sqrt(fabs(hg_routine_output(&taylor->inertia_values, end))) : mass;
        }
        for (int e = first; e < end; e++) {
            const double factor = hg_routine_output(&taylor->inertia_values, e) / mass;
            const int unknown = hg_unknown_of(phase, &entries[e]);
            if (unknown >= 0) {
                forces += fabs(factor * hg_series(taylor, hg_row_of_unknown(phase, unknown))[k]);
            } else if (entries[e].by == HG_OP_CONTACT_FORCE &&
                       hg_first_barrier(phase->model) + entries[e].column == surface) {
                mobility += fabs(factor);
            }
        }
    }
    return forces * mobility;
}

static void expand_free(const hg_taylor *taylor) {
    const hg_program *const program = taylor->motion->program;
    double *const rows = taylor->motion->rows;
    hg_program_order(program, rows, HG_STRIDE, 0);
    for (int i = 0; i < program->model->equation_count; i++) {
        hg_series(taylor, hg_row_a(program->model) + i)[0] =
            hg_output_value(program, rows, HG_STRIDE, i, 0);
    }
    hg_expand_rows(&taylor->schedule, (hg_stage_numbers){taylor->schedule.weights, NULL}, rows, 1);
}

static void integrate_term(const hg_taylor *taylor, int k) {
    const hg_model *const model = taylor->phase->model;
    const double factor = taylor->unit / (k + 1);
    for (int i = 0; i < model->state_count; i++) {
        hg_series(taylor, HG_ROW_X + i)[k + 1] =
            factor * hg_series(taylor, hg_row_rate(model, i))[k];
    }
}

static bool expand_held(hg_taylor *taylor, int terms) {
    for (int k = 0; k < terms; k++) {
        if (!solve_term(taylor, k)) {
            return false;
        }
        integrate_term(taylor, k);
    }
    return true;
}

const hg_program *hg_present_program(hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    const bool free = phase->held_count == 0 && phase->model->accelerations != NULL;
    taylor->motion = free ? &taylor->free_motion : &taylor->held_motion;
    taylor->system.size = phase->model->equation_count + phase->held_count;
    hg_routine_prepare(taylor->motion);
    return taylor->motion->program;
}

int hg_most_rows(const hg_taylor *taylor) {
    const hg_program *const free = taylor->free_motion.program;
    const hg_program *const held = taylor->held_motion.program;
    const int rows[] = {free != NULL ? free->row_count : 0, held != NULL ? held->row_count : 0};
    return rows[0] > rows[1] ? rows[0] : rows[1];
}

/* Returns whether the motion is free. */
static bool begin_series(hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    (void)hg_present_program(taylor);
    hg_series(taylor, HG_ROW_T)[0] = phase->t;
    hg_series(taylor, HG_ROW_T)[1] = taylor->unit;
    for (int i = 0; i < phase->model->state_count; i++) {
        hg_series(taylor, HG_ROW_X + i)[0] = phase->state[i];
    }
    return taylor->motion == &taylor->free_motion;
}

bool hg_expand_briefly(hg_taylor *taylor, int terms) {
    const hg_model *const model = taylor->phase->model;
    const bool free = begin_series(taylor);
    for (int k = 0; k < terms && free; k++) {
        hg_program_order(taylor->motion->program, taylor->motion->rows, HG_STRIDE, k);
        for (int i = 0; i < model->equation_count; i++) {
            hg_series(taylor, hg_row_a(model) + i)[k] =
                hg_output_term(taylor->motion->program, taylor->motion->rows, HG_STRIDE, i, k);
        }
        integrate_term(taylor, k);
    }
    if (!free && !expand_held(taylor, terms)) {
        return false;
    }
    for (int i = 0; i < model->coordinates; i++) {
        hg_series(taylor, HG_ROW_X + i)[terms + 1] =
            taylor->unit / (terms + 1) * hg_series(taylor, hg_row_v(model) + i)[terms];
    }
    return true;
}

bool hg_expand(hg_taylor *taylor) {
    if (!begin_series(taylor)) {
        return expand_held(taylor, HG_DEGREE + 1);
    }
    if (taylor->arranged != taylor->phase->regime) {
        hg_schedule_arrange(&taylor->schedule);
        taylor->arranged = taylor->phase->regime;
    }
    expand_free(taylor);
    return true;
}

void hg_probe(const hg_taylor *taylor, double s, double *values) {
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    const hg_program *const program = taylor->motion->program;
    const bool free = taylor->motion == &taylor->free_motion;
    values[HG_ROW_T] = hg_series(taylor, HG_ROW_T)[0] + s * taylor->unit;
    for (int row = HG_ROW_X; row < hg_row_reaction(model); row++) {
        values[row] = hg_series_value(hg_series(taylor, row), s);
    }
    for (int u = 0; u < phase->held_count; u++) {
        const int row = hg_row_of_unknown(phase, u);
        values[row] = hg_series_value(hg_series(taylor, row), s);
    }
    hg_program_order(program, values, 1, 0);
    if (!free) {
        hg_gather_residuals(taylor, values, 1, 0);
        hg_lu_solve(&taylor->system, taylor->unknowns);
    }
    for (int i = 0; free && i < model->equation_count; i++) {
        taylor->unknowns[i] =
            values[hg_row_a(model) + i] - hg_output_value(program, values, 1, i, 0);
    }
}
