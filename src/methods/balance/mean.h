/* The mean of a condensed balance, on a structure that may move as a rigid body.
 *
 * Let the columns of P be the rigid motions at the ports, orthonormal in their stiffnesses S, and
 * Q = 1 - P P'S. Along P the equation of the mean is P'G = 0, and across it u + H G = 0. Together
 * that is Q u + (Q H + P P') G = 0. */
#ifndef HG_METHODS_BALANCE_MEAN_H
#define HG_METHODS_BALANCE_MEAN_H

#include "structure/receptance.h"

typedef struct {
    hg_receptance receptance;
    const double *stiffnesses;
    hg_spectrum spectrum; /* of the balanced system, if it has rigid modes */
    hg_factors factors;   /* that the rest is for */
    bool unheld;          /* some rigid mode has no stiffness from them either */
    double *deflections;  /* then under the ports */

    /* The rigid motions that move a port. */
    int rigid_count;
    double *rigid_shapes;
    double *rigid_ports; /* P */
} hg_mean;

/* In scratch memory. */
hg_status hg_mean_new(const hg_receptance *receptance, const double *stiffnesses, hg_mean *mean);

/* Writes Q H + P P' as a complex matrix, unless the stiffness is as it was. False if it is
 * singular. */
bool hg_mean_update(hg_mean *mean, const hg_factors *factors, double *compliance);

/* Entry (a, b) of S Q. */
double hg_mean_stiffness(const hg_mean *mean, int a, int b);

/* No equation fixes a rigid motion that no element holds, as under friction alone. Given the slopes
 * of G by u, this adds to a Jacobian a stiffness that leaves it where it is. The entries for the
 * means of the ports are so many rows and columns apart there. */
void hg_anchor_rigid_motions(const hg_mean *mean, const double *slopes, double *jacobian,
                             ptrdiff_t row_step, int column_step);

/* Adds the mean of q, for those of the ports and of the forces on them, which are a complex vector.
 */
void hg_add_mean(const hg_mean *mean, const double *forces, const double *ports, double *q);

#endif
