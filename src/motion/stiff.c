/* The unknowns are the reactions and accelerations at the stages. With J the partials of the
 * equations at one point, Newton's method has the matrix J_a + h A J_v + (h A)^2 J_x, which falls
 * apart by the eigenvalues of A.
 *
 * Radau IIA with the simplified Newton iteration of Hairer and Wanner (1999). */
#include "motion/stiff.h"

#include "numerics/precision.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    FIRST_TRIAL = 512, /* steps: a shorter run has nothing to gain */
    LEAST_PATIENCE = 8,
    MOST_PATIENCE = 16384,
    MAX_ITERATIONS = 40,
    MAX_ATTEMPTS = 12,
    FREE_CUTS = 4,
    PAIRS = HG_STAGES / 2
};

/* Of an entry's size. Its rounding, through the fit, is a few times less. */
static const double TOLERANCE = 2e-14;
/* An entry counts as this large, over its peak, beside the one that has decayed least. */
static const double LEAST_SIZE = 1e-3;
/* Over the tolerance: what a dead mode leaves in the middle terms of a Taylor step. */
static const double NEGLIGIBLE = 2e3;
/* Over the tolerance: the least last term of an entry that limits a Taylor step. */
static const double LIMITING = 1e-5;
/* Changes of Newton's method, over what is allowed: small enough, and small enough to be rounding
 * if they no longer shrink. */
static const double SETTLED = 0.05;
static const double STALLED = 20.0;
/* Of a step that was easy, however its error changes with its length. */
static const double GROWTH = 1.3;

typedef struct {
    hg_stiff *stiff;
    const hg_phase *phase;
    const hg_program *program;
    int size; /* of the unknowns at one stage */
    double step;
    double *values;  /* the rows of the program at the points */
    double *masses;  /* by which the errors of a free motion become those of its equations */
    double *changes; /* by unknown, then stage */
    double *allowed; /* by entry of the state */
    double *work;
    hg_lu systems[PAIRS];
} collocation;

/* How many Taylor steps take as long as one of these. */
static double cost_of(const hg_phase *phase) {
    const double size = phase->model->equation_count + phase->held_count;
    return 30.0 + 0.1 * size * size;
}

void hg_stiff_set_tolerance(hg_stiff *stiff, double rel_tol) {
    stiff->rel_tol = fmax(rel_tol, TOLERANCE);
}

hg_stiff *hg_stiff_new(hg_taylor *taylor, hg_geometry *geometry, double rel_tol, double abs_tol) {
    hg_stiff *const stiff = HG_SCRATCH(taylor->phase->context, hg_stiff, 1);
    stiff->taylor = taylor;
    stiff->geometry = geometry;
    hg_stiff_set_tolerance(stiff, rel_tol);
    stiff->abs_tol = abs_tol;
    stiff->slopes =
        hg_jacobian_routine(taylor->phase, &taylor->phase->model->constrained_jacobian, 1);
    return stiff;
}

void hg_stiff_start(hg_stiff *stiff) {
    stiff->step = 0.0;
    stiff->patience = stiff->eager ? LEAST_PATIENCE : FIRST_TRIAL;
    stiff->next_trial = stiff->patience + (size_t)cost_of(stiff->taylor->phase);
    stiff->proven = false;
    stiff->cuts = 0;
}

void hg_stiff_prepare(hg_stiff *stiff) {
    if (stiff->radau.points[HG_STAGES] == 0.0) {
        hg_radau_init(stiff->taylor->phase->context, &stiff->radau);
    }
}

void hg_stiff_pause(hg_stiff *stiff) {
    if (stiff->step > 0.0) {
        stiff->step = 0.0;
        stiff->patience = LEAST_PATIENCE;
        stiff->next_trial = stiff->taylor->phase->steps + LEAST_PATIENCE;
    }
}

/* Each failure in a row doubles the wait for the next trial. */
static void give_up(hg_stiff *stiff) {
    const hg_phase *const phase = stiff->taylor->phase;
    stiff->patience *= stiff->patience < MOST_PATIENCE ? 2 : 1;
    stiff->next_trial = phase->steps + stiff->patience + (size_t)cost_of(phase);
}

/* A few cuts are let pass: a longer step may leave behind the vector that this one stumbled on. */
void hg_stiff_cut(hg_stiff *stiff, double length) {
    stiff->cuts = length > 0.0 ? stiff->cuts + 1 : 0;
    if (stiff->cuts > FREE_CUTS) {
        stiff->cuts = 0;
        stiff->step = length > stiff->shortest ? fmin(stiff->step, GROWTH * length) : 0.0;
    }
    if (stiff->step == 0.0) {
        give_up(stiff);
    }
}

