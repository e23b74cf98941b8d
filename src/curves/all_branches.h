/* All branches of a model within a range: those that leave the known ones at flips, branch points
 * and grazing points, and those that a seeded search finds. */
#ifndef HG_CURVES_ALL_BRANCHES_H
#define HG_CURVES_ALL_BRANCHES_H

#include "curves/piece.h"

/* Adds them to the job's table, for periods up to most_cycles and with so many starts. */
void hg_add_all_branches(hg_family *job, int most_cycles, int starts);

/* Fills an empty table with one branch through an orbit that the search finds. The job's axis has
 * its cycles. False if there is none. */
bool hg_add_one_branch(hg_family *job, int starts);

/* Appends the branches of orbits with a drift, and of the axis's cycles, that so many starts find.
 */
void hg_add_rotations(hg_family *job, int starts);

#endif
