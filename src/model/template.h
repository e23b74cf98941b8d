/* Templates: programs whose parameters and sides are left open, so that runs which differ in those
 * share one list of instructions.
 *
 * Where a program has a number (a factor, an offset, an exponent), a template has the index of the
 * node that gives it, negated for its opposite. So 0, 1 and -1 stand for themselves. Accelerations,
 * contact forces and sliding switches count as 0, and parameters past the model's own say whether a
 * surface is held, as in explicit.h. */
#ifndef HG_MODEL_TEMPLATE_H
#define HG_MODEL_TEMPLATE_H

#include "model/program.h"

typedef struct {
    hg_program *program;
    hg_node *constants; /* that the numbers need, and last those that depend on the sides */
    int *places;        /* of those on the tape */
    int constant_count;
    int first_sided;
    bool *sided; /* by node */
} hg_template;

/* What fixes the numbers. The last three are by surface. */
typedef struct {
    const double *parameters;
    const hg_side *sides;
    const bool *straining;
    const double *knots;
} hg_template_sides;

/* In scratch memory; adds to the model's tape. shared holds the parameters that all runs have in
 * common, and NaN for the others. NULL if the nodes hold a sign that nobody watches. */
hg_template *hg_template_new(hg_context *context, hg_model *model, const double *shared,
                             const int *nodes, int count);

/* Writes the values of the constants from first on, by node, and their opposites by minus the node.
 * So a number of the template is the index of its value. */
void hg_template_values(const hg_template *form, const hg_template_sides *regime, int first,
                        double *values);

static inline int hg_node_of_number(double number) {
    return (int)(number < 0.0 ? -number : number);
}

#endif
