/* The curves in a plane of two parameters on which the motion changes. */
#ifndef HGOSC_BOUNDARIES_H
#define HGOSC_BOUNDARIES_H

#include "hgosc/branch.h"

enum { HG_MAX_BOUNDARY_CURVES = 200, HG_MAX_AT_VALUES = 10000 };

/* Zero what is not used. The entries of both parameters in the array of values are ignored. */
typedef struct {
    int parameters[2]; /* their indices */
    double low[2];
    double high[2];
    const double *at; /* values of the second parameter at which every curve gets a point */
    size_t at_count;
    unsigned kinds;      /* bit k stands for the hg_bifurcation_kind k; 0 for all */
    int cycles;          /* the longest period, in forcing periods; 0 means 1 */
    int starts;          /* of the search for orbits, over all its lines; 0 for the default */
    const double *guess; /* a state near an orbit that the search might miss; or NULL */
    bool rotations;      /* the search also gives orbits with a drift */
    int threads;         /* at most; 0 for all cores. The result does not depend on it. */
} hg_rectangle;

/* Points in their order along the curve, with a row for each in every array. */
typedef struct {
    hg_bifurcation_kind kind;
    int cycles; /* of its orbits, as in hg_branch; 0 for equilibria */
    size_t count;
    double *values; /* 2 */
    double *start;  /* the state at t = 0 */
    double *omega;  /* of the forcing, of a limit cycle, or at a Hopf point; else 0 */
    bool *stable;   /* but for what is critical on the curve */
    bool closed;    /* the last point is the first */
} hg_boundary_curve;

typedef enum {
    HG_POINT_CUSP = 0, /* two folds meet */
    HG_POINT_MEETING,  /* the same orbit lies on two curves, or one ends on the other */
    HG_POINT_GRAZE     /* likewise, where one of them is of grazing */
} hg_point_kind;

typedef struct {
    hg_point_kind kind;
    hg_bifurcation_kind between[2];
    int cycles;
    double values[2];
} hg_boundary_point;

/* The context owns the arrays. */
typedef struct {
    hg_boundary_curve *curves;
    size_t curve_count;
    hg_boundary_point *points;
    size_t point_count;
    bool complete; /* false: a warning names what could not be followed */
} hg_boundary_set;

/* Follows them from the bifurcations on the edges of the rectangle and on a few lines across it. */
hg_status hg_boundaries(hg_context *context, const hg_model *model, const double *parameters,
                        const hg_rectangle *rectangle, hg_boundary_set *found);

#endif
