/* Lemke's complementary pivoting, on the tableau of w - M z - z0 = q; see Lemke (1965). */
#include "numerics/lemke.h"

#include "numerics/linear.h"

#include <math.h>
#include <string.h>

enum { PIVOTS_PER_ROW = 50 };

static const double LEAST_PIVOT = 1e-13; /* of its column */

/* The columns are w, z, z0 and the right side. */
typedef struct {
    int size;
    int width;
    double *entries;
    int *basis; /* by row */
} tableau;

/* Returns the variable that leaves. */
static int exchange(const tableau *t, int row, int entering) {
    double *const pivot_row = &t->entries[row * t->width];
    const double inverse = 1.0 / pivot_row[entering];
    for (int j = 0; j < t->width; j++) {
        pivot_row[j] *= inverse;
    }
    for (int i = 0; i < t->size; i++) {
        double *const other = &t->entries[i * t->width];
        if (i != row && other[entering] != 0.0) {
            hg_add_scaled(other, -other[entering], pivot_row, t->width);
            other[entering] = 0.0;
        }
    }
    const int leaving = t->basis[row];
    t->basis[row] = entering;
    return leaving;
}

/* The row whose variable first falls to zero as this one grows; -1 if none does. */
static int blocking_row(const tableau *t, int entering) {
    double largest = 0.0;
    for (int i = 0; i < t->size; i++) {
        largest = fmax(largest, fabs(t->entries[i * t->width + entering]));
    }
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i < t->size; i++) {
        const double *const row = &t->entries[i * t->width];
        if (row[entering] > LEAST_PIVOT * largest && row[t->width - 1] < least * row[entering]) {
            least = row[t->width - 1] / row[entering];
            best = i;
        }
    }
    return best;
}

bool hg_lemke(hg_context *context, int size, const double *matrix, const double *q, double *z) {
    const hg_mark mark = hg_scratch_mark(context);
    const int artificial = 2 * size;
    const tableau t = {size, artificial + 2, HG_SCRATCH(context, double, size *(artificial + 2)),
                       HG_SCRATCH(context, int, size)};
    int row = 0;
    for (int i = 0; i < size; i++) {
        double *const entries = t.entries + i * t.width;
        hg_add_scaled(entries + size, -1.0, &matrix[i * size], size);
        entries[i] = 1.0;
        entries[artificial] = -1.0;
        entries[artificial + 1] = q[i];
        t.basis[i] = i;
        row = q[i] < q[row] ? i : row;
    }
    bool solved = size == 0 || q[row] >= 0.0;
    int entering = artificial;
    for (int count = 0; !solved && row >= 0 && count < PIVOTS_PER_ROW * size; count++) {
        const int leaving = exchange(&t, row, entering);
        solved = leaving == artificial;
        entering = leaving < size ? leaving + size : leaving - size;
        row = blocking_row(&t, entering);
        if (count % 16 == 15) {
            hg_poll(context);
        }
    }
    memset(z, 0, (size_t)size * sizeof *z);
    for (int i = 0; i < size; i++) {
        if (t.basis[i] >= size && t.basis[i] < artificial) {
            z[t.basis[i] - size] = t.entries[i * t.width + artificial + 1];
        }
    }
    hg_release(context, mark);
    return solved;
}
