/* Restarted HG. The current approximation serves as the new initial one: its deformation equation
 * gives a correction, which joins the trial space, and the Galerkin equations are solved again.
 *
 * It repeats the step of Desai and Marathe (2018). */
#include "methods/balance/balance.h"
#include "methods/restarted/correction.h"
#include "methods/restarted/space.h"
#include "methods/subharmonic/subharmonic.h"
#include "numerics/motion.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MAX_FUNCTIONS = 40,        /* of a coordinate */
    MAX_COEFFICIENTS = 1200,   /* of them all */
    MAX_STORED = 4000000,      /* values of the trial functions on the whole mesh */
    MAX_TANGENT_WORK = 100000, /* panels times coordinates squared */
    MAX_TANGENT_COORDINATES = 40,
    MAX_ROUGH_PANELS = 400, /* while the approximation still moves by per cents */
    MANY_COORDINATES = 6,
    JACOBIANS = 12,
    PATIENCE = 8 /* iterations that may pass without halving the error */
};

static const double DEFAULT_TOL = 1e-10;          /* ten digits, which rounding rarely prevents */
static const double ROUNDING = 4.0 * DBL_EPSILON; /* of the unknowns: no estimate is smaller */
static const double NEWTON_SHARE = 1e-4;   /* of a correction: the next one mends what is left */
static const double SURE_STEP = 1e-5;      /* a Newton step that needs no second look */
static const double LONGEST_STEP = 0.2;    /* that a linearisation is trusted with */
static const double STILL_ROUGH = 1e-2;    /* a move so large is not worth a fine mesh */
static const double NEARLY_THERE = 1e-6;   /* below it, stalling does not cut Iterations short */
static const double SHOWS_STICKING = 1e-3; /* a coarser path may only seem to stick */

/* The ratio of one move to the last. Moves near rounding tell nothing of it. */
static const double SLOW_RATE = 0.25;   /* the tangent operator then repays its cost */
static const double SLOWEST_RATE = 0.9; /* keeps the sum of the moves to come finite */
static const double LEAST_TELLING = 4e3 * DBL_EPSILON;

/* Artificial damping is real if it is far above the error, and above rounding. */
static const double DAMPING_MARGIN = 100.0;
static const double LEAST_DAMPING = 1e-9;

/* The highest harmonic of the first approximation, in the order tried. */
static const int FIRST_HARMONICS[] = {1, 8, 32, 96};

typedef struct {
    hg_space *space;
    double tol;
    int wanted; /* iterations, or 0 for as many as it takes */
    bool tangent;
    double *bends;
    double *shift;
    double *before;
    double rounding;
    double estimate;
    int count;
    double omegas[HG_MAX_ITERATIONS];
    double estimates[HG_MAX_ITERATIONS];
} iteration;

static bool tangent_applies(const hg_residual *r) {
    const int n = r->model->coordinates;
    return !hg_passes_pole(r, 0) && n <= MAX_TANGENT_COORDINATES &&
           r->count * n * n <= MAX_TANGENT_WORK;
}

/* Adds the next correction to the space, and returns its size. it->before gets the unknowns. A
 * tangent correction is also a step of Newton's method, which step receives; else it is NULL. */
static double extend(iteration *it, const double **step) {
    hg_space *const s = it->space;
    hg_galerkin *const g = &s->galerkin;
    const hg_residual *const r = g->residual;
    const int n = r->model->coordinates;
    it->bends =
        hg_reserve(r->context, it->bends, (size_t)(n * r->count) * HG_BATCH, sizeof(double));
    hg_clear(it->shift, n + HG_EXTRAS);
    const bool tangent =
        it->tangent && tangent_applies(r) && hg_tangent_correction(g, it->bends, it->shift);
    if (!tangent) {
        hg_plain_correction(g, it->bends);
    }
    const bool full = g->terms >= MAX_FUNCTIONS || g->size + n > MAX_COEFFICIENTS;
    double *const change = hg_space_extend(s, it->bends, full && g->terms > HG_FIRST_FUNCTIONS + 1);
    for (int i = 0; i < n; i++) {
        change[i * g->terms] = it->shift[i];
    }
    hg_copy(&change[g->size], &it->shift[n], HG_EXTRAS);
    it->before = hg_reserve(r->context, it->before, (size_t)g->lu.size, sizeof(double));
    hg_copy(it->before, s->unknowns, g->lu.size);
    hg_galerkin_scale(g, s->unknowns);
    *step = tangent ? change : NULL;
    return hg_galerkin_norm(g, change);
}

static void set_unknowns(const iteration *it, const double *step, double factor) {
    for (int u = 0; u < it->space->galerkin.lu.size; u++) {
        it->space->unknowns[u] = it->before[u] - (step != NULL ? factor * step[u] : 0.0);
    }
}

