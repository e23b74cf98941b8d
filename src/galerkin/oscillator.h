/* The equation N(x, v, a) = 0 of a free oscillator with one coordinate, at many states at once. */
#ifndef HG_GALERKIN_OSCILLATOR_H
#define HG_GALERKIN_OSCILLATOR_H

#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/vectors.h"
#include "orbit/problem.h"

enum { HG_RECENT_PATTERNS = 3 };

typedef struct {
    double x[HG_BATCH];
    double v[HG_BATCH];
    double a[HG_BATCH];
} hg_state_batch;

/* N and its partial derivatives. */
typedef struct {
    double value[HG_BATCH];
    double by_x[HG_BATCH];
    double by_v[HG_BATCH];
    double by_a[HG_BATCH];
} hg_residuals;

/* The outputs of an oscillator's program. */
enum { HG_N, HG_N_BY_X, HG_N_BY_V, HG_N_BY_A, HG_N_OUTPUTS };

typedef struct {
    hg_context *context;
    const hg_problem *problem;
    const hg_model *model;
    const char *method; /* its name in refusals */
    hg_grid grid;       /* of HG_BATCH nodes */
    bool constant_mass;
    bool on_velocity; /* v appears in the equation */

    int nodes[HG_N_OUTPUTS];

    /* The equation as last compiled for a few patterns of sides. */
    struct {
        hg_program *program;
        hg_side *sides;
    } recent[HG_RECENT_PATTERNS];
    int compilations;
    double *rows;
} hg_oscillator;

/* For each of count expressions, writes its node and those of its partial derivatives, in the order
 * of these outputs. nodes must be zero on entry. */
void hg_list_partials(const int *values, int count, const hg_jacobian *partials, int *nodes);

/* In scratch memory. */
hg_oscillator hg_oscillator_new(hg_context *context, const hg_problem *problem, const char *method);

/* A program of the caller's own, in scratch memory, with free switches. */
const hg_program *hg_oscillator_program(const hg_oscillator *oscillator, const double *parameters);

/* Evaluates the first count states with the switches held on the given sides, or free if sides is
 * NULL. Where a held side leaves N undefined, as in max(x, 0)^1.5 at x < 0, the free one counts. */
void hg_oscillator_eval(hg_oscillator *oscillator, const hg_side *sides,
                        const hg_state_batch *states, int count, hg_residuals *residuals);

/* Fails with HG_NOT_APPLICABLE, the reason and the methods that do apply. */
hg_status hg_oscillator_refuse(const hg_oscillator *oscillator, const char *reason);

/* Sets the solution's omega to the sum of a perturbation series, if that is positive. */
hg_status hg_set_series_frequency(const hg_oscillator *oscillator, double omega,
                                  hg_solution *solution);

#endif