static double *row_of(const collocation *c, int row) {
    return &c->values[row * HG_RADAU_POINTS];
}

/* Velocities before positions, since those are their integrals. Returns the largest change of an
 * entry, over what is allowed. */
static double integrate(const collocation *c) {
    const hg_model *const model = c->phase->model;
    double worst = 0.0;
    for (int i = model->state_count - 1; i >= 0; i--) {
        const double *const rate = row_of(c, hg_row_rate(model, i));
        double *const y = row_of(c, HG_ROW_X + i);
        for (int j = 0; j < HG_STAGES; j++) {
            double sum = 0.0;
            for (int k = 0; k < HG_STAGES; k++) {
                sum += c->stiff->radau.integral[j][k] * rate[k + 1];
            }
            const double value = y[0] + c->step * sum;
            const double change = fabs(value - y[j + 1]) / c->allowed[i];
            worst = change > worst || isnan(change) ? change : worst;
            y[j + 1] = value;
        }
    }
    return worst;
}

/* What the rounding of t makes of a quantity, over its change in the step. */
static double jitter_of(const collocation *c) {
    return c->phase->model->autonomous ? 0.0 : HG_ROUNDING * fabs(c->phase->t) / c->step;
}

static void set_allowed(const collocation *c) {
    const hg_phase *const phase = c->phase;
    double least_decayed = 0.0;
    for (int i = 0; i < phase->model->state_count; i++) {
        const double *const y = row_of(c, HG_ROW_X + i);
        c->allowed[i] = fmax(fabs(y[0]), fmax(fabs(y[PAIRS]), fabs(y[HG_STAGES])));
        least_decayed =
            fmax(least_decayed, fmin(fabs(y[0]) / phase->peaks[i], 1.0) * (phase->peaks[i] > 0.0));
    }
    for (int i = 0; i < phase->model->state_count; i++) {
        const double size = fmax(c->allowed[i], LEAST_SIZE * least_decayed * phase->peaks[i]);
        const double *const y = row_of(c, HG_ROW_X + i);
        const double travel = fmax(fabs(y[PAIRS] - y[0]), fabs(y[HG_STAGES] - y[PAIRS]));
        c->allowed[i] = c->stiff->rel_tol * size + c->stiff->abs_tol + jitter_of(c) * travel +
                        HG_VANISHING_BASE * HG_VANISHING_BASE;
    }
}

/* Adds the block that multiplies a complex unknown by factor (real + i imag). */
static void add_entry(const hg_lu *system, int equation, int unknown, double factor, double real,
                      double imag) {
    double *const block = &system->matrix[2 * equation * system->size + 2 * unknown];
    block[0] += factor * real;
    block[1] -= factor * imag;
    block[system->size] += factor * imag;
    block[system->size + 1] += factor * real;
}

static bool factor_systems(collocation *c, int point) {
    const hg_model *const model = c->phase->model;
    hg_routine *const slopes = &c->stiff->slopes;
    hg_routine_prepare(slopes);
    for (int row = HG_ROW_T; row < hg_row_reaction(model) + model->surface_count; row++) {
        slopes->rows[row] = row_of(c, row)[point];
    }
    hg_program_order(slopes->program, slopes->rows, 1, 0);
    bool regular = true;
    for (int k = 0; k < PAIRS && regular; k++) {
        const double real = c->step * c->stiff->radau.real[k];
        const double imag = c->step * c->stiff->radau.imag[k];
        memset(c->systems[k].matrix, 0, 4 * (size_t)(c->size * c->size) * sizeof(double));
        for (int e = 0; e < model->constrained_jacobian.count; e++) {
            const hg_partial *const entry = &model->constrained_jacobian.entries[e];
            const int equation = hg_equation_of(c->phase, entry->row);
            const int unknown = hg_unknown_of(c->phase, entry);
            const int moved = c->phase->held_count + entry->column;
            const double slope = hg_routine_output(slopes, e);
            if (equation >= 0 && entry->by == HG_OP_POSITION) {
                add_entry(&c->systems[k], equation, moved, slope, real * real - imag * imag,
                          2.0 * real * imag);
            } else if (equation >= 0 && entry->by == HG_OP_VELOCITY) {
                add_entry(&c->systems[k], equation, moved, slope, real, imag);
            } else if (equation >= 0 && unknown >= 0) {
                add_entry(&c->systems[k], equation, unknown, slope, 1.0, 0.0);
                c->masses[equation] = slope;
            }
        }
        regular = hg_lu_factor(&c->systems[k]);
        hg_poll(c->phase->context);
    }
    return regular;
}

