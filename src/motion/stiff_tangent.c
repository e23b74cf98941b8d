#include "motion/stiff_tangent.h"

#include "numerics/eigen.h"
#include "numerics/orthogonal.h"
#include "numerics/polynomial.h"

#include <float.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum { POINTS = HG_RADAU_POINTS, MAX_CUTS = 40, FIRST_PATIENCE = 32 };

/* Variations that allow less than this share of a step are what limits it. */
static const double LIMITED = 0.5;
/* How many Taylor steps of the variations take as long as one of these. */
static const double COST = 8.0;

/* Of a column's size, for the last terms of its polynomials. The end of a step is far better. */
static const double TOLERANCE = 1e-10;
/* Of the largest column: one that has decayed below this counts as so large. */
static const double LEAST_COLUMN = 1e-3;
/* A vector is fast if it decays by more than this exponent in the step. */
static const double FAST_DECAY = 10.0;

/* One trial. Every variation is a row of numbers, one for each column. */
typedef struct {
    hg_stiff_tangent *self;
    const hg_phase *phase;
    const hg_radau *radau;
    int size; /* of the unknowns at one stage */
    int columns;
    double span; /* in the variable of the series */
    double step;
    double integrals[3][HG_STAGES][HG_STAGES]; /* 1, h A and (h A)^2 */
    hg_lu lu;
    double *unknowns; /* by unknown, then stage */
    double *states;   /* by point, then entry */
} trial;

hg_stiff_tangent *hg_stiff_tangent_new(hg_stiff *stiff, hg_tangent *tangent, bool orthonormal) {
    const hg_phase *const phase = stiff->taylor->phase;
    const int m = phase->model->state_count;
    hg_stiff_tangent *const self = HG_SCRATCH(phase->context, hg_stiff_tangent, 1);
    *self = (hg_stiff_tangent){
        .stiff = stiff, .tangent = tangent, .weights = HG_SCRATCH(phase->context, double, m)};
    if (orthonormal) {
        self->missing_growth = HG_SCRATCH(phase->context, double, m);
        self->growths = HG_SCRATCH(phase->context, double, m *POINTS);
    }
    return self;
}

static double *state_at(const trial *t, int point, int entry) {
    return &t->states[(point * t->phase->model->state_count + entry) * t->columns];
}

static double *unknown_at(const trial *t, int unknown, int stage) {
    return &t->unknowns[(unknown * HG_STAGES + stage) * t->columns];
}

static const double *rate_at(const trial *t, int stage, int entry) {
    const int n = t->phase->model->coordinates;
    return entry < n ? state_at(t, stage + 1, n + entry)
                     : unknown_at(t, t->phase->held_count + entry - n, stage);
}

/* The variations at the stages, from their start and the present unknowns. */
static void integrate(const trial *t) {
    const int m = t->phase->model->state_count;
    for (int i = m - 1; i >= 0; i--) {
        for (int j = 1; j < POINTS; j++) {
            memcpy(state_at(t, j, i), state_at(t, 0, i), (size_t)t->columns * sizeof(double));
        }
        const double *const rates = rate_at(t, 0, i);
        hg_add_product(
            HG_STAGES, t->columns, HG_STAGES, t->step, hg_by_rows(t->radau->integral[0], HG_STAGES),
            hg_by_rows(rates, (int)(rate_at(t, 1, i) - rates)), state_at(t, 1, i), m * t->columns);
    }
}

static void set_span(trial *t, double span) {
    const hg_taylor *const taylor = t->self->stiff->taylor;
    const hg_model *const model = t->phase->model;
    hg_routine *const partials = &t->self->tangent->partials;
    t->span = span;
    t->step = span * taylor->unit;
    for (int k = 0; k < HG_STAGES * HG_STAGES; k++) {
        const int i = k / HG_STAGES;
        const int j = k % HG_STAGES;
        t->integrals[0][i][j] = i == j;
        t->integrals[1][i][j] = t->step * t->radau->integral[i][j];
        t->integrals[2][i][j] = 0.0;
    }
    const hg_table_view once = hg_by_rows(t->integrals[1][0], HG_STAGES);
    hg_add_product(HG_STAGES, HG_STAGES, HG_STAGES, 1.0, once, once, t->integrals[2][0], HG_STAGES);
    hg_routine_prepare(partials);
    for (int row = HG_ROW_T; row < hg_row_reaction(model) + model->surface_count; row++) {
        double *const restrict values = &partials->rows[row * partials->stride];
        const double *const series = hg_series(taylor, row);
        memset(values, 0, HG_STAGES * sizeof *values);
        for (int k = HG_DEGREE; k >= 0; k--) {
            for (int j = 0; j < HG_STAGES; j++) {
                values[j] = values[j] * (span * t->radau->points[j + 1]) + series[k];
            }
        }
    }
    hg_program_points(partials->program, partials->rows, partials->stride, HG_STAGES);
}

