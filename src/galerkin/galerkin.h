/* The Galerkin equations of a periodic motion, in any space of trial functions.
 *
 * Unknown i of the model is the sum of unknowns[i * terms + f] times its trial function f, and
 * equation i is weighted with the same functions. The extra unknowns follow, each with one linear
 * condition. */
#ifndef HG_GALERKIN_GALERKIN_H
#define HG_GALERKIN_GALERKIN_H

#include "galerkin/residual.h"
#include "numerics/blocked.h"
#include "orbit/problem.h"

enum { HG_MAX_UNKNOWNS = 2500 };

/* The condition that stands beside an extra unknown. */
typedef enum {
    HG_HOLD_SELF,     /* that unknown equals the target */
    HG_HOLD_POSITION, /* x(0) of the first coordinate does */
    HG_HOLD_VELOCITY, /* x'(0) of the first coordinate does */
    HG_HOLD_SINE /* the coefficient of its sin(tau) does; a result then starts at its extreme */
} hg_hold;

typedef struct hg_galerkin hg_galerkin;

/* What a space of trial functions provides. */
typedef struct {
    /* Makes g->path the path of the unknowns. */
    void (*combine)(hg_galerkin *g, const double *unknowns);
    /* Adds the weighted integrals of the sampled equations to g->equations. */
    void (*project)(hg_galerkin *g);
    /* Adds those of their slopes, and of their derivatives by the extras, to g->lu.matrix. */
    void (*linearise)(hg_galerkin *g);
    /* Writes every trial function at a point, in the order of the unknowns, then its slope. */
    void (*functions)(const hg_galerkin *g, int piece, double tau, double *values);
} hg_trial_kind;

/* What takes the place of the residual's own equations, where those are made from several parts. */
typedef struct {
    /* Fills the first g->size equations. False where they are not finite. */
    bool (*evaluate)(hg_galerkin *g, const double *unknowns);
    /* Fills their rows of the Jacobian, which are zero before. */
    void (*linearise)(hg_galerkin *g);
} hg_assembly;

struct hg_galerkin {
    const hg_trial_kind *kind;
    void *space;
    hg_residual *residual;
    hg_path path;
    int terms;
    int size; /* residual->unknowns * terms */
    int mean; /* 1 if the first trial function is the constant, else 0 */
    hg_hold holds[HG_EXTRAS];
    double targets[HG_EXTRAS];
    /* If not NULL: x(0) then x'(0) of every coordinate, which are kept in place of the equations
     * weighted with the first cosine and sine. */
    const double *start;

    const hg_assembly *assembly; /* or NULL */

    double *equations;   /* size + HG_EXTRAS, like the unknowns */
    hg_lu lu;            /* the Jacobian, by rows */
    hg_blocked *blocked; /* if not NULL, Newton's method solves with that by iteration */
    double *scales;      /* of the unknowns */
    double accuracy;     /* the last step of Newton's method */
    double *work[4];
};

/* Sets the number of trial functions, and makes room for it in scratch memory. */
void hg_galerkin_resize(hg_galerkin *g, int terms);

/* Fills g->equations, g->path and the samples. False where the equations are not finite. */
bool hg_galerkin_evaluate(hg_galerkin *g, const double *unknowns);

/* Fills g->equations from samples that were taken along the same path. */
bool hg_galerkin_project(hg_galerkin *g, const double *unknowns);

/* Fills g->lu.matrix for the last evaluation, with the terms of the moving switching points. */
void hg_galerkin_linearise(hg_galerkin *g);

/* The left side of the condition beside an extra unknown. */
double hg_galerkin_held(hg_galerkin *g, int extra, const double *unknowns);

/* Sets g->scales: for coefficients the swing of their coordinate. */
void hg_galerkin_scale(hg_galerkin *g, const double *unknowns);

/* The size of a change of the unknowns, against g->scales. */
double hg_galerkin_norm(const hg_galerkin *g, const double *change);

/* Damped Newton's method, with at most the given number of Jacobians. On failure the unknowns are
 * the last ones accepted. The last evaluation need not be at the result. */
bool hg_galerkin_solve(hg_galerkin *g, double *unknowns, double tolerance, int jacobians);

/* The same, when g->equations are those of the unknowns already. */
bool hg_galerkin_newton(hg_galerkin *g, double *unknowns, double tolerance, int jacobians);

/* After a solution: how far the rounding of the forces can move it. */
double hg_galerkin_rounding(const hg_galerkin *g);

/* Follows a solution, through folds, while the target beside an extra unknown moves to goal. With
 * until_undamped it ends instead about where the damping changes sign. */
bool hg_galerkin_follow(hg_galerkin *g, double *unknowns, int extra, double goal,
                        bool until_undamped);

/* Sets omega, the amplitude, the motions and problem->start from the last path. */
void hg_galerkin_result(const hg_galerkin *g, const hg_problem *problem, hg_solution *solution);

#endif
