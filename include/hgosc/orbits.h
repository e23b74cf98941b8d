/* The periodic orbits that coexist at given parameters, stable or not. */
#ifndef HGOSC_ORBITS_H
#define HGOSC_ORBITS_H

#include "hgosc/branch.h"

enum { HG_MAX_ORBITS = 1000 };

/* Zero what is not used. */
typedef struct {
    const int *cycles; /* the least periods to seek, in forcing periods; none means 1 */
    int cycle_count;
    int starts;          /* of the search; 0 for the default */
    const double *guess; /* a state at t = 0: one more start, and the scale of the others */
    int threads;         /* at most; 0 for all cores. The result does not depend on it. */
    bool rotations;      /* also orbits that turn; else only that of the guess, or if no other */
    int lanes; /* at most so many starts share the vector instructions; 0 to choose, 1 for none */
} hg_orbit_search;

/* By rising period, then rising amplitude. The context owns the arrays. */
typedef struct {
    size_t count;
    hg_solution *solutions;
    int *cycles;
    double *starts; /* a state at t = 0 for each */
} hg_orbit_list;

/* Shifts of an orbit in time count once. Without forcing the orbits are limit cycles. The search is
 * seeded, and cannot prove that it has found all. */
hg_status hg_orbits(hg_context *context, const hg_model *model, const double *parameters,
                    const hg_orbit_search *search, hg_orbit_list *orbits);

#endif
