/* What went wrong in a sweep, gathered in a form that does not depend on the order of the points.
 */
#ifndef HG_POOL_TALLY_H
#define HG_POOL_TALLY_H

#include "base/context.h"
#include "hgosc/sweep.h"

/* The points with one kind of trouble, and the first of them. */
typedef struct {
    size_t count;
    hg_sweep_reason first;
} hg_trouble;

typedef enum {
    HG_FAILED,
    HG_UNCONVERGED,
    HG_DOUBTFUL, /* any other warning, above all an error of more than 2 % */
    HG_REFUSED   /* failed for what was asked; if all points are, the call fails */
} hg_trouble_kind;

typedef struct {
    size_t points;
    const char *noun;    /* for a point */
    const char *failure; /* what is said of those that failed */
    hg_trouble troubles[HG_REFUSED];
    size_t refused;
    hg_sweep_reason *reasons; /* of the first failures, in order */
    size_t reason_count;
    size_t reason_room;
} hg_tally;

hg_tally *hg_tally_new(hg_context *context, size_t points, const char *noun);

/* Any thread may call it. */
void hg_tally_add(hg_tally *tally, hg_trouble_kind kind, size_t point, hg_status status,
                  const char *message);

/* Gives the one warning or error of the sweep. */
hg_status hg_tally_report(hg_context *context, const hg_tally *tally);

#endif
