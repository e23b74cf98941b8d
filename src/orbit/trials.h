/* The many rough runs of a search, side by side on the lanes.
 *
 * A trial is a state on its way to an orbit. What becomes of it depends on nothing but itself and
 * the orbits that were known before the batch, so neither on the threads nor on the lanes. */
#ifndef HG_ORBIT_TRIALS_H
#define HG_ORBIT_TRIALS_H

#include "orbit/search.h"
#include "pool/run_pool.h"

typedef struct {
    hg_orbit_set *set;
    const hg_region *region;
    double *state; /* at t = 0; of a free motion, at a maximum of its first entry */
    int cycles;
    double period; /* of the orbit that is sought */
    bool turns;    /* it may return but for those */
    bool must_turn;
    bool found; /* an orbit that is not known, through the state */
} hg_trial;

/* How a search may use the machine. */
typedef struct {
    int threads; /* at most; 0 for all cores */
    int lanes;   /* at most; 0 to choose, 1 for none */
} hg_means;

/* In scratch memory: rough flows like those of this shooter, for so many runs at a time. */
hg_run_pool *hg_trial_pool_new(const hg_shooter *shooter, hg_means means, hg_run_hooks hooks,
                               size_t most);

/* Abandons the work if it is interrupted. */
void hg_run_trials(hg_context *context, hg_run_pool *pool, size_t count);

/* Starts the member's flow for a trial, up to the end and for at most so many steps. Moves the
 * state onto any barrier that it has crossed. */
hg_status hg_launch_trial(const hg_run_pool *pool, const hg_trial *trial, hg_member *member,
                          double t, double *state, size_t most_steps);

/* Those but for which it may return. */
hg_shifts hg_trial_shifts(const hg_trial *trial);

/* Writes the size of a motion through this state, from its distance to the region's centre. */
void hg_trial_scales(const hg_trial *trial, const double *state, double *scales);

/* Whether the first entry, which was rising or not, has just passed a maximum. */
bool hg_passes_maximum(const hg_model *model, const hg_flow *flow, bool *rising);

/* The scaled distance of a state from the nearest return of an orbit, in the scales given. */
double hg_trial_distance(const hg_orbit *orbit, const double *state, const double *scales);

/* Whether Newton's method would converge from the state on an orbit of the trial's set. */
bool hg_is_known_trial(const hg_trial *trial, const double *state, const double *scales);

#endif
