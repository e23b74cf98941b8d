#include "motion/held.h"

#include "motion/sharing.h"
#include "motion/slip_start.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { MAX_NEWTON = 20 };

/* Changes of a sliding switch's value, which lies in [-1, 1]. One below the second that no longer
 * shrinks is the rounding of large forces that cancel. */
static const double SETTLED_VALUE = 1e-13;
static const double STALLED_VALUE = 1e-5;
/* The series of a start that is nearer to singular would carry it nowhere. */
static const double LEAST_START_PIVOT = 1e-5;

double hg_reaction_level(const hg_taylor *taylor, int surface) {
    const hg_model *const model = taylor->phase->model;
    if (!hg_is_of_friction(model, surface)) {
        return surface < hg_first_barrier(model) ? 1.0 : 0.0;
    }
    const int row = model->equation_count + model->kinds[surface].friction->surface;
    return fabs(
        hg_output_term(taylor->held_motion.program, taylor->held_motion.rows, HG_STRIDE, row, 0));
}

/* The force of a contact that sticks enters linearly. */
static bool may_be_nonlinear(const hg_taylor *taylor, int surface) {
    const hg_model *const model = taylor->phase->model;
    const hg_friction *const friction = model->kinds[surface].friction;
    return surface < hg_first_barrier(model) && (friction == NULL || friction->barrier < 0 ||
                                                 taylor->phase->straining[friction->surface]);
}

