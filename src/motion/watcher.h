/* The watches of a step, and what they find. */
#ifndef HG_MOTION_WATCHER_H
#define HG_MOTION_WATCHER_H

#include "motion/pole.h"

#include <math.h>

typedef struct hg_watch {
    int surface;
    hg_side exit;        /* the side to go to at its root */
    bool climbs;         /* that root is the next knot of its row */
    double start;        /* c[0] before rounding was forgiven */
    hg_operand series;   /* the rounding of its offset limits the resolution */
    double c[HG_STRIDE]; /* over the whole step: s from 0 to 1 */
} hg_watch;

typedef struct {
    hg_phase *phase;
    hg_geometry *geometry;
    const hg_taylor *taylor;
    hg_pole *poles; /* by surface */
    hg_watch *watches;
    int count;
} hg_watcher;

/* A watch that fails at once. */
typedef struct {
    int surface; /* -1 for none */
    int order;   /* of the first term that is wrong; for a reaction, that of the surface */
    hg_side exit;
    double term; /* over the size of the series */
    bool climbs;
} hg_violation;

#define HG_NO_VIOLATION ((hg_violation){-1, 0, HG_ABOVE, 0.0, false})

/* A surface that keeps changing sides at one instant is balanced within rounding. */
enum { HG_INDECISIVE_VISITS = 4 };

/* The terms c of scale * row + offset, over the whole step. */
static inline void hg_step_terms(const hg_taylor *taylor, hg_operand series, double *c) {
    const double *const row = hg_series(taylor, series.row);
    double power = series.scale;
    for (int k = 0; k <= HG_DEGREE; k++) {
        c[k] = power * row[k];
        power *= taylor->reach;
    }
    c[0] += series.offset;
}

static inline double hg_terms_size(const double *c) {
    double sum = 0.0;
    for (int k = 0; k <= HG_DEGREE; k++) {
        sum += fabs(c[k]);
    }
    return sum;
}

#endif
