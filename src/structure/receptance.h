/* The receptance H = W' Z^-1 W of a structure, where the columns of W are its ports and Z is a
 * dynamic stiffness. It comes from the structure's Krylov space wherever that is exact enough, and
 * else from an exact solve, which the space takes in.
 *
 * Complex arrays hold all real parts, then all imaginary ones. Z may have a damper at each port, as
 * a further imaginary part; or NULL. */
#ifndef HG_STRUCTURE_RECEPTANCE_H
#define HG_STRUCTURE_RECEPTANCE_H

#include "structure/krylov.h"

typedef struct {
    hg_context *context;
    const hg_origin *origin;
    const hg_system *system; /* the whole, or the kept one */
    hg_krylov *krylov;       /* or NULL */
} hg_receptance;

/* frequency need only be typical. */
hg_receptance hg_receptance_of(hg_context *context, const hg_origin *origin, double frequency);

/* Whether the pattern has room for a damper at a port. */
bool hg_takes_damper(const hg_receptance *receptance, int port);

/* Makes the space exact from the least forcing frequency times low to the greatest times high,
 * unless that has been done or they are unknown. It would otherwise grow there bit by bit. */
void hg_cover_band(const hg_receptance *receptance, const hg_factors *factors,
                   const double *dampers, double low, double high);

/* Writes H by rows and, unless change is NULL, its derivative when Z has that one. False if Z is
 * singular. */
bool hg_find_compliance(const hg_receptance *receptance, const hg_mixture *z, const double *dampers,
                        const hg_mixture *change, double *compliance, double *slope);

/* Adds Z^-1 W times a complex force to the two parts of a vector. imag may be NULL. */
bool hg_add_response(const hg_receptance *receptance, const hg_mixture *z, const double *dampers,
                     const double *force, double *real, double *imag);

#endif
