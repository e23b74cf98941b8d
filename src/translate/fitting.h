/* The tables that stand for other functions of one number, built where the motion goes. */
#ifndef HG_TRANSLATE_FITTING_H
#define HG_TRANSLATE_FITTING_H

#include "translate/translate.h"

/* Makes the tables hold their arguments at some points [t y], and tells whether any has grown.
 * stuck becomes the words for one that cannot hold that of the first point, or NULL. */
bool hg_grow_tables(hg_reading *reading, const hg_translation *translation, const double *points,
                    int count, const char **stuck);

#endif
