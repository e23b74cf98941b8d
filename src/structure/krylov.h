/* A rational Krylov space for the response of a large structure to forces at its ports.
 *
 * It is spanned by the real and imaginary parts of exact responses at a few frequencies, and the
 * matrices are projected on it. The projected system gives the response at any other frequency, for
 * any factors of the Linear terms. Its error there is the static deflection under the residual
 * force, against the response itself, both weighted by mass. That is read with a few fixed random
 * forces, so that it costs no sparse solve and can be had for every frequency that is used.
 *
 * For such spaces, see Ruhe (1984). */
#ifndef HG_STRUCTURE_KRYLOV_H
#define HG_STRUCTURE_KRYLOV_H

#include "structure/origin.h"

typedef struct hg_krylov {
    hg_context *context; /* that keeps it, and alone may use it */
    const hg_origin *origin;
    double band[2]; /* of the forcing, if that is known */
    int room;       /* beyond that an exact solve is quicker */
    int count;
    double tolerance;
    bool covers_band;

    double *metric;  /* K + a shift times M; NULL until the space is begun */
    double *vectors; /* the probes, then the basis, which is orthonormal in the metric */
    double *weights; /* the random forces under which the probes are the deflections */
    /* These have a row for each of the vectors. */
    double *projected[HG_MOST_MATRICES]; /* and a column for each of the basis */
    double *ports;                       /* and one for each port */
    double *sketch;                      /* the weights times the basis */
} hg_krylov;

/* An empty one for the whole system, in kept memory. NULL if the ports are too many to gain by it.
 */
hg_krylov *hg_krylov_new(hg_context *context, const hg_origin *origin, const hg_purpose *purpose);

/* Before the first vector, with a typical frequency. False if the space cannot be used. */
bool hg_krylov_begin(hg_krylov *krylov, double frequency);

/* Adds what is new in count vectors, which are destroyed. False if that is nothing but rounding. */
bool hg_krylov_extend(hg_krylov *krylov, double *vectors, int count);

/* Complex matrices of the space have their real rows, then their imaginary ones. A dynamic
 * stiffness may have a damper at each port, as a further imaginary part; or NULL. */

/* In scratch memory: the coordinates of the response to each port, or that of the transpose. NULL
 * if the projected matrix is singular. */
double *hg_krylov_solve(const hg_krylov *krylov, const hg_mixture *z, const double *dampers,
                        bool transposed);

/* The largest relative error of those responses. */
double hg_krylov_error(const hg_krylov *krylov, const hg_mixture *z, const double *dampers,
                       const double *responses);

/* In scratch memory: a mixture of the projected matrices times such responses. */
double *hg_krylov_multiply(const hg_krylov *krylov, const hg_mixture *z, const double *responses);

/* The basis, one vector after the other, and its rows of the ports. */
const double *hg_krylov_basis(const hg_krylov *krylov);
const double *hg_krylov_ports(const hg_krylov *krylov);

#endif