static void transform(const double matrix[HG_STAGES][HG_STAGES], double *vector) {
    double product[HG_STAGES] = {0.0};
    for (int i = 0; i < HG_STAGES; i++) {
        for (int j = 0; j < HG_STAGES; j++) {
            product[i] += matrix[i][j] * vector[j];
        }
    }
    memcpy(vector, product, sizeof product);
}

static void correct(const collocation *c) {
    const hg_taylor *const taylor = c->stiff->taylor;
    const hg_radau *const radau = &c->stiff->radau;
    const bool free = taylor->motion == &taylor->free_motion;
    hg_program_points(c->program, c->values, HG_RADAU_POINTS, HG_RADAU_POINTS);
    for (int u = 0; u < c->size; u++) {
        const double *const unknown = row_of(c, hg_row_of_unknown(c->phase, u));
        for (int j = 1; j <= HG_STAGES; j++) {
            const double value = hg_output_value(c->program, c->values, HG_RADAU_POINTS,
                                                 hg_output_of_equation(c->phase, u), j);
            c->changes[u * HG_STAGES + j - 1] = free ? c->masses[u] * (unknown[j] - value) : value;
        }
        transform(radau->to_modes, &c->changes[u * HG_STAGES]);
    }
    for (int k = 0; k < PAIRS; k++) {
        for (int i = 0; i < 2 * c->size; i++) {
            c->work[i] = c->changes[i / 2 * HG_STAGES + 2 * k + i % 2];
        }
        hg_lu_solve(&c->systems[k], c->work);
        for (int i = 0; i < 2 * c->size; i++) {
            c->changes[i / 2 * HG_STAGES + 2 * k + i % 2] = c->work[i];
        }
    }
    for (int u = 0; u < c->size; u++) {
        transform(radau->from_modes, &c->changes[u * HG_STAGES]);
        for (int j = 0; j < HG_STAGES; j++) {
            row_of(c, hg_row_of_unknown(c->phase, u))[j + 1] -= c->changes[u * HG_STAGES + j];
        }
    }
}

/* From rest, since the present accelerations may be all rounding. The partials are taken again at
 * the middle, once the motion is roughly known. */
static bool solve(collocation *c) {
    const hg_model *const model = c->phase->model;
    for (int row = HG_ROW_T; row < hg_row_reaction(model) + model->surface_count; row++) {
        const double first = hg_series(c->stiff->taylor, row)[0];
        const bool rate = row >= hg_row_a(model) && row < hg_row_reaction(model);
        for (int j = 0; j < HG_RADAU_POINTS; j++) {
            row_of(c, row)[j] = row == HG_ROW_T ? first + c->step * c->stiff->radau.points[j]
                                                : (rate && j > 0 ? 0.0 : first);
        }
    }
    set_allowed(c);
    (void)integrate(c);
    double last = INFINITY;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        if ((i == 0 || i == 2) && !factor_systems(c, i == 0 ? 0 : PAIRS + 1)) {
            return false;
        }
        correct(c);
        const double change = integrate(c);
        set_allowed(c);
        if (change <= SETTLED || !(i < 4 || change < 0.7 * last)) {
            return change <= STALLED;
        }
        last = change;
    }
    return false;
}

/* The error of the state and of the surfaces, over what is allowed. */
static double excess_of(const collocation *c) {
    const hg_model *const model = c->phase->model;
    const hg_radau *const radau = &c->stiff->radau;
    double powers[HG_RADAU_POINTS];
    double worst = 0.0;
    hg_program_points(c->program, c->values, HG_RADAU_POINTS, HG_RADAU_POINTS);
    for (int i = 0; i < model->state_count; i++) {
        worst = fmax(worst, hg_radau_fit(radau, row_of(c, HG_ROW_X + i), powers) / c->allowed[i]);
    }
    for (int k = 0; k < model->surface_count; k++) {
        const bool held = c->phase->sides[k] == HG_SLIDING;
        const int row =
            held ? hg_row_reaction(model) + k : hg_surface_series(c->stiff->taylor, k)->row;
        if (held || (c->phase->watched[k] && row >= hg_row_reaction(model))) {
            const double *const g = row_of(c, row);
            const double tail = hg_radau_fit(radau, g, powers);
            const double size = fabs(g[0]) + fabs(g[PAIRS]) + fabs(g[HG_STAGES]) +
                                (held ? hg_reaction_level(c->stiff->taylor, k) : 0.0);
            const double noise = held ? jitter_of(c) * fabs(g[HG_STAGES] - g[0])
                                      : hg_surface_noise(c->stiff->geometry, k) /
                                            fabs(hg_surface_series(c->stiff->taylor, k)->scale);
            const double allowed = STALLED * TOLERANCE * size + noise + DBL_MIN;
            worst = fmax(worst, isfinite(tail) ? tail / allowed : INFINITY);
        }
    }
    return worst;
}

