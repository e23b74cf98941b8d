/* The equations in one regime, solved for their highest derivatives: a = F(t, y).
 *
 * A regime fixes the side of every surface. Where it holds the motion on some, their reactions are
 * eliminated at each point, so that a flight, a slip and a stick all look alike to the method. */
#ifndef HG_METHODS_INTERVAL_FIELD_H
#define HG_METHODS_INTERVAL_FIELD_H

#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/linear.h"
#include "numerics/vectors.h"

enum { HG_NODES = 24 }; /* of an interval: enough for a period of a sine, to rounding */

typedef struct {
    hg_side *sides; /* by surface */
    double *knots;  /* likewise */
} hg_regime;

static inline bool hg_sticks(hg_regime regime, const hg_friction *friction) {
    return regime.sides[friction->surface + 1] == HG_SLIDING;
}

/* A program that remembers the regime for which it was compiled. */
typedef struct {
    hg_program *program;
    double *rows;
    hg_regime regime;
    bool compiled;
} hg_formulas;

/* Its outputs: the equations, the entries of their Jacobian, the surfaces, their gradients. */
typedef struct {
    hg_formulas formulas;
    const hg_jacobian *jacobian;
    int first_entry;
    int first_surface;
    int first_gradient;
} hg_field_program;

typedef struct {
    hg_context *context;
    const hg_model *model;
    const double *parameters;
    hg_field_program systems[2]; /* without reactions, and with them */
    const hg_field_program *system;
    int size;    /* of the linear system at a point: the equations, then the held surfaces */
    int *held;   /* those */
    int *places; /* by surface: its row and column there, or -1 */
    hg_lu lu;
    double *work;
    double *rounding; /* of the accelerations */

    /* Results of an evaluation, each a row of HG_NODES. */
    double *excess; /* a - F, by equation */
    double *slopes; /* dF_i / dy_j is row i * state_count + j, */
    bool *coupled;  /* if this says that it is not zero */
    bool clamped;   /* a power of a negative number was taken for zero */
} hg_field;

/* All in scratch memory. */
hg_regime hg_regime_new(hg_context *context, const hg_model *model);
hg_formulas hg_formulas_new(const hg_field *field, const int *nodes, int count);
hg_field *hg_field_new(hg_context *context, const hg_model *model, const double *parameters);

void hg_regime_copy(const hg_model *model, hg_regime to, hg_regime from);

/* points holds rows of HG_NODES: t, the state, and a. False if some result is not finite. */
bool hg_field_evaluate(hg_field *field, hg_regime regime, const double *points, int count);

/* The same at one point, with a = 0. */
bool hg_field_at(hg_field *field, hg_regime regime, double t, const double *state);

/* Other expressions at such points, or at one. */
void hg_formulas_evaluate(hg_formulas *formulas, hg_regime regime, const double *points, int count);
void hg_formulas_at(hg_formulas *formulas, hg_regime regime, double t, const double *state);

static inline double hg_formula_value(const hg_formulas *formulas, int output, int point) {
    return hg_output_value(formulas->program, formulas->rows, HG_NODES, output, point);
}

/* What follows reads the last evaluation. */
static inline double hg_field_surface(const hg_field *field, int k, int point) {
    return hg_formula_value(&field->system->formulas, field->system->first_surface + k, point);
}

static inline double hg_field_reaction(const hg_field *field, int k, int point) {
    return field->system->formulas.rows[(hg_row_reaction(field->model) + k) * HG_NODES + point];
}

/* mu times the force of its barrier, which must hold. */
static inline double hg_field_limit(const hg_field *field, const hg_friction *friction, int point) {
    const int output = field->model->equation_count + friction->surface;
    return hg_formula_value(&field->system->formulas, output, point);
}

/* At its first point: dg / dt along the motion, for a surface in the positions. */
double hg_field_speed(const hg_field *field, int k);

/* How much g changes if the state does by scales, and the time by time. */
double hg_field_reach(const hg_field *field, int k, const double *scales, double time);

/* The least change of the state that raises g by this much. */
void hg_field_push(const hg_field *field, int k, double rise, double *state);

/* Whether the forces of the surfaces that hold are determined, at its last point. */
bool hg_field_is_determined(const hg_field *field);

#endif
