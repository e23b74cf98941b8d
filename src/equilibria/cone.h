/* Small motions about an equilibrium that lies on a kink, or touches a barrier.
 *
 * They are not linear, but twice the start gives twice the motion. So they are run from return to
 * return on that surface, and brought back to their size each time, as in the power method. In a
 * plane the second return is final. */
#ifndef HG_EQUILIBRIA_CONE_H
#define HG_EQUILIBRIA_CONE_H

#include "equilibria/statics.h"

typedef struct {
    double growth; /* the rate; NaN if the motion fails */
    double omega;  /* of its returns; 0 if there are none */
} hg_small_motion;

/* Writes the direction of the state that the motion settles on, in units of the model's lengths.
 * The parameters of the statics are those of the equilibrium. */
hg_small_motion hg_follow_cone(const hg_statics *statics, const double *equilibrium,
                               double *direction);

#endif
