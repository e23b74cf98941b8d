/* The numbers of formulas that serve one run and many alike.
 *
 * hg_real is a double, unless the file has included numerics/wide.h: then it is a pack of them. A
 * formula in hg_real uses these functions and the four operators, and never branches on a value. */
#ifndef HG_NUMERICS_REAL_H
#define HG_NUMERICS_REAL_H

#include <math.h>

#if defined(__GNUC__)
#define HG_INLINE static inline __attribute__((always_inline))
#else
#define HG_INLINE static inline
#endif

/* With a sanitizer's checks in each copy, unrolled loops take minutes to compile. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define HG_SANITIZED
#endif
#endif
#if defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__) && !defined(HG_SANITIZED)
#define HG_UNROLLED _Pragma("GCC unroll 21")
#else
#define HG_UNROLLED
#endif

/* The place of the lowest bit that is set; there must be one. */
static inline int hg_first_bit(unsigned long long bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int place = 0;
    while ((bits >> place & 1U) == 0) {
        place++;
    }
    return place;
#endif
}

#ifndef HG_WIDE
typedef double hg_real;
enum { HG_SIDE_BY_SIDE = 1 }; /* runs or packs in one table */

HG_INLINE hg_real hg_real_of(double value) {
    return value;
}

HG_INLINE hg_real hg_multiply_add(hg_real a, hg_real b, hg_real c) {
    return a * b + c;
}

HG_INLINE hg_real hg_magnitude(hg_real a) {
    return fabs(a);
}

/* b if either is NaN. */
HG_INLINE hg_real hg_larger(hg_real a, hg_real b) {
    return a > b ? a : b;
}
#endif

#endif
