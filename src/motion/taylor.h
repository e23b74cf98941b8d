/* The Taylor series of the next step, in s = (time - t) / unit, for the sides of a phase. It knows
 * nothing of events. */
#ifndef HG_MOTION_TAYLOR_H
#define HG_MOTION_TAYLOR_H

#include "motion/phase.h"
#include "motion/schedule.h"
#include "numerics/linear.h"

typedef struct {
    hg_phase *phase;
    double unit;
    double reach; /* the step may go to s = reach */

    hg_routine free_motion; /* outputs: accelerations, surfaces */
    hg_schedule schedule;   /* of that */
    size_t arranged;        /* the regime for which it was */
    hg_routine held_motion; /* constrained rows, surfaces */
    hg_routine *motion;     /* the one in use, or the series that a lane has lent */

    /* With held_motion. The unknowns are the reactions, then the accelerations. */
    hg_jacobian inertia; /* the partials of the constrained rows by them */
    hg_routine inertia_values;
    hg_lu system;
    double *unknowns;
} hg_taylor;

/* In scratch memory. */
hg_taylor *hg_taylor_new(hg_phase *phase);

/* False if the held surfaces do not determine their reactions. */
bool hg_expand(hg_taylor *taylor);

/* Chooses the motion for the present sides, and compiles its program. */
const hg_program *hg_present_program(hg_taylor *taylor);

/* Only so many terms of the accelerations, and those of the state that follow from them. */
bool hg_expand_briefly(hg_taylor *taylor, int terms);

/* Evaluates the equations on the series at s, in a table of stride 1. Leaves in unknowns by how
 * much the series of each is too large there. */
void hg_probe(const hg_taylor *taylor, double s, double *values);

/* That a table of either motion needs. */
int hg_most_rows(const hg_taylor *taylor);

/* Gathers term k of the constrained rows of a table in taylor->unknowns. */
void hg_gather_residuals(const hg_taylor *taylor, const double *rows, int stride, int k);

/* The place of a constrained row, or of a partial's variable, among the unknowns; -1 for none. */
int hg_equation_of(const hg_phase *phase, int row);
int hg_unknown_of(const hg_phase *phase, const hg_partial *partial);

/* The output of the motion that is the equation beside an unknown. */
static inline int hg_output_of_equation(const hg_phase *phase, int unknown) {
    const int held = phase->held_count;
    return unknown < held ? phase->model->equation_count + phase->held[unknown] : unknown - held;
}

/* The input row of an unknown. */
int hg_row_of_unknown(const hg_phase *phase, int unknown);

/* The size of what cancels in term k of a barrier's second derivative: all forces of contact and
 * inertia, in the measure of the masses, times the mobility of that barrier. */
double hg_cancelling_forces(const hg_taylor *taylor, int surface, int k);

static inline double *hg_series(const hg_taylor *taylor, int row) {
    return &taylor->motion->rows[row * HG_STRIDE];
}

/* The series of a surface's g, among the outputs of the motion. */
static inline const hg_operand *hg_surface_series(const hg_taylor *taylor, int surface) {
    const hg_program *const program = taylor->motion->program;
    return &program->outputs[program->output_count - program->model->surface_count + surface];
}

static inline double hg_planned_step(const hg_taylor *taylor) {
    return taylor->reach * taylor->unit;
}

#endif
