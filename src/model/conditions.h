/* What a shift of the state and of t must satisfy if it is to leave a model unchanged.
 *
 * A shift adds a number to a node that is a sum of constants times entries of the state, and leaves
 * any other node alone if it leaves its operands alone. So the conditions are linear: the roots of
 * the tape and the operands of its nonlinear nodes must gain nothing, and those of sines and of
 * floor whole periods. */
#ifndef HG_MODEL_CONDITIONS_H
#define HG_MODEL_CONDITIONS_H

#include "model/model.h"

typedef struct {
    int node;
    int target;    /* the entry that a reset assigns it to, whose gain it must have; or -1 */
    double period; /* whose multiples it may gain; or 0 */
} hg_condition;

/* A constant, for the present parameters and, if there is a tape to write on, for all. */
typedef struct {
    double value;
    double size; /* of the terms that it was summed from */
    int node;
} hg_constant;

/* A row has the factor of each entry of the state in the gain of a node, and last that of t. */
typedef struct {
    hg_context *context;
    const hg_model *model;
    hg_condition *list; /* those without a period come first */
    int count;
    int strict; /* without one */

    hg_tape *tape; /* NULL, or a copy of the model's */
    /* If not NULL, the last factor is that of a uniform motion along this shift instead. */
    const double *along;

    const double *values;  /* by node */
    hg_constant *adjoints; /* likewise; zero between rows */
    hg_constant *row;
    hg_constant **echelon; /* by entry: the row whose last factor it has, or NULL */
    int rank;
} hg_conditions;

/* In scratch memory, as is all below. */
hg_conditions hg_conditions_new(hg_context *context, const hg_model *model,
                                const double *parameters);

/* Positions and first-order states can be shifted, and velocities cannot. */
static inline bool hg_can_shift(const hg_model *model, int entry) {
    return entry < model->coordinates || entry >= 2 * model->coordinates;
}

/* What the node of condition k gains by a shift of the state and, last, of t; 0 if that is only the
 * rounding of its terms. */
double hg_gain(const hg_conditions *conditions, int k, const double *shift);

/* Whether t stands in the row of condition k. */
bool hg_holds_time(const hg_conditions *conditions, int k);

/* Demands that the first so many gain nothing, by Gaussian elimination from the last entry on. */
void hg_demand(hg_conditions *conditions, int count);

/* Solves what was demanded, with this entry (or t, which follows the last) at 1 and the other free
 * ones at 0. Writes the nodes too, unless they are NULL. */
void hg_solve_demands(const hg_conditions *conditions, int entry, double *shift, int *nodes);

/* Whether the first so many gain nothing. */
bool hg_meets_conditions(const hg_conditions *conditions, int count, const double *shift);

#endif
