/* The equilibrium of a free system and its undamped linear modes, K shape = omega^2 M shape. */
#ifndef HG_ORBIT_MODES_H
#define HG_ORBIT_MODES_H

#include "orbit/scales.h"

typedef struct {
    double omega;
    double *equilibrium; /* n positions */
    double *shape;       /* n numbers, the first of which is 1; then the first-order states */
} hg_mode;

/* The equilibrium that Newton's method reaches from rest at t = 0, barriers aside. reach is a
 * typical displacement, over which a stiffness that is zero or infinite is averaged. On failure,
 * false, and x is the best point found. */
bool hg_equilibrium(hg_context *context, const hg_model *model, const double *parameters,
                    double reach, double *x);

/* The same for a caller that has the model's scales. */
bool hg_equilibrium_about(hg_context *context, const hg_model *model, const double *parameters,
                          const hg_scales *scales, double reach, double *x);

/* Mode number (from 1, by rising frequency; 0 means 1), with its arrays in scratch memory. The
 * motion with x_1(0) = A starts near equilibrium + (A - equilibrium[0]) shape. Fails if there is no
 * such mode, or if it leaves the first coordinate at rest. */
hg_status hg_linear_mode(hg_context *context, const hg_model *model, const double *parameters,
                         int number, double reach, hg_mode *mode);

/* The same for a caller that has the model's scales. */
hg_status hg_mode_about(hg_context *context, const hg_model *model, const double *parameters,
                        const hg_scales *scales, int number, double reach, hg_mode *mode);

#endif
