/* The variational equations, by the start and by every parameter, against differences of motions.
 */
#include "../support/fixture.h"
#include "motion/flow.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

enum { MOST = 16 };

typedef struct {
    const char *equations;
    const char *barrier;
    const char *restitution;
    double parameters[MOST]; /* in the order of appearance */
    double start[MOST];
    double end;
} known_case;

/* Of the barriers of a case: mu, slip and second slip, for each. */
typedef struct {
    known_case known;
    const char *frictions[2 * HG_FRICTION_TEXTS];
} rough_case;

static const hg_model *parse(hg_context *context, const known_case *known,
                             const char *const *frictions) {
    const hg_source source = {
        .equations = &known->equations,
        .equation_count = 1,
        .barriers = &known->barrier,
        .barrier_count = known->barrier != NULL,
        .restitutions = &known->restitution,
        .restitution_count = known->restitution != NULL,
        .frictions = frictions,
        .friction_count = frictions[0] == NULL ? 0 : 1 + (frictions[HG_FRICTION_TEXTS] != NULL)};
    const hg_model *model = NULL;
    assert_int_equal(hg_model_parse(context, &source, &model), HG_OK);
    return model;
}

static const hg_flow *follow(hg_context *context, const hg_model *model, const known_case *known,
                             bool tangent) {
    hg_flow *const flow =
        hg_flow_new(context, model, known->parameters, &(hg_flow_options){.tangent = tangent});
    assert_int_equal(hg_flow_start(flow, 0.0, known->start), HG_OK);
    while (flow->t < known->end) {
        assert_int_equal(hg_flow_step(flow, known->end), HG_OK);
    }
    return flow;
}

/* A difference of fourth order, by a number that is part of the case. */
static void check_column(hg_context *context, const hg_model *model, known_case *known,
                         double *number, int column) {
    static const double step = 1e-4;
    static const double weights[] = {1.0 / 12.0, -2.0 / 3.0, 0.0, 2.0 / 3.0, -1.0 / 12.0};
    const int size = model->state_count;
    const double centre = *number;
    double slopes[MOST] = {0.0};
    for (int k = 0; k < 5; k++) {
        *number = centre + (k - 2) * step;
        const hg_flow *const flow = follow(context, model, known, false);
        for (int i = 0; i < size; i++) {
            slopes[i] += weights[k] * flow->state[i] / step;
        }
    }
    *number = centre;
    const hg_flow *const flow = follow(context, model, known, true);
    for (int i = 0; i < size; i++) {
        const double found = flow->tangent[i * (size + 1) + column];
        if (!(fabs(found - slopes[i]) <= 1e-8 * (1.0 + fabs(slopes[i])))) {
            fail_msg("%s: entry %d by column %d (parameter %d) is %.12g, not %.12g",
                     known->equations, i, column, model->varied, found, slopes[i]);
        }
    }
}

static hg_status check_case(hg_context *context, void *arguments) {
    rough_case *const rough = arguments;
    known_case *const known = &rough->known;
    const hg_model *const model = parse(context, known, rough->frictions);
    for (int i = 0; i < model->state_count; i++) {
        check_column(context, model, known, &known->start[i], i);
    }
    for (int p = 0; p < model->parameter_count; p++) {
        check_column(context, hg_model_varying(context, model, p), known, &known->parameters[p],
                     model->state_count);
    }
    return HG_OK;
}

static void every_derivative_passes_every_kind_of_event(void **state) {
    known_case cases[] = {
        {"m*x'' + c*v + k*max(x - g, 0) + F*sign(x) = cos(W*t)",
         NULL,
         NULL,
         {1.3, 0.1, 4, 0.3, 0.5, 1.1},
         {1, 0},
         7},
        {"x'' = -g", "x >= a*sin(W*t) + h", "e^2", {1, 0.1, 2, 0.2, 0.9}, {1, 0}, 5},
        {"x'' = -g + F*H(t - 6)", "x >= h", "e", {1, 1.5, 0.2, 0.5}, {1, 0}, 7},
        {"x'' + x + friction(v - b, f, s) = 0", NULL, NULL, {0.3, 0.5, 0.8}, {0.1, -0.4}, 12},
        {"x'' + x + k*max(x - g, 0)^p", NULL, NULL, {3, 0.2, 2.5}, {1, 0}, 6},
        {"(m + y^2)*x'' + c*y'' = 0; c*x'' + y'' = -1",
         "x^2 + b*y^2 <= 1",
         "e",
         {2, 0.3, 1.2, 0.8},
         {0.3, 0, 0.2, 0},
         4},
        {"x'' = 0; m*y'' = -1", "x^2 + y^2 <= r", "0", {2, 1.1}, {0.5, 0, 0, 0}, 4},
        {"x'' + c*v + x + jenkins(x, k, L) = cos(W*t)",
         NULL,
         NULL,
         {0.05, 3, 0.5, 1.2},
         {0, 0, 0.1},
         9},
        {"x'' + x = square(W*t, d) + mod(t, T) + floor(a*x)",
         NULL,
         NULL,
         {1.1, 30, 0.7, 0.8},
         {0.5, 0},
         6},
        {"x'' = -g; when x < h*sin(t): v = b - e*v; x = x + j",
         NULL,
         NULL,
         {1, 0.1, 0.3, 0.7, 0.05},
         {1, 0},
         5},
        {"x'' = F*H(t - 6) - g; when x < h: v = -e*v", NULL, NULL, {1.5, 1, 0.2, 0.5}, {1, 0}, 7},
        {"a' = r*b - sign(a); b' = cos(W*t) - b*abs(a)", NULL, NULL, {1.4, 0.8}, {0.3, 0.1}, 7},
        {"x'' = -1; m*y'' = -m", "x >= h & y >= x + d", "e", {2, 0.1, 1, 0.3}, {0.5, 9, 0, 0}, 4.5},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_int_equal(hg_protect(*state, check_case, &(rough_case){cases[i], {NULL}}), HG_OK);
        hg_context_clear(*state);
    }
}

