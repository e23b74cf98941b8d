#include "structure/directions.h"

#include <math.h>

void hg_directions_append(hg_context *context, hg_directions *list, const double *vector, int size,
                          double least) {
    int end = list->count > 0 ? list->starts[list->count] : 0;
    size_t room = (size_t)end + 1;
    for (int i = 0; i < size; i++) {
        room += fabs(vector[i]) > least;
    }
    list->starts = hg_reserve(context, list->starts, (size_t)list->count + 2, sizeof(int));
    list->rows = hg_reserve(context, list->rows, room, sizeof(int));
    list->values = hg_reserve(context, list->values, room, sizeof(double));
    list->starts[list->count] = end;
    for (int i = 0; i < size; i++) {
        if (fabs(vector[i]) > least) {
            list->rows[end] = i;
            list->values[end++] = vector[i];
        }
    }
    list->starts[++list->count] = end;
}

double *hg_directions_full(hg_context *context, const hg_directions *list, int first, int count,
                           int size) {
    double *const vectors = HG_SCRATCH(context, double, (size_t)count *(size_t)size);
    for (int k = 0; k < count; k++) {
        hg_push(list, first + k, 1.0, &vectors[(ptrdiff_t)k * size]);
    }
    return vectors;
}

bool hg_directions_equal(const hg_directions *list, int first, int second) {
    const int length = list->starts[first + 1] - list->starts[first];
    bool equal = length == list->starts[second + 1] - list->starts[second];
    for (int e = 0; e < length && equal; e++) {
        const int at[] = {list->starts[first] + e, list->starts[second] + e};
        equal =
            list->rows[at[0]] == list->rows[at[1]] && list->values[at[0]] == list->values[at[1]];
    }
    return equal;
}