/* Adds a partial to the system, and to the right sides what it makes of the unaccelerated motion.
 */
static void add_partial(const trial *t, int e, double *right_sides) {
    const hg_model *const model = t->phase->model;
    const hg_routine *const partials = &t->self->tangent->partials;
    const hg_partial *const entry = &model->constrained_jacobian.entries[e];
    const int integrations = entry->by == HG_OP_POSITION ? 2 : entry->by == HG_OP_VELOCITY;
    const int equation = hg_equation_of(t->phase, entry->row);
    const int unknown =
        integrations > 0 ? t->phase->held_count + entry->column : hg_unknown_of(t->phase, entry);
    for (int j = 0; j < HG_STAGES && equation >= 0; j++) {
        const int row = equation * HG_STAGES + j;
        double *const right = &right_sides[row * t->columns];
        const double slope =
            hg_output_value(partials->program, partials->rows, partials->stride, e, j);
        if (entry->by == HG_OP_PARAMETER) {
            right[t->columns - 1] -= slope;
        } else if (unknown >= 0) {
            hg_add_scaled(t->lu.matrix + row * t->lu.size + unknown * HG_STAGES, slope,
                          t->integrals[integrations][j], HG_STAGES);
        }
        if (integrations > 0) {
            hg_add_scaled(right, -slope, state_at(t, j + 1, hg_state_entry(model, entry)),
                          t->columns);
        }
    }
}

static bool solve(trial *t) {
    const int count = t->lu.size;
    memset(t->unknowns, 0, (size_t)(count * t->columns) * sizeof(double));
    memset(t->lu.matrix, 0, (size_t)count * (size_t)count * sizeof(double));
    integrate(t);
    for (int e = 0; e < t->phase->model->constrained_jacobian.count; e++) {
        add_partial(t, e, t->unknowns);
    }
    if (!hg_lu_factor(&t->lu)) {
        return false;
    }
    hg_lu_solve_columns(&t->lu, t->unknowns, t->columns);
    integrate(t);
    return true;
}

/* Writes a polynomial of the trial as a series of the step, with its terms stride apart. */
static void write_series(const trial *t, const double *powers, double *terms, int stride,
                         int count) {
    const double ratio = 1.0 / t->span;
    double factor = 1.0;
    for (int k = 0; k < count; k++) {
        terms[k * stride] = k < POINTS ? factor * powers[k] : 0.0;
        factor *= ratio;
    }
}

/* Writes the series of one column. Returns what they fail to resolve, and its size in size. */
static double fit_column(const trial *t, int column, double *size) {
    const int m = t->phase->model->state_count;
    double tail = 0.0;
    *size = 0.0;
    for (int i = 0; i < m; i++) {
        double values[POINTS];
        double powers[POINTS];
        for (int j = 0; j < POINTS; j++) {
            values[j] = state_at(t, j, i)[column];
            *size = hg_larger(*size, t->self->weights[i] * fabs(values[j]));
        }
        tail += t->self->weights[i] * hg_radau_fit(t->radau, values, powers);
        write_series(t, powers, &t->self->tangent->state[i * t->columns + column], m * t->columns,
                     HG_DEGREE + 1);
    }
    return tail;
}

static void fit_reactions(const trial *t) {
    const hg_tangent *const tangent = t->self->tangent;
    for (int k = 0; k < t->phase->held_count * t->columns; k++) {
        double values[POINTS];
        double powers[POINTS];
        for (int j = 0; j < HG_STAGES; j++) {
            values[j + 1] = unknown_at(t, k / t->columns, j)[k % t->columns];
        }
        values[0] = hg_radau_extrapolate(t->radau, &values[1]);
        (void)hg_radau_fit(t->radau, values, powers);
        write_series(t, powers, &tangent->unknowns[k], tangent->unknown_capacity * t->columns,
                     HG_DEGREE);
    }
}

/* Gram and Schmidt's method on the weighted columns that are alive, which become the vectors of
 * basis. The vectors of rates, unless that is NULL, are combined alike. Writes their lengths. */
