/* One periodic (or, for the impact pendulum, decaying) response by any method. */
#ifndef HGOSC_SOLVE_H
#define HGOSC_SOLVE_H

#include "hgosc/model.h"
#include "hgosc/motion.h"

enum { HG_MAX_ORDER = 30, HG_MAX_HARMONIC = 500, HG_MAX_ITERATIONS = 100, HG_MAX_CYCLES = 64 };

typedef enum {
    HG_METHOD_HG = 0,
    HG_METHOD_EXACT,
    HG_METHOD_HB,
    HG_METHOD_LP,
    HG_METHOD_HAM,
    HG_METHOD_NSTT
} hg_method;

typedef enum { HG_SWITCHING_NEWTON = 0, HG_SWITCHING_FROZEN, HG_SWITCHING_EXACT } hg_switching;

typedef enum { HG_OPERATOR_DAMPED = 0, HG_OPERATOR_UNDAMPED } hg_operator;

/* Start from hg_default_options(). NaN, 0 and NULL mean "not given". */
typedef struct {
    hg_method method;
    double amplitude; /* x(0) of the first coordinate */
    hg_weights weights;
    hg_switching switching;
    hg_operator linear_operator;
    double tol;           /* giving this or iterations selects restarted HG */
    int iterations;       /* corrections of restarted HG */
    int order;            /* of lp and ham */
    double h;             /* of ham */
    const int *harmonics; /* of hb: ascending, with 0 for the mean */
    int harmonic_count;
    const double *guess; /* a state at t = 0 */
    int mode;            /* the linear mode, from 1, of a free system with several coordinates */
    bool waveform;       /* false leaves out the motion and all other arrays */
    bool unchecked;      /* skips the exact reference, and with it the error and the stability */
    int cycles;          /* forcing periods in one period of the orbit */
} hg_options;

hg_options hg_default_options(void);

/* Floquet multipliers, largest modulus first. */
typedef struct {
    int count; /* 0 where stability does not apply */
    double *real;
    double *imag;
    bool stable;
} hg_stability;

/* factor t^power exp(-rate t) cos(harmonic omega t), or with the sine if sine is 1. It is a term of
 * x(t) up to t = end, from the end of the piece before. */
typedef struct {
    double end;
    double factor;
    double harmonic;
    double sine;
    double power;
    double rate;
} hg_term;

/* What does not apply is NaN, 0 or NULL. The context owns the arrays. */
typedef struct {
    double omega;
    double amplitude;   /* x(0) of a free motion, the largest x of a forced one; first coordinate */
    double omega_exact; /* from the event-driven integrator */
    double rel_error;   /* omega / omega_exact - 1 */
    double state_error; /* forced: distance of the start from the exact orbit's, over its size */
    double error_estimate; /* the method's own, relative */
    bool converged;
    int iterations;
    double h[2]; /* convergence control: h1 and h2 of HG, h of ham */
    int h_count;
    double *coefficients; /* lp: the series for omega, by rising order */
    int coefficient_count;
    double *history_omega;    /* restarted HG, after each of the iterations */
    double *history_estimate; /* error_estimate, likewise */
    int *harmonics;           /* hb: x_i = sum_k cosines[k + i * harmonic_count] cos(...) + ... */
    int harmonic_count;
    double *cosines;
    double *sines;
    hg_stability stability;
    hg_motion motion;     /* from t = 0 */
    hg_term *closed_form; /* the motion's pieces as formulas, if first-order HG has them */
    int closed_form_count;
    hg_motion first_order; /* of the states that are not in motion, if there are any */
    bool estimated;        /* the errors come from more harmonics, not from an exact orbit */
    /* Of an approximate free motion with more than one coordinate or state: by how much of its
     * swing the motion from its start misses that after a period. Else 0. */
    double closure;
    bool drifts; /* it repeats but for an advance, which is the trend of its motion */
    bool forced; /* its period is set by a forcing: a steady pull is none */
    int slides;  /* multipliers that are 1 because coordinates can be shifted by any distance */
} hg_solution;

hg_status hg_solve(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_options *options, hg_solution *solution);

#endif
