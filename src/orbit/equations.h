/* The equations and barriers of a model at single points, each switch following its argument. */
#ifndef HG_ORBIT_EQUATIONS_H
#define HG_ORBIT_EQUATIONS_H

#include "model/program.h"

typedef struct {
    const hg_model *model;
    hg_program *program;
    double *rows;
    double *x; /* inputs, zero at first; v follows x, and goes on with the first-order states */
    double *v;
    double *a;
    double still; /* the time at which equilibria are sought; 0 at first */
} hg_equations;

/* In scratch memory, for the present values of the parameters. */
hg_equations hg_equations_new(hg_context *context, const hg_model *model, const double *parameters);

/* Evaluates everything at the inputs and t. The functions below read the outcome. */
void hg_equations_at(const hg_equations *equations, double t);

double hg_equations_residual(const hg_equations *equations, int row);
double hg_equations_partial(const hg_equations *equations, int entry); /* of the model's jacobian */
double hg_equations_gap(const hg_equations *equations, int barrier);

/* The square matrix of derivatives of the residuals by the positions, velocities or accelerations.
 */
void hg_equations_matrix(const hg_equations *equations, hg_op by, double *matrix);

/* Moves the state along the normals of the barriers until none is crossed at t. */
void hg_equations_admit(const hg_equations *equations, double t, double *state);

#endif
