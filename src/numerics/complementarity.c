/* The dual active-set method of Goldfarb and Idnani (1983). The p of a violated row grows while the
 * active rows keep w = 0, until that row is met or an active p reaches zero and leaves. */
#include "numerics/complementarity.h"

#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { ROUNDS_PER_ROW = 50 }; /* two or three are usual; only rounding could make it cycle */

hg_complementarity hg_complementarity_new(hg_context *context, int capacity) {
    return (hg_complementarity){.context = context,
                                .matrix = HG_SCRATCH(context, double, capacity *capacity),
                                .b = HG_SCRATCH(context, double, capacity),
                                .slack = HG_SCRATCH(context, double, capacity),
                                .bilateral = HG_SCRATCH(context, bool, capacity),
                                .p = HG_SCRATCH(context, double, capacity),
                                .active = HG_SCRATCH(context, int, capacity),
                                .factors = HG_SCRATCH(context, double, capacity *capacity),
                                .work = HG_SCRATCH(context, double, capacity)};
}

/* work = L^-1 times the first count active entries of a vector. */
static void forward(const hg_complementarity *c, const double *vector, int count) {
    for (int a = 0; a < count; a++) {
        c->work[a] = vector[c->active[a]];
        for (int j = 0; j < a; j++) {
            c->work[a] -= c->factors[a * c->size + j] * c->work[j];
        }
    }
}

/* work = (D L')^-1 work. */
static void backward(const hg_complementarity *c) {
    for (int a = c->active_count - 1; a >= 0; a--) {
        c->work[a] /= c->factors[a * c->size + a];
        for (int j = a + 1; j < c->active_count; j++) {
            c->work[a] -= c->factors[j * c->size + a] * c->work[j];
        }
    }
}

/* Writes the row of the factors for this place in the active list, and returns its pivot. */
static double factor_row(const hg_complementarity *c, int place) {
    const double *const row = &c->matrix[c->active[place] * c->size];
    double *const factors = &c->factors[place * c->size];
    forward(c, row, place);
    factors[place] = row[c->active[place]];
    for (int a = 0; a < place; a++) {
        factors[a] = c->work[a] / c->factors[a * c->size + a];
        factors[place] -= factors[a] * c->work[a];
    }
    return factors[place];
}

/* w of a row. The rounding of its sum counts in its favour if forgiving. */
static double surplus(const hg_complementarity *c, int row, int entering, bool forgiving) {
    double sum = c->b[row];
    double size = fabs(sum);
    for (int a = 0; a < c->active_count + entering; a++) {
        const double term = c->matrix[row * c->size + c->active[a]] * c->p[c->active[a]];
        sum += term;
        size += fabs(term);
    }
    return forgiving ? sum + HG_ROUNDING * size + c->slack[row] : sum;
}

/* The row that is most violated, in the measure of W; -1 if none is. */
static int worst_row(const hg_complementarity *c) {
    int worst = -1;
    double least = 0.0;
    for (int row = 0; row < c->size; row++) {
        const double w = c->p[row] == 0.0 && isfinite(c->b[row]) ? surplus(c, row, 0, true) : 0.0;
        if (w < 0.0 && w / sqrt(c->matrix[row * c->size + row]) < least) {
            least = w / sqrt(c->matrix[row * c->size + row]);
            worst = row;
        }
    }
    return worst;
}

/* The active row whose p first falls to zero within the step, which is shortened to that. */
static int first_to_leave(const hg_complementarity *c, double diagonal, double *step) {
    int leaving = -1;
    for (int a = 0; a < c->active_count; a++) {
        const int row = c->active[a];
        const double share = c->work[a] * c->work[a] * c->matrix[row * c->size + row];
        c->work[a] = isinf(*step) && share < HG_SINGULAR_PIVOT * diagonal ? 0.0 : c->work[a];
        if (!c->bilateral[row] && c->work[a] > 0.0 && c->p[row] < *step * c->work[a]) {
            *step = c->p[row] / c->work[a];
            leaving = a;
        }
    }
    return leaving;
}

/* The w of a row that is a sum of the active ones follows from b alone, without the rounding of p.
 */
static bool follows_from_active(const hg_complementarity *c, int row) {
    double sum = c->b[row] + c->slack[row];
    for (int a = 0; a < c->active_count; a++) {
        const int other = c->active[a];
        sum += fabs(c->work[a]) * c->slack[other] - c->work[a] * c->b[other];
    }
    return sum >= 0.0;
}

static bool enter(hg_complementarity *c, int row) {
    const double diagonal = c->matrix[row * c->size + row];
    for (;;) {
        c->active[c->active_count] = row;
        const double pivot = factor_row(c, c->active_count);
        backward(c);
        double step =
            pivot > HG_SINGULAR_PIVOT * diagonal ? -surplus(c, row, 1, false) / pivot : INFINITY;
        if (isinf(step) && c->p[row] == 0.0 && follows_from_active(c, row)) {
            c->slack[row] -= 2.0 * surplus(c, row, 0, false);
            return true;
        }
        const int leaving = first_to_leave(c, diagonal, &step);
        const bool feasible = isfinite(step);
        if (!feasible) {
            memset(c->p, 0, (size_t)c->size * sizeof *c->p);
            step = 1.0;
        }
        c->p[row] += step;
        for (int a = 0; a < c->active_count; a++) {
            c->p[c->active[a]] -= step * c->work[a];
        }
        if (leaving < 0) {
            c->active_count++;
            return feasible;
        }
        c->p[c->active[leaving]] = 0.0;
        c->active_count--;
        for (int a = leaving; a < c->active_count; a++) {
            c->active[a] = c->active[a + 1];
            (void)factor_row(c, a);
        }
    }
}

bool hg_complementarity_solve(hg_complementarity *problem) {
    memset(problem->p, 0, (size_t)problem->size * sizeof *problem->p);
    problem->active_count = 0;
    for (int row = 0; row < problem->size; row++) {
        problem->active[problem->active_count] = row;
        const double diagonal = problem->matrix[row * problem->size + row];
        if (problem->bilateral[row] &&
            factor_row(problem, problem->active_count) > HG_SINGULAR_PIVOT * diagonal) {
            (void)enter(problem, row);
        }
    }
    for (int round = 0; round < ROUNDS_PER_ROW * problem->size; round++) {
        const int row = worst_row(problem);
        if (row < 0) {
            return true;
        }
        if (!enter(problem, row)) {
            return false;
        }
        if (round % 16 == 15) {
            hg_poll(problem->context);
        }
    }
    memset(problem->p, 0, (size_t)problem->size * sizeof *problem->p);
    return false;
}

void hg_complementarity_resolve(const hg_complementarity *problem, double *b) {
    forward(problem, b, problem->active_count);
    backward(problem);
    memset(b, 0, (size_t)problem->size * sizeof *b);
    for (int a = 0; a < problem->active_count; a++) {
        b[problem->active[a]] = -problem->work[a];
    }
}
