/* The distinct periodic orbits that are known at one value of an axis.
 *
 * Orbits count as one if they differ only by a shift in time, by whole turns of an angle, or by a
 * displacement that nothing resists. So they are told apart by the mean, the swings and the drift
 * of each coordinate, which a shift in time leaves alone. */
#ifndef HG_ORBIT_ORBIT_SET_H
#define HG_ORBIT_ORBIT_SET_H

#include "orbit/refine.h"

typedef struct hg_orbit {
    int cycles;   /* its least period, in forcing periods */
    int swings;   /* of a limit cycle, as hg_count_swings counts them; else its cycles */
    double omega; /* of the forcing, if there is one */
    double size;
    double growth; /* the largest modulus of a multiplier */
    bool rough;
    bool stable;
    bool damped;     /* every multiplier but the trivial ones lies within the unit circle */
    bool neutral;    /* a multiplier is 1 */
    double *returns; /* the state at t = 0 and after each further forcing period */
    double *mark;    /* of a free one: the state by which a trial has found it, or else its start */
    double *scales;
    double *shape; /* for each coordinate its mean, and the swings above and below that */
    double *mean;  /* of each entry, */
    double *drift; /* and its drift in the least period */
    bool drifts;
    bool turns;       /* and not only slides */
    hg_shifts shifts; /* by which it counts as the same */
    struct hg_orbit *next;
} hg_orbit;

typedef struct {
    hg_shooter *shooter;
    double value;
    hg_point point;
    hg_shifts whole_turns; /* the shifts that leave an oscillation the same */
    bool lenient;    /* the forced orbits that a rough shooter finds are entered as they are */
    hg_orbit *first; /* in the order in which they were found */
} hg_orbit_set;

/* In scratch memory, as are the orbits that join it: release no mark in between. */
hg_orbit_set hg_orbit_set_new(hg_context *context, const hg_axis *axis, const double *parameters,
                              double value);

/* Puts the shooter and the set's point at a state at t = 0, for orbits of so many cycles. omega
 * is that of a free orbit, or NaN. */
void hg_orbit_set_place(hg_orbit_set *orbit_set, const double *state, int cycles, double omega);

/* The state of rest at the set's value. */
const double *hg_orbit_set_rest(hg_orbit_set *orbit_set);

/* The orbit that Newton's method reaches from there, new or known; or NULL. It is refined in full
 * even if the shooter is rough, unless the set is lenient. */
const hg_orbit *hg_orbit_set_try(hg_orbit_set *orbit_set, const double *state, int cycles,
                                 double omega);

/* Enters the free orbit that the shooter has just described in the set's point, if it is a limit
 * cycle; else NULL. */
const hg_orbit *hg_orbit_set_enter_free(hg_orbit_set *orbit_set);

/* The least number of forcing periods, a divisor of cycles, after which the motion from this state
 * is back to within the given share of its swing. */
int hg_least_cycles(hg_orbit_set *orbit_set, const double *state, int cycles, double share);

/* The scaled distance of a state at t = 0 from the nearest return of an orbit. */
double hg_orbit_distance(const hg_orbit *orbit, const double *state);

/* Whether it draws in the motions beside it, or lets them rest there. */
bool hg_attracts(const hg_orbit *orbit);

bool hg_is_same_orbit(const hg_model *model, const hg_orbit *first, const hg_orbit *second);

#endif
