#include "orbit/laps.h"
#include "numerics/polynomial.h"

#include <math.h>

enum { MOST_LAPS = 64, SAMPLES_PER_STEP = 8 };

/* Of the swing. A true doubling leaves less only within about its square of the flip. */
static const double BACK = 1e-6;
static const double ROUGHLY_BACK = 1e-4;

static double entry_at(const hg_flow *flow, int entry, double s) {
    return hg_polynomial_value(&flow->series[entry * flow->stride], flow->degree, s);
}

int hg_count_laps(hg_shooter *shooter, hg_point *point) {
    hg_flow *const flow = shooter->plain;
    const double period = hg_shooter_span(shooter, point->z);
    const double room = shooter->tolerance > 0.0 ? ROUGHLY_BACK : BACK;
    double *const state = shooter->curve.work;
    bool fine = hg_shooter_launch(shooter, flow, point->z) == HG_OK;
    const double start = flow->t;
    for (int laps = MOST_LAPS; laps > 1 && fine; laps--) {
        const double t = start + period / laps;
        while (fine && flow->t < t) {
            fine = hg_flow_step(flow, start + period) == HG_OK;
        }
        for (int i = 0; i < shooter->curve.states; i++) {
            state[i] = entry_at(flow, i, (t - flow->step_start) / flow->step_length);
        }
        if (fine && hg_shifted_distance(&shooter->shifts, state, point->z, point->scales) < room) {
            return laps;
        }
    }
    return 1;
}

static int count_turns(const hg_shooter *shooter) {
    double fewest = MOST_LAPS;
    for (int k = shooter->shifts.slides; k < shooter->shifts.count; k++) {
        const double turns = fabs(shooter->shot.amounts[k]);
        fewest = turns > 0.0 ? fmin(fewest, turns) : fewest;
    }
    return (int)fewest;
}

int hg_count_swings(hg_shooter *shooter, hg_point *point) {
    hg_flow *const flow = shooter->plain;
    if (shooter->shot.turns) {
        return count_turns(shooter);
    }
    const hg_shot *const shot = &shooter->shot;
    const double middle = 0.5 * (shot->highest[0] + shot->lowest[0]) - shot->offset[0] -
                          shot->drift[0] * shot->lead / hg_shooter_span(shooter, point->z);
    bool fine = hg_shooter_launch(shooter, flow, point->z) == HG_OK;
    const double end = flow->t + hg_shooter_span(shooter, point->z);
    bool above = flow->state[0] > middle;
    int crossings = 0;
    while (fine && flow->t < end) {
        fine = hg_flow_step(flow, end) == HG_OK;
        double series[HG_MAX_DEGREE + 1];
        hg_shooter_periodic_part(shooter, point->z, 0, series);
        for (int k = 0; k <= SAMPLES_PER_STEP; k++) {
            const bool now =
                hg_polynomial_value(series, flow->degree, (double)k / SAMPLES_PER_STEP) > middle;
            crossings += now != above;
            above = now;
        }
    }
    const int swings = shooter->centre != NULL ? crossings : (crossings + 1) / 2;
    return swings > 1 ? swings : 1;
}
