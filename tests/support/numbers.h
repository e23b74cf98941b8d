/* Seeded numbers and a comparison, for cmocka tests. */
#ifndef HG_TESTS_NUMBERS_H
#define HG_TESTS_NUMBERS_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* In [-1, 1), from the high bits of a linear congruential generator. */
static inline double next_uniform(uint64_t *seed) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return ldexp((double)(*seed >> 11U), -52) - 1.0;
}

static inline void assert_near(double found, double expected, double tolerance,
                               const char *meaning) {
    if (!(fabs(found - expected) <= tolerance)) {
        fail_msg("%s is %.17g, not %.17g to within %g", meaning, found, expected, tolerance);
    }
}

#endif
