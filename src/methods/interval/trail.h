/* The rough start of an orbit: a march to four digits, cut into cycles. It only tells the sequence
 * of events, and about when and where they happen. */
#ifndef HG_METHODS_INTERVAL_TRAIL_H
#define HG_METHODS_INTERVAL_TRAIL_H

#include "methods/interval/march.h"
#include "model/shifts.h"

typedef struct {
    hg_march *march;
    hg_interval **windows; /* records of the present cycle, and then of the window after it */
    int count;
    int room;
    bool ahead;       /* that one has been marched already */
    hg_shifts shifts; /* by which a cycle may drift; none at first */
    double *ranges;   /* of each entry but for those, as last measured */
} hg_trail;

/* A state with its time, and the regime that it has been taken from, if any. */
typedef struct {
    double *z;
    hg_regime regime;
    bool marched;
} hg_trail_point;

/* Both in scratch memory. period is 0 for a free motion. */
hg_trail hg_trail_new(hg_frame *frame, hg_field *field, double period);
hg_trail_point hg_trail_point_new(const hg_trail *trail);

/* The start of an interval. */
void hg_take_point(hg_trail_point *point, const hg_interval *piece);

/* From the point, but at time t. */
hg_status hg_trail_start(hg_trail *trail, double t, const hg_trail_point *point);

/* Forgets the present cycle. */
void hg_trail_clear(hg_trail *trail);

/* Each adds to the cycle: a span of time, or all until the first entry of the state stops moving
 * towards this side (HG_ON_SURFACE for either). */
hg_status hg_trail_span(hg_trail *trail, double span);
hg_status hg_trail_turn(hg_trail *trail, hg_side side);

/* For a free motion with a drift, which need never turn: marches so many windows, and keeps of them
 * the first near return to a point between events, or to the start. Without one, *found is false
 * and the cycle ends in the last window. */
hg_status hg_trail_return(hg_trail *trail, int windows, bool to_start, bool *found);

/* Where the cycle ends. */
void hg_trail_end(const hg_trail *trail, hg_trail_point *point);

/* How far that is from where it began, but for a shift, over the range of each entry; and the
 * range of the first. */
double hg_trail_gap(const hg_trail *trail, double *range);

/* Makes the intervals of an empty row from the cycle. */
void hg_trail_lay(const hg_trail *trail, hg_row *row);

#endif
