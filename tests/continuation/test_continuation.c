/* The continuation by itself, on curves G(x, p) = 0 whose special points have closed forms. */
#include "../support/fixture.h"
#include "../support/numbers.h"
#include "continuation/continuation.h"

typedef struct {
    double value, by_x, by_p;
    double multiplier;
    uint64_t pattern;
} sample;

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the whole */
    sample (*at)(double x, double p);
    double unit; /* of x */
} formula;

static hg_status evaluate(hg_curve *curve, double *z, const double *scales) {
    (void)scales;
    const formula *const self = (const formula *)curve;
    const sample found = self->at(z[0] / self->unit, z[1]);
    curve->residual[0] = found.value;
    curve->jacobian[0] = found.by_x / self->unit;
    curve->jacobian[1] = found.by_p;
    curve->mismatch = NAN;
    curve->pattern = found.pattern;
    return isfinite(found.value) ? HG_OK : HG_DOMAIN;
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    const formula *const self = (const formula *)curve;
    double multiplier = self->at(point->z[0] / self->unit, point->z[1]).multiplier;
    point->size = point->scales[0] = self->unit;
    point->omega = point->scales[1] = 1.0;
    point->parameter = point->z[1];
    point->amplitude[0] = point->start[0] = point->z[0];
    return hg_floquet_solve(curve->context, &multiplier, 0, &point->floquet) ? HG_OK : HG_DOMAIN;
}

/* From near x at p = from. Every point must lie on the curve. */
static hg_status follow(hg_context *context, formula self, double x, hg_course course,
                        hg_branch *branch) {
    static const hg_curve_kind kind = {.evaluate = evaluate, .describe = describe, .exact = true};
    const hg_source source = {.equations = (const char *const[]){"x' = -x"}, .equation_count = 1};
    const hg_model *model = NULL;
    assert_int_equal(hg_model_parse(context, &source, &model), HG_OK);
    self.curve = hg_curve_new(context, &kind, model, 2);
    hg_point point = hg_point_new(&self.curve);
    point.z[0] = x * self.unit;
    point.z[1] = course.from;
    assert_true(hg_curve_correct(&self.curve, (const double[]){0.0, 1.0},
                                 (const double[]){self.unit, 1.0},
                                 (hg_effort){.iterations = 20, .halvings = 4}, &point));
    assert_true(hg_curve_describe(&self.curve, &point));
    hg_point_head(&self.curve, course.to - course.from, &point);
    *branch = (hg_branch){.count = 0};
    const hg_status status = hg_trace(&self.curve, course, &point, branch);
    for (size_t i = 0; i < branch->count; i++) {
        assert_near(self.at(branch->start[i] / self.unit, branch->value[i]).value, 0.0, 1e-10, "G");
    }
    return status;
}

static void assert_listed(const hg_branch *branch, size_t index, hg_bifurcation_kind kind,
                          double value) {
    assert_true(index < branch->bifurcation_count);
    assert_int_equal(branch->bifurcations[index].kind, kind);
    assert_near(branch->value[branch->bifurcations[index].point], value, 1e-9, "its parameter");
}

/* The fixed points of x + G / 10. The folds are at 3 x^2 = 1. */
static sample cubic(double x, double p) {
    const double slope = 1.0 - 3.0 * x * x;
    return (sample){p + x - x * x * x, slope, 1.0, 1.0 + 0.1 * slope, 0};
}

static void test_folds_in_any_unit_and_either_way(void **state) {
    const double fold = 2.0 / sqrt(27.0);
    for (int k = 0; k < 4; k++) {
        const double way = k % 2 == 0 ? 1.0 : -1.0;
        const formula curve = {.at = cubic, .unit = k < 2 ? 1.0 : 1e-12};
        hg_branch branch;
        assert_int_equal(follow(*state, curve, -way, (hg_course){.from = -way, .to = way}, &branch),
                         HG_OK);
        assert_int_equal(branch.bifurcation_count, 2);
        assert_listed(&branch, 0, HG_BIFURCATION_FOLD, way * fold);
        assert_listed(&branch, 1, HG_BIFURCATION_FOLD, -way * fold);
        assert_near(branch.value[branch.count - 1], way, 1e-14, "the last parameter");
        for (size_t i = 0; i < branch.count; i++) {
            const double slope = cubic(branch.start[i] / curve.unit, 0.0).by_x;
            assert_true(fabs(slope) < 1e-4 || branch.stable[i] == (slope < 0.0));
        }
    }
}

