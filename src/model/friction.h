/* Coulomb friction on the tape: at barriers, and as the sign of a vector in the equations. */
#ifndef HG_MODEL_FRICTION_H
#define HG_MODEL_FRICTION_H

#include "model/model.h"

/* Gives every friction its surfaces and forces, and sets model->held_residuals and
 * model->held_arguments. Call it once, when the tape has all its other switches. */
void hg_add_frictions(hg_context *context, hg_model *model);

#endif
