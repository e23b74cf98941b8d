/* The table of a step's series, and the places of its equations and unknowns. */
#ifndef HG_MOTION_UNKNOWNS_H
#define HG_MOTION_UNKNOWNS_H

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
    double *root_masses; /* by equation; infinite for one that is no balance of forces */
    double *weights;     /* of the unknowns, that make them forces in the measure of those */
    bool redundant;      /* stuck contacts share their friction */
    bool starting;       /* a slip in a plane */
    bool aimed;          /* see slip_start.h */
} hg_taylor;

/* In place of the number of a term: the system in which the starting slips stick. */
enum { HG_AS_IF_STUCK = -1 };

/* Gathers term k of the constrained rows of a table in taylor->unknowns. Those of a starting
 * slip are left 0. */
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

static inline double *hg_series(const hg_taylor *taylor, int row) {
    return &taylor->motion->rows[row * HG_STRIDE];
}

/* The series of a surface's g, among the outputs of the motion. */
static inline const hg_operand *hg_surface_series(const hg_taylor *taylor, int surface) {
    const hg_program *const program = taylor->motion->program;
    return &program->outputs[program->output_count - program->model->surface_count + surface];
}

/* Whether the constrained rows alone determine the planned step, as collocation needs. */
static inline bool hg_has_plain_system(const hg_taylor *taylor) {
    return taylor->phase->held_count == 0 || !(taylor->starting || taylor->redundant);
}

static inline double hg_planned_step(const hg_taylor *taylor) {
    return taylor->reach * taylor->unit;
}

#endif
