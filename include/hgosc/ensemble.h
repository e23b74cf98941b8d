/* Many runs at once: ensembles, sections, Lyapunov exponents and basins.
 *
 * The result of a run depends neither on the threads nor on the other runs. One that fails gives
 * NaN, and one warning tells of all such. Results are in memory of the context. The host's hooks
 * are called on the calling thread alone; other threads use malloc. */
#ifndef HGOSC_ENSEMBLE_H
#define HGOSC_ENSEMBLE_H

#include "hgosc/simulate.h"
#include "hgosc/sweep.h"

/* Start from hg_default_runs(). There is a run for each point of the grid, or for each start; if
 * both are many, they are taken in pairs. */
typedef struct {
    hg_sweep grid;        /* its amplitude and h are not used */
    const double *starts; /* states, one after the other */
    size_t start_count;
    double rel_tol;
    double abs_tol;
    size_t max_events; /* in a run, between two returns, or in a twentieth of an average */
    bool lanes;        /* use vector instructions, if the processor has them */
    int width;         /* of those: 4, 8 or 16 lanes, or fewer if it lacks so many; 0 to choose */
} hg_runs;

hg_runs hg_default_runs(void);

/* Fails if the grid and the starts do not fit together. */
hg_status hg_run_count(hg_context *context, const hg_runs *runs, size_t *count);

/* How many runs this processor steps with one pass through the equations: 16, 8, 4 or 1. */
int hg_lane_count(void);

typedef struct {
    size_t count;
    double *final;   /* a state for each run */
    double *peak;    /* for each run, the largest size of each coordinate at any time */
    int peak_count;  /* of those; for a reduced structure they are its q */
    double *samples; /* for each run, a state for each time; NULL if there are just two times */
    bool *failed;
} hg_ensemble_result;

/* times ascend, from the start to the end. */
hg_status hg_ensemble(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const double *times, size_t time_count, hg_ensemble_result *result);

typedef enum {
    HG_SECTION_PERIOD = 0, /* t = 0 modulo the period of the forcing */
    HG_SECTION_EVENT,      /* the zeros of the first of the source's events */
    HG_SECTION_IMPACT,     /* the arrival at an impact; at a reset, in a model without barriers */
    HG_SECTION_TURN        /* the maxima of the first entry of the state */
} hg_section_kind;

/* Start from hg_default_section(). */
typedef struct {
    hg_section_kind kind;
    int direction; /* of the event: 1 for its rising zeros alone, -1 for the falling ones */
    size_t skip;   /* returns before the first that is kept */
    size_t points;
    bool carry; /* each run starts where the one before it ended */
} hg_section;

hg_section hg_default_section(void);

typedef struct {
    size_t count;
    /* For each run, a row for each point: t and the state, and its rate in a model that has no
     * positions. */
    double *points;
    size_t width;
    double *period; /* the returns after which a run repeats, or 0 */
    bool *angles;   /* by entry of the state: the equations repeat when it gains 2 pi */
    bool *failed;
    double
        *drift; /* for each run, a state: how far it advances in its period; NaN if it has none */
} hg_poincare_result;

/* All runs start at t = 0. */
hg_status hg_poincare(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const hg_section *section, hg_poincare_result *result);

/* NaN leaves a span to be chosen. */
typedef struct {
    double transient;
    double time; /* averaged over, after the transient */
} hg_lyapunov_options;

typedef struct {
    size_t count;
    double *exponents; /* for each run, one for each entry of the state, largest first */
    double *errors;    /* their standard errors */
    double *time;      /* averaged over, for each run */
    double *final;     /* the state in which each ended */
    bool *failed;
} hg_lyapunov_result;

hg_status hg_lyapunov(hg_context *context, const hg_model *model, const hg_runs *runs,
                      const hg_lyapunov_options *options, hg_lyapunov_result *result);

/* The starts are that of the runs, plus values[0][i] along[0] + values[1][j] along[1]. */
typedef struct {
    const double *values[2];
    size_t counts[2];
    const double *along[2]; /* states */
    int returns;            /* for which a start is followed; 0 for the default */
    bool unwrapped;         /* angles that differ by a turn are different states */
} hg_basin_plane;

typedef struct {
    int period;           /* in returns; 0 if it never repeats */
    double share;         /* of the starts */
    const double *points; /* states at successive returns, each a start on it at t = 0 */
    size_t point_count;
    const double *drift; /* a state: how far it advances in its period; NaN if it has none */
} hg_attractor;

typedef struct {
    int *index;               /* at j + i * counts[1]: the attractor from 1, or 0 for none */
    hg_attractor *attractors; /* the largest share first */
    int attractor_count;
    bool *angles; /* by entry of the state: it was taken modulo 2 pi */
} hg_basins_result;

/* runs has one point and one start. */
hg_status hg_basins(hg_context *context, const hg_model *model, const hg_runs *runs,
                    const hg_basin_plane *plane, hg_basins_result *result);

#endif
