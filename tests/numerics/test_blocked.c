/* GMRES gives way to a factorisation in silence, and the answer stays right. So these tests also
 * ask which of the two gave it. */
#include "../support/fixture.h"
#include "../support/numbers.h"
#include "methods/balance/balance.h"
#include "numerics/blocked.h"

enum { SIZE = 120, BLOCKS = 30 };

/* Of unknown i. They span 24 decades. */
static double unit_of(int i) {
    return pow(10.0, i % 25 - 12);
}

/* The members of a block are scattered. Between blocks the entries are at most the coupling. */
static hg_blocked *new_system(hg_context *context, double coupling) {
    hg_lu *const whole = HG_SCRATCH(context, hg_lu, 1);
    *whole = hg_lu_new(context, SIZE);
    int blocks[SIZE];
    uint64_t seed = 1;
    for (int i = 0; i < SIZE; i++) {
        blocks[i] = i % BLOCKS;
        for (int j = 0; j < SIZE; j++) {
            const double most = (i - j) % BLOCKS == 0 ? 1.0 : coupling;
            whole->matrix[i * SIZE + j] =
                (most * next_uniform(&seed) + 4.0 * (i == j)) / unit_of(j);
        }
    }
    return hg_blocked_new(whole, blocks);
}

/* Solves for a known solution, and returns the largest error in its units. */
static double error_of(hg_blocked *system) {
    double scales[SIZE];
    double known[SIZE];
    double x[SIZE];
    for (int i = 0; i < SIZE; i++) {
        scales[i] = unit_of(i);
        known[i] = cos(i) * scales[i];
    }
    for (int i = 0; i < SIZE; i++) {
        x[i] = hg_inner(&system->whole->matrix[i * SIZE], known, SIZE);
    }
    assert_true(hg_blocked_prepare(system));
    hg_blocked_solve(system, scales, x);
    double error = 0.0;
    for (int i = 0; i < SIZE; i++) {
        error = hypot(error, (x[i] - known[i]) / scales[i]);
    }
    return error / sqrt(0.5 * SIZE);
}

static void test_weak_coupling_needs_no_factorisation(void **state) {
    hg_blocked *const system = new_system(*state, 0.1);
    assert_near(error_of(system), 0.0, 2e-5, "the error of GMRES");
    assert_false(system->gave_up);
    /* The preconditioned matrix is 1 and a random one of spectral radius near 0.16. */
    assert_true(SIZE / 3 - system->products <= 8);
}

static void test_strong_coupling_falls_back(void **state) {
    hg_blocked *const system = new_system(*state, 10.0);
    assert_near(error_of(system), 0.0, 1e-11, "the error of the factorisation");
    assert_true(system->gave_up);
}

static void test_a_singular_block_falls_back(void **state) {
    hg_blocked *const system = new_system(*state, 0.1);
    for (int j = 0; j < SIZE; j += BLOCKS) {
        system->whole->matrix[j] = 0.0;
    }
    assert_near(error_of(system), 0.0, 1e-10, "the error of the factorisation");
    assert_true(system->gave_up);
}

static void test_a_singular_matrix_is_told(void **state) {
    hg_blocked *const system = new_system(*state, 0.1);
    double x[SIZE] = {1.0};
    for (int j = 0; j < SIZE; j++) {
        system->whole->matrix[j] = 0.0;
    }
    assert_false(hg_blocked_prepare(system));
    hg_blocked_solve(system, x, x);
    assert_true(isnan(x[0]));
}

static hg_status balance_by_gmres(hg_context *context, void *equation) {
    const hg_source source = {.equations = equation, .equation_count = 1};
    const hg_options options = hg_default_options();
    double rest[] = {0.0, 0.0};
    hg_problem problem = {.options = &options, .forcing = 1.3, .start = rest};
    HG_TRY(hg_model_parse(context, &source, &problem.model));
    hg_balance *balance = NULL;
    HG_TRY(hg_balance_new(context, &problem, 200, &balance));
    HG_TRY(hg_balance_solve(balance, &problem));
    const hg_blocked *const system = balance->galerkin.blocked;
    /* It was used, since some of its products are spent. */
    assert_true(system != NULL && !system->gave_up && system->products < system->whole->size / 3);
    hg_residual_discard(balance->galerkin.residual);
    return HG_OK;
}

/* If these fell back, a balance with many harmonics would only become slow. */
static void test_usual_balances_do_not_fall_back(void **state) {
    const char *equations[] = {"x'' + 0.1v + x + 4max(x - 1, 0) = 0.5cos(1.3t)",
                               "x'' + 0.1v + x + 100max(x - 0.5, 0) = cos(1.3t)",
                               "x'' + 0.05v + x + 0.2sign(v) = cos(1.3t)"};
    for (int i = 0; i < 3; i++) {
        assert_int_equal(hg_protect(*state, balance_by_gmres, &equations[i]), HG_OK);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_weak_coupling_needs_no_factorisation),
                                       cmocka_unit_test(test_strong_coupling_falls_back),
                                       cmocka_unit_test(test_a_singular_block_falls_back),
                                       cmocka_unit_test(test_a_singular_matrix_is_told),
                                       cmocka_unit_test(test_usual_balances_do_not_fall_back)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