/* Corrects term k of the unknowns, and returns the largest change of one that may be nonlinear. */
static double correct(const hg_taylor *taylor, int k) {
    const hg_phase *const phase = taylor->phase;
    const hg_routine *const motion = &taylor->held_motion;
    hg_gather_residuals(taylor, motion->rows, HG_STRIDE, k);
    if (taylor->starting) {
        hg_start_residuals(taylor, k);
    }
    hg_lu_solve(&taylor->system, taylor->unknowns);
    double change = 0.0;
    for (int u = 0; u < taylor->system.size; u++) {
        double *const term = &hg_series(taylor, hg_row_of_unknown(taylor->phase, u))[k];
        *term -= taylor->unknowns[u];
        if (k == 0 && u < phase->held_count && may_be_nonlinear(taylor, phase->held[u])) {
            const double level = hg_reaction_level(taylor, phase->held[u]);
            change = fmax(change, fabs(taylor->unknowns[u]) / fmax(level, fabs(*term)));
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

static void assemble(const hg_taylor *taylor, int k) {
    const hg_phase *const phase = taylor->phase;
    const int size = taylor->system.size;
    double *const matrix = taylor->system.matrix;
    memset(matrix, 0, (size_t)(size * size) * sizeof *matrix);
    for (int e = 0; e < taylor->inertia.count; e++) {
        const int equation = hg_equation_of(phase, taylor->inertia.entries[e].row);
        const int unknown = hg_unknown_of(phase, &taylor->inertia.entries[e]);
        if (equation >= 0 && unknown >= 0) {
            matrix[equation * size + unknown] = hg_routine_output(&taylor->inertia_values, e);
        }
    }
    for (int i = 0; i < phase->model->equation_count; i++) {
        const double mass = fabs(matrix[(phase->held_count + i) * (size + 1)]);
        const bool counts = i < phase->model->coordinates || phase->model->coordinates == 0;
        taylor->root_masses[i] = mass > 0.0 && counts ? sqrt(mass) : INFINITY;
    }
    if (taylor->starting && k != HG_AS_IF_STUCK) {
        hg_start_rows(taylor, k);
    }
}

static bool factor(hg_taylor *taylor) {
    const int held = taylor->phase->held_count;
    hg_lu *const system = &taylor->system;
    for (int u = 0; u < held; u++) {
        taylor->unknowns[u] = match_masses(system, held, u);
    }
    const bool regular = hg_lu_factor(system) && system->smallest > HG_SINGULAR_PIVOT;
    for (int u = 0; u < held; u++) {
        system->column_scales[u] *= taylor->unknowns[u];
    }
    return regular;
}

bool hg_factor_system(hg_taylor *taylor, int k) {
    assemble(taylor, k);
    if (factor(taylor)) {
        return true;
    }
    taylor->redundant = taylor->phase->model->friction_count > 0;
    return taylor->redundant && hg_share_friction(taylor, k, assemble, factor);
}

static int entry_count(const hg_taylor *taylor) {
    return taylor->motion == &taylor->held_motion ? taylor->inertia.count : 0;
}

/* A partial in the measure of the masses, for the coordinate that it acts on. */
static double measured(const hg_taylor *taylor, int e, int coordinate) {
    return coordinate < taylor->phase->model->equation_count
               ? fabs(hg_routine_output(&taylor->inertia_values, e)) /
                     taylor->root_masses[coordinate]
               : 0.0;
}

static void weigh_unknowns(const hg_taylor *taylor) {
    memset(taylor->weights, 0, (size_t)taylor->system.size * sizeof(double));
    for (int e = 0; e < taylor->inertia.count; e++) {
        const int unknown = hg_unknown_of(taylor->phase, &taylor->inertia.entries[e]);
        if (unknown >= 0) {
            taylor->weights[unknown] += measured(taylor, e, taylor->inertia.entries[e].row);
        }
    }
}

static bool iterate(hg_taylor *taylor) {
    const bool turns = taylor->starting && !taylor->aimed;
    double last = INFINITY;
    for (int i = 0; i < MAX_NEWTON; i++) {
        for (int u = 0; u < taylor->system.size; u++) {
            const int row = hg_row_of_unknown(taylor->phase, u);
            taylor->inertia_values.rows[row] = hg_series(taylor, row)[0];
        }
        hg_routine_run(&taylor->inertia_values);
        if (!hg_factor_system(taylor, 0)) {
            return false;
        }
        const double change = correct(taylor, 0);
        if (turns && isnan(hg_turn_headings(taylor))) {
            return false;
        }
        /* Contacts that cannot all stick are left to their watches. */
        const bool may_stall = change < STALLED_VALUE || (taylor->redundant && !turns);
        if (change <= SETTLED_VALUE || (may_stall && change > 0.25 * last)) {
            weigh_unknowns(taylor);
            return true;
        }
        last = change;
    }
    return false;
}

static void clear_term(const hg_taylor *taylor, int k) {
    for (int u = 0; u < taylor->system.size; u++) {
        hg_series(taylor, hg_row_of_unknown(taylor->phase, u))[k] = 0.0;
    }
    hg_program_order(taylor->held_motion.program, taylor->held_motion.rows, HG_STRIDE, k);
}

/* From the forces along the present headings, which are kept if no better ones are found. */
static bool find_headings(hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    const hg_mark mark = hg_scratch_mark(phase->context);
    const size_t bytes = (size_t)phase->model->friction_count * sizeof(hg_grip);
    const hg_grip *const given = memcpy(
        HG_SCRATCH(phase->context, hg_grip, phase->model->friction_count), phase->grips, bytes);
    taylor->aimed = isnan(hg_turn_headings(taylor));
    taylor->redundant = false;
    bool solved = !taylor->aimed && iterate(taylor) && !taylor->redundant &&
                  taylor->system.smallest > LEAST_START_PIVOT;
    if (!solved) {
        memcpy(phase->grips, given, bytes);
        taylor->aimed = true;
        clear_term(taylor, 0);
        solved = iterate(taylor);
    }
    hg_release(phase->context, mark);
    return solved;
}

/* Only the value of a sliding switch and the force of a starting slip can enter nonlinearly, and
 * only at order 0. */
bool hg_solve_term(hg_taylor *taylor, int k) {
    clear_term(taylor, k);
    if (k == 0) {
        taylor->starting = taylor->redundant = false;
        for (int f = 0; f < taylor->phase->model->friction_count; f++) {
            taylor->starting = taylor->starting || taylor->phase->grips[f].mode == HG_GRIP_STARTING;
        }
        taylor->aimed = taylor->starting;
        return iterate(taylor) && (!taylor->starting || find_headings(taylor));
    }
    if (taylor->starting && !taylor->aimed && !hg_factor_system(taylor, k)) {
        return false;
    }
    (void)correct(taylor, k);
    return !taylor->starting || k < HG_DEGREE || hg_factor_system(taylor, HG_AS_IF_STUCK);
}

double hg_force_level(const hg_taylor *taylor, int k) {
    double forces = 0.0;
    for (int u = 0; u < taylor->system.size && taylor->motion == &taylor->held_motion; u++) {
        forces +=
            taylor->weights[u] * fabs(hg_series(taylor, hg_row_of_unknown(taylor->phase, u))[k]);
    }
    return forces;
}

double hg_cancelling_forces(const hg_taylor *taylor, int surface, int k) {
    double mobility = 0.0;
    for (int e = 0; e < entry_count(taylor) && taylor->phase->sides[surface] != HG_SLIDING; e++) {
        const hg_partial *const entry = &taylor->inertia.entries[e];
        if (entry->by == HG_OP_CONTACT_FORCE &&
            hg_first_barrier(taylor->phase->model) + entry->column == surface) {
            mobility += measured(taylor, e, entry->row);
        }
    }
    return mobility > 0.0 ? mobility * hg_force_level(taylor, k) : 0.0;
}

double hg_axis_mobility(const hg_taylor *taylor, int axis) {
    double mobility = 0.0;
    for (int e = 0; e < entry_count(taylor); e++) {
        const hg_partial *const entry = &taylor->inertia.entries[e];
        if (entry->by == HG_OP_ACCELERATION &&
            entry->row == taylor->phase->model->equation_count + axis) {
            mobility += measured(taylor, e, entry->column);
        }
    }
    return mobility;
}

bool hg_axis_acts(const hg_taylor *taylor, int axis) {
    bool acts = false;
    for (int e = 0; e < entry_count(taylor); e++) {
        const hg_partial *const entry = &taylor->inertia.entries[e];
        const hg_operand *const slope = &taylor->inertia_values.program->outputs[e];
        acts = acts || (entry->by == HG_OP_SIGN && entry->column == axis &&
                        (slope->row != 0 || slope->offset != 0.0));
    }
    return acts;
}