static void orthonormalise(const hg_stiff_tangent *self, const double *rows, double *basis,
                           double *rates, double *lengths) {
    const int m = self->stiff->taylor->phase->model->state_count;
    double *const shares = HG_SCRATCH(self->stiff->taylor->phase->context, double, m);
    for (int c = 0; c < self->alive; c++) {
        double *const vector = &basis[c * m];
        for (int i = 0; i < m; i++) {
            vector[i] = self->weights[i] * rows[i * (m + 1) + c];
        }
        for (int pass = 0; pass < 2; pass++) {
            hg_remove_projections(vector, m, basis, basis, c, shares);
            for (int k = 0; k < c && rates != NULL; k++) {
                hg_add_scaled(&rates[c * m], -shares[k], &rates[k * m], m);
            }
        }
        lengths[c] = sqrt(hg_inner(vector, vector, m));
        for (int i = 0; i < m; i++) {
            vector[i] /= lengths[c];
            if (rates != NULL) {
                rates[c * m + i] /= lengths[c];
            }
        }
    }
}

/* Writes the real parts of the eigenvalues across the slow columns at a stage, ascending. */
static bool find_fast_rates(const trial *t, int stage, double *fast_rates) {
    const hg_stiff_tangent *const self = t->self;
    hg_context *const context = t->phase->context;
    const int m = t->phase->model->state_count;
    const int count = self->alive - self->first_fast;
    double *const basis = HG_SCRATCH(context, double, m *m);
    double *const rates = HG_SCRATCH(context, double, m *m);
    double *const values = HG_SCRATCH(context, double, 2 * m);
    double *const block = HG_SCRATCH(context, double, count *count);
    for (int k = 0; k < self->alive * m; k++) {
        rates[k] = self->weights[k % m] * rate_at(t, stage, k % m)[k / m];
    }
    orthonormalise(self, state_at(t, stage + 1, 0), basis, rates, values);
    for (int k = 0; k < count * count; k++) {
        block[k] = hg_inner(&basis[(self->first_fast + k / count) * m],
                            &rates[(self->first_fast + k % count) * m], m);
    }
    if (!hg_eigen_general(context, block, count, values, NULL)) {
        return false;
    }
    gsl_sort(values, 2, (size_t)count);
    for (int c = 0; c < count; c++) {
        fast_rates[c * HG_STAGES + stage] = values[2 * c];
    }
    return true;
}

/* Sets the growths of the columns that the step does not resolve. False unless all are fast. */
static bool follow_fast_columns(const trial *t) {
    const hg_stiff_tangent *const self = t->self;
    hg_context *const context = t->phase->context;
    const int m = t->phase->model->state_count;
    double *const rates = HG_SCRATCH(context, double, m *HG_STAGES);
    double *const lengths = HG_SCRATCH(context, double, m);
    orthonormalise(self, state_at(t, 0, 0), HG_SCRATCH(context, double, m *m), NULL, lengths);
    bool fast = true;
    for (int stage = 0; stage < HG_STAGES && fast; stage++) {
        const hg_mark mark = hg_scratch_mark(context);
        fast = find_fast_rates(t, stage, rates);
        hg_release(context, mark);
    }
    for (int c = self->first_fast; c < self->alive && fast; c++) {
        double values[POINTS] = {log(lengths[c])};
        double powers[POINTS];
        for (int j = 0; j < HG_STAGES; j++) {
            values[j + 1] =
                values[0] +
                hg_inner(t->integrals[1][j], &rates[(self->alive - 1 - c) * HG_STAGES], HG_STAGES);
        }
        (void)hg_radau_fit(t->radau, values, powers);
        write_series(t, powers, &self->growths[c * POINTS], 1, POINTS);
        fast = values[HG_STAGES] - values[0] < -FAST_DECAY;
    }
    return fast;
}

/* The error of the columns, over what is allowed. */
static double excess_of(const trial *t) {
    hg_stiff_tangent *const self = t->self;
    const double tolerance = fmax(TOLERANCE, self->stiff->rel_tol);
    double *const tails = HG_SCRATCH(t->phase->context, double, 2 * t->columns);
    double *const sizes = &tails[t->columns];
    double largest = 0.0;
    self->alive = 0;
    for (int c = 0; c < t->columns; c++) {
        tails[c] = fit_column(t, c, &sizes[c]);
        largest = c + 1 < t->columns ? fmax(largest, sizes[c] / self->weights[c]) : largest;
        self->alive = c + 1 < t->columns && sizes[c] > 0.0 ? c + 1 : self->alive;
    }
    const bool orthonormal = self->missing_growth != NULL;
    double worst = 0.0;
    double worst_slow = 0.0;
    self->first_fast = self->alive;
    for (int c = 0; c < (orthonormal ? self->alive : t->columns); c++) {
        const double least =
            orthonormal || c + 1 == t->columns ? 0.0 : LEAST_COLUMN * largest * self->weights[c];
        const double excess = tails[c] / (tolerance * fmax(sizes[c], least) + DBL_MIN);
        worst = excess <= worst ? worst : excess;
        self->first_fast = !(excess <= 1.0) && c < self->first_fast ? c : self->first_fast;
        worst_slow = c < self->first_fast ? worst : worst_slow;
    }
    return orthonormal && self->first_fast < self->alive && follow_fast_columns(t) ? worst_slow
                                                                                   : worst;
}

