/* The Taylor series of the motion, order by order, with coefficients by automatic
 * differentiation; see Jorba and Zou (2005). */
#include "motion/taylor.h"

#include "motion/expansion.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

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
    taylor->root_masses = HG_SCRATCH(context, double, model->equation_count);
    taylor->weights = HG_SCRATCH(context, double, most_unknowns);
    taylor->system = hg_lu_new(context, most_unknowns);
    return taylor;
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
        if (!hg_solve_term(taylor, k)) {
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
    if (!free && (!expand_held(taylor, terms) || taylor->starting)) {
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
    /* Friction passes the rounding of all forces on to an acceleration that a contact holds. */
    const bool rough = !free && model->friction_count > 0;
    const double noise = rough ? HG_ROUNDING * hg_force_level(taylor, 0) : 0.0;
    for (int i = 0; rough && i < model->coordinates; i++) {
        double *const miss = &taylor->unknowns[phase->held_count + i];
        *miss = fabs(*miss) * taylor->root_masses[i] <= noise ? 0.0 : *miss;
    }
    for (int i = 0; free && i < model->equation_count; i++) {
        taylor->unknowns[i] =
            values[hg_row_a(model) + i] - hg_output_value(program, values, 1, i, 0);
    }
}