/* Solves the Galerkin equations in the new space, and returns how far the unknowns moved. A small
 * space may hold no solution; a part of the tangent step then stands in for it. */
static double project(iteration *it, const double *step, double size, bool *solved) {
    hg_space *const s = it->space;
    hg_galerkin *const g = &s->galerkin;
    const double tolerance =
        fmax(NEWTON_SHARE * fmin(size, 1.0), step == NULL ? SURE_STEP : ROUNDING);
    *solved = hg_galerkin_project(g, s->unknowns) &&
              hg_galerkin_newton(g, s->unknowns, tolerance, JACOBIANS);
    if (!*solved && step != NULL) {
        set_unknowns(it, step, fmin(1.0, LONGEST_STEP / size));
        *solved = hg_galerkin_solve(g, s->unknowns, tolerance, JACOBIANS);
    }
    if (!*solved) {
        set_unknowns(it, step, fmin(1.0, LONGEST_STEP / size));
    }
    for (int u = 0; u < g->lu.size; u++) {
        it->before[u] -= s->unknowns[u];
    }
    hg_galerkin_scale(g, s->unknowns);
    it->rounding = *solved ? hg_galerkin_rounding(g) : 0.0;
    return fmax(hg_galerkin_norm(g, it->before), *solved ? g->accuracy : size);
}

/* The error of an approximation is judged by the step that led to it, by how slowly the steps
 * shrink, and by the correction that it calls for. */
static bool iterate(iteration *it) {
    hg_galerkin *const g = &it->space->galerkin;
    hg_residual *const r = g->residual;
    const double finest = r->tolerance;
    const int most = it->wanted > 0 ? it->wanted : HG_MAX_ITERATIONS;
    double moved = INFINITY;
    double rate = 0.0;
    double best = INFINITY;
    for (int idle = 0; hg_galerkin_evaluate(g, it->space->unknowns);) {
        const bool huge = r->count * g->size * HG_BATCH > MAX_STORED ||
                          (r->count > MAX_ROUGH_PANELS && moved > STILL_ROUGH);
        const double *step = NULL;
        const double size = extend(it, &step);
        it->estimate = fmax(fmax(moved * fmax(1.0, rate / (1.0 - rate)), size),
                            fmax(ROUNDING, it->rounding) + r->defect);
        idle = it->estimate < 0.5 * best ? 0 : idle + 1;
        best = idle == 0 ? it->estimate : best;
        if (it->count > 0) {
            it->omegas[it->count - 1] = g->path.omega;
            it->estimates[it->count - 1] = it->estimate;
        }
        if (it->count == most || (it->count > 0 && huge) || it->estimate <= it->tol ||
            (it->wanted == 0 && it->estimate < 2.0 * it->rounding) ||
            (idle > PATIENCE && (it->wanted == 0 || best > NEARLY_THERE))) {
            return hg_galerkin_evaluate(g, it->space->unknowns) &&
                   hg_has_fundamental(g, it->space->unknowns);
        }
        r->tolerance = fmax(finest, HG_ROUGH_QUADRATURE * fmin(size, 1.0));
        bool solved = false;
        const double last = moved;
        moved = project(it, step, size, &solved);
        rate = moved > LEAST_TELLING ? fmin(moved / last, SLOWEST_RATE) : 0.0;
        it->count++;
        it->tangent = it->tangent || !solved || (it->count > 2 && rate > SLOW_RATE);
    }
    return false;
}

static void keep_result(hg_context *context, const hg_problem *problem, const iteration *it,
                        hg_solution *solution) {
    hg_motion_discard(context, &solution->motion);
    hg_galerkin_result(&it->space->galerkin, problem, solution);
    solution->error_estimate = it->estimate;
    solution->iterations = it->count;
    if (problem->options->waveform) {
        const size_t bytes = (size_t)it->count * sizeof(double);
        solution->history_omega = hg_reserve(context, solution->history_omega, bytes, 1);
        solution->history_estimate = hg_reserve(context, solution->history_estimate, bytes, 1);
        memcpy(solution->history_omega, it->omegas, bytes);
        memcpy(solution->history_estimate, it->estimates, bytes);
    }
}

/* What the attempts so far have shown. */
typedef struct {
    hg_problem result; /* its start belongs to the best solution */
    bool sticks;
    bool damped;
    bool finished;
} outcome;

