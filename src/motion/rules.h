/* The formulas of a Taylor step, for one run (taylor, control, phase) and for packs of them (wide).
 * rows is a table of series, HG_ROW apart. */
#ifndef HG_MOTION_RULES_H
#define HG_MOTION_RULES_H

#include "model/terms.h"

#include <float.h>

enum { HG_DEGREE = 20, HG_STRIDE = HG_DEGREE + 2, HG_ROW = HG_SIDE_BY_SIDE * HG_STRIDE };

#define HG_FINEST_TOLERANCE (0.5 * DBL_EPSILON)
/* Of the unit: the bounds of a step that needs no new expansion. */
#define HG_LEAST_REACH 0.125
#define HG_MOST_REACH 256.0
/* Of the longest step: a motion that keeps to steps this short is caught at a singular point. */
#define HG_CREEPING_STEP 1e-9
/* Of the size of the motion: a watch that starts above this is clear of all rounding. */
#define HG_CLEAR_OF_ZERO 1e-9
/* Of the step to a root: a longer correction means a root too flat for a Newton step. */
#define HG_LONGEST_POLISH 1e-6
/* Of the unit: the step of a motion that is a polynomial. Its next unit is no less than a share. */
#define HG_POLYNOMIAL_GROWTH 4.0
#define HG_POLYNOMIAL_SHARE 0.0625
/* Of a step: derivatives by the start need not be exact to rounding. */
#define HG_TANGENT_TOLERANCE 1e-14
/* Beyond this argument exp(-g), tanh(g) and 1 / cosh(g) look constant. A pulse or a smoothed jump
 * is then met in stages, each of which takes this share of g away. */
#define HG_SATURATED 10.0
#define HG_SATURATED_STAGE 0.25

static inline bool hg_saturates(hg_action action) {
    return action == HG_DO_EXP || action == HG_DO_TANH || action == HG_DO_SINH;
}

/* Even and odd terms apart: two short chains of dependent operations in place of one long one. */
HG_INLINE hg_real hg_series_value(const hg_real *c, hg_real s) {
    const hg_real square = s * s;
    hg_real even = c[HG_DEGREE];
    hg_real odd = hg_real_of(0.0);
    for (int k = HG_DEGREE - 2; k >= 0; k -= 2) {
        even = hg_multiply_add(even, square, c[k]);
        odd = hg_multiply_add(odd, square, c[k + 1]);
    }
    return hg_multiply_add(s, odd, even);
}

/* The size of a series that starts with first, and what its truncation leaves out at s = 1. */
HG_INLINE hg_real hg_head_of(const hg_real *c, hg_real first) {
    return hg_larger(hg_magnitude(first), hg_larger(hg_magnitude(c[1]), hg_magnitude(c[2])));
}

HG_INLINE hg_real hg_tail_of(const hg_real *c) {
    return hg_magnitude(c[HG_DEGREE]) + hg_magnitude(c[HG_DEGREE - 1]);
}

/* Positive if a series runs so straight that its first terms tell where it is zero. */
HG_INLINE hg_real hg_straightness(hg_real c0, hg_real c1, hg_real c2, hg_real c3) {
    const hg_real way = c0 / c1;
    return 1.0 - hg_magnitude(way / c1) * hg_larger(hg_magnitude(c2), 3.0 * hg_magnitude(way * c3));
}

/* The error that any velocity may have. One far below the largest is measured against that; and an
 * absolute tolerance bounds the error of x too, which is that of v times the step. */
HG_INLINE hg_real hg_velocity_floor(const hg_model *model, const hg_real *rows, double abs_tol,
                                    hg_real unit) {
    static const double LEAST_SHARE = 1e-14;
    hg_real largest = hg_real_of(0.0);
    for (int i = 0; i < model->equation_count && model->equation_count > 1; i++) {
        const hg_real *const v = &rows[(hg_row_v(model) + i) * HG_ROW];
        largest = hg_larger(largest, hg_head_of(v, v[0]));
    }
    return hg_larger(LEAST_SHARE * HG_FINEST_TOLERANCE * largest,
                     abs_tol / hg_larger(hg_real_of(1.0), unit));
}

/* The error that a miss of acceleration i at s stands for, over what is allowed. values holds the
 * rows there. */