/* The logistic map p x (1 - x): its fixed point 1 - 1 / p has the multiplier 2 - p. */
static sample logistic(double x, double p) {
    const double slope = p * (1.0 - 2.0 * x);
    return (sample){p * x * (1.0 - x) - x, slope - 1.0, x * (1.0 - x), slope, 0};
}

static void test_a_flip_and_a_branch_point(void **state) {
    const formula curve = {.at = logistic, .unit = 1.0};
    hg_branch branch;
    assert_int_equal(follow(*state, curve, 0.5, (hg_course){.from = 2.0, .to = 3.3}, &branch),
                     HG_OK);
    assert_int_equal(branch.bifurcation_count, 1);
    assert_listed(&branch, 0, HG_BIFURCATION_FLIP, 3.0);

    /* x = 0 has the multiplier p, and is crossed by the other fixed point at p = 1. */
    assert_int_equal(follow(*state, curve, 0.0, (hg_course){.from = 0.3, .to = 1.6}, &branch),
                     HG_OK);
    assert_int_equal(branch.bifurcation_count, 1);
    assert_listed(&branch, 0, HG_BIFURCATION_BRANCH, 1.0);
    assert_near(branch.start[branch.count - 1], 0.0, 1e-12, "x past the branch point");
}

/* p = x up to 1, then 3 - 2 x down to -1, then x - 3: it turns back at both corners. */
static sample zigzag(double x, double p) {
    const double slope = x > 1.0 && x <= 2.0 ? 2.0 : -1.0;
    const double value = p - x + 3.0 * (fmax(x - 1.0, 0.0) - fmax(x - 2.0, 0.0));
    return (sample){value, slope, 1.0, 1.0 + 0.1 * slope, (x > 1.0) + (x > 2.0)};
}

static void test_corners_at_which_the_curve_turns_back(void **state) {
    hg_branch branch;
    assert_int_equal(follow(*state, (formula){.at = zigzag, .unit = 1.0}, -2.0,
                            (hg_course){.from = -2.0, .to = 2.0}, &branch),
                     HG_OK);
    assert_near(branch.start[branch.count - 1], 5.0, 1e-12, "the last x");
    int grazes = 0;
    for (size_t k = 0; k < branch.bifurcation_count; k++) {
        if (branch.bifurcations[k].kind == HG_BIFURCATION_GRAZE) {
            assert_listed(&branch, k, HG_BIFURCATION_GRAZE, grazes++ == 0 ? 1.0 : -1.0);
        }
    }
    assert_int_equal(grazes, 2);
}

/* x = 1 / (1 + (p / w)^2), a peak that is a thousandth of the course wide. */
static sample peak(double x, double p) {
    const double width = 1e-3;
    const double height = 1.0 / (1.0 + p * p / (width * width));
    return (sample){height - x, -1.0, -2.0 * p * height * height / (width * width), 0.5, 0};
}

static sample ending(double x, double p) {
    return (sample){p > 0.5 ? NAN : p - x, -1.0, 1.0, 0.5, 0};
}

static void test_a_curve_that_ends_says_so(void **state) {
    hg_branch branch;
    assert_int_equal(follow(*state, (formula){.at = ending, .unit = 1.0}, 0.0,
                            (hg_course){.from = 0.0, .to = 1.0}, &branch),
                     HG_INCOMPLETE);
    assert_near(branch.value[branch.count - 1], 0.5, 1e-6, "the last parameter");
}

static void test_a_narrow_peak_is_not_stepped_over(void **state) {
    hg_branch branch;
    assert_int_equal(follow(*state, (formula){.at = peak, .unit = 1.0}, 0.0,
                            (hg_course){.from = -0.43, .to = 0.57}, &branch),
                     HG_OK);
    double top = 0.0;
    for (size_t i = 0; i < branch.count; i++) {
        top = fmax(top, branch.start[i]);
    }
    assert_near(top, 1.0, 1e-3, "the highest x");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_folds_in_any_unit_and_either_way),
                                       cmocka_unit_test(test_a_flip_and_a_branch_point),
                                       cmocka_unit_test(test_corners_at_which_the_curve_turns_back),
                                       cmocka_unit_test(test_a_curve_that_ends_says_so),
                                       cmocka_unit_test(test_a_narrow_peak_is_not_stepped_over)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