static void adopt(const collocation *c) {
    hg_taylor *const taylor = c->stiff->taylor;
    for (int row = HG_ROW_X; row < c->program->row_count; row++) {
        double *const series = hg_series(taylor, row);
        memset(series, 0, HG_STRIDE * sizeof *series);
        (void)hg_radau_fit(&c->stiff->radau, row_of(c, row), series);
    }
    hg_series(taylor, HG_ROW_T)[1] = taylor->unit = c->step;
    taylor->reach = 1.0;
}

static bool attempt(hg_stiff *stiff, double shortest) {
    hg_context *const context = stiff->taylor->phase->context;
    const hg_phase *const phase = stiff->taylor->phase;
    const hg_program *const program = stiff->taylor->motion->program;
    const int size = phase->model->equation_count + phase->held_count;
    collocation c = {.stiff = stiff,
                     .phase = phase,
                     .program = program,
                     .size = size,
                     .step = fmax(stiff->step, 2.0 * shortest),
                     .values = HG_SCRATCH(context, double, program->row_count *HG_RADAU_POINTS),
                     .masses = HG_SCRATCH(context, double, size),
                     .changes = HG_SCRATCH(context, double, size *HG_STAGES),
                     .allowed = HG_SCRATCH(context, double, phase->model->state_count),
                     .work = HG_SCRATCH(context, double, 2 * size)};
    for (int k = 0; k < PAIRS; k++) {
        c.systems[k] = hg_lu_new(context, 2 * size);
    }
    for (int i = 0; i < MAX_ATTEMPTS && c.step > shortest; i++) {
        const double excess = solve(&c) ? excess_of(&c) : INFINITY;
        const double factor =
            fmin(fmax(0.85 * pow(excess, -1.0 / HG_STAGES), 0.3), i == 0 ? 4.0 : 1.0);
        if (excess <= 1.0) {
            adopt(&c);
            stiff->step = c.step * fmax(factor, excess < 0.3 && i == 0 ? GROWTH : 0.0);
            return true;
        }
        c.step *= factor;
    }
    return false;
}

/* A step that is as long as the motion allows has no negligible terms in the middle. An early trial
 * also asks that the entry be one whose last term limits the step. */
static bool has_slow_entry(const hg_stiff *stiff) {
    const hg_taylor *const taylor = stiff->taylor;
    const bool early = taylor->phase->steps < FIRST_TRIAL && !stiff->proven;
    const double half = pow(taylor->reach, 0.5 * HG_DEGREE);
    bool slow = false;
    for (int i = 0; i < taylor->phase->model->state_count && !slow; i++) {
        const double *const y = hg_series(taylor, HG_ROW_X + i);
        const double allowed = stiff->rel_tol * (fabs(y[0]) + fabs(y[1])) + stiff->abs_tol;
        slow = fabs(y[HG_DEGREE / 2]) * half <= NEGLIGIBLE * allowed &&
               (!early || fabs(y[HG_DEGREE]) * half * half > LIMITING * allowed);
    }
    return slow;
}

bool hg_stiff_plan(hg_stiff *stiff) {
    const hg_phase *const phase = stiff->taylor->phase;
    if (stiff->step == 0.0 && phase->steps < stiff->next_trial) {
        return false;
    }
    if (stiff->step == 0.0 && !has_slow_entry(stiff)) {
        stiff->next_trial = phase->steps + stiff->patience;
        stiff->patience *= stiff->patience < FIRST_TRIAL ? 2 : 1;
        return false;
    }
    hg_stiff_prepare(stiff);
    const hg_mark mark = hg_scratch_mark(phase->context);
    stiff->shortest = 0.5 * cost_of(phase) * hg_planned_step(stiff->taylor);
    const bool longer = attempt(stiff, stiff->shortest);
    hg_release(phase->context, mark);
    stiff->proven = stiff->proven || longer;
    if (!longer) {
        hg_stiff_pause(stiff);
        give_up(stiff);
    }
    return longer;
}
