/* A solution of the problem proves itself, and so does a refusal: the tests check those proofs. */
#include "../support/fixture.h"
#include "../support/numbers.h"
#include "numerics/complementarity.h"
#include "numerics/linear.h"

enum { MOST = 9, TRIALS = 2000 };

static hg_complementarity problem_of(hg_context *context, int size, const double *matrix,
                                     const double *b) {
    hg_complementarity problem = hg_complementarity_new(context, MOST);
    problem.size = size;
    for (int i = 0; i < size * size; i++) {
        problem.matrix[i] = matrix[i];
        problem.b[i / size] = b[i / size];
    }
    return problem;
}

/* W = G G' for contacts on so many coordinates: more contacts than those are redundant. Small whole
 * numbers make that exact, and make ties. */
static hg_complementarity random_problem(hg_context *context, uint64_t *seed, int size, int rank) {
    double gradients[MOST][MOST] = {{0.0}};
    double matrix[MOST * MOST] = {0.0};
    double b[MOST] = {0.0};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < rank; j++) {
            gradients[i][j] = round(2.4 * next_uniform(seed));
        }
        gradients[i][i % rank] = copysign(1.0, next_uniform(seed));
        b[i] = round(4.0 * next_uniform(seed));
    }
    for (int i = 0; i < size * size; i++) {
        matrix[i] = hg_inner(gradients[i / size], gradients[i % size], rank);
    }
    hg_complementarity problem = problem_of(context, size, matrix, b);
    for (int i = 0; i < size; i++) {
        problem.slack[i] = 1e-13;
    }
    return problem;
}

static void check_proof(const hg_complementarity *problem, bool solved) {
    const int n = problem->size;
    const double tolerance = 1e-10 * (1.0 + sqrt(hg_inner(problem->p, problem->p, n)));
    for (int i = 0; i < n; i++) {
        const double push = hg_inner(&problem->matrix[i * n], problem->p, n);
        assert_true(problem->p[i] >= -tolerance);
        if (solved) {
            assert_near(fmin(problem->p[i], push + problem->b[i]), 0.0, tolerance, "min(p, w)");
        } else {
            assert_near(push, 0.0, tolerance, "W p of a refusal");
        }
    }
    assert_true(solved || hg_inner(problem->b, problem->p, n) < -tolerance);
}

static void test_every_answer_carries_its_proof(void **state) {
    uint64_t seed = 1;
    int counts[2] = {0, 0};
    for (int trial = 0; trial < TRIALS; trial++) {
        const hg_mark mark = hg_scratch_mark(*state);
        const int size = 1 + trial % MOST;
        hg_complementarity problem = random_problem(*state, &seed, size, 1 + trial / MOST % size);
        const bool solved = hg_complementarity_solve(&problem);
        check_proof(&problem, solved);
        counts[solved]++;
        hg_release(*state, mark);
    }
    assert_true(counts[false] > TRIALS / 10 && counts[true] > TRIALS / 10);
}

/* Three equal balls that touch, of which the first arrives at the speed 1, stick together at 1/3:
 * the contacts pass on 2/3 and 1/3. */
static const double BALLS[] = {2.0, -1.0, -1.0, 2.0};

static void test_a_row_that_is_violated_only_later(void **state) {
    hg_complementarity problem = problem_of(*state, 2, BALLS, (const double[]){-1.0, 0.0});
    assert_true(hg_complementarity_solve(&problem));
    assert_near(problem.p[0], 2.0 / 3.0, 1e-15, "the first impulse");
    assert_near(problem.p[1], 1.0 / 3.0, 1e-15, "the second impulse");

    double other[] = {0.0, -3.0}; /* now the last ball strikes, three times as fast */
    hg_complementarity_resolve(&problem, other);
    assert_near(other[0], 1.0, 1e-15, "the first impulse, resolved");
    assert_near(other[1], 2.0, 1e-15, "the second impulse, resolved");
}

static void test_rows_that_are_left_out_or_bilateral(void **state) {
    hg_complementarity problem = problem_of(*state, 2, BALLS, (const double[]){-1.0, INFINITY});
    assert_true(hg_complementarity_solve(&problem));
    assert_true(problem.p[0] == 0.5 && problem.p[1] == 0.0);

    problem = problem_of(*state, 2, BALLS, (const double[]){1.0, 0.0});
    problem.bilateral[0] = true; /* a rod: the first ball leaves, and pulls the second away */
    assert_true(hg_complementarity_solve(&problem));
    assert_true(problem.p[0] == -0.5 && problem.p[1] == 0.0);
}

static void test_units_do_not_matter(void **state) {
    const double unit = 1e40; /* of the second gap */
    const double matrix[] = {2.0, -unit, -unit, 2.0 * unit * unit};
    hg_complementarity problem = problem_of(*state, 2, matrix, (const double[]){-1.0, 0.0});
    assert_true(hg_complementarity_solve(&problem));
    assert_near(problem.p[1] * unit, 1.0 / 3.0, 1e-15, "the second impulse");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_every_answer_carries_its_proof),
                                       cmocka_unit_test(test_a_row_that_is_violated_only_later),
                                       cmocka_unit_test(test_rows_that_are_left_out_or_bilateral),
                                       cmocka_unit_test(test_units_do_not_matter)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
