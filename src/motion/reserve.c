/* Least squares whose weights grow with the use of each limit tend to the share with the least
 * largest use. At the limit of the whole, each force then lies along the slip that is to come. */
#include "motion/reserve.h"

#include "motion/grip.h"

#include <math.h>

enum { MAX_ROUNDS = 400 };

static const double LEAST_WEIGHT = 1e-4; /* sharing.c needs its pivots */
static const double SPARE = 1e-10;       /* of a limit: less is no reserve */
static const double AT_LIMIT = 1e-3;
static const double SETTLED = 1e-3; /* of the reserve: a smaller gain ends the rounds */

/* The force of a stuck contact over its limit. Aims it along that force. */
static double use_of(const hg_taylor *taylor, int f) {
    const hg_model *const model = taylor->phase->model;
    const hg_friction *const friction = &model->frictions[f];
    hg_grip *const grip = &taylor->phase->grips[f];
    if (grip->mode != HG_GRIP_STUCK) {
        return 0.0;
    }
    const int row = hg_row_reaction(model) + friction->surface + 1;
    const double force[2] = {hg_series(taylor, row)[0],
                             friction->directions == 2 ? hg_series(taylor, row + 1)[0] : 0.0};
    const double size = hypot(force[0], force[1]);
    for (int i = 0; i < 2 && size > 0.0; i++) {
        grip->heading[i] = force[i] / size;
    }
    return size > 0.0 ? size / hg_reaction_level(taylor, friction->surface + 1) : 0.0;
}

static double largest_use(const hg_taylor *taylor) {
    double largest = 0.0;
    for (int f = 0; f < taylor->phase->model->friction_count; f++) {
        largest = fmax(largest, use_of(taylor, f));
    }
    return largest;
}

static void reweigh(const hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    double heaviest = 0.0;
    for (int f = 0; f < phase->model->friction_count; f++) {
        phase->grips[f].weight *= use_of(taylor, f);
        heaviest = fmax(heaviest, phase->grips[f].weight);
    }
    for (int f = 0; f < phase->model->friction_count; f++) {
        phase->grips[f].weight = fmax(phase->grips[f].weight / heaviest, LEAST_WEIGHT);
    }
}

bool hg_use_reserve(hg_taylor *taylor) {
    hg_phase *const phase = taylor->phase;
    double use = largest_use(taylor);
    double gain = INFINITY;
    for (int round = 0; round < MAX_ROUNDS && use > 0.0 && isfinite(use) &&
                        gain > SETTLED * fmax(fabs(1.0 - use), SPARE);
         round++) {
        reweigh(taylor);
        if (!hg_solve_term(taylor, 0)) {
            return false;
        }
        const double before = use;
        use = largest_use(taylor);
        gain = fabs(before - use);
        hg_poll(phase->context);
    }
    bool changed = use > 0.0 && use < 1.0 - SPARE;
    for (int f = 0; f < phase->model->friction_count && use >= 1.0 - SPARE; f++) {
        if (phase->model->frictions[f].directions == 2 && use_of(taylor, f) > 1.0 - AT_LIMIT) {
            hg_set_grip(phase, &phase->model->frictions[f], HG_GRIP_STARTING, HG_ABOVE);
            changed = true;
        }
    }
    return changed;
}
