/* Boundaries in two parameters through the C interface. */
#include "hgosc.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static bool stop_at_second_poll(void *user, double progress) {
    int *const polls = user;
    return ++*polls >= 2 && progress <= 1.0;
}

/* The parameters are F and then W. */
static hg_status follow(hg_context *context, const char *equation, hg_rectangle rectangle,
                        hg_boundary_set *found) {
    const hg_source source = {.equations = &equation, .equation_count = 1};
    const hg_model *model = NULL;
    assert_int_equal(hg_model_parse(context, &source, &model), HG_OK);
    const double unused[2] = {0.0, 0.0};
    return hg_boundaries(context, model, unused, &rectangle, found);
}

static const char STOP[] = "F*cos(W*t) = x'' + 0.1*v + x + 4*max(x - 1, 0)";
static const hg_rectangle BELOW_RESONANCE = {
    .parameters = {1, 0}, .low = {0.85, 0.05}, .high = {0.98, 0.25}, .starts = 40, .threads = 1};

static void test_grazing_of_the_linear_orbit(void **state) {
    (void)state;
    hg_context *const context = hg_context_new(NULL);
    hg_boundary_set found;
    assert_int_equal(follow(context, STOP, BELOW_RESONANCE, &found), HG_OK);
    assert_true(found.complete && found.curve_count == 1 && found.point_count == 0);
    const hg_boundary_curve *const curve = &found.curves[0];
    assert_true(curve->kind == HG_BIFURCATION_GRAZE && curve->count > 2 && !curve->closed);
    for (size_t k = 0; k < curve->count; k++) {
        const double frequency = curve->values[2 * k];
        const double force = hypot(1.0 - frequency * frequency, 0.1 * frequency);
        assert_true(fabs(curve->values[2 * k + 1] - force) < 1e-10);
    }
    hg_context_free(context);
}

static void test_bad_rectangles(void **state) {
    (void)state;
    hg_context *const context = hg_context_new(NULL);
    hg_rectangle bad[] = {BELOW_RESONANCE, BELOW_RESONANCE, BELOW_RESONANCE, BELOW_RESONANCE};
    bad[0].parameters[0] = 0;
    bad[1].parameters[1] = 2;
    bad[2].high[0] = NAN;
    bad[3].kinds = 1U << 20U;
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
        hg_boundary_set found;
        assert_int_not_equal(follow(context, STOP, bad[k], &found), HG_OK);
    }
    hg_context_free(context);
}

static void test_the_host_can_stop_it(void **state) {
    (void)state;
    int polls = 0;
    const hg_host host = {.poll = stop_at_second_poll, .user = &polls};
    hg_context *const context = hg_context_new(&host);
    const hg_rectangle wide = {.parameters = {1, 0}, .low = {0.3, 0.05}, .high = {2.0, 2.0}};
    hg_boundary_set found;
    assert_int_equal(follow(context, STOP, wide, &found), HG_INTERRUPTED);
    hg_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_grazing_of_the_linear_orbit),
        cmocka_unit_test(test_bad_rectangles),
        cmocka_unit_test(test_the_host_can_stop_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
