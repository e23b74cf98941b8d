/* The limit cycles that grow from the Hopf points of equilibria. */
#ifndef HG_CURVES_HOPF_CYCLES_H
#define HG_CURVES_HOPF_CYCLES_H

#include "curves/piece.h"

/* Adds a piece to the job's table for each Hopf point that none of its pieces reaches yet. */
void hg_add_hopf_cycles(hg_family *job, const hg_branch *equilibria);

/* Appends the equilibria to that table. A Hopf point is then listed with them alone, and the cycles
 * that end there are put on it. */
void hg_join_equilibria(const hg_family *job, const hg_branch *equilibria);

#endif
