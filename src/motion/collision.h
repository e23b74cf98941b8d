/* One collision by Newton's law. With G the gradients of the gaps and u their speeds, the impulses
 * P solve
 *     M dv = G' P,    P >= 0,    u + G dv >= -e u,    one of the last two with equality,
 * over the contacts that join in. The kinetic energy changes by the sum of P (1 - e) u / 2.
 *
 * Several contacts at once obey the law of Moreau (1988). */
#ifndef HG_MOTION_COLLISION_H
#define HG_MOTION_COLLISION_H

#include "motion/moreau.h"
#include "motion/variation.h"
#include "numerics/complementarity.h"
#include "numerics/linear.h"

typedef struct {
    hg_geometry *geometry;
    hg_contact *contacts; /* the caller lists the barriers, and their axes are put after them */
    int count;
    int rows;                    /* with those */
    hg_complementarity impulses; /* its matrix is G M^-1 G' */
    hg_moreau rough;             /* in its place, if there are axes */
    hg_routine coefficients;     /* of friction */
    const double *p;             /* the impulses of either, by row */

    hg_routine masses;
    hg_lu mass;
    double *signs;     /* of the equations, that make the diagonal of M positive */
    double *responses; /* M^-1 G', a row for each contact */
    double *jump;      /* dv */
    double violence;   /* the largest speed so far, in the measure of the masses */
    double *work;

    int loaded; /* the one barrier that is, if nothing of it depends on the state; else -1 */
    size_t loaded_regime;
} hg_collision;

hg_collision hg_collision_new(hg_geometry *geometry);

/* Fails unless M is symmetric, as that of a balance of forces is. */
hg_status hg_check_mass(hg_collision *collision);

/* Prepares the listed contacts, at the present positions. False if M will not do. */
bool hg_collision_load(hg_collision *collision);

/* Sets the speeds of the contacts from the present velocities. */
void hg_collision_measure(hg_collision *collision);

/* Finds the impulses. False if there are none, as between barriers that close in. */
bool hg_collision_solve(hg_collision *collision);

/* Whether any of them is not 0. */
bool hg_collision_acts(const hg_collision *collision);

/* Changes the velocities, and the variations too unless they are NULL. */
void hg_collision_apply(const hg_collision *collision, hg_variations *variations);

/* Whether the impulses of a contact act on any other, by a cosine above least. */
bool hg_is_coupled(const hg_collision *collision, int c, double least);

/* A speed of a contact, over this, is one in the measure of the masses. */
double hg_mobility(const hg_collision *collision, int c);

#endif
