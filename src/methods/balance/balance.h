/* Harmonic balance: the Galerkin equations with a Fourier sum as the trial solution.
 *
 * The trial functions of a coordinate are 1, if the harmonics hold 0, and then cos(k tau) and
 * sin(k tau) for each other harmonic k. For a structure the unknowns are those of its ports alone.
 * Evaluate and linearise through galerkin.h.
 *
 * See Krack and Gross (2019). Here the forces are integrated between their switching points, not
 * sampled. */
#ifndef HG_METHODS_BALANCE_BALANCE_H
#define HG_METHODS_BALANCE_BALANCE_H

#include "methods/balance/condensed.h"
#include "methods/balance/modal_monodromy.h"
#include "methods/method.h"

enum { HG_DEFAULT_HIGHEST = 20 };

typedef struct {
    hg_galerkin galerkin; /* first, so that a pointer to it is one to the whole */
    const int *harmonics; /* those in use: the first count of the list */
    int count;
    double *unknowns;
    hg_condensed *condensed; /* or NULL */
    hg_modal *modal;         /* for its stability, once that is wanted */
} hg_balance;

/* For the problem's harmonics, or else the given count of them from 0 up; if that is 0 too, the
 * default. The parameters are read at each evaluation. It lives in scratch memory, but end with
 * hg_residual_discard(balance->galerkin.residual). */
hg_status hg_balance_new(hg_context *context, const hg_problem *problem, int count,
                         hg_balance **balance);

/* The same, but count may be up to hg_most_harmonics. */
hg_status hg_balance_of(hg_context *context, const hg_problem *problem, int count,
                        hg_balance **balance);
int hg_most_harmonics(const hg_balance *balance);

/* Makes a condensed balance anew, with dry friction that can stick. */
hg_status hg_balance_let_stick(hg_balance *balance, const hg_problem *problem);

/* The value that a state of the problem's model gives unknown i, or with order 1 its speed. */
double hg_unknown_in(const hg_balance *balance, const double *state, int order, int i);

/* Uses the first count harmonics of the list, and keeps the coefficients that remain. */
void hg_balance_use(hg_balance *balance, int count);

/* Solves with the harmonics in use, from nothing but the problem. The search is made with those up
 * to base, and the others are then added. It leaves the conditions of the problem in force. */
hg_status hg_balance_search(hg_balance *balance, const hg_problem *problem, int base);

/* Searches with ever higher bases, and evaluates at the solution. Where the dry friction of a
 * structure sticks, or no solution is found without that, it lets it stick. */
hg_status hg_balance_solve(hg_balance *balance, const hg_problem *problem);

/* Whether the unknowns of a free motion still have tau as their phase, rather than running through
 * a shorter orbit several times. */
bool hg_has_fundamental(hg_galerkin *g, const double *unknowns);

/* The refusals of a free motion that cannot do without its damping, and of an orbit that sticks. */
hg_status hg_refuse_damped(hg_context *context);
hg_status hg_refuse_sticking(hg_context *context, const char *method);

#endif
