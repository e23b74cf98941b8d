/* The starting motion x0 = centre + swing cos(tau), tau = omega t, cut into segments on which the
 * equation is smooth and resolved. A function of tau is given by its values at HG_BATCH nodes of
 * each segment, one segment after the other. */
#ifndef HG_GALERKIN_COSINE_H
#define HG_GALERKIN_COSINE_H

#include "galerkin/deformation.h"
#include "galerkin/linear_part.h"

typedef struct {
    hg_oscillator *oscillator;
    hg_linear_part linear;
    double swing;
    bool half; /* the motion is even in tau, and the segments cover [0, pi] alone */

    int count;
    hg_segment *segments;   /* none spans a multiple of pi / 2 */
    hg_partition partition; /* a segment's piece is the one of these that it is part of */
    hg_deformation waves;
} hg_cosine;

/* Makes the segments, at most widest wide, for the first four members. In scratch memory. */
hg_status hg_cosine_cut(hg_cosine *cosine, double widest);

/* The cosine for the oscillator's problem. A linear part without a frequency gets the frequency
 * and mean mass of one-term balance. A limit cycle gets the swing at which no work is done. */
hg_status hg_cosine_start(hg_oscillator *oscillator, hg_linear_part linear, hg_cosine *cosine);

/* The same for the unperturbed equation, which must be a linear oscillator. */
hg_status hg_cosine_unperturbed(hg_oscillator *oscillator, hg_cosine *cosine);

static inline const hg_side *hg_cosine_sides(const hg_cosine *cosine, int segment) {
    return hg_partition_sides(&cosine->partition, cosine->segments[segment].piece);
}

/* Room for a function of tau, in scratch memory. */
static inline double *hg_cosine_function(const hg_cosine *cosine) {
    return HG_SCRATCH(cosine->oscillator->context, double, (cosine->count * HG_BATCH));
}

/* x(0), without the rounding of centre + swing where the problem gives it. */
static inline double hg_cosine_amplitude(const hg_cosine *cosine) {
    const hg_problem *const problem = cosine->oscillator->problem;
    return problem->limit_cycle ? cosine->linear.centre + cosine->swing : problem->start[0];
}

/* The states at HG_BATCH angles, for the frequency omega. */
void hg_cosine_load(const hg_cosine *cosine, double omega, const double *cosines,
                    const double *sines, hg_state_batch *states);

/* The first switch whose side changes at the end of a segment, or -1. */
int hg_cosine_switch_after(const hg_cosine *cosine, int segment);

/* The relative rounding error of N on the cosine. */
double hg_cosine_noise(const hg_cosine *cosine);

/* Writes N(x0) at the frequency omega less its parts in cos(tau) and sin(tau), whose factors go to
 * secular. What remains is 0 if it is mere rounding. */
void hg_cosine_forcing(const hg_cosine *cosine, double omega, double *f, double secular[2]);

/* The frequency and mean mass with which N(x0) has no part in cos(tau); omega is NaN if there is
 * none. */
hg_linear_part hg_cosine_balance(const hg_cosine *cosine);

/* Sets the motion of a solution that has its amplitude and omega, from dx/dtau. Segment s ends at
 * omega t = ends[s], or where it ends on the cosine if ends is NULL. */
void hg_cosine_motion(const hg_cosine *cosine, const double *slope, const double *ends,
                      hg_solution *solution);

#endif
