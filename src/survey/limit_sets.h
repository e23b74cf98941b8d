/* The sets on which runs have been seen to end, and the regions in which they capture others. */
#ifndef HG_SURVEY_LIMIT_SETS_H
#define HG_SURVEY_LIMIT_SETS_H

#include "base/context.h"
#include "survey/recurrence.h"

enum { HG_MAX_LIMIT_SETS = 256, HG_CELLS = 64 };

typedef enum {
    HG_ISOLATED,  /* periodic, or an equilibrium: it captures in a ball about its first point */
    HG_SADDLE,    /* the same, but reached only from its stable manifold */
    HG_CONTINUUM, /* of such motions, as friction leaves: a box holds those that have been seen */
    HG_WANDERING  /* chaotic or quasi-periodic: it captures a run that stays in its cells */
} hg_limit_kind;

typedef struct {
    hg_limit_kind kind;
    int period;
    double *points; /* in kept memory */
    size_t point_count;
    hg_metric metric;
    double radius;
    double *low; /* the box */
    double *high;
    int axes[2];          /* the entries along which the cells divide it */
    unsigned char *cells; /* HG_CELLS squared */
    size_t starts;        /* that have reached it */
    double *drift;        /* in its period; NaN if it has none */
    double duration;      /* of that */
} hg_limit_set;

typedef struct {
    int size; /* of a state */
    hg_shifts shifts;
    hg_limit_set sets[HG_MAX_LIMIT_SETS];
    int count;
} hg_limit_sets;

/* Copies the points and the scales into a new set, whose box is the first point. Abandons the work
 * if there are too many. */
hg_limit_set *hg_add_limit_set(hg_context *context, hg_limit_sets *limit_sets, const double *points,
                               size_t count, const double *scales);

void hg_widen_box(const hg_limit_set *set, const double *state);

/* The point of the box that is nearest to a state. */
void hg_nearest_in_box(const hg_limit_set *set, const double *state, double *nearest);

/* Makes it a wandering set. False if its points drift: the early ones are not where the late are.
 */
bool hg_map_cells(hg_context *context, hg_limit_set *set);

/* How long a run has been in the cells of one set. */
typedef struct {
    int set;
    int length;
} hg_streak;

/* The set, counted from 1, that captures a run at this return; or 0. settled says that the run
 * repeats itself. */
int hg_capture(const hg_limit_sets *limit_sets, const double *state, bool settled,
               hg_streak *streak);

#endif
