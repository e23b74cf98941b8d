/* The lowest undamped modes of a system, by the symmetric part of K, and its static response. */
#ifndef HG_STRUCTURE_SPECTRUM_H
#define HG_STRUCTURE_SPECTRUM_H

#include "structure/system.h"

typedef struct {
    int count;
    double *shapes;  /* orthonormal in M, one after the other */
    double *squares; /* of the frequencies, ascending; exactly 0 for a rigid motion */
    int first_rigid;
    int rigid_count;
    double softest; /* the least size of a square that is not 0; 0 if there is none */
} hg_spectrum;

/* In scratch memory, on the pattern. */
double *hg_symmetric_part(hg_context *context, const hg_system *system, int matrix);

/* In kept memory: at least count modes, or all, and among them every rigid one. Fails if M is not
 * positive definite. */
hg_status hg_find_spectrum(hg_context *context, const hg_system *system, int count,
                           hg_spectrum *spectrum);

/* Turns count vectors, orthonormal in M, into the modes that their span holds. */
hg_status hg_find_modes_within(hg_context *context, const hg_system *system, double *shapes,
                               int count);

/* Overwrites count forces with the static deflections. What would accelerate a rigid motion is
 * taken up by inertia, and the deflections hold no rigid motion. */
hg_status hg_deflect(hg_context *context, const hg_system *system, const hg_spectrum *spectrum,
                     int count, double *vectors);

#endif
