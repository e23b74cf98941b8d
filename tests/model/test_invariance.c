/* Proofs of symmetry. What is expected of each equation can be seen from its text. */
#include "model/invariance.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

#include "../support/fixture.h"

typedef struct {
    const char *equation;
    double centre;
    bool symmetric;
    const char *barrier;
} mirror_case;

static const double ODD_ROWS[] = {-3.0, -1.0, 1.0, 3.0};
static const double ODD[] = {-5.0, -0.5, 0.5, 5.0};
static const double NEARLY_ODD[] = {-5.0, -0.5, 0.5, 5.000001};

static const mirror_case MIRRORS[] = {
    {"xdd + 0.1v + x + x^3 = cos(t)", 0.0, true, NULL},
    {"xdd + x = cos(t) + sin(3t + 1)", 0.0, true, NULL},
    {"xdd + x = cos(t) + 1e-30cos(2t)", 0.0, false, NULL},
    {"xdd + x + 1e-30x^2 = cos(t)", 0.0, false, NULL},
    {"xdd + x + 3(1 < x < 1.000001) = cos(t)", 0.0, false, NULL},
    {"xdd + x + (1 < abs(x) < 1.000001)*sign(x) = cos(t)", 0.0, true, NULL},
    {"xdd + max(x - 1, 0) + min(x + 1, 0) = square(t)", 0.0, true, NULL},
    {"xdd + max(x - 1, 0) + min(x + 1.000001, 0) = cos(t)", 0.0, false, NULL},
    {"xdd + max(x - 3, 0) + min(x - 1, 0) = cos(t)", 2.0, true, NULL},
    {"xdd + ifelse(x > 1, x - 1, ifelse(x < -1, x + 1, 0)) = cos(t)", 0.0, true, NULL},
    {"xdd + max(min(x + v, 1), -1) = sawtooth(t, 0.5)", 0.0, true, NULL},
    {"xdd + x = sawtooth(t)", 0.0, false, NULL},
    {"xdd + x = square(t, 50.0001)", 0.0, false, NULL},
    {"xdd + x + friction(v, 0.1, 0.2) + jenkins(x, 1, 1) = cos(t)", 0.0, true, NULL},
    {"xdd + x + friction(v - 0.1, 0.1, 0.2) = cos(t)", 0.0, false, NULL},
    {"xdd + tanh(x) + sign(x)*abs(x)^1.5 + cbrt(v)/cosh(x) = cos(t)", 0.0, true, NULL},
    {"xdd + (x - 1e6)^3 = cos(t)", 1e6, true, NULL},
    {"xdd + (x - 1e6)^3 + 1e-6(x - 1e6)^2 = cos(t)", 1e6, false, NULL},
    {"xdd + (1 + cos(t))*x", 0.0, false, NULL},
    {"xdd + (1 + cos(2t))*x", 0.0, true, NULL},
    {"xdd + odd(x) = cos(t)", 0.0, true, NULL},
    {"xdd + nearly(x) = cos(t)", 0.0, false, NULL},
    {"xdd + round(x) = cos(t)", 0.0, true, NULL},
    {"xdd + floor(x) = cos(t)", 0.0, false, NULL},
    {"xdd + x = cos(t)", 0.0, true, "-1 <= x <= 1"},
    {"xdd + x = cos(t)", 0.0, false, "-1 <= x <= 1.000001"},
    {"xdd + x", 0.0, true, "sin(t) - 1 <= x <= sin(t) + 1"}};

static hg_status check_mirror(hg_context *context, void *arguments) {
    const mirror_case *const known = arguments;
    const hg_table tables[] = {{"odd", 4, ODD_ROWS, ODD, 0},
                               {"nearly", 4, ODD_ROWS, NEARLY_ODD, 0}};
    const hg_source source = {.equations = &known->equation,
                              .equation_count = 1,
                              .barriers = &known->barrier,
                              .barrier_count = known->barrier != NULL,
                              .tables = tables,
                              .table_count = 2};
    const hg_model *model = NULL;
    HG_TRY(hg_model_parse(context, &source, &model));
    const double centre[] = {known->centre, 0.0, 0.0};
    if (hg_has_mirror(context, model, NULL, 2.0 * HG_PI, centre, NULL) != known->symmetric) {
        return hg_fail(context, HG_MODEL, "The proof is %s.",
                       known->symmetric ? "missing" : "false");
    }
    return HG_OK;
}

static void test_mirrors(void **state) {
    int failures = 0;
    for (size_t k = 0; k < sizeof MIRRORS / sizeof *MIRRORS; k++) {
        mirror_case known = MIRRORS[k];
        if (hg_protect(*state, check_mirror, &known) != HG_OK) {
            print_error("%s: %s\n", known.equation, hg_error_message(*state));
            failures++;
        }
    }
    assert_int_equal(failures, 0);
}

static hg_status check_angles(hg_context *context, void *arguments) {
    (void)arguments;
    const char *const text = "add + sin(a - b) + tan(a); bdd + mod(b, 2pi) + cos(c/2) + d; "
                             "cdd + sin(2c) + sin(d); ddd + 0*sin(e); edd";
    const hg_model *model = NULL;
    HG_TRY(hg_model_parse(context, &(hg_source){.equations = &text, .equation_count = 1}, &model));
    bool angles[10];
    hg_mark_angles(context, model, NULL, angles);
    for (int i = 0; i < 10; i++) {
        assert_int_equal(angles[i], i < 2);
    }
    return HG_OK;
}

static void test_angles(void **state) {
    assert_int_equal(hg_protect(*state, check_angles, NULL), HG_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_mirrors),
                                       cmocka_unit_test(test_angles)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
