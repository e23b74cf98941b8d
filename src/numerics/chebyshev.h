/* Chebyshev series c[0] T_0(s) + ... + c[terms - 1] T_(terms-1)(s) on -1 <= s <= 1.
 *
 * They are summed by Clenshaw's recurrence; see Trefethen (2013). Roots are isolated by halving,
 * with bounds from the coefficients. */
#ifndef HG_NUMERICS_CHEBYSHEV_H
#define HG_NUMERICS_CHEBYSHEV_H

#include "base/context.h"

enum { HG_MAX_NODES = 64, HG_MAX_TERMS = HG_MAX_NODES + 2 };

/* Enough nodes for the third harmonic on a quarter of a period, to rounding. */
enum { HG_BATCH = 20 };

/* The sum of the first count rows of a table, each times its factor. With a constant width it stays
 * in registers. */
static inline void hg_combine_rows(const double *restrict table, int width,
                                   const double *restrict factors, int count,
                                   double *restrict sum) {
    for (int j = 0; j < width; j++) {
        sum[j] = 0.0;
    }
    for (const double *const last = factors + count; factors != last; factors++, table += width) {
        for (int j = 0; j < width; j++) {
            sum[j] += *factors * table[j];
        }
    }
}

/* The zeros of T_size. They avoid the ends, where a force may be undefined. */
typedef struct {
    int size;
    double *nodes;     /* ascending */
    double *weights;   /* of Fejer's rule; they sum to 2 */
    double *to_series; /* row j: the series that is 1 at node j and 0 at the others */
    double *to_values; /* row k: T_k at the nodes */
} hg_grid;

/* The context keeps it; size is at most HG_MAX_NODES. */
hg_grid hg_grid_new(hg_context *context, int size);

/* The nodes, mapped to [start, end]. */
void hg_grid_points(const hg_grid *grid, double start, double end, double *points);

/* The series of grid->size terms through the values at the nodes. */
void hg_grid_fit(const hg_grid *grid, const double *values, double *c);

/* The sum of the sizes of the last count terms of the fit: what the nodes fail to resolve. */
double hg_grid_tail(const hg_grid *grid, const double *values, int count);

/* The integral over an interval of this width. */
double hg_grid_integral(const hg_grid *grid, const double *values, double width);

/* Replaces values at the nodes by those of initial plus their integral from the start of an
 * interval of this width. Returns that sum at its end. */
double hg_grid_accumulate(const hg_grid *grid, double *values, double width, double initial);

double hg_chebyshev_value(const double *c, int terms, double s);

/* The derivative along an interval of this width: terms coefficients, the last of them zero.
 * It may overwrite c. */
void hg_chebyshev_derivative(const double *c, int terms, double width, double *derivative);

/* initial plus the integral from the start of an interval of this width: terms + 1 coefficients,
 * which may overwrite c. Returns the value at the end. */
double hg_chebyshev_integral(const double *c, int terms, double width, double initial,
                             double *integral);

/* The number of terms, at least 1, left after dropping the last ones that are at most noise. */
int hg_chebyshev_trim(const double *c, int terms, double noise);

/* The sum of the sizes of the terms: a bound on the series. */
double hg_chebyshev_bound(const double *c, int terms);

/* Writes the points where a series of at most HG_MAX_TERMS terms changes sign, ascending, and
 * returns their number, which is below terms. No pair is missed, however close; only dips no
 * deeper than rounding are passed over. */
int hg_chebyshev_roots(const double *c, int terms, double *roots);

/* The largest value of a series of at most HG_MAX_TERMS terms. */
double hg_chebyshev_maximum(const double *c, int terms);

#endif