static void refine(hg_balance *first, outcome *out, hg_solution *solution) {
    hg_context *const context = first->galerkin.residual->context;
    const hg_options *const options = out->result.options;
    const int n = out->result.model->coordinates;
    iteration it = {.tol = isnan(options->tol) && options->iterations == 0 ? DEFAULT_TOL
                                                                           : options->tol,
                    .wanted = options->iterations,
                    .tangent = first->count > 2,
                    .shift = HG_SCRATCH(context, double, n + HG_EXTRAS)};
    it.space = hg_space_new(&first->galerkin, first->unknowns);
    const hg_galerkin *const g = &it.space->galerkin;
    if (iterate(&it)) {
        const double damping = fabs(it.space->unknowns[g->size + HG_DAMPING]);
        const bool damped = damping > DAMPING_MARGIN * it.estimate + LEAST_DAMPING;
        out->sticks =
            hg_path_sticks(g->residual) && (it.count != it.wanted || it.estimate < SHOWS_STICKING);
        out->damped = damped;
        it.estimate = fmax(it.estimate, damping);
        if (!damped && !(solution->error_estimate <= it.estimate)) {
            keep_result(context, &out->result, &it, solution);
            out->finished =
                it.estimate <= fmax(it.tol, fmax(HG_FINE, HG_NOISE_MARGIN * it.rounding)) ||
                it.count == it.wanted;
        }
    }
    hg_space_discard(it.space);
    hg_discard(context, it.bends);
    hg_discard(context, it.before);
}

static hg_status attempt(hg_context *context, const hg_problem *problem, int highest, outcome *out,
                         hg_solution *solution) {
    hg_balance *first = NULL;
    HG_TRY(hg_balance_new(context, problem, highest + 1, &first));
    hg_galerkin *const g = &first->galerkin;
    const bool cheaply =
        problem->model->coordinates >= MANY_COORDINATES && problem->options->guess == NULL;
    hg_status status = problem->options->cycles > 1 ? hg_subharmonic_search(first, problem)
                       : cheaply                    ? hg_balance_search(first, problem, 1)
                                                    : HG_NOT_CONVERGED;
    status = status == HG_NOT_CONVERGED ? hg_balance_search(first, problem, highest) : status;
    if (status == HG_OK) {
        refine(first, out, solution);
    } else if (status == HG_NOT_CONVERGED && hg_galerkin_evaluate(g, first->unknowns)) {
        out->sticks = out->sticks || hg_path_sticks(g->residual);
    }
    out->finished = out->finished || first->count <= highest;
    hg_residual_discard(g->residual);
    return status == HG_NOT_CONVERGED ? HG_OK : status;
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const hg_options *const options = problem->options;
    const int states = 2 * problem->model->coordinates;
    const int attempts = (int)(sizeof FIRST_HARMONICS / sizeof FIRST_HARMONICS[0]);
    outcome out = {.result = *problem};
    out.result.start = HG_SCRATCH(context, double, states);
    /* One harmonic is too coarse to tell apart forced orbits that lie close. With many coordinates
     * harmonics are far cheaper than corrections. */
    int k = (options->guess != NULL || options->cycles > 1) && !problem->model->autonomous;
    k = problem->model->coordinates >= MANY_COORDINATES ? 2 : k;
    const int surest = k > 1 ? k : 1; /* from here on, sticking or damping is believed */
    for (; k < attempts && !out.finished && !((out.sticks || out.damped) && k > surest); k++) {
        const hg_mark mark = hg_scratch_mark(context);
        HG_TRY(
            attempt(context, problem, FIRST_HARMONICS[k] * hg_cycles_of(options), &out, solution));
        hg_release(context, mark);
    }
    if (out.sticks) {
        return hg_refuse_sticking(context, "hg");
    }
    if (isnan(solution->error_estimate)) {
        return out.damped
                   ? hg_refuse_damped(context)
                   : hg_fail(context, HG_NOT_CONVERGED,
                             "Restarted HG found no periodic solution. Use 'Method', 'exact'%s",
                             problem->model->autonomous
                                 ? "."
                                 : ", or give a Guess. A resonance without damping has none.");
    }
    hg_copy(problem->start, out.result.start, states);
    const double tol = isnan(options->tol) ? DEFAULT_TOL : options->tol;
    solution->converged = solution->error_estimate <= tol;
    if (!solution->converged &&
        !(isnan(options->tol) && solution->iterations == options->iterations)) {
        hg_warn(context, HG_NOT_CONVERGED,
                "Restarted HG stopped after %d iterations at an estimated error of %.1e, above the "
                "tolerance %g. Give a larger 'Tol', or use 'Method', 'exact'.",
                solution->iterations, solution->error_estimate, tol);
    }
    return HG_OK;
}

const hg_method_entry hg_restarted_scheme = {
    .name = "hg",
    .treats = HG_TREATS_FORCING | HG_TREATS_COORDINATES | HG_TREATS_GUESS,
    .takes = HG_TAKES_TOL | HG_TAKES_ITERATIONS,
    .solve = solve,
};
