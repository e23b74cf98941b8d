/* Makes hg_real a pack of HG_PACK doubles: 2 with NEON or FMA, 4 with AVX2, or 8 with AVX-512. All
 * round alike. Include it before all that uses hg_real, and end the file with HG_END_WIDE. The code
 * between may run only on a processor that has those instructions. */
#ifndef HG_NUMERICS_WIDE_H
#define HG_NUMERICS_WIDE_H

#ifdef __aarch64__
#include <arm_neon.h>
#else
#include <immintrin.h>
#endif
#include <math.h>

#define HG_WIDE
#include "numerics/real.h"

#define HG_PRAGMA(text) _Pragma(#text)
#if defined(__aarch64__)
#define HG_END_WIDE
#elif defined(__clang__)
#define HG_BEGIN_WIDE(set)                                                                         \
    HG_PRAGMA(clang attribute push(__attribute__((target(set))), apply_to = function))
#define HG_END_WIDE HG_PRAGMA(clang attribute pop)
#else
#define HG_BEGIN_WIDE(set) HG_PRAGMA(GCC target(set))
#define HG_END_WIDE
#endif

#if HG_PACK == 8
HG_BEGIN_WIDE("avx512f,avx512dq,avx2,fma")
#define HG_VECTOR(name) _mm512_##name##_pd
#elif HG_PACK == 4
HG_BEGIN_WIDE("avx2,fma")
#define HG_VECTOR(name) _mm256_##name##_pd
#elif !defined(__aarch64__)
HG_BEGIN_WIDE("avx2,fma")
#define HG_VECTOR(name) _mm_##name##_pd
#endif

enum { HG_SIDE_BY_SIDE = 2 }; /* packs that are stepped together */

typedef double hg_pack __attribute__((vector_size(8 * HG_PACK), aligned(8 * HG_PACK), may_alias));
typedef unsigned long long hg_bits __attribute__((vector_size(8 * HG_PACK)));
typedef hg_pack hg_real;

HG_INLINE double *hg_lanes_of(hg_pack *pack) {
    return (double *)pack;
}

/* All ones in each lane in which a < b. */
HG_INLINE hg_bits hg_below(hg_real a, hg_real b) {
    return (hg_bits)(a < b);
}

HG_INLINE hg_real hg_choose(hg_bits mask, hg_real yes, hg_real no) {
    return (hg_real)((mask & (hg_bits)yes) | (~mask & (hg_bits)no));
}

/* a < b ? yes : no */
HG_INLINE hg_real hg_if_below(hg_real a, hg_real b, hg_real yes, hg_real no) {
    return hg_choose(hg_below(a, b), yes, no);
}

HG_INLINE hg_real hg_magnitude(hg_real a) {
    return (hg_real)((hg_bits)a & (~0ULL >> 1));
}

/* The larger and the smaller are b if either is NaN. hg_lanes_in makes a bit of each lane of a
 * mask.
 */
#ifdef __aarch64__
HG_INLINE hg_real hg_real_of(double value) {
    return (hg_real){value, value};
}

HG_INLINE hg_real hg_multiply_add(hg_real a, hg_real b, hg_real c) {
    return (hg_real)vfmaq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
}

HG_INLINE hg_real hg_larger(hg_real a, hg_real b) {
    return hg_if_below(b, a, a, b);
}

HG_INLINE hg_real hg_smaller(hg_real a, hg_real b) {
    return hg_if_below(a, b, a, b);
}

HG_INLINE hg_real hg_square_root(hg_real a) {
    return (hg_real)vsqrtq_f64((float64x2_t)a);
}

HG_INLINE unsigned hg_lanes_in(hg_bits mask) {
    return (unsigned)((mask[0] & 1U) | (mask[1] & 2U));
}
#else
HG_INLINE hg_real hg_real_of(double value) {
    return HG_VECTOR(set1)(value);
}

HG_INLINE hg_real hg_multiply_add(hg_real a, hg_real b, hg_real c) {
    return HG_VECTOR(fmadd)(a, b, c);
}

