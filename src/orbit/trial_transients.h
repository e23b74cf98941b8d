/* The transients of a search, many at once, and their near returns.
 *
 * A forced one returns once in each period of the forcing, and a free one at each maximum of its
 * first entry. */
#ifndef HG_ORBIT_TRIAL_TRANSIENTS_H
#define HG_ORBIT_TRIAL_TRANSIENTS_H

#include "orbit/trials.h"

/* The nearest return after some number of returns, in the last stretch. */
typedef struct {
    double distance; /* scaled; infinite if there was none */
    double period;
    double *state;
} hg_near_return;

typedef struct {
    hg_trial trial;          /* with the last return, and the forcing's period */
    int longest;             /* lag */
    int count;               /* of the returns so far */
    size_t steps;            /* that one may take */
    bool ended;              /* it has failed, come to rest, or been captured by a known orbit */
    double *ring;            /* of the last returns, each followed by its time */
    hg_near_return *nearest; /* by lag, from 1 */
} hg_transient_trial;

typedef struct hg_trial_transients hg_trial_transients;

/* Both in scratch memory. The second copies the state of the trial. */
hg_trial_transients *hg_trial_transients_new(const hg_shooter *shooter, hg_means means,
                                             size_t most);
hg_transient_trial hg_transient_trial_new(hg_trial trial, int longest);

/* Whether a known stable orbit will draw the last return in. */
bool hg_is_captured(const hg_trial *trial);

/* Follows each until it has so many returns, or ends. */
void hg_follow_trials(hg_trial_transients *transients, hg_transient_trial *trials, size_t count,
                      int returns);

#endif
