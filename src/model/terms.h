/* Taylor arithmetic. Each function's coefficients follow from its differential equation: with
 * r = f(a), r' = f'(a) a' gives k r_k = sum_j j a_j f'_(k-j).
 *
 * See Griewank and Walther (2008). */
#ifndef HG_MODEL_TERMS_H
#define HG_MODEL_TERMS_H

#include "model/program.h"
#include "numerics/real.h"

/* sum of a_j b_(k-j) for 0 < j < k. Two partial sums halve the chain of dependent adds. */
HG_INLINE hg_real hg_convolve_inner(const hg_real *a, const hg_real *b, int k) {
    hg_real left = hg_real_of(0.0);
    hg_real right = left;
    for (int j = (k - 1) / 2; j > 0; j--) {
        left = hg_multiply_add(a[j], b[k - j], left);
        right = hg_multiply_add(a[k - j], b[j], right);
    }
    return (k % 2 == 0 ? hg_multiply_add(a[k / 2], b[k / 2], left) : left) + right;
}

/* Coefficient k > 0 of a b. The newest terms come last, so that the processor can start on the rest
 * while they are still being computed. */
HG_INLINE hg_real hg_convolve(const hg_real *a, const hg_real *b, int k) {
    return hg_convolve_inner(a, b, k) + hg_multiply_add(a[0], b[k], a[k] * b[0]);
}

HG_INLINE hg_real hg_square_term(const hg_real *a, int k) {
    hg_real sum = a[(k - 1) / 2] * a[k - (k - 1) / 2];
    for (int j = (k - 1) / 2 - 1; j >= 0; j--) {
        sum = hg_multiply_add(a[j], a[k - j], sum);
    }
    sum += sum;
    return k % 2 == 0 ? hg_multiply_add(a[k / 2], a[k / 2], sum) : sum;
}

/* a / k. The rounding of 1 / k would make a long motion drift, but not from its small late terms.
 */
HG_INLINE hg_real hg_over(hg_real a, int k) {
    return k < 8 ? a / (double)k : a * (1.0 / k);
}

/* Terms k of the sine r of a, and of the cosine in the next row. */
HG_INLINE void hg_sine_terms(const hg_real *a, hg_real *r, int stride, int k) {
    hg_real sine = hg_real_of(0.0);
    hg_real cosine = sine;
    HG_UNROLLED
    for (int j = k - 1; j >= 0; j--) {
        const int at = j % 2 == 0 ? j / 2 : k - 1 - j / 2; /* the newest terms are at both ends */
        const hg_real slope = (double)(k - at) * a[k - at];
        sine = hg_multiply_add(slope, r[stride + at], sine);
        cosine = hg_multiply_add(slope, r[at], cosine);
    }
    r[k] = sine * (1.0 / k);
    r[stride + k] = cosine * (-1.0 / k);
}

/* Coefficient k of the integral of slope * a'. */
HG_INLINE hg_real hg_chain(const hg_real *a, const hg_real *slope, int k) {
    hg_real sum = hg_real_of(0.0);
    for (int j = 1; j < k; j++) {
        sum = hg_multiply_add((double)(k - j) * a[k - j], slope[j], sum);
    }
    return hg_multiply_add(a[k], slope[0], sum / (double)k);
}

/* Coefficient k of r, where divisor * r' = a'. */
HG_INLINE hg_real hg_unchain(const hg_real *a, const hg_real *r, const hg_real *divisor, int k) {
    hg_real sum = hg_real_of(0.0);
    for (int j = 1; j < k; j++) {
        sum = hg_multiply_add((double)j * r[j], divisor[k - j], sum);
    }
    return (a[k] - sum / (double)k) / divisor[0];
}

/* From a r' = exponent a' r. */
HG_INLINE hg_real hg_power_term(const hg_real *a, const hg_real *r, hg_real exponent, int k) {
    const hg_real inverse = 1.0 / a[0]; /* taken into each term, which might else underflow */
    const hg_real rise = (exponent + 1.0) * inverse;
    hg_real weight = (double)-k * inverse;
    hg_real sum = hg_real_of(0.0);
    for (int j = 1; j < k; j++) {
        weight += rise;
        sum = hg_multiply_add(weight * a[j], r[k - j], sum);
    }
    return hg_multiply_add(exponent * (a[k] * inverse), r[0], hg_over(sum, k));
}

/* Term k > 0 of an instruction that is no sum, product or sine, away from its singular points.
 * exponent is that of a power. */
static inline void hg_function_term(const hg_instruction *step, hg_real exponent, hg_real *rows,
                                    int stride, int k) {
    const hg_real *const a = &rows[step->left * stride];
    const hg_real *const b = &rows[step->right * stride];
    hg_real *const r = &rows[step->result * stride];
    hg_real *const next = r + stride;
    switch (step->action) {
    case HG_DO_DIVIDE:
        r[k] = (a[k] - hg_convolve_inner(b, r, k) - b[k] * r[0]) / b[0];
        break;
    case HG_DO_POWER:
    case HG_DO_CBRT:
        r[k] = hg_power_term(a, r, exponent, k);
        break;
    case HG_DO_EXP:
        r[k] = hg_chain(a, r, k);
        break;
    case HG_DO_LOG:
        r[k] = hg_unchain(a, r, a, k);
        break;
    case HG_DO_SINH:
        r[k] = hg_chain(a, next, k);
        next[k] = hg_chain(a, r, k);
        break;
    case HG_DO_TAN:
    case HG_DO_TANH:
        r[k] = hg_chain(a, next, k);
        next[k] = (step->action == HG_DO_TAN ? 1.0 : -1.0) * hg_convolve(r, r, k);
        break;
    case HG_DO_ATAN:
        next[k] = hg_convolve(a, a, k);
        r[k] = hg_unchain(a, r, next, k);
        break;
    case HG_DO_BY_SLOPE:
        r[k] = hg_smooth_of((hg_op)step->alpha)->reciprocal ? hg_unchain(a, r, b, k)
                                                            : hg_chain(a, b, k);
        break;
    default: /* a sign or a knot */
        r[k] = hg_real_of(0.0);
    }
}

#endif
