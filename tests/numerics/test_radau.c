/* The tables are judged by the properties that define the method Radau IIA of s stages. */
#include "../support/fixture.h"
#include "../support/numbers.h"
#include "numerics/linear.h"
#include "numerics/polynomial.h"
#include "numerics/radau.h"

static hg_radau tables(hg_context *context) {
    hg_radau radau;
    hg_radau_init(context, &radau);
    return radau;
}

static double integral_of_power(const hg_radau *radau, int stage, int power) {
    double sum = 0.0;
    for (int j = 0; j < HG_STAGES; j++) {
        sum += radau->integral[stage][j] * pow(radau->points[j + 1], power);
    }
    return sum;
}

/* Up to the degree s - 1 at every stage; over the whole step up to 2 s - 2, which only the Radau
 * points allow. */
static void test_powers_are_integrated_exactly(void **state) {
    const hg_radau radau = tables(*state);
    assert_true(radau.points[0] == 0.0 && radau.points[HG_STAGES] == 1.0);
    for (int stage = 0; stage < HG_STAGES; stage++) {
        for (int k = 0; k < (stage == HG_STAGES - 1 ? 2 * HG_STAGES - 1 : HG_STAGES); k++) {
            assert_near(integral_of_power(&radau, stage, k),
                        pow(radau.points[stage + 1], k + 1) / (k + 1), 1e-15, "an integral");
        }
    }
}

/* One step of y' = z y from 1, solved mode by mode. */
static double step_by_modes(const hg_radau *radau, double z) {
    double sum = 0.0;
    for (int k = 0; k < HG_STAGES / 2; k++) {
        double start[2] = {0.0, 0.0};
        for (int j = 0; j < HG_STAGES; j++) {
            start[0] += radau->to_modes[2 * k][j];
            start[1] += radau->to_modes[2 * k + 1][j];
        }
        const double a = 1.0 - z * radau->real[k];
        const double b = -z * radau->imag[k];
        const double mode[] = {a * start[0] + b * start[1], a * start[1] - b * start[0]};
        sum += hg_inner(&radau->from_modes[HG_STAGES - 1][2 * k], mode, 2) / (a * a + b * b);
    }
    return sum;
}

/* The numerator of the Pade approximant of exp(z) with these degrees. */
static double pade(int above, int below, double z) {
    double sum = 1.0;
    double term = 1.0;
    for (int j = 0; j < above; j++) {
        term *= z * (above - j) / ((above + below - j) * (j + 1.0));
        sum += term;
    }
    return sum;
}

/* The modes are ill conditioned. That only slows Newton's method, which uses them. */
static void test_a_step_is_the_pade_approximant(void **state) {
    const hg_radau radau = tables(*state);
    const double rates[] = {1.0, -1.0, -30.0, -1e3, -1e9};
    for (int i = 0; i < 5; i++) {
        const double z = rates[i];
        const double expected =
            pade(HG_STAGES - 1, HG_STAGES, z) / pade(HG_STAGES, HG_STAGES - 1, -z);
        assert_near(step_by_modes(&radau, z), expected, 1e-8 / fmax(1.0, -z), "the factor");
    }
}

static void test_fits_and_their_errors(void **state) {
    const hg_radau radau = tables(*state);
    for (int rate = 1; rate <= 8; rate *= 2) {
        double values[HG_RADAU_POINTS];
        double powers[HG_RADAU_POINTS];
        for (int j = 0; j < HG_RADAU_POINTS; j++) {
            values[j] = sin(rate * radau.points[j] + 1.0);
        }
        const double bound = hg_radau_fit(&radau, values, powers);
        assert_true(bound < 1e-11 * pow(rate, HG_STAGES));
        for (int i = 0; i <= 50; i++) {
            assert_near(hg_polynomial_value(powers, HG_STAGES, i / 50.0),
                        sin(rate * i / 50.0 + 1.0), bound, "the fit");
        }
    }
    double values[HG_STAGES];
    for (int j = 0; j < HG_STAGES; j++) {
        values[j] = pow(radau.points[j + 1] - 1.5, HG_STAGES - 1);
    }
    assert_near(hg_radau_extrapolate(&radau, values), pow(-1.5, HG_STAGES - 1), 1e-12, "the start");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_powers_are_integrated_exactly),
                                       cmocka_unit_test(test_a_step_is_the_pade_approximant),
                                       cmocka_unit_test(test_fits_and_their_errors)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
