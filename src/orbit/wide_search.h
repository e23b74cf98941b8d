/* A search from many starts at once.
 *
 * Their transients go in stretches of growing length. After each, Newton's method is tried from the
 * nearest returns. Both ride the lanes, and only what they find anew is refined by a shooter. */
#ifndef HG_ORBIT_WIDE_SEARCH_H
#define HG_ORBIT_WIDE_SEARCH_H

#include "orbit/trials.h"

typedef struct {
    hg_orbit_set *set; /* that its orbits join */
    const hg_region *region;
    const double *state;
} hg_search_start;

typedef struct hg_wide_search hg_wide_search;

/* In scratch memory, for about so many starts at a time, whose sets have shooters like this. */
hg_wide_search *hg_wide_search_new(const hg_shooter *shooter, hg_means means, size_t most);

/* Whether its transients have returns that the lanes can mark. Not so for a clock that resets, nor
 * for a free orbit with a drift: then the starts go one after the other. */
bool hg_can_search_widely(const hg_shooter *shooter, const hg_wishes *wishes);

/* As hg_search_from, for each of the starts. */
void hg_search_from_all(hg_wide_search *search, const hg_wishes *wishes,
                        const hg_search_start *starts, size_t count);

#endif
