/* Sparse vectors, one after the other: the directions in which forces act. */
#ifndef HG_STRUCTURE_DIRECTIONS_H
#define HG_STRUCTURE_DIRECTIONS_H

#include "base/context.h"

/* Start with zeros. Vector k has the entries from starts[k] up to starts[k + 1], none of them zero.
 * The lists are kept memory. */
typedef struct {
    int count;
    int *starts;
    int *rows;
    double *values;
} hg_directions;

/* Appends a full vector of this size, without the entries that are at most least. */
void hg_directions_append(hg_context *context, hg_directions *list, const double *vector, int size,
                          double least);

/* The product of direction k with a vector. */
static inline double hg_along(const hg_directions *list, int k, const double *vector) {
    double sum = 0.0;
    for (int e = list->starts[k]; e < list->starts[k + 1]; e++) {
        sum += list->values[e] * vector[list->rows[e]];
    }
    return sum;
}

/* Adds factor times direction k to a vector. */
static inline void hg_push(const hg_directions *list, int k, double factor, double *vector) {
    for (int e = list->starts[k]; e < list->starts[k + 1]; e++) {
        vector[list->rows[e]] += factor * list->values[e];
    }
}

/* In scratch memory: count directions from first on, as full vectors of this size. */
double *hg_directions_full(hg_context *context, const hg_directions *list, int first, int count,
                           int size);

bool hg_directions_equal(const hg_directions *list, int first, int second);

#endif
