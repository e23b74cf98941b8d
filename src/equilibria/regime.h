/* Finding the sides of an equilibrium: from afar, at a known one, and beyond a surface that it
 * reaches. Each function leaves them in the statics. */
#ifndef HG_EQUILIBRIA_REGIME_H
#define HG_EQUILIBRIA_REGIME_H

#include "equilibria/statics.h"

/* Finds and describes an equilibrium at the value in point->z, from the state there. The number of
 * the trial decides which surfaces hold at first. */
bool hg_seek_equilibrium(hg_statics *statics, int trial, hg_point *point);

/* Finds the sides and the reactions of an equilibrium whose state and value are in point->z, and
 * describes it. It may be a singular one. */
bool hg_recall_equilibrium(hg_statics *statics, hg_point *point);

/* Whether a curve that goes on from here in its direction would have a wrong side. */
bool hg_reaches_surface(hg_statics *statics, const hg_point *here);

/* Finds next, just beyond such a point and heading away. False if the equilibrium ends there. */
bool hg_change_regime(hg_statics *statics, const hg_point *here, hg_point *next);

#endif
