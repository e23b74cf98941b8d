/* A structure's error control through the C interface, without a sparse solver. */
#include "hgosc.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { MASSES = 60, LOADED = 20, TIMES = 3 };

static const double LIGHT = 1e-7; /* the first mass, which makes the chain stiff */
static const double FORCING = 0.11;

typedef struct {
    int rows[3 * MASSES];
    int columns[3 * MASSES];
    double springs[3 * MASSES];
    double masses[MASSES];
} chain;

/* Unit springs between two walls. The diagonal comes first. */
static hg_structure make_chain(chain *c) {
    static const char *const load = "cos(0.11*t)";
    static const int place[] = {LOADED, 0};
    size_t count = 0;
    for (int k = 0; k < 3 * MASSES; k++) {
        const int row = k % MASSES;
        const int column = row + (k < MASSES ? 0 : 2 * (k / MASSES) - 3);
        c->masses[row] = row == 0 ? LIGHT : 1.0;
        if (column >= 0 && column < MASSES) {
            c->rows[count] = row;
            c->columns[count] = column;
            c->springs[count++] = row == column ? 2.0 : -1.0;
        }
    }
    return (hg_structure){.size = MASSES,
                          .mass = {MASSES, c->rows, c->columns, c->masses},
                          .damping = {MASSES, c->rows, c->columns, c->masses},
                          .stiffness = {count, c->rows, c->columns, c->springs},
                          .loads = {1, {1, place, place + 1, c->masses + 1}, &load}};
}

/* The steady displacement of the loaded mass at t = 0, by elimination from both walls. */
static double steady_displacement(const chain *c) {
    double real = 0.0;
    double imag = 0.0;
    for (int step = -1; step <= 1; step += 2) {
        double inverse[2] = {0.0, 0.0};
        for (int i = step > 0 ? 0 : MASSES - 1; i != LOADED; i += step) {
            const double a = 2.0 - FORCING * FORCING * c->masses[i] - inverse[0];
            const double b = FORCING * c->masses[i] - inverse[1];
            inverse[0] = a / (a * a + b * b);
            inverse[1] = -b / (a * a + b * b);
        }
        real += 1.0 - 0.5 * FORCING * FORCING - inverse[0];
        imag += 0.5 * FORCING - inverse[1];
    }
    return real / (real * real + imag * imag);
}

static void modes_are_added_until_the_result_is_right(void **state) {
    (void)state;
    chain c;
    const hg_structure structure = make_chain(&c);
    hg_context *const context = hg_context_new(NULL);
    hg_reduction *reduction = NULL;
    assert_int_equal(hg_reduction_new(context, &structure, 0.0, &reduction), HG_OK);
    const hg_simulate_options options = hg_default_simulate_options();
    const double period = 2.0 * acos(-1.0) / FORCING;
    const double times[TIMES] = {0.0, 19.3 * period, 120.0 * period};
    const double rest[2 * MASSES] = {0.0};
    const hg_purpose purpose = {.frequencies = {FORCING, FORCING}};
    const hg_model *model = NULL;
    hg_run run;
    size_t width = 0;
    int rounds = 0;
    do {
        assert_int_equal(hg_reduction_model(context, reduction, &purpose, &model), HG_OK);
        assert_int_equal(hg_simulate(context, model, NULL, times, TIMES, rest, &options, &run),
                         HG_OK);
        width = (size_t)hg_model_state_count(model) + 1;
        hg_reduction_note(reduction, run.samples + 1, TIMES, width, 1);
        rounds++;
    } while (!hg_reduction_accept(context, reduction, hg_reduction_error(reduction)));
    assert_in_range(hg_reduced_modes(model), 1, MASSES - 1);
    assert_in_range(rounds, 2, 6);
    double whole[2 * MASSES];
    hg_expand_state(model, &run.samples[(TIMES - 1) * width + 1], whole);
    assert_true(fabs(whole[LOADED] / steady_displacement(&c) - 1.0) < 1e-5);
    hg_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(modes_are_added_until_the_result_is_right)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
