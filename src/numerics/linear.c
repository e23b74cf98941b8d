/* Gaussian elimination with partial pivoting, split recursively so that most of its work is in
 * products of matrices. */
#include "numerics/linear.h"

#include "numerics/clones.h"

#include <math.h>
#include <string.h>

/* A product is summed in tiles that stay in registers, over stretches that stay in the cache. */
enum { TILE_ROWS = 4, TILE_COLUMNS = 8, STRETCH = 256 };

/* Compilers do not find the vectors in a tile by themselves. */
#ifdef __GNUC__
typedef double packet __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));
#else
typedef double packet;
#endif
enum { PACKETS = TILE_COLUMNS * sizeof(double) / sizeof(packet) };

/* Elimination and substitution halve their work until it is this narrow. Orders below SMALL are not
 * worth that. */
enum { STRIP = 8, SMALL = 24, POLLED = 128 };

double hg_inner(const double *a, const double *b, int count) {
    double sums[4] = {0.0};
    int i = 0;
    for (; i + 4 <= count; i += 4) {
        for (int k = 0; k < 4; k++) {
            sums[k] += a[i + k] * b[i + k];
        }
    }
    for (; i < count; i++) {
        sums[0] += a[i] * b[i];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static inline void add_tile(int rows, int width, int inner, double factor, hg_table_view a,
                            const double *strip, double *c, int c_step) {
    packet sums[TILE_ROWS][PACKETS];
    memset(sums, 0, sizeof sums);
    for (int k = 0; k < inner; k++) {
        const packet *const row = (const packet *)&strip[k * TILE_COLUMNS];
        for (int i = 0; i < rows; i++) {
            const double entry = a.values[(ptrdiff_t)i * a.row_step + (ptrdiff_t)k * a.column_step];
            for (int j = 0; j < PACKETS; j++) {
                sums[i][j] += entry * row[j];
            }
        }
    }
    for (int i = 0; i < rows; i++) {
        double *const row = &c[(ptrdiff_t)i * c_step];
        if (width == TILE_COLUMNS) {
            for (int j = 0; j < PACKETS; j++) {
                ((packet *)row)[j] += factor * sums[i][j];
            }
            continue;
        }
        double part[TILE_COLUMNS];
        for (int j = 0; j < PACKETS; j++) {
            ((packet *)part)[j] = sums[i][j];
        }
        hg_add_scaled(row, factor, part, width);
    }
}

static inline hg_table_view from_entry(hg_table_view a, int row, int column) {
    a.values += (ptrdiff_t)row * a.row_step + (ptrdiff_t)column * a.column_step;
    return a;
}

static inline void copy_strip(hg_table_view b, int inner, int width, double *restrict strip) {
    for (int k = 0; k < inner; k++) {
        const double *const row = from_entry(b, k, 0).values;
        if (width == TILE_COLUMNS && b.column_step == 1) {
            memcpy(&strip[k * TILE_COLUMNS], row, TILE_COLUMNS * sizeof *row);
            continue;
        }
        for (int j = 0; j < TILE_COLUMNS; j++) {
            strip[k * TILE_COLUMNS + j] = j < width ? row[(ptrdiff_t)j * b.column_step] : 0.0;
        }
    }
}

HG_CLONED static void add_stretch(int rows, int columns, int inner, double factor, hg_table_view a,
                                  hg_table_view b, double *c, int c_step) {
    double strip[STRETCH * TILE_COLUMNS];
    for (int j = 0; j < columns; j += TILE_COLUMNS) {
        const int width = columns - j < TILE_COLUMNS ? columns - j : TILE_COLUMNS;
        copy_strip(from_entry(b, 0, j), inner, width, strip);
        int i = 0;
        for (; i + TILE_ROWS <= rows; i += TILE_ROWS) {
            add_tile(TILE_ROWS, width, inner, factor, from_entry(a, i, 0), strip,
                     &c[(ptrdiff_t)i * c_step + j], c_step);
        }
        for (; i < rows; i++) {
            add_tile(1, width, inner, factor, from_entry(a, i, 0), strip,
                     &c[(ptrdiff_t)i * c_step + j], c_step);
        }
    }
}

void hg_add_product(int rows, int columns, int inner, double factor, hg_table_view a,
                    hg_table_view b, double *c, int c_step) {
    for (int k = 0; k < inner; k += STRETCH) {
        for (int i = 0; i < rows; i += STRETCH) {
            add_stretch(rows - i < STRETCH ? rows - i : STRETCH, columns,
                        inner - k < STRETCH ? inner - k : STRETCH, factor, from_entry(a, i, k),
                        from_entry(b, k, 0), &c[(ptrdiff_t)i * c_step], c_step);
        }
    }
}

hg_lu hg_lu_new(hg_context *context, int capacity) {
    return (hg_lu){.context = context,
                   .size = capacity,
                   .matrix = HG_SCRATCH(context, double, (size_t)capacity *(size_t)capacity),
                   .row_scales = HG_SCRATCH(context, double, capacity),
                   .column_scales = HG_SCRATCH(context, double, capacity),
                   .pivots = HG_SCRATCH(context, size_t, capacity),
                   .work = HG_SCRATCH(context, double, capacity)};
}

/* Scales each row, then each column, to a largest entry of one. False if one is zero or not finite.
 */
HG_CLONED static bool equilibrate(const hg_lu *lu) {
    const int n = lu->size;
    double *const restrict columns = lu->column_scales;
    memset(columns, 0, (size_t)n * sizeof *columns);
    for (int i = 0; i < n; i++) {
        double *const restrict row = &lu->matrix[i * n];
        double largest = 0.0;
        double total = 0.0;
        for (int j = 0; j < n; j++) {
            largest = fabs(row[j]) > largest ? fabs(row[j]) : largest;
            total += fabs(row[j]);
        }
        const double scale = lu->row_scales[i] = 1.0 / largest;
        if (!isfinite(total) || !isfinite(scale)) {
            return false;
        }
        for (int j = 0; j < n; j++) {
            row[j] *= scale;
            columns[j] = fabs(row[j]) > columns[j] ? fabs(row[j]) : columns[j];
        }
    }
    for (int j = 0; j < n; j++) {
        columns[j] = 1.0 / columns[j];
        if (!isfinite(columns[j])) {
            return false;
        }
    }
    for (int i = 0; i < n; i++) {
        double *const restrict row = &lu->matrix[i * n];
        for (int j = 0; j < n; j++) {
            row[j] *= columns[j];
        }
    }
    return true;
}

static inline void swap_rows(hg_lu *lu, int a, int b) {
    const int n = lu->size;
    for (int j = 0; j < n; j++) {
        const double entry = lu->matrix[a * n + j];
        lu->matrix[a * n + j] = lu->matrix[b * n + j];
        lu->matrix[b * n + j] = entry;
    }
    const size_t origin = lu->pivots[a];
    lu->pivots[a] = lu->pivots[b];
    lu->pivots[b] = origin;
    lu->sign = -lu->sign;
}

/* Gaussian elimination with partial pivoting, within the columns [first, end). */
HG_CLONED static void eliminate(hg_lu *lu, int first, int end) {
    const int n = lu->size;
    for (int k = first; k < end; k++) {
        const double *const pivot_row = &lu->matrix[k * n];
        int best = k;
        double largest = fabs(pivot_row[k]);
        for (int i = k + 1; i < n; i++) {
            const double size = fabs(lu->matrix[i * n + k]);
            best = size > largest ? i : best;
            largest = size > largest ? size : largest;
        }
        if (best != k) {
            swap_rows(lu, k, best);
        }
        for (int i = k + 1; i < n && pivot_row[k] != 0.0; i++) {
            double *const restrict row = &lu->matrix[i * n];
            const double factor = row[k] /= pivot_row[k];
            for (int j = k + 1; factor != 0.0 && j < end; j++) {
                row[j] -= factor * pivot_row[j];
            }
        }
    }
}

static bool is_zero(const double *values, int count) {
    for (int j = 0; j < count; j++) {
        if (values[j] != 0.0) {
            return false;
        }
    }
    return true;
}

static int halve(int first, int end) {
    return first + ((end - first) / 2 + STRIP - 1) / STRIP * STRIP;
}

HG_CLONED static void substitute_strip(const hg_lu *lu, bool upper, int first, int end,
                                       double *rows, int width, int step) {
    const int n = lu->size;
    for (int k = first; k < end; k++) {
        const int i = upper ? first + end - 1 - k : k;
        double *const row = &rows[i * step];
        for (int j = upper ? i + 1 : first; j < (upper ? end : i); j++) {
            if (lu->matrix[i * n + j] != 0.0) {
                hg_add_scaled(row, -lu->matrix[i * n + j], &rows[j * step], width);
            }
        }
        const double inverse = upper ? 1.0 / lu->matrix[i * n + i] : 1.0;
        for (int c = 0; upper && c < width; c++) {
            row[c] *= inverse;
        }
    }
}

/* Solves the rows [first, end) of a table, which are step apart, with that part of L or of U. */
static void substitute(const hg_lu *lu, bool upper, int first, int end, double *rows, int width,
                       int step) {
    const int n = lu->size;
    if (end - first <= STRIP) {
        substitute_strip(lu, upper, first, end, rows, width, step);
        return;
    }
    const int ends[] = {first, halve(first, end), end};
    const int *const known = &ends[upper];
    const int *const rest = &ends[!upper];
    substitute(lu, upper, known[0], known[1], rows, width, step);
    hg_add_product(rest[1] - rest[0], width, known[1] - known[0], -1.0,
                   hg_by_rows(&lu->matrix[rest[0] * n + known[0]], n),
                   hg_by_rows(&rows[known[0] * step], step), &rows[rest[0] * step], step);
    substitute(lu, upper, rest[0], rest[1], rows, width, step);
}

/* Recursive elimination: the left half of the columns, U12 = L11 \ A12, A22 -= L21 U12, and the
 * right half. Rows below a band are left out.
 *
 * Not gsl_linalg_LU_decomp: in GSL 2.8 that stops at a zero pivot, and then uses row numbers that
 * it never set as indices. Nor the BLAS, which unless it is a tuned one is several times slower. */
static void eliminate_by_halves(hg_lu *lu, int first, int end) {
    const int n = lu->size;
    double *const a = lu->matrix;
    if (end - first <= STRIP || n < SMALL) {
        eliminate(lu, first, end);
        return;
    }
    const int middle = halve(first, end);
    eliminate_by_halves(lu, first, middle);
    substitute(lu, false, first, middle, &a[middle], end - middle, n);
    int below = n;
    while (below > middle && is_zero(&a[(below - 1) * n + first], middle - first)) {
        below--;
    }
    for (int i = middle; i < below; i += STRETCH) {
        hg_add_product(below - i < STRETCH ? below - i : STRETCH, end - middle, middle - first,
                       -1.0, hg_by_rows(&a[i * n + first], n),
                       hg_by_rows(&a[first * n + middle], n), &a[i * n + middle], n);
        if (end - first >= POLLED) {
            hg_poll(lu->context);
        }
    }
    eliminate_by_halves(lu, middle, end);
}

bool hg_lu_factor(hg_lu *lu) {
    const int n = lu->size;
    lu->smallest = 0.0;
    lu->sign = 0;
    if (!equilibrate(lu)) {
        return false;
    }
    lu->sign = 1;
    for (int i = 0; i < n; i++) {
        lu->pivots[i] = (size_t)i;
    }
    eliminate_by_halves(lu, 0, n);
    lu->smallest = 1.0;
    for (int i = 0; i < n; i++) {
        const double pivot = lu->matrix[i * n + i];
        lu->sign = pivot < 0.0 ? -lu->sign : lu->sign;
        lu->smallest =
            fabs(pivot) >= lu->smallest || lu->smallest == 0.0 ? lu->smallest : fabs(pivot);
    }
    return lu->smallest > 0.0;
}

/* sum less an inner product. */
static inline double less_inner(double sum, const double *a, const double *b, int count) {
    if (count >= SMALL) {
        return sum - hg_inner(a, b, count);
    }
    for (int j = 0; j < count; j++) {
        sum -= a[j] * b[j];
    }
    return sum;
}

void hg_lu_solve(const hg_lu *lu, double *right_side) {
    const int n = lu->size;
    double *const y = lu->work;
    for (int i = 0; i < n; i++) {
        const size_t from = lu->pivots[i];
        y[i] = less_inner(right_side[from] * lu->row_scales[from], &lu->matrix[i * n], y, i);
    }
    for (int i = n - 1; i >= 0; i--) {
        const double *const diagonal = &lu->matrix[i * n + i];
        y[i] = less_inner(y[i], diagonal + 1, &y[i + 1], n - i - 1) / *diagonal;
        right_side[i] = y[i] * lu->column_scales[i];
    }
}

void hg_lu_solve_columns(const hg_lu *lu, double *rows, int width) {
    const int n = lu->size;
    const hg_mark mark = hg_scratch_mark(lu->context);
    double *const y = HG_SCRATCH(lu->context, double, n *width);
    for (int i = 0; i < n; i++) {
        const int from = (int)lu->pivots[i];
        hg_add_scaled(&y[i * width], lu->row_scales[from], &rows[from * width], width);
    }
    substitute(lu, false, 0, n, y, width, width);
    substitute(lu, true, 0, n, y, width, width);
    for (int i = 0; i < n; i++) {
        for (int c = 0; c < width; c++) {
            rows[i * width + c] = y[i * width + c] * lu->column_scales[i];
        }
    }
    hg_release(lu->context, mark);
}
