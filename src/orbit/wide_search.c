#include "orbit/wide_search.h"

#include "orbit/trial_newton.h"
#include "orbit/trial_transients.h"

#include <math.h>
#include <string.h>

enum { FIRST_STRETCH = 5, FREE_LAGS = 12, FREE_RETURNS = 48 };

static const double SAME_PERIOD = 1e-2; /* in radians */

struct hg_wide_search {
    hg_context *context;
    hg_trial_transients *transients; /* both NULL if the starts go one after the other */
    hg_trial_newton *newton;
    bool forced;
    int states;
};

typedef struct {
    const hg_wide_search *search;
    hg_trial *trials; /* each with room for a state */
    size_t count;
} batch;

static bool has_returns(const hg_shooter *shooter) {
    return shooter->type == HG_FORCED ? !shooter->model->timed_resets : shooter->shifts.slides == 0;
}

bool hg_can_search_widely(const hg_shooter *shooter, const hg_wishes *wishes) {
    return has_returns(shooter) &&
           (shooter->type == HG_FORCED || shooter->shifts.count == 0 || !wishes->rotations);
}

hg_wide_search *hg_wide_search_new(const hg_shooter *shooter, hg_means means, size_t most) {
    hg_wide_search *const search = HG_SCRATCH(shooter->curve.context, hg_wide_search, 1);
    *search = (hg_wide_search){.context = shooter->curve.context,
                               .forced = shooter->type == HG_FORCED,
                               .states = shooter->curve.states};
    if (has_returns(shooter)) {
        search->transients = hg_trial_transients_new(shooter, means, most);
        search->newton = hg_trial_newton_new(shooter, means, most);
    }
    return search;
}

static void add_trial(batch *b, hg_trial trial, const double *state, int cycles, double period) {
    trial.state =
        memcpy(b->trials[b->count].state, state, (size_t)b->search->states * sizeof *state);
    trial.cycles = cycles;
    trial.period = period;
    b->trials[b->count++] = trial;
}

static bool is_new(const hg_trial *trial) {
    double *const scales = trial->set->shooter->curve.work;
    hg_trial_scales(trial, trial->state, scales);
    return !hg_is_known_trial(trial, trial->state, scales);
}

/* In their order, so that the set does not depend on which run ended first. */
static void solve_batch(batch *b) {
    hg_solve_trials(b->search->newton, b->trials, b->count);
    for (size_t k = 0; k < b->count; k++) {
        const hg_trial *const trial = &b->trials[k];
        if (trial->found && is_new(trial)) {
            hg_shooter_set_rough(trial->set->shooter, true);
            const hg_orbit *const orbit =
                hg_orbit_set_try(trial->set, trial->state, trial->cycles,
                                 b->search->forced ? NAN : 2.0 * HG_PI / trial->period);
            hg_shooter_set_rough(trial->set->shooter, false);
            if (orbit != NULL && !b->search->forced &&
                fabs(orbit->omega * trial->period - 2.0 * HG_PI) < SAME_PERIOD) {
                /* At a reset its start may lie on the other side. */
                memcpy(orbit->mark, trial->state, (size_t)b->search->states * sizeof(double));
            }
        }
    }
    b->count = 0;
}

static void add_direct_trials(batch *b, const hg_wishes *wishes, hg_trial start) {
    const hg_shifts *const shifts = &start.set->shooter->shifts;
    const int rotations = start.turns && shifts->count > shifts->slides ? 1 : 0;
    for (int k = 1; k <= HG_MAX_CYCLES; k++) {
        for (int turns = 0; (wishes->direct & hg_cycles_bit(k)) && turns <= rotations; turns++) {
            start.turns = start.must_turn = turns;
            add_trial(b, start, start.state, k, k * start.period);
        }
    }
}

/* A free motion has no period to try from its start, so its first returns need not be near. */
static void add_near_returns(batch *b, const hg_wishes *wishes, const hg_transient_trial *t,
                             bool first) {
    const bool forced = b->search->forced;
    for (int lag = 1; lag <= t->longest; lag++) {
        const hg_near_return *const near = &t->nearest[lag];
        if (near->distance < (first && !forced ? INFINITY : HG_NEAR_RETURN) &&
            (lag == 1 || !forced || (wishes->sought & hg_cycles_bit(lag)))) {
            add_trial(b, t->trial, near->state, forced ? lag : 1,
                      forced ? lag * t->trial.period : near->period);
        }
    }
}

static hg_transient_trial new_transient(const hg_wide_search *search, const hg_wishes *wishes,
                                        const hg_search_start *start, int longest) {
    hg_shooter *const shooter = start->set->shooter;
    double *const z = start->set->point.z;
    hg_orbit_set_place(start->set, start->state, 1, NAN);
    (void)hg_fire_overdue_resets(search->context, shooter->model, shooter->parameters, z);
    const hg_trial trial = {.set = start->set,
                            .region = start->region,
                            .state = z,
                            .period = search->forced ? hg_shooter_span(shooter, z) : 0.0,
                            .turns = wishes->rotations};
    return hg_transient_trial_new(trial, longest);
}

static size_t drop_ended(hg_transient_trial *transients, size_t count) {
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        if (!transients[k].ended &&
            (transients[k].count == 0 || !hg_is_captured(&transients[k].trial))) {
            transients[kept++] = transients[k];
        }
    }
    return kept;
}

static void search_together(const hg_wide_search *search, const hg_wishes *wishes,
                            const hg_search_start *starts, size_t count) {
    hg_context *const context = search->context;
    int longest = search->forced || search->states <= 2 ? 1 : FREE_LAGS;
    for (int k = 1; k <= HG_MAX_CYCLES && search->forced; k++) {
        longest = (wishes->sought | wishes->direct) & hg_cycles_bit(k) ? k : longest;
    }
    const size_t room = 2 * count * (size_t)longest;
    batch b = {search, HG_SCRATCH(context, hg_trial, room), 0};
    for (size_t k = 0; k < room; k++) {
        b.trials[k].state = HG_SCRATCH(context, double, search->states);
    }
    hg_transient_trial *const transients = HG_SCRATCH(context, hg_transient_trial, count);
    for (size_t k = 0; k < count; k++) {
        transients[k] = new_transient(search, wishes, &starts[k], longest);
        if (search->forced) {
            add_direct_trials(&b, wishes, transients[k].trial);
        }
    }
    solve_batch(&b);
    const int last = search->forced ? wishes->periods : FREE_RETURNS;
    for (int done = 0; done < last && count > 0; count = drop_ended(transients, count)) {
        const bool first = done == 0;
        done = first ? longest + (search->forced ? FIRST_STRETCH : 1)
                     : (int)fmin(2.5 * done + 2, last);
        hg_follow_trials(search->transients, transients, count, done);
        for (size_t k = 0; k < count; k++) {
            if (!transients[k].ended || (first && !search->forced)) {
                add_near_returns(&b, wishes, &transients[k], first);
            }
        }
        solve_batch(&b);
    }
}

void hg_search_from_all(hg_wide_search *search, const hg_wishes *wishes,
                        const hg_search_start *starts, size_t count) {
    const bool together = count > 0 && hg_can_search_widely(starts->set->shooter, wishes);
    if (together) {
        search_together(search, wishes, starts, count);
    }
    for (size_t k = 0; k < count && !together; k++) {
        hg_search_from(starts[k].set, wishes, starts[k].state);
    }
}
