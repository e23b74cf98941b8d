/* Dense linear systems. Matrices are stored by rows. */
#ifndef HG_NUMERICS_LINEAR_H
#define HG_NUMERICS_LINEAR_H

#include "base/context.h"

double hg_inner(const double *a, const double *b, int count);

/* y += factor x, where the two do not overlap. */
static inline void hg_add_scaled(double *restrict y, double factor, const double *restrict x,
                                 int count) {
    for (int i = 0; i < count; i++) {
        y[i] += factor * x[i];
    }
}

/* A matrix within an array: entry (i, j) is values[i * row_step + j * column_step]. */
typedef struct {
    const double *values;
    int row_step;
    int column_step;
} hg_table_view;

static inline hg_table_view hg_by_rows(const double *values, int step) {
    return (hg_table_view){values, step, 1};
}

static inline hg_table_view hg_by_columns(const double *values, int step) {
    return (hg_table_view){values, 1, step};
}

/* c += factor a b, where a is rows by inner and b is inner by columns. The rows of c are c_step
 * apart, and overlap neither. */
void hg_add_product(int rows, int columns, int inner, double factor, hg_table_view a,
                    hg_table_view b, double *c, int c_step);

/* An LU factorisation with rows and columns scaled first, so that units do not matter. */
typedef struct {
    hg_context *context;
    int size;
    double *matrix; /* size by size: fill it, then factor */
    double *row_scales;
    double *column_scales;
    size_t *pivots;
    double *work;
    int sign;        /* of the determinant */
    double smallest; /* the smallest scaled pivot: near rounding if the matrix is singular */
} hg_lu;

/* In scratch memory. size may later be set to anything up to capacity. */
hg_lu hg_lu_new(hg_context *context, int capacity);

/* False if the matrix is not finite or a pivot is zero. */
bool hg_lu_factor(hg_lu *lu);

/* Overwrites the right side with the solution. */
void hg_lu_solve(const hg_lu *lu, double *right_side);

/* The same for many right sides, as the columns of a matrix whose rows have width numbers. */
void hg_lu_solve_columns(const hg_lu *lu, double *rows, int width);

#endif
