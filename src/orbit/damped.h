/* Damped nonlinear modes: the periodic motions of a model that has the further term
 * -2 zeta omega M v. Its factor is an unknown, in the place of lambda.
 *
 * This is the extended periodic motion concept of Krack (2015). */
#ifndef HG_ORBIT_DAMPED_H
#define HG_ORBIT_DAMPED_H

#include "orbit/refine.h"

/* In scratch memory. */
hg_status hg_damped_shooter_new(hg_context *context, const hg_model *model,
                                const double *parameters, hg_shooter **shooter);

/* The motion of this mode whose peak is amplitude. Its tangent points outwards. */
hg_status hg_find_damped_mode(hg_shooter *shooter, int mode, double amplitude, hg_point *point);

#endif