static void every_derivative_passes_friction(void **state) {
    static const char ball[] = "x'' = 0; y'' = -g; J*a'' = 0";
    static const char rod[] = "x'' = 0; y'' = -g; a''/3 = 0";
    rough_case cases[] = {
        /* Bounces that slide and that stick; then sliding and rolling; then a belt. */
        {{ball, "y >= r", "e", {1, 0.4, 0.9, 0.7, 0.2}, {0, 2, 0, 1, 0, 1.5}, 6},
         {"m", "x' + r*a'", ""}},
        {{ball, "y >= r", "e", {1, 0.4, 0.9, 0.3, 0.1}, {0, 1.2, 0, 1, 0, 1.5}, 9},
         {"m", "x' + r*a'", ""}},
        {{"x'' + x = 0; y'' = -g", "y >= 0", "0", {1, 0.4, 0.3}, {0, 0.1, 0.1, 0}, 9},
         {"m*(1 + exp(-(x' - b)^2))", "x' - b - 0.1sin(t)", ""}},
        /* An elastic blow that would add energy, and a block that falls on both feet. */
        {{rod, "y >= sin(a)", "e", {1, 0.99, 0.8}, {0, 1, 0.7, 0.3, -1, 0}, 0.5},
         {"m", "x' + sin(a)*a'", ""}},
        {{rod,
          "y >= cos(a) + 0.5sin(a) & y >= cos(a) - 0.5sin(a)",
          "0",
          {1, 0.2},
          {0, 1.2, 0.2, 0.6, 0, 0},
          3},
         {"m", "x' + (cos(a) + 0.5sin(a))*a'", "", "m", "x' + (cos(a) - 0.5sin(a))*a'", ""}},
        /* In a plane: sticking and slipping anew, at a barrier too, and bounces. */
        {{"s := hypot(x', y'); x'' + x + F*x'/s = A*cos(t/2); m*y'' + 2y + F*y'/s = 0",
          NULL,
          NULL,
          {0.2, 0.3, 1.1},
          {1, 0.5, 0, 0.3},
          11.5},
         {NULL}},
        {{"x'' = A*sin(t); 2y'' = 0.3cos(t); z'' = -g - 0.1x",
          "z >= 0",
          "0",
          {0.6, 1, 0.45},
          {0, 0, 0.01, 0.1, 0.05, 0},
          6},
         {"m", "x'", "y'"}},
        {{"x'' = 0; k*y'' = 0; z'' = -1", "z >= 0.1x", "e", {2, 0.7, 0.2}, {0, 0, 1, 1, 0.5, 0}, 5},
         {"m", "x' + 0.1z'", "y' + 0.3x'"}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_int_equal(hg_protect(*state, check_case, &cases[i]), HG_OK);
        hg_context_clear(*state);
    }
}

/* From rest at x = 1 under g = 2, v = 2 e - 2 (t - 1) after the impact, so dv/de = 2. */
static hg_status check_restitution(hg_context *context, void *arguments) {
    const hg_model *const model =
        hg_model_varying(context, parse(context, arguments, (const char *[]){NULL}), 0);
    const hg_flow *const flow = follow(context, model, arguments, true);
    assert_true(fabs(flow->tangent[2] - 1.0) < 1e-15 && fabs(flow->tangent[5] - 2.0) < 1e-15);
    return HG_OK;
}

static void an_impact_is_differentiated_to_rounding(void **state) {
    known_case ball = {"x'' = -2", "x >= 0", "e", {0.7}, {1, 0}, 1.5};
    assert_int_equal(hg_protect(*state, check_restitution, &ball), HG_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_derivative_passes_every_kind_of_event),
        cmocka_unit_test(every_derivative_passes_friction),
        cmocka_unit_test(an_impact_is_differentiated_to_rounding)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
