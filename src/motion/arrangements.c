#include "motion/arrangements.h"

#include "motion/grip.h"

#include <math.h>
#include <stdint.h>

enum { MOST_ARRANGEMENTS = 1024, MOST_IN_PLANES = 64 };

/* Held, open, and for a line at rest slipping to either side. */
static int choices_at(hg_geometry *geometry, int surface) {
    const hg_friction *const friction = geometry->phase->model->kinds[surface].friction;
    const bool undecided =
        friction != NULL && friction->directions == 1 &&
        fabs(hg_slip_speed(geometry, friction)) <= hg_slip_noise(geometry, friction);
    return undecided ? 4 : 2;
}

static void choose(hg_geometry *geometry, int surface, int choice) {
    hg_phase *const phase = geometry->phase;
    const hg_friction *const friction = phase->model->kinds[surface].friction;
    phase->notes[surface].pinned = 2;
    phase->notes[surface].visits = 1;
    hg_set_side(phase, surface, choice == 1 ? HG_ABOVE : HG_SLIDING);
    if (friction == NULL) {
        return;
    }
    phase->notes[friction->surface].visits = 0;
    if (choice < 2) {
        hg_engage(geometry, friction);
    } else {
        hg_set_grip(phase, friction, HG_GRIP_SLIPPING, choice == 2 ? HG_ABOVE : HG_BELOW);
    }
}

bool hg_arrange_contacts(hg_geometry *geometry, int number) {
    const hg_phase *const phase = geometry->phase;
    const int first = hg_first_barrier(phase->model);
    const int end = first + phase->model->barrier_count;
    int total = 1;
    int most = 0;
    for (int k = first; k < end; k++) {
        if (hg_is_touched(phase, k)) {
            total *= total <= MOST_ARRANGEMENTS ? choices_at(geometry, k) : 1;
            const hg_friction *const friction = phase->model->kinds[k].friction;
            most = friction == NULL || most == MOST_IN_PLANES
                       ? most
                       : (friction->directions == 2 ? MOST_IN_PLANES : MOST_ARRANGEMENTS);
        }
    }
    if (number >= total || number >= most) {
        return false;
    }
    uint64_t rest = (uint64_t)number;
    for (int k = first; k < end; k++) {
        if (hg_is_touched(phase, k)) {
            const uint64_t choices = (uint64_t)choices_at(geometry, k);
            const bool drawn = total > most;
            choose(geometry, k, (int)((drawn ? rest >> 33U : rest) % choices));
            rest = drawn ? rest * UINT64_C(6364136223846793005) + 1U : rest / choices;
        }
    }
    return true;
}
