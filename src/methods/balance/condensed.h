/* The linear part of a structure in harmonic balance, condensed on its ports.
 *
 * The unknowns are the harmonics of u = W'q alone, where the columns of W are the ports. If G holds
 * those of the forces of the contacts, then Z q = -W G for each harmonic, with Z the dynamic
 * stiffness, and so u + H G = 0 with H = W' Z^-1 W. The ports get dampers D in Z, which G gives
 * back, so that H stays finite at a resonance without damping. */
#ifndef HG_METHODS_BALANCE_CONDENSED_H
#define HG_METHODS_BALANCE_CONDENSED_H

#include "methods/balance/contacts.h"
#include "methods/balance/mean.h"

/* H for one harmonic. Complex arrays hold all real parts, then all imaginary ones. */
typedef struct {
    double omega; /* of the first harmonic, at which it was found; NaN before */
    double *compliance;
    double *slope;    /* by omega */
    double steepness; /* the size of that over the size of H; NaN if it was not wanted */
} hg_harmonic;

typedef struct {
    hg_context *context;
    const hg_model *model;
    hg_contacts *contacts;
    hg_receptance receptance;
    hg_mean mean;
    const int *harmonics;
    int count;
    int ports;
    double typical;      /* frequency */
    bool sticks;         /* its dry friction can */
    double *dampers;     /* D */
    hg_harmonic *places; /* in the harmonics */

    hg_program *factor_program; /* NULL without Linear terms */
    double *parameters;         /* of that */
    hg_factors factors;
    hg_factors drifts; /* their derivatives by omega, where the forcing frequency follows that */

    /* At the last evaluation, laid out like the unknowns. */
    double *unknowns;
    double *contact_forces; /* G */
    double *forces;         /* that with the auxiliary oscillator, less D u */
} hg_condensed;

/* In scratch memory, but end with hg_residual_discard(contacts->outline). Dry friction can stick if
 * problem->sticks is set. */
hg_status hg_condensed_new(hg_context *context, const hg_problem *problem, const int *harmonics,
                           int count, double typical, hg_condensed **condensed);

/* Fills the rows of g->equations for the unknowns. False where Z is singular or G is not finite. */
bool hg_condense_equations(hg_condensed *c, hg_galerkin *g, const double *unknowns);

/* The same for their rows of the Jacobian, which are zero before. */
void hg_condense_jacobian(const hg_condensed *c, hg_galerkin *g);

/* Whether a Linear term makes the stiffness under the mean forces vary with W. The Jacobian's
 * column for omega leaves that out. */
bool hg_stiffness_drifts(const hg_condensed *c);

/* In scratch memory: the coefficient of each trial function in q, one vector of the balanced system
 * after the other, for the last evaluation. */
double *hg_recover(const hg_condensed *c, const hg_galerkin *g);

#endif
