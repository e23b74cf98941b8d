#include "hgosc.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { ROWS = 3, COLUMNS = 600, POINTS = ROWS * COLUMNS };

/* x'' + k x^3 has omega = 0.8472130847939790 A sqrt(k), and escapes if k < 0. */
static void a_grid_with_failing_rows(void **state) {
    (void)state;
    hg_context *const context = hg_context_new(NULL);
    const char *const equation = "x'' + k*x^3";
    const hg_source source = {.equations = &equation, .equation_count = 1};
    const hg_model *model = NULL;
    assert_int_equal(hg_model_parse(context, &source, &model), HG_OK);

    const double stiffness[ROWS] = {-1.0, 4.0, -2.0};
    static double amplitude[COLUMNS];
    static double omega[POINTS];
    for (int j = 0; j < COLUMNS; j++) {
        amplitude[j] = 1.0 + j;
    }
    const hg_sweep_array parameter = {stiffness, (const size_t[]){ROWS, 1}};
    const hg_sweep sweep = {.dimensions = 2,
                            .sizes = (const size_t[]){ROWS, COLUMNS},
                            .parameters = &parameter,
                            .amplitude = {amplitude, (const size_t[]){1, COLUMNS}}};
    assert_int_equal(hg_sweep_threads(&sweep, 1), 1);
    hg_options options = hg_default_options();
    options.method = HG_METHOD_EXACT;
    hg_sweep_result result = {.omega = omega};
    assert_int_equal(hg_freq(context, model, &sweep, &options, &result), HG_OK);

    assert_int_equal(hg_warning_count(context), 1);
    assert_int_equal(hg_warning_status(context, 0), HG_FAILED_POINTS);
    for (int j = 0; j < COLUMNS; j++) {
        assert_true(isnan(omega[ROWS * j]) && isnan(omega[ROWS * j + 2]));
        assert_true(fabs(omega[ROWS * j + 1] / (2.0 * amplitude[j]) - 0.847213084793979) < 1e-12);
    }
    assert_int_equal(result.reason_count, HG_MAX_REASONS);
    for (size_t k = 0; k < result.reason_count; k++) {
        assert_int_equal(result.reasons[k].point, k / 2 * ROWS + k % 2 * 2);
    }
    hg_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_grid_with_failing_rows)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
