/* Subscripts as lists of places, for reading and for writing. */
#ifndef HG_TRANSLATE_SUBSCRIPTS_H
#define HG_TRANSLATE_SUBSCRIPTS_H

#include "translate/reading.h"

typedef struct {
    int *places; /* from 0; NULL for a colon */
    int count;
    int reach;  /* 1 more than the largest */
    int extent; /* of the array along this subscript */
    hg_shape shape;
} hg_subscript;

typedef struct {
    hg_subscript along[HG_MAX_RANK];
    int count;
} hg_selection;

/* The length of an array along one of its subscripts; the last spans all further dimensions. */
int hg_extent(const hg_array *array, int position, bool is_last);

/* Of plain subscripts, of which there is at least one. */
hg_selection hg_select(hg_reading *reading, const hg_array *array, hg_list subscripts);

/* The place in the array of each selected element, in their order. */
int *hg_selected_places(hg_reading *reading, const hg_selection *selection, int *count);

/* The shape of what is selected. */
hg_shape hg_selected_shape(const hg_array *array, const hg_selection *selection);

#endif
