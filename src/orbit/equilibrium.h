/* Where the static forces balance at one time, barriers aside.
 *
 * The unknowns are the positions and then the first-order states, as many of them as are asked for.
 * reach has a typical displacement for each entry of the state, over which a stiffness that is zero
 * or infinite is averaged. */
#ifndef HG_ORBIT_EQUILIBRIUM_H
#define HG_ORBIT_EQUILIBRIUM_H

#include "numerics/linear.h"
#include "orbit/equations.h"

/* The derivatives of the first lu->size equations by as many unknowns. True if lu then holds them.
 */
bool hg_find_stiffness(const hg_equations *equations, const double *reach, double *stiffness,
                       hg_lu *lu);

/* Moves equations->x to an equilibrium, or else to the best point found, and then returns false. */
bool hg_settle(hg_context *context, const hg_equations *equations, int unknowns,
               const double *reach);

#endif