HG_INLINE hg_real hg_larger(hg_real a, hg_real b) {
    return HG_VECTOR(max)(a, b);
}

HG_INLINE hg_real hg_smaller(hg_real a, hg_real b) {
    return HG_VECTOR(min)(a, b);
}

HG_INLINE hg_real hg_square_root(hg_real a) {
    return HG_VECTOR(sqrt)(a);
}

HG_INLINE unsigned hg_lanes_in(hg_bits mask) {
#if HG_PACK == 8
    return _mm512_movepi64_mask((__m512i)mask);
#else
    return (unsigned)HG_VECTOR(movemask)((hg_real)mask);
#endif
}
#endif

/* The reverse of hg_lanes_in. */
HG_INLINE hg_bits hg_mask_of(unsigned lanes) {
    hg_bits bits;
    for (int l = 0; l < HG_PACK; l++) {
        bits[l] = 1ULL << l;
    }
    return (hg_bits)((bits & lanes) == bits);
}

/* a^exponent to three digits, for |exponent| < 1/2, from the bits of a. NaN counts as huge. */
HG_INLINE hg_real hg_rough_power(hg_real a, hg_real exponent) {
    const hg_real whole = hg_real_of(0x1.8p52); /* its last bits hold a whole number */
    const hg_bits one = (hg_bits)hg_real_of(1.0);
    const hg_real excess = (hg_real)(((hg_bits)a << 12 >> 12) | one) - 1.0;
    const hg_real octaves = (hg_real)((hg_bits)whole + ((hg_bits)a >> 52)) - (whole + 1023.0);
    const hg_real power = exponent * (octaves + excess * (1.3466 - 0.3466 * excess));
    const hg_real marked = power + whole;
    const hg_real rest = power - (marked - whole);
    const hg_real near_one = 1.0 + rest * (0.6931 + rest * (0.2427 + 0.0558 * rest));
    return (hg_real)((hg_bits)near_one + ((hg_bits)marked << 52));
}

/* Taylor's series, after taking off n pi / 2 with pi in three parts. */
static inline void hg_sine_cosine(hg_real angle, hg_real *sine, hg_real *cosine) {
    static const double HALF_PI[] = {0x1.921fb54442d18p0, 0x1.1a62633145c07p-54,
                                     -0x1.f1976b7ed8fbcp-110};
    static const double WHOLE = 0x1.8p52; /* adding it rounds, and leaves n in the last bits */
    static const double LARGEST = 1e12;
    const hg_real marked = hg_multiply_add(angle, hg_real_of(1.0 / HALF_PI[0]), hg_real_of(WHOLE));
    hg_real r = angle;
    for (int part = 0; part < 3; part++) {
        r = hg_multiply_add(WHOLE - marked, hg_real_of(HALF_PI[part]), r);
    }
    const hg_real square = -r * r;
    hg_real odd = hg_real_of(0.0);
    hg_real even = odd;
    double factorial = 6402373705728000.0; /* of 18 */
    HG_UNROLLED
    for (int k = 18; k > 0; k -= 2) {
        odd = hg_multiply_add(odd, square, hg_real_of(1.0 / (factorial * (k + 1))));
        even = hg_multiply_add(even, square, hg_real_of(1.0 / factorial));
        factorial /= k * (k - 1);
    }
    odd = hg_multiply_add(odd * square, r, r);
    even = hg_multiply_add(even, square, hg_real_of(1.0));
    const hg_bits quarter = -((hg_bits)marked & 1);
    const hg_bits sign = (hg_bits)marked >> 1 << 63;
    *sine = (hg_real)((hg_bits)hg_choose(quarter, even, odd) ^ sign);
    *cosine = (hg_real)((hg_bits)hg_choose(quarter, -odd, even) ^ sign);
    const unsigned large = hg_lanes_in(hg_below(hg_real_of(LARGEST), hg_magnitude(angle)));
    for (int l = 0; large >> l != 0; l++) {
        if ((large >> l & 1U) != 0) {
            (*sine)[l] = sin(angle[l]);
            (*cosine)[l] = cos(angle[l]);
        }
    }
}

#endif
