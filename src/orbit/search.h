/* A seeded search for coexisting orbits: transients from many starts, and Newton's method wherever
 * one of them nearly repeats. It is the same on every run. */
#ifndef HG_ORBIT_SEARCH_H
#define HG_ORBIT_SEARCH_H

#include "orbit/orbit_set.h"

/* A trial is given up once a period takes this many steps: times those from its start and a few
 * spare ones, or, if it is free, in all. */
enum { HG_STRAYED = 4, HG_SPARE_STEPS = 8, HG_STRAYED_FREE = 2000 };

/* Scaled distances: of a return that is worth Newton's method, and from an orbit that will capture
 * the motion. */
#define HG_NEAR_RETURN 0.25
#define HG_CAPTURED 0.1

/* Where the starts lie: at centre plus radius times extent, in any direction. */
typedef struct {
    int coordinates;
    int states;
    double *centre;
    double *extent;
    double least; /* radius */
    double most;
} hg_region;

/* Sets of periods: bit k - 1 stands for k cycles. */
typedef struct {
    uint64_t sought;
    uint64_t direct; /* Newton's method is also tried from the start itself, for unstable orbits */
    int periods;     /* of a transient, at most */
    bool rotations;  /* are sought too; else one is found only from a start that is nearly on it */
} hg_wishes;

static inline uint64_t hg_cycles_bit(int cycles) {
    return UINT64_C(1) << (cycles - 1);
}

/* In scratch memory. It reaches from well within the motion from rest, or from guess if that is not
 * NULL, out to where the motion fails or becomes much faster than that. */
hg_region hg_region_new(hg_orbit_set *orbit_set, const double *guess);

/* Writes start number index, from 0. Any run of numbers covers the region evenly. */
void hg_region_start(const hg_region *region, int index, double *state);

/* Adds to the set what is found from one start. That may include periods not wished for. */
void hg_search_from(hg_orbit_set *orbit_set, const hg_wishes *wishes, const double *from);

/* Adds the orbit near the mirror image of one in rest, if there is one. */
void hg_search_image(hg_orbit_set *orbit_set, const hg_orbit *orbit);

/* Adds the unstable limit cycle, if there is one, that parts the basin of a stable one from that of
 * a state. */
void hg_search_edge(hg_orbit_set *orbit_set, const hg_orbit *stable, const double *state);

/* An orbit of the axis's cycles, stable if a search finds one, as a described point of the shooter.
 * guess, if not NULL, is tried first and its orbit taken. */
hg_status hg_find_subharmonic(hg_shooter *shooter, double value, const double *guess,
                              hg_point *point);

#endif
