/* Curves of periodic orbits: responses over a parameter, and backbones over the amplitude. */
#ifndef HGOSC_BRANCH_H
#define HGOSC_BRANCH_H

#include "hgosc/solve.h"

enum { HG_MAX_BRANCH_POINTS = 20000, HG_MAX_STARTS = 1000000 };

typedef enum {
    HG_BIFURCATION_FOLD = 0, /* the parameter turns back, or on a backbone the frequency */
    HG_BIFURCATION_FLIP,     /* a multiplier passes -1: period doubling */
    HG_BIFURCATION_TORUS,    /* a complex pair passes the unit circle */
    HG_BIFURCATION_GRAZE,    /* an impact, a crossing or a phase of sticking comes or goes */
    HG_BIFURCATION_BRANCH,   /* a multiplier passes +1 without a fold, as at a pitchfork */
    HG_BIFURCATION_HOPF /* a limit cycle shrinks into an equilibrium, whose stability changes */
} hg_bifurcation_kind;

/* Such as "fold". */
const char *hg_bifurcation_name(hg_bifurcation_kind kind);

typedef struct {
    hg_bifurcation_kind kind;
    size_t point; /* every bifurcation is a point of the curve */
} hg_bifurcation;

/* Points in their order along the curve, with a row for each in every array. n is the number of
 * coordinates, and m that of the states. The context owns the arrays. */
typedef struct {
    size_t count;
    double *omega;     /* of the forcing, if there is one */
    double *amplitude; /* n: the largest x of each coordinate */
    double *start;     /* m: the state at t = 0 */
    double *real; /* m: the Floquet multipliers, largest modulus first; or the eigenvalues of an
                   * equilibrium, largest real part first */
    double *imag;
    bool *stable;
    int *piece; /* from 1; it changes where the curve has a break */
    hg_bifurcation *bifurcations;
    size_t bifurcation_count;
    bool complete;   /* false: a warning says where the curve stops, and why */
    double *value;   /* of what the curve runs over */
    int *cycles;     /* the period, in forcing periods; 1 for a free motion; 0 for an equilibrium */
    double *damping; /* the ratio zeta of a damped mode; else 0 */
    /* Of a reduced structure of N coordinates; else NULL. N: the largest of each q; then the
     * structure's state at t = 0. */
    double *whole;
    /* Of a balance of a structure that shooting does not check: the largest at some of its points.
     * Else 0. */
    double error_estimate;
    /* The most, over its swing and its growth, by which an orbit that was run over its period
     * missed its start; NaN if none was. */
    double closure;
    double *drift; /* n: how far each coordinate advances in a period; NULL if none does */
    bool forced;   /* the periods are set by a forcing: a steady pull is none */
} hg_branch;

/* The steady states as the parameter W goes from one value to the other; its entry in parameters is
 * ignored. Of the options, method (HG_METHOD_EXACT or HG_METHOD_HB), harmonics and guess are read.
 * Where the curve leaves the range or cannot be continued, further pieces are sought from the far
 * end. */
hg_status hg_response(hg_context *context, const hg_model *model, const double *parameters,
                      double from, double to, const hg_options *options, hg_branch *branch);

/* What hg_response_over follows. */
typedef struct {
    int parameter; /* its index, or -1 for W; its entry in parameters is ignored */
    double from;
    double to;
    bool all;   /* every branch that is found, with periods up to the option cycles (0 means 4) */
    int starts; /* of the search for isolated branches; 0 for the default */
    bool rotations;  /* the search also gives branches of orbits with a drift */
    bool equilibria; /* without forcing: those too, and the cycles from their Hopf points */
    int lanes; /* at most so many starts share the vector instructions; 0 to choose, 1 for none */
} hg_range;

/* The same over any parameter, and for the limit cycles of a model without forcing. The option
 * cycles selects a subharmonic, unless all branches are wanted. */
hg_status hg_response_over(hg_context *context, const hg_model *model, const double *parameters,
                           const hg_range *range, const hg_options *options, hg_branch *branch);

/* The free motions of a conservative system as x(0) of the first coordinate goes from one value to
 * the other. Of the options, mode is read. */
hg_status hg_backbone(hg_context *context, const hg_model *model, const double *parameters,
                      double from, double to, const hg_options *options, hg_branch *branch);

/* The same for a system that loses or gains energy. Each motion is made periodic by the term
 * -2 zeta omega M q', and branch->damping is zeta. The multipliers are those with that term. */
hg_status hg_damped_backbone(hg_context *context, const hg_model *model, const double *parameters,
                             double from, double to, const hg_options *options, hg_branch *branch);

#endif