HG_INLINE hg_real hg_velocity_defect(const hg_model *model, const hg_real *rows,
                                     const hg_real *values, int i, hg_real miss, hg_real s,
                                     hg_real unit, double tolerance, hg_real floor) {
    static const double ROUNDING_MARGIN = 30.0;
    const hg_real *const v = &rows[(hg_row_v(model) + i) * HG_ROW];
    const hg_real lever = s * unit / (double)HG_DEGREE;
    hg_real size = hg_magnitude(v[0]) + s * (hg_magnitude(v[1]) + s * hg_magnitude(v[2])) +
                   hg_magnitude(values[(hg_row_v(model) + i) * HG_SIDE_BY_SIDE]);
    if (i < model->coordinates) {
        size += hg_magnitude(values[(HG_ROW_X + i) * HG_SIDE_BY_SIDE]) / lever;
    }
    return hg_magnitude(miss) * lever /
           (ROUNDING_MARGIN * (tolerance * size + hg_larger(floor, hg_real_of(DBL_MIN))));
}

/* By how much rounding lets the series of a surface miss its value at s. It is zero at level. */
HG_INLINE hg_real hg_surface_allowance(const hg_real *c, hg_real value, hg_real s, hg_real level) {
    static const double SHARE = 1e-13;
    return SHARE * (hg_magnitude(c[0]) + hg_magnitude(value) + s * hg_magnitude(c[1]) +
                    0.01 * hg_magnitude(level));
}

HG_INLINE void hg_powers_of(hg_real s, hg_real *powers) {
    powers[0] = hg_real_of(1.0);
    powers[1] = s;
    HG_UNROLLED
    for (int k = 2; k <= HG_DEGREE; k++) {
        powers[k] = powers[k / 2] * powers[k - k / 2];
    }
}

/* Writes the terms of a series over a step, and returns their change. */
HG_INLINE hg_real hg_stretch_terms(const hg_real *restrict row, const hg_real *restrict powers,
                                   hg_real *restrict terms) {
    hg_real even = hg_real_of(0.0);
    hg_real odd = even;
    for (int k = HG_DEGREE; k > 0; k -= 2) {
        even += terms[k] = row[k] * powers[k];
        odd += terms[k - 1] = row[k - 1] * powers[k - 1];
    }
    terms[0] = row[0];
    return even + odd;
}

/* No less than the size of a step's terms, which end at last, anywhere in it. Term k leaves its
 * chord by at most (k - 1) s (1 - s) |c_k|, and a steep chord takes some of that back. */
HG_INLINE hg_real hg_size_bound(const hg_real *c, hg_real last) {
    hg_real even = hg_real_of(0.0);
    hg_real odd = even;
    for (int k = HG_DEGREE; k > 0; k -= 2) {
        even = hg_multiply_add(hg_real_of(0.25 * (k - 1)), hg_magnitude(c[k]), even);
        odd = hg_multiply_add(hg_real_of(0.25 * (k - 2)), hg_magnitude(c[k - 1]), odd);
    }
    const hg_real bulge = even + odd;
    const hg_real steepness = 0.25 * hg_magnitude(last - c[0]);
    return hg_larger(hg_magnitude(c[0]), hg_magnitude(last)) +
           hg_larger(bulge - steepness, hg_real_of(0.0));
}

/* high + low += increment, keeping what rounding drops (Knuth's two-sum). */
HG_INLINE void hg_accumulate(hg_real *high, hg_real *low, hg_real increment) {
    const hg_real addend = increment + *low;
    const hg_real sum = *high + addend;
    const hg_real taken = sum - *high;
    *low = (*high - (sum - taken)) + (addend - taken);
    *high = sum;
}

/* Updates the size and the peak of an entry, as in phase.h, with its terms over a step. */
HG_INLINE void hg_note_extent(const hg_real *c, hg_real increment, hg_real *size, hg_real *peak) {
    const hg_real bulge = 0.25 * hg_magnitude(c[2]); /* of a flight that ends where it began */
    *size = hg_larger(hg_magnitude(c[0]) + hg_magnitude(c[1]) + hg_magnitude(c[2]) +
                          hg_magnitude(increment),
                      0.5 * *size);
    *peak = hg_larger(hg_magnitude(c[0]) + hg_larger(hg_magnitude(increment), bulge), *peak);
}

#endif