/* An entry that has not moved yet counts as the largest of its kind does. */
static void weigh_entries(const hg_stiff_tangent *self) {
    const hg_phase *const phase = self->stiff->taylor->phase;
    for (int i = 0; i < phase->model->state_count; i++) {
        const double of_kind = phase->largest[hg_kind_of_state(phase->model, i)];
        const double size = phase->peaks[i] > 0.0 ? phase->peaks[i] : of_kind;
        self->weights[i] = size > HG_VANISHING_BASE ? 1.0 / size : 1.0;
    }
}

/* Returns the share of the planned step that it resolves, at most s. */
static double collocate(hg_stiff_tangent *self, double s) {
    const hg_taylor *const taylor = self->stiff->taylor;
    const hg_phase *const phase = taylor->phase;
    hg_context *const context = phase->context;
    const int m = phase->model->state_count;
    const int size = phase->model->equation_count + phase->held_count;
    const hg_mark mark = hg_scratch_mark(context);
    trial t = {.self = self,
               .phase = phase,
               .radau = &self->stiff->radau,
               .size = size,
               .columns = m + 1,
               .lu = hg_lu_new(context, size * HG_STAGES),
               .unknowns = HG_SCRATCH(context, double, size *HG_STAGES *(m + 1)),
               .states = HG_SCRATCH(context, double, POINTS *m *(m + 1))};
    memcpy(t.states, self->tangent->variations->state, (size_t)(m * (m + 1)) * sizeof(double));
    weigh_entries(self);
    for (int cut = 0;; cut++) {
        set_span(&t, fmax(s, DBL_EPSILON) * taylor->reach);
        const double excess = solve(&t) ? excess_of(&t) : INFINITY;
        if (excess <= 1.0 || cut == MAX_CUTS) {
            break;
        }
        s *= fmin(fmax(0.85 * pow(excess, -1.0 / HG_STAGES), 0.1), 0.8);
    }
    fit_reactions(&t);
    hg_release(context, mark);
    return s;
}

static double collocate_alone(hg_stiff_tangent *self, double s) {
    hg_stiff_prepare(self->stiff);
    const double share = collocate(self, s);
    if (share < s && share * hg_planned_step(self->stiff->taylor) < COST * self->taylor_step) {
        self->taylor_step = 0.0;
        self->patience *= 2;
    }
    return share;
}

void hg_stiff_tangent_start(hg_stiff_tangent *self) {
    self->limited = 0;
    self->patience = FIRST_PATIENCE;
    self->taylor_step = 0.0;
}

double hg_stiff_tangent_expand(hg_stiff_tangent *self, double s, double rel_tol, bool stiff_step) {
    const hg_taylor *const taylor = self->stiff->taylor;
    if (stiff_step) {
        const double share = collocate(self, s);
        hg_stiff_cut(self->stiff, share < s ? share * hg_planned_step(taylor) : 0.0);
        return share;
    }
    if (self->taylor_step > 0.0 && hg_has_plain_system(taylor) &&
        s * hg_planned_step(taylor) > self->taylor_step) {
        return collocate_alone(self, s);
    }
    self->taylor_step = 0.0;
    const double share = hg_tangent_expand(self->tangent, s, rel_tol);
    self->first_fast = self->alive;
    self->limited = share < LIMITED * s ? self->limited + 1 : 0;
    if (self->limited == self->patience) {
        self->limited = 0;
        self->taylor_step = share * hg_planned_step(taylor);
    }
    return share;
}

void hg_stiff_tangent_account(const hg_stiff_tangent *self, double s) {
    if (self->missing_growth == NULL || self->first_fast == self->alive) {
        return;
    }
    const hg_taylor *const taylor = self->stiff->taylor;
    hg_context *const context = taylor->phase->context;
    const int m = taylor->phase->model->state_count;
    const hg_mark mark = hg_scratch_mark(context);
    double *const lengths = HG_SCRATCH(context, double, m);
    orthonormalise(self, self->tangent->variations->state, HG_SCRATCH(context, double, m *m), NULL,
                   lengths);
    for (int c = self->first_fast; c < self->alive; c++) {
        self->missing_growth[c] +=
            hg_polynomial_value(&self->growths[c * POINTS], HG_STAGES, s * taylor->reach) -
            log(lengths[c]);
    }
    hg_release(context, mark);
}
