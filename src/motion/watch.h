/* Finding events. A watch is a series that stays positive for as long as a surface has the right
 * side: it says whether the sides can hold at the start of a step, and where one stops holding. */
#ifndef HG_MOTION_WATCH_H
#define HG_MOTION_WATCH_H

#include "motion/watcher.h"

hg_watcher hg_watcher_new(hg_geometry *geometry, const hg_taylor *taylor);

/* Builds the watches, and returns the most urgent violation. changed says whether the state or a
 * side has changed at this instant. */
hg_violation hg_build_watches(hg_watcher *watcher, bool changed);

/* The side to which the motion leaves a surface; HG_ON_SURFACE if only by rounding. */
hg_side hg_departure(hg_watcher *watcher, int surface);

/* The first root of any watch up to *s, which is lowered to it; NULL if there is none. */
const hg_watch *hg_first_event(const hg_watcher *watcher, double *s);

/* That root, with the rounding put back that was forgiven at the start: it would else add up from
 * event to event. */
double hg_polished_root(const hg_watch *first, double s);

/* Notes the surfaces that are reached at the root of the first watch, before it was polished. */
void hg_note_arrivals(const hg_watcher *watcher, const hg_watch *first, double s);

#endif
