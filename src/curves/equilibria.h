/* The equilibria of a model without forcing, over the range of a job. */
#ifndef HG_CURVES_EQUILIBRIA_H
#define HG_CURVES_EQUILIBRIA_H

#include "curves/piece.h"

/* Fills an empty table with the pieces that a search from so many starts leads to. Their rows have
 * 0 cycles, and eigenvalues for multipliers. What stops short is noted in the job. */
void hg_follow_equilibria(hg_family *job, int starts, hg_branch *table);

#endif
