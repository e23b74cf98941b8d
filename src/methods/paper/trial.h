/* The trial solution x0 + c u of first-order HG, with tau = omega t. */
#ifndef HG_METHODS_PAPER_TRIAL_H
#define HG_METHODS_PAPER_TRIAL_H

#include "galerkin/cosine.h"

typedef struct {
    const hg_cosine *cosine;
    double secular[2]; /* the parts of N(x0) in cos(tau) and sin(tau) */
    double scale;      /* f is the rest of N(x0) times this; 0 if there is no rest */
    double *f;
    double *u; /* u'' + u = f */
    double *slope;
    struct hg_trial_series *series; /* by segment */

    double omega; /* the two unknowns */
    double c;
} hg_trial;

/* Scales f, u and its slope so that u is as large as the swing. Then c is near 1 in any units. */
void hg_trial_scale(hg_trial *trial);

/* The paper's h1, which is c without that scale. linear is the cosine's on entry, and then the L to
 * which h1 refers. */
double hg_trial_h1(const hg_trial *trial, bool has_linear_part, hg_linear_part *linear);

/* The functions of tau, and the trial solution's states, at some points of one segment. */
typedef struct {
    int count;
    const double *tau;
    double cosine[HG_BATCH];
    double sine[HG_BATCH];
    double u[HG_BATCH];
    double slope[HG_BATCH];
    double f[HG_BATCH];
    hg_state_batch states;
} hg_trial_samples;

/* Prepares for sampling between the nodes. In scratch memory. */
void hg_trial_fit(hg_trial *trial);

/* At HG_BATCH points, which are the nodes if tau is NULL; and at one point. */
void hg_trial_sample(const hg_trial *trial, int segment, const double *tau, hg_trial_samples *at);
void hg_trial_point(const hg_trial *trial, int segment, const double *tau, hg_trial_samples *at);

#endif
