/* The lanes at each width against closed forms, without Octave, so that any processor can run it.
 */
#include "hgosc.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { RUNS = 21 };

static const double PI = 3.14159265358979323846;

typedef struct {
    hg_context *context;
    const hg_model *model;
    hg_runs runs;
    double starts[2 * RUNS];
} trial;

/* The runs start at rest from 1 to 2. */
static void begin(trial *job, const char *equation, const char *barrier, int width) {
    const char *const restitution = "0.5";
    job->context = hg_context_new(NULL);
    const hg_source source = {&equation,    1,
                              &barrier,     barrier != NULL,
                              &restitution, .restitution_count = barrier != NULL};
    assert_int_equal(hg_model_parse(job->context, &source, &job->model), HG_OK);
    for (int r = 0; r < RUNS; r++) {
        job->starts[2 * r] = 1.0 + r / (RUNS - 1.0);
        job->starts[2 * r + 1] = 0.0;
    }
    job->runs = hg_default_runs();
    job->runs.starts = job->starts;
    job->runs.start_count = RUNS;
    job->runs.width = width;
}

/* At the end x is factor * start + shift, and v is 0. */
static void check_end(const char *equation, const char *barrier, double end, double factor,
                      double shift) {
    for (int width = 4; width <= 16; width *= 2) {
        trial job;
        begin(&job, equation, barrier, width);
        hg_ensemble_result result;
        assert_int_equal(
            hg_ensemble(job.context, job.model, &job.runs, (const double[]){0.0, end}, 2, &result),
            HG_OK);
        for (int r = 0; r < RUNS; r++) {
            assert_true(fabs(result.final[2 * r] - (factor * job.starts[2 * r] + shift)) < 1e-13);
            assert_true(fabs(result.final[2 * r + 1]) < 1e-13);
        }
        hg_context_free(job.context);
    }
}

static void ends_are_those_of_the_closed_forms(void **state) {
    (void)state;
    check_end("xdd + x = 3cos(2t)", NULL, 10.0 * PI, 1.0, 0.0);
    check_end("xdd + x + 3max(x, 0) = 0", NULL, 15.0 * PI, 1.0, 0.0);
    check_end("xdd + x = 0", "x >= 0", 3.0 * PI, 0.125, 0.0);
    check_end("xdd = -1", "x >= 0", 10.0, 0.0, 0.0);
    check_end("xdd + x + 0.05sign(v) = 0", NULL, 4.0 * PI, 1.0, -0.4);
    check_end("xdd + x - 0.7 + 0.3sign(v) + 1.1friction(v, 1, 1) = 0", NULL, 5.0, 1.0, 0.0);
}

/* Each impact multiplies areas by e^2, and there is one in each time pi. */
static void exponents_add_up_to_the_loss_of_area(void **state) {
    (void)state;
    for (int width = 4; width <= 16; width *= 2) {
        trial job;
        begin(&job, "xdd + 0.2v + 1.01x = 0", "x >= 0", width);
        hg_lyapunov_result result;
        const hg_lyapunov_options options = {.transient = PI, .time = 10.0 * PI};
        assert_int_equal(hg_lyapunov(job.context, job.model, &job.runs, &options, &result), HG_OK);
        for (int r = 0; r < RUNS; r++) {
            const double sum = result.exponents[2 * r] + result.exponents[2 * r + 1];
            assert_true(fabs(sum - (2.0 * log(0.5) / PI - 0.2)) < 1e-12);
        }
        hg_context_free(job.context);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(ends_are_those_of_the_closed_forms),
                                       cmocka_unit_test(exponents_add_up_to_the_loss_of_area)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
