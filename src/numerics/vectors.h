/* Short loops over arrays of numbers. */
#ifndef HG_NUMERICS_VECTORS_H
#define HG_NUMERICS_VECTORS_H

#include <string.h>

static inline void hg_copy(double *to, const double *from, int count) {
    memcpy(to, from, (size_t)count * sizeof *to);
}

static inline void hg_clear(double *values, int count) {
    memset(values, 0, (size_t)count * sizeof *values);
}

/* to = from + factor step. It may be either of them. */
static inline void hg_move(double *to, const double *from, double factor, const double *step,
                           int count) {
    for (int j = 0; j < count; j++) {
        to[j] = from[j] + factor * step[j];
    }
}

static inline void hg_multiply(double *restrict product, const double *a, const double *b,
                               int count) {
    for (int j = 0; j < count; j++) {
        product[j] = a[j] * b[j];
    }
}

/* The sum of products of count node values, a multiple of four, in a form that vectorises. */
static inline double hg_dot4(const double *a, const double *b, int count) {
    double sums[4];
    for (int l = 0; l < 4; l++) {
        sums[l] = count > 0 ? a[l] * b[l] : 0.0;
    }
    for (int j = 4; j < count; j += 4) {
        for (int l = 0; l < 4; l++) {
            sums[l] += a[j + l] * b[j + l];
        }
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* Likewise a sum, of any count. */
static inline double hg_sum(const double *values, int count) {
    double sums[4] = {0.0};
    int j = 0;
    for (; j + 4 <= count; j += 4) {
        for (int l = 0; l < 4; l++) {
            sums[l] += values[j + l];
        }
    }
    for (; j < count; j++) {
        sums[0] += values[j];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

#endif
