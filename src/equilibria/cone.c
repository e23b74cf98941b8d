#include "equilibria/cone.h"

#include "motion/flow.h"
#include "numerics/vectors.h"
#include "orbit/equations.h"

#include <float.h>
#include <math.h>

enum { MAX_LEGS = 200, MAX_STEPS = 2000 };

static const double LEAST_SIZE = 1e-6; /* of the lengths */
static const double WIDEST = 100.0;    /* the factor by which a leg may grow or shrink */
static const double LONGEST = 200.0;   /* times the typical time */
static const double SETTLED = 1e-12;   /* of the typical rate */

typedef struct {
    const hg_statics *statics;
    const double *equilibrium;
    double *direction;
    hg_flow *flow;
    hg_equations equations;
    double *start;
    hg_flow_event section; /* the first event of all; its surface is -1 before that */
} runner;

static bool has_returned(runner *r) {
    bool returned = false;
    for (int e = 0; e < r->flow->event_count && !returned; e++) {
        const hg_flow_event event = r->flow->events[e];
        r->section = r->section.surface < 0 ? event : r->section;
        returned = event.surface == r->section.surface && event.kind == r->section.kind &&
                   event.heading == r->section.heading;
    }
    return returned;
}

/* Runs to the next return, or as far as is safe. Writes the logarithm of the growth. */
static bool run_leg(runner *r, double size, double *gain, bool *returned) {
    const int m = r->statics->curve.states;
    const double *const lengths = r->statics->scales.lengths;
    for (int i = 0; i < m; i++) {
        r->start[i] = r->equilibrium[i] + size * lengths[i] * r->direction[i];
    }
    hg_equations_admit(&r->equations, 0.0, r->start);
    if (hg_flow_start(r->flow, 0.0, r->start) != HG_OK) {
        return false;
    }
    const double end = LONGEST / r->statics->rate;
    double ratio = 1.0;
    *returned = false;
    for (int steps = 0; !*returned && steps < MAX_STEPS && r->flow->t < end && ratio < WIDEST &&
                        ratio * WIDEST > 1.0;
         steps++) {
        if (hg_flow_step(r->flow, end) != HG_OK) {
            return false;
        }
        *returned = has_returned(r) && r->flow->t > DBL_EPSILON * 1e6 * end;
        ratio = hg_scaled_distance(m, r->flow->state, r->equilibrium, lengths) / size;
    }
    for (int i = 0; i < m && ratio > 0.0; i++) {
        r->direction[i] = (r->flow->state[i] - r->equilibrium[i]) / (lengths[i] * size * ratio);
    }
    *gain = log(ratio);
    return true;
}

/* The last leg once they agree, or else the mean of the later half. */
static hg_small_motion settle(runner *r, double size, double noise) {
    hg_small_motion last = {NAN, NAN};
    double gains = 0.0;
    double time = 0.0;
    int returns = 0;
    for (int leg = 0; leg < MAX_LEGS; leg++) {
        double gain = 0.0;
        bool returned = false;
        if (!run_leg(r, size, &gain, &returned)) {
            return (hg_small_motion){NAN, NAN};
        }
        const hg_small_motion now = {gain / r->flow->t, returned ? 2.0 * HG_PI / r->flow->t : 0.0};
        if (isinf(gain) || fabs(now.growth - last.growth) <= noise * r->statics->rate) {
            return now;
        }
        last = now;
        if (2 * leg >= MAX_LEGS) {
            gains += gain;
            time += r->flow->t;
            returns += returned;
        }
    }
    return (hg_small_motion){gains / time, 2.0 * HG_PI * returns / time};
}

/* What is not homogeneous falls with the size, and two sizes remove its first order. */
hg_small_motion hg_follow_cone(const hg_statics *statics, const double *equilibrium,
                               double *direction) {
    hg_context *const context = statics->curve.context;
    const hg_model *const model = statics->axis.model;
    const int m = model->state_count;
    const hg_mark mark = hg_scratch_mark(context);
    const int warnings = hg_warning_count(context);
    runner r = {.statics = statics,
                .equilibrium = equilibrium,
                .direction = direction,
                .flow = hg_flow_new(context, model, statics->parameters,
                                    &(hg_flow_options){.periods = true}),
                .equations = hg_equations_new(context, model, statics->parameters),
                .start = HG_SCRATCH(context, double, m),
                .section = {.surface = -1}};
    const double rounding =
        DBL_EPSILON * sqrt(hg_scaled_dot(m, equilibrium, equilibrium, statics->scales.lengths));
    const double size = fmax(LEAST_SIZE, cbrt(rounding));
    for (int i = 0; i < m; i++) {
        direction[i] = cos(1.0 + i * i) / sqrt(m);
    }
    const double noise = SETTLED + rounding / size;
    const hg_small_motion outer = settle(&r, 2.0 * size, noise);
    hg_small_motion cone = settle(&r, size, noise);
    if (isfinite(cone.growth + outer.growth)) {
        cone = (hg_small_motion){2.0 * cone.growth - outer.growth,
                                 fmax(2.0 * cone.omega - outer.omega, 0.0)};
    }
    hg_drop_warnings(context, warnings);
    hg_release(context, mark);
    return cone;
}
