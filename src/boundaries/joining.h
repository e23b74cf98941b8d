/* Making whole curves of the tracks that end at corners. */
#ifndef HG_BOUNDARIES_JOINING_H
#define HG_BOUNDARIES_JOINING_H

#include "boundaries/findings.h"

/* Joins those of one kind that end at one place, the straightest first, and empties one of each
 * pair. An end that stopped short of a sharper landmark is put on that. */
void hg_join_tracks(hg_findings *found);

#endif
