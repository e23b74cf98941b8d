#include "../support/fixture.h"
#include "../support/numbers.h"
#include "numerics/linear.h"
#include "numerics/staircase.h"

static hg_staircase empty_system(hg_context *context, int size, int count, int conditions) {
    const hg_staircase system = {.size = size,
                                 .count = count,
                                 .stairs = HG_SCRATCH(context, hg_stair, count),
                                 .condition_count = conditions,
                                 .right = HG_SCRATCH(context, double, conditions),
                                 .cutoff = 1e-12,
                                 .telling = size};
    for (int p = 0; p < count; p++) {
        system.stairs[p] = (hg_stair){.rows = p + 1 < count ? size : 0,
                                      .link = HG_SCRATCH(context, double, size *(2 * size + 1)),
                                      .conditions = HG_SCRATCH(context, double, conditions *size),
                                      .z = HG_SCRATCH(context, double, size)};
    }
    return system;
}

/* The right sides are made from a known solution. Every block is in every condition. */
static void check_random_system(hg_context *context, uint64_t *seed, int m, int count, int more) {
    hg_staircase system = empty_system(context, m, count, m + more);
    double *const known = HG_SCRATCH(context, double, m *count);
    for (int i = 0; i < m * count; i++) {
        known[i] = next_uniform(seed);
    }
    for (int p = 0; p < count; p++) {
        const hg_stair *const stair = &system.stairs[p];
        for (int i = 0; i < stair->rows; i++) {
            double *const row = &stair->link[i * (2 * m + 1)];
            for (int j = 0; j < 2 * m; j++) {
                row[j] = next_uniform(seed);
            }
            row[2 * m] = hg_inner(row, &known[p * m], 2 * m);
        }
        for (int i = 0; i < (m + more) * m; i++) {
            stair->conditions[i] = next_uniform(seed);
            system.right[i / m] += stair->conditions[i] * known[p * m + i % m];
        }
    }
    hg_staircase_solve(context, &system);
    assert_false(system.singular);
    assert_near(system.leftover, 0.0, 1e-13, "the leftover");
    for (int i = 0; i < m * count; i++) {
        assert_near(system.stairs[i / m].z[i % m], known[i], 1e-10, "an unknown");
    }
}

static void test_known_solutions(void **state) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        check_random_system(*state, &seed, 1 + trial % 5, 1 + trial % 7, trial % 3);
    }
}

/* u'' = u on [0, 400] with u = 1 at both ends has u = cosh(t - 200) / cosh(200). Shooting from one
 * end would magnify rounding by exp(400). */
static void test_growing_solutions_do_no_harm(void **state) {
    enum { LENGTH = 400 };
    hg_staircase system = empty_system(*state, 2, LENGTH + 1, 2);
    const double link[] = {cosh(1.0), sinh(1.0), -1.0, 0.0,  0.0,
                           sinh(1.0), cosh(1.0), 0.0,  -1.0, 0.0};
    for (int p = 0; p < LENGTH; p++) {
        for (int i = 0; i < 10; i++) {
            system.stairs[p].link[i] = link[i];
        }
        system.stairs[p].conditions = p == 0 ? system.stairs[p].conditions : NULL;
    }
    system.stairs[0].conditions[0] = system.stairs[LENGTH].conditions[2] = 1.0;
    system.right[0] = system.right[1] = 1.0;
    hg_staircase_solve(*state, &system);
    for (int p = 0; p <= LENGTH; p++) {
        assert_near(system.stairs[p].z[0], cosh(p - 200.0) / cosh(200.0), 1e-14, "u");
    }
}

/* z1 = z0, with z0 = 1 and z1 = 4, is best met by 2 and 3: each equation is missed by 1. */
static void test_surplus_equations_are_met_by_least_squares(void **state) {
    hg_staircase system = empty_system(*state, 1, 2, 2);
    system.stairs[0].link[0] = system.stairs[0].conditions[0] = 1.0;
    system.stairs[0].link[1] = -1.0;
    system.stairs[1].conditions[1] = system.right[0] = 1.0;
    system.right[1] = 4.0;
    hg_staircase_solve(*state, &system);
    assert_near(system.stairs[0].z[0], 2.0, 1e-14, "z0");
    assert_near(system.stairs[1].z[0], 3.0, 1e-14, "z1");
    assert_near(system.leftover, sqrt(3.0), 1e-14, "the length of the misses");
}

static void test_an_unknown_that_nothing_fixes_stays_zero(void **state) {
    hg_staircase system = empty_system(*state, 2, 1, 2);
    system.stairs[0].conditions[1] = system.stairs[0].conditions[3] = 1.0;
    system.right[0] = system.right[1] = 5.0;
    hg_staircase_solve(*state, &system);
    assert_true(system.singular && system.stairs[0].z[0] == 0.0);
    assert_near(system.stairs[0].z[1], 5.0, 1e-14, "the other unknown");
    assert_near(system.leftover, 0.0, 1e-14, "the leftover");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_known_solutions), cmocka_unit_test(test_growing_solutions_do_no_harm),
        cmocka_unit_test(test_surplus_equations_are_met_by_least_squares),
        cmocka_unit_test(test_an_unknown_that_nothing_fixes_stays_zero)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
