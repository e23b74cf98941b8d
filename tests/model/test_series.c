/* Taylor arithmetic and derivatives, against series from the textbooks. */
#include "model/program.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { TERMS = 6 };

typedef struct {
    const char *equation; /* x'' + f(x), to be expanded about x = 0 */
    double terms[TERMS];
} series;

/* The node's series along x = s. */
static void expand(hg_context *context, const hg_model *model, int node, double *terms) {
    hg_program *const program = hg_program_new(context, model, (const double[]){3.0}, &node, 1);
    double *const rows = HG_SCRATCH(context, double, (program->row_count * TERMS));
    rows[HG_ROW_X * TERMS + 1] = 1.0;
    hg_program_compile(program, NULL);
    for (int k = 0; k < TERMS; k++) {
        hg_program_order(program, rows, TERMS, k);
        terms[k] = hg_output_term(program, rows, TERMS, 0, k);
    }
}

static hg_status check(hg_context *context, void *arguments) {
    const series *const known = arguments;
    const hg_model *model = NULL;
    HG_TRY(hg_model_parse(context, &(hg_source){.equations = &known->equation, .equation_count = 1},
                          &model));
    double value[TERMS];
    double slope[TERMS] = {NAN};
    expand(context, model, model->residuals[0], value);
    for (int e = 0; e < model->jacobian.count; e++) {
        if (model->jacobian.entries[e].by == HG_OP_POSITION) {
            expand(context, model, model->jacobian.entries[e].node, slope);
        }
    }
    for (int k = 0; k < TERMS; k++) {
        assert_true(fabs(value[k] - known->terms[k]) < 1e-15);
        assert_true(k == 0 || fabs(slope[k - 1] - k * known->terms[k]) < 1e-14);
    }
    return HG_OK;
}

static void functions_and_their_derivatives(void **state) {
    (void)state;
    series known[] = {
        {"xdd + exp(x)", {1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120}},
        {"xdd + log(1 + x)", {0, 1, -1.0 / 2, 1.0 / 3, -1.0 / 4, 1.0 / 5}},
        {"xdd + sin(x) + cos(x)", {1, 1, -1.0 / 2, -1.0 / 6, 1.0 / 24, 1.0 / 120}},
        {"xdd + sinh(x) - cosh(x)", {-1, 1, -1.0 / 2, 1.0 / 6, -1.0 / 24, 1.0 / 120}},
        {"xdd + tan(x)", {0, 1, 0, 1.0 / 3, 0, 2.0 / 15}},
        {"xdd + tanh(x)", {0, 1, 0, -1.0 / 3, 0, 2.0 / 15}},
        {"xdd + atan(x)", {0, 1, 0, -1.0 / 3, 0, 1.0 / 5}},
        {"xdd + expm1(x)", {0, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120}},
        {"xdd + log1p(x)", {0, 1, -1.0 / 2, 1.0 / 3, -1.0 / 4, 1.0 / 5}},
        {"xdd + sqrt(pi)/2*erf(x)", {0, 1, 0, -1.0 / 3, 0, 1.0 / 10}},
        {"xdd + sqrt(pi)/2*(1 - erfc(x))", {0, 1, 0, -1.0 / 3, 0, 1.0 / 10}},
        {"xdd + asin(x)", {0, 1, 0, 1.0 / 6, 0, 3.0 / 40}},
        {"xdd + sqrt(1 + x)", {1, 1.0 / 2, -1.0 / 8, 1.0 / 16, -5.0 / 128, 7.0 / 256}},
        {"xdd + cbrt(x - 1)", {-1, 1.0 / 3, 1.0 / 9, 5.0 / 81, 10.0 / 243, 22.0 / 729}},
        {"xdd + 1/(1 - x - x^2)", {1, 1, 2, 3, 5, 8}},
        {"xdd + (x - 1)^n", {-1, 3, -3, 1, 0, 0}},
        {"xdd + (1 + x)^x", {1, 0, 1, -1.0 / 2, 5.0 / 6, -3.0 / 4}},
        {"xdd + x*abs(x - 1) + max(x^2, x - 1)*x", {0, 1, -1, 1, 0, 0}},
    };
    hg_context *const context = hg_context_new(NULL);
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        assert_int_equal(hg_protect(context, check, &known[i]), HG_OK);
    }
    hg_context_free(context);
}

/* The rows must be in the order of hg_op, and their claims hold of their values. */
static void table_of_functions(void **state) {
    (void)state;
    assert_int_equal(hg_smooth_named("sin"), HG_OP_SIN);
    assert_int_equal(hg_smooth_named("cbrt"), HG_OP_CBRT);
    assert_int_equal(hg_smooth_named("atanh"), HG_OP_ATANH);
    for (int op = HG_OP_SIN; op <= (int)hg_smooth_named("log1p"); op++) {
        const hg_smooth *const f = hg_smooth_of((hg_op)op);
        const double ratio = f->value(-0.3) / f->value(0.3);
        assert_int_equal(f->parity, (ratio == 1.0) - (ratio == -1.0));
        assert_true(f->keeps_zero == (f->value(0.0) == 0.0));
        assert_true((f->fault != NULL) == isnan(f->value(-2.0)));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(functions_and_their_derivatives),
                                       cmocka_unit_test(table_of_functions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
