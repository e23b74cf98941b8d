#include "../support/numbers.h"
#include "numerics/bracket.h"

static double cubic(double x) {
    return x * x * x - 2.0;
}

/* Plain false position would creep from the flat end for ever. */
static double steep(double x) {
    return exp(30.0 * x) - 2.0;
}

static double jump(double x) {
    return x < 0.3 ? -1.0 : 1e6;
}

/* Returns the number of trials. */
static int close_in(double (*f)(double), double first, double second, double root) {
    hg_bracket bracket = hg_bracket_new(first, f(first), second, f(second));
    for (int count = 1; count < 300; count++) {
        const double trial = hg_bracket_trial(&bracket);
        hg_bracket_narrow(&bracket, trial, f(trial));
        if (fabs(trial - root) < 1e-14) {
            return count;
        }
        assert_true((bracket.ends[0] - root) * (bracket.ends[1] - root) < 0.0);
        assert_true(hg_bracket_width(&bracket) <= fabs(second - first));
    }
    return 300;
}

/* Bisection would take 47 trials. */
static void test_roots_in_either_order(void **state) {
    (void)state;
    assert_in_range(close_in(cubic, 1.0, 2.0, cbrt(2.0)), 1, 8);
    assert_in_range(close_in(cubic, 2.0, 1.0, cbrt(2.0)), 1, 8);
    assert_in_range(close_in(steep, -1.0, 1.0, log(2.0) / 30.0), 1, 47);
    assert_in_range(close_in(jump, 0.0, 1.0, 0.3), 1, 4 * 47);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_roots_in_either_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
