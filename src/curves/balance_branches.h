/* All branches within a range, by harmonic balance: those through the orbits at its ends, those
 * that leave them at flips and branch points, and those that Newton's method finds from seeded
 * starts. An orbit of c cycles has c times the harmonics of the options. */
#ifndef HG_CURVES_BALANCE_BRANCHES_H
#define HG_CURVES_BALANCE_BRANCHES_H

#include "curves/piece.h"

/* Fills the job's empty table, for periods up to most_cycles and with so many starts for each. */
hg_status hg_balance_all_branches(hg_family *job, int most_cycles, int starts);

#endif
