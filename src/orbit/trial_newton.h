/* Newton's method for many trials at once, to about four digits. */
#ifndef HG_ORBIT_TRIAL_NEWTON_H
#define HG_ORBIT_TRIAL_NEWTON_H

#include "orbit/trials.h"

typedef struct hg_trial_newton hg_trial_newton;

/* In scratch memory, for about so many at a time, of orbit sets that have shooters like this. */
hg_trial_newton *hg_trial_newton_new(const hg_shooter *shooter, hg_means means, size_t most);

/* Sets found, and then the state and the period. */
void hg_solve_trials(hg_trial_newton *newton, hg_trial *trials, size_t count);

#endif
